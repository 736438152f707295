import { quote } from '../../menu/error.ts'
import type { Item } from '../../menu/model.ts'
import { isRecord } from '../../menu/record.ts'
import { encode, formatQuery, type QueryPair } from '../../menu/url.ts'
import type { Context } from '../context.ts'
import { type Fields, fieldKey } from '../fields.ts'
import type { ImportSettings, Route } from '../settings.ts'

/** Route values by lower-case name, each with its name as written. */
export type RouteValues = Map<string, QueryPair>

export type RouteLink = Pick<Item, 'aliases' | 'carry'> & { url?: string }

interface Template {
  name: string | undefined
  segments: string[]
  parameters: string[]
  /** What may be left out at the end. An empty default marks a parameter as optional. */
  defaults: Map<string, string>
  /** Values that the route stands for without having a parameter for them. */
  fixed: QueryPair[]
}

const PARAMETER = /\{(\*{0,2})(\w+)(?::[^{}=?]*)?(?:=([^{}]*)|(\?))?\}/g

function parseTemplate(route: Route): Template {
  const {
    template,
    name,
    defaults: given = {},
  } = typeof route === 'string' ? ({ template: route } as Exclude<Route, string>) : route
  const defaults = new Map([
    ['area', ''],
    ['id', ''],
    ['action', 'Index'],
  ])
  const parameters = Array.from(template.matchAll(PARAMETER), ([, rest, written = '', value, optional]) => {
    if (rest || optional || value) defaults.set(written.toLowerCase(), value ?? '')
    return written.toLowerCase()
  })
  const stated = Object.entries(given).map(([key, value]): QueryPair => [key.toLowerCase(), value])
  for (const [key, value] of stated) defaults.set(key, value)
  const segments = template.replace(/^~/, '').split('/').filter(Boolean)
  return { name, segments, parameters, defaults, fixed: stated.filter(([key]) => !parameters.includes(key)) }
}

const STOCK = parseTemplate('{area}/{controller}/{action}/{id}')
const parsed = new WeakMap<ImportSettings, Template[]>()

function templatesIn(settings: ImportSettings): Template[] {
  const { routes = [] } = settings
  let templates = parsed.get(settings)
  if (!templates) {
    const list = isRecord(routes)
      ? Object.entries(routes).map(([name, template]) => ({ name, template }))
      : [routes].flat()
    templates = list.map(parseTemplate)
    parsed.set(settings, templates)
  }
  return templates
}

/** The custom attributes that are route values and not `data`. */
export const routeValueNames = ({ settings }: Context): string[] =>
  [...(settings.routeValues ?? ['id']), ...templatesIn(settings).flatMap(({ parameters }) => parameters)].filter(
    (name) => !['area', 'controller', 'action'].includes(name),
  )

const same = (one = '', other = ''): boolean => one.toLowerCase() === other.toLowerCase()

/** Whether an unnamed route is one that ASP.NET would pick for these values. */
function suits({ parameters, fixed, segments }: Template, value: (name: string) => string | undefined): boolean {
  const has = (name: string): boolean => parameters.includes(name) || fixed.some(([key]) => key === name)
  if (!fixed.every(([key, wanted]) => same(value(key), wanted))) return false
  if (value('area') && !has('area') && !same(segments[0], value('area'))) return false
  return (
    has('controller') || parameters.some((name) => name !== 'id' && name !== 'action' && name !== 'area' && value(name))
  )
}

function fill(template: Template, values: RouteValues, preserved: string[]): string | undefined {
  const hasArea = values.has('area')
  const defaultOf = (name: string): string | undefined =>
    template.defaults.get(name) ?? (name === 'controller' && !hasArea ? 'Home' : undefined)
  let isComplete = true
  const segments = template.segments.map((segment, at) => {
    let isDefault = new RegExp(`^${PARAMETER.source}$`).test(segment)
    const isWhole = isDefault
    const text = segment.replace(PARAMETER, (_, rest: string, written: string) => {
      const name = written.toLowerCase()
      const value = values.get(name)?.[1]
      if (value === undefined && isWhole && preserved.some((kept) => same(kept, name))) {
        isDefault = false
        return `:${written}${defaultOf(name) !== undefined || at === template.segments.length - 1 ? '?' : ''}`
      }
      if (value === undefined && defaultOf(name) === undefined) isComplete = false
      if (value !== undefined && !same(value, defaultOf(name) ?? '')) isDefault = false
      const filled = value ?? defaultOf(name) ?? ''
      return rest ? filled.split('/').map(encode).join('/') : encode(filled)
    })
    return { text, isDefault }
  })
  const kept = segments.slice(0, segments.findLastIndex(({ isDefault }) => !isDefault) + 1)
  return isComplete ? `~/${kept.flatMap(({ text }) => text || []).join('/')}` : undefined
}

