import { quote } from '../../menu/error.ts'
import { formatQuery, type QueryPair } from '../../menu/links/url.ts'
import type { Item } from '../../menu/model.ts'
import { isRecord } from '../../menu/record.ts'
import type { Context } from '../context.ts'
import type { Fields } from '../fields/fields.ts'
import { fieldKey } from '../fields/names.ts'
import { fill, hasKey, type RouteValues, same, sharesSegment, type Template } from './route-template.ts'

export type RouteLink = Pick<Item, 'aliases' | 'carry'> & { url?: string }

/** What a node says about its link. */
export interface Routing {
  values: RouteValues
  preserved?: string[]
  /** A route's name. */
  route?: string
}

const ACTION_KEYS = ['area', 'controller', 'action']

/** The custom attributes that are route values and not `data`. */
export const routeValueNames = ({ settings, routes }: Context): string[] =>
  [...(settings.routeValues ?? ['id']), ...routes.parameters].filter((name) => !ACTION_KEYS.includes(name))

function linkBy(template: Template, values: RouteValues, preserved: string[], context: Context): RouteLink | undefined {
  const filled = fill(template, values, preserved)
  if (!filled) return undefined
  if (template.doubt) context.report.repeat(template.doubt)
  const { hasLowercaseUrls, hasTrailingSlash } = context.code ?? {}
  const isUsed = (key: string): boolean => hasKey(template, key) || ACTION_KEYS.includes(key)
  const query = formatQuery([...values].flatMap(([key, pair]) => (isUsed(key) ? [] : [pair])))
  const spelt = (path: string): string =>
    (hasLowercaseUrls ? path.toLowerCase() : path) + (hasTrailingSlash && !path.endsWith('/') ? '/' : '') + query
  const carry = preserved.filter((kept) => !isUsed(kept.toLowerCase()))
  // `/Book/Index/:id?` is also the page `/Book`.
  const bare = filled.includes('/:') ? fill(template, values, []) : undefined
  const isShorter = bare && bare !== filled.replace(/\/:\w+\?/g, '')
  return { url: spelt(filled), aliases: isShorter ? [spelt(bare)] : undefined, carry: carry.length ? carry : undefined }
}

/** The routes that a node can use, the one that it names first. */
function templatesFor({ values, route }: Routing, fields: Fields, { routes, code }: Context): Template[] {
  const named = route ? routes.named(route, values) : []
  if (route && !named.length && !same(route, 'default')) {
    const outcome = values.has('controller') ? 'The usual route is used.' : 'The item has no link.'
    fields.warn('unknown-route', `The route ${quote(route)} is not among the "routes" of import.json. ${outcome}`)
  }
  if (!values.has('controller')) return named
  const { templates, isAssumed } = routes.suiting(values)
  if (isAssumed && code?.controllers.length && templates.length === 1 && !named.length) {
    const where = values.has('area') ? `the area ${quote(values.get('area')?.[1] ?? '')}` : 'pages outside areas'
    const message = `The code has no route for ${where}, so the usual one is assumed. Give it under "routes" in import.json.`
    fields.report.warnOnce('assumed-route', message, fields.place)
  }
  return [...named, ...templates]
}

/**
 * The link for a set of route values. A preserved parameter becomes part of a pattern where the
 * route has a place for it, and is carried in the query where it has none.
 */
export function routeLink(routing: Routing, fields: Fields, context: Context): RouteLink {
  const { values, preserved = [] } = routing
  const templates = templatesFor(routing, fields, context)
  for (const template of templates) {
    const link = linkBy(template, values, preserved, context)
    if (link) return link
    if (sharesSegment(template, preserved)) {
      const route = quote(template.segments.join('/'))
      fields.warn(
        'unmatched-route',
        `Pages by the route ${route} do not mark this item: a pattern's value must be a whole segment.`,
      )
    }
  }
  // ASP.NET would take what is missing from the page, as a pattern does.
  for (const template of templates) {
    const missing = template.parameters.filter((name) => !values.has(name) && !template.defaults.has(name))
    const link = missing.length ? linkBy(template, values, [...preserved, ...missing], context) : undefined
    if (!link?.url) continue
    fields.warn(
      'missing-route-value',
      `The route needs ${quote(missing.join(', '))}, so the item is drawn only on pages that have it.`,
    )
    return {
      ...link,
      url: missing.reduce((url, name) => url.replace(new RegExp(`(/:${name})\\?(?!\\w)`, 'i'), '$1'), link.url),
    }
  }
  if (templates.length || values.has('controller'))
    fields.warn('unknown-route', 'No route takes the values of this item, so it has no link.')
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

/** Fills in what ASP.NET would take from the page or from the application: the controller, and its only area. */
export function completeValues(given: RouteValues, { routes }: Context): RouteValues {
  if (!given.has('action') && !given.has('controller')) return given
  const values: RouteValues = new Map([['controller', ['controller', routes.defaultController]], ...given])
  const [only, other] = values.has('area') ? [] : routes.controllers(values.get('controller')?.[1])
  return only?.area && !other ? values.set('area', ['area', only.area]) : values
}

/** A node's own controller and action. An action needs a field for the controller beside it, if only an empty one. */
export function takeOwnValues(fields: Fields, context: Context): RouteValues {
  const hasController = fields.has('controller') || fields.has('controllername')
  const isRouted = ['controller', 'controllername', 'action', 'actionname'].some((key) => fields.peek(key))
  const isNamed = Boolean(fields.peek('route') ?? fields.peek('routename') ?? fields.peek('namedroute'))
  return (hasController && isRouted) || isNamed
    ? completeValues(takeRouteValues(fields, context.settings.routeValues), context)
    : new Map()
}
