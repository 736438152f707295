// One route, as ASP.NET fills it to make a link and matches it to a path.
import { decode, encode, type QueryPair, splitPath } from '../../menu/links/url.ts'
import type { CodeRoute } from './code.ts'

/** Route values by lower-case name, each with its name as written. */
export type RouteValues = Map<string, QueryPair>

export interface Template extends Pick<CodeRoute, 'name' | 'area' | 'page' | 'doubt'> {
  segments: string[]
  parameters: string[]
  /** What may be left out at the end. An empty default marks a parameter as optional. */
  defaults: Map<string, string>
  /** Values that the route stands for without having a parameter for them. */
  fixed: QueryPair[]
  constraints: [name: string, pattern: RegExp][]
}

const PARAMETER = /\{(\*{0,2})(\w+)((?::\w+(?:\(.*?\)(?=[:=?}]))?)*)(?:=([^{}]*)|(\?))?\}/g
const WHOLE_PARAMETER = new RegExp(`^(?!.*\\}[^{}()]*\\{\\w)${PARAMETER.source}$`)

const INLINE_CONSTRAINTS = new Map(
  Object.entries({
    int: '-?\\d+',
    long: '-?\\d+',
    alpha: '[a-z]+',
    bool: 'true|false',
    guid: '\\{?[\\da-f-]{32,36}\\}?',
  }),
)

/** Nothing for a pattern that only .NET can run, which then passes every value. */
function asPattern(source: string): RegExp | undefined {
  try {
    return new RegExp(`^(${source})$`, 'i')
  } catch {
    return undefined
  }
}

export const same = (one = '', other = ''): boolean => one.toLowerCase() === other.toLowerCase()

/** `implied` are defaults that hold unless the route has its own. */
export function parseTemplate(route: Partial<CodeRoute> & { template: string }, implied: QueryPair[] = []): Template {
  const lowered = (record = {}): QueryPair[] =>
    Object.entries<string>(record).map(([key, value]) => [key.toLowerCase(), value])
  const defaults = new Map(implied)
  const sources = lowered(route.constraints)
  const parameters = Array.from(
    route.template.matchAll(PARAMETER),
    ([, rest, written = '', inline = '', value, optional]) => {
      const name = written.toLowerCase()
      if (rest || optional || value) defaults.set(name, value ?? '')
      for (const [, kind = '', argument = ''] of inline.matchAll(/:(\w+)(?:\((.*?)\)(?=:|$))?/g)) {
        const source =
          kind === 'regex' ? `.*(?:${argument.replace(/([{}[\]])\1/g, '$1')}).*` : INLINE_CONSTRAINTS.get(kind)
        if (source) sources.push([name, `|${source}`])
      }
      return name
    },
  )
  const stated = lowered(route.defaults)
  for (const [key, value] of stated) defaults.set(key, value)
  return {
    ...route,
    segments: splitPath(route.template.replace(/^~/, '')),
    parameters,
    defaults,
    fixed: stated.filter(([key]) => !parameters.includes(key)),
    constraints: sources.flatMap(([name, source]) => {
      const pattern = asPattern(source)
      return pattern ? [[name, pattern]] : []
    }),
  }
}

export const hasKey = ({ parameters, fixed }: Template, name: string): boolean =>
  parameters.includes(name) || fixed.some(([key]) => key === name)

/** A preserved parameter that shares its segment with other text, as in `item-{id}.html`. No pattern can say that. */
export const sharesSegment = ({ segments }: Template, preserved: string[]): boolean =>
  segments.some(
    (segment) =>
      !WHOLE_PARAMETER.test(segment) &&
      [...segment.matchAll(PARAMETER)].some(([, , name]) => preserved.some((kept) => same(kept, name))),
  )

/** The route's path for these values, with a pattern's segment for each preserved one. Nothing if it cannot take them. */
export function fill(template: Template, values: RouteValues, preserved: string[]): string | undefined {
  const { defaults, constraints } = template
  const isPreserved = (name: string): boolean => !values.has(name) && preserved.some((kept) => same(kept, name))
  const breaks = ([name, pattern]: Template['constraints'][number]): boolean =>
    !isPreserved(name) && !pattern.test(values.get(name)?.[1] ?? defaults.get(name) ?? '')
  if (constraints.some(breaks)) return undefined
  let isComplete = true
  const segments = template.segments.map((segment, at) => {
    const isWhole = WHOLE_PARAMETER.test(segment)
    let isDefault = isWhole
    const text = segment.replace(PARAMETER, (_, rest: string, written: string) => {
      const name = written.toLowerCase()
      const [value, fallback] = [values.get(name)?.[1], defaults.get(name)]
      if (isWhole && isPreserved(name)) {
        isDefault = false
        return `:${written}${fallback !== undefined || at === template.segments.length - 1 ? '?' : ''}`
      }
      if (value === undefined && fallback === undefined) isComplete = false
      if (value !== undefined && !same(value, fallback ?? '')) isDefault = false
      const filled = value ?? fallback ?? ''
      return rest ? filled.split('/').map(encode).join('/') : encode(filled)
    })
    return { text, isDefault }
  })
  const kept = segments.slice(0, segments.findLastIndex(({ isDefault }) => !isDefault) + 1)
  return isComplete ? `~/${kept.flatMap(({ text }) => text || []).join('/')}` : undefined
}

const escaped = (text: string): string => text.replace(/[^\w\s]/g, '\\$&')

function matchSegment(segment: string, text: string): QueryPair[] | undefined {
  const parameters = [...segment.matchAll(PARAMETER)]
  const literals = segment.replace(PARAMETER, '\0').split('\0')
  const found = new RegExp(`^${literals.map(escaped).join('(.+)')}$`, 'i').exec(text.slice(0, 200))
  return found ? parameters.map(([, , name = ''], at) => [name.toLowerCase(), found[at + 1] ?? '']) : undefined
}

/** The values with which a path from the application's root arrives by this route, if it does. */
export function match(template: Template, path: string): Map<string, string> | undefined {
  const given = splitPath(path).map(decode)
  const values = new Map(template.defaults)
  if (given.length > template.segments.length && !template.segments.at(-1)?.startsWith('{*')) return undefined
  for (const [at, segment] of template.segments.entries()) {
    const text = given[at]
    const name = WHOLE_PARAMETER.exec(segment)?.[2]?.toLowerCase()
    const pairs = text === undefined ? (name && values.has(name) ? [] : undefined) : matchSegment(segment, text)
    if (!pairs) return undefined
    for (const pair of pairs) values.set(...pair)
  }
  return template.constraints.every(([name, pattern]) => pattern.test(values.get(name) ?? '')) ? values : undefined
}