/**
 * The link for a set of route values. A preserved parameter becomes part of a pattern where the
 * route has a place for it, and is carried in the query where it has none.
 */
export function routeLink(
  values: RouteValues,
  preserved: string[],
  name: string | undefined,
  fields: Fields,
  context: Context,
): RouteLink {
  const templates = templatesIn(context.settings)
  const value = (key: string): string | undefined => values.get(key)?.[1]
  const named = templates.filter((template) => name && same(template.name, name))
  if (name && !named.length && !same(name, 'default')) {
    const outcome = value('controller') ? 'The usual route is used.' : 'The item has no link.'
    fields.warn('unknown-route', `The route ${quote(name)} is not among the "routes" of import.json. ${outcome}`)
  }
  const unnamed = value('controller') ? [...templates.filter((template) => suits(template, value)), STOCK] : []
  for (const template of [...named, ...unnamed]) {
    const path = fill(template, values, preserved)
    if (!path) continue
    const isUsed = (key: string): boolean =>
      [...template.parameters, ...template.fixed.map(([fixed]) => fixed), 'area', 'controller', 'action'].includes(key)
    const query = formatQuery([...values].flatMap(([key, pair]) => (isUsed(key) ? [] : [pair])))
    const carry = preserved.filter((kept) => !isUsed(kept.toLowerCase()))
    // `/Book/Index/:id?` is also the page `/Book`.
    const bare = path.includes('/:') ? fill(template, values, []) : undefined
    const isShorter = bare && bare !== path.replace(/\/:\w+\?/g, '')
    return {
      url: path + query,
      aliases: isShorter ? [bare + query] : undefined,
      carry: carry.length ? carry : undefined,
    }
  }
  if (named.length)
    fields.warn('unknown-route', `The route ${quote(name ?? '')} needs a value that the item lacks. It has no link.`)
  return {}
}

/** Reads a `RouteValues` cell: a JSON object, a list of `Key`/`Value` pairs, or a query string. */
function parseRouteValues(text: string, fields: Fields): QueryPair[] {
  let value: unknown
  try {
    value = /^[^{["]+=/.test(text) ? Object.fromEntries(new URLSearchParams(text)) : JSON.parse(text)
  } catch {
    // Reported below, like any other value that is not route values.
  }
  const pairs = Array.isArray(value)
    ? value.map((pair) => (isRecord(pair) ? [pair.Key ?? pair.key, pair.Value ?? pair.value] : []))
    : isRecord(value)
      ? Object.entries(value)
      : undefined
  if (pairs?.every(([key, content]) => typeof key === 'string' && !isRecord(content))) {
    return pairs.flatMap(([key, content]) =>
      content === null || content === undefined ? [] : [[String(key), String(content)]],
    )
  }
  fields.warn(
    'bad-route-values',
    `The route values ${quote(text)} are not a JSON object or Key/Value pairs, and are ignored.`,
  )
  return []
}

/** Takes `area`, `controller`, `action`, `RouteValues` and the fields in `extra`. */
export function takeRouteValues(fields: Fields, extra: readonly string[] = []): RouteValues {
  const values: RouteValues = new Map()
  const add = (name: string, value: string | undefined): void => {
    if (value) values.set(name.toLowerCase(), [name, value])
  }
  for (const name of ['area', 'controller', 'action']) add(name, fields.take(name, `${name}name`))
  for (const name of extra)
    if (fields.has(fieldKey(name))) add(fields.nameOf(fieldKey(name)), fields.take(fieldKey(name)))
  const listed = fields.take('routevalues')
  if (listed) for (const [name, value] of parseRouteValues(listed, fields)) add(name, value)
  return values
}

/** The link that a node's own controller and action give; none without a controller. */
export function takeRouteLink(fields: Fields, context: Context, preserved: string[] = [], name?: string): RouteLink {
  if (!name && !fields.peek('controller') && !fields.peek('controllername')) return {}
  return routeLink(takeRouteValues(fields, context.settings.routeValues), preserved, name, fields, context)
}
