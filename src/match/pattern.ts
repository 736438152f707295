// Links with parameters in their path: `:name`, the optional `:name?` and `:name=default`, and a last `*`.
import {
  decode,
  encode,
  getPageExtension,
  normalizeForComparison,
  splitLink,
  splitPath,
  type UrlComponents,
} from '../menu/links/url.ts'

interface LiteralSegment {
  kind: 'literal'
  text: string
  /** The text decoded and normalized for comparison. */
  key: string
}

interface ParameterSegment {
  kind: 'required' | 'optional' | 'rest'
  name: string
  defaultValue?: string
}

type PatternSegment = LiteralSegment | ParameterSegment

export interface Pattern extends UrlComponents {
  segments: PatternSegment[]
}

/** Parameter values by lower-case name. */
export type PatternValues = ReadonlyMap<string, string>

/** The segments of a page's path. */
export interface PageSegments {
  /** Each segment as it was written. */
  raw: string[]
  /** Each segment decoded and normalized for comparison. */
  keys: string[]
}

interface PatternMatch {
  values: Map<string, string>
  /** How many of the page's segments the pattern matched, not counting those that went to `*`. */
  segmentCount: number
}

/** The last segment that matches the rest of a path. It is also the name under which that rest is kept. */
export const WILDCARD = '*'

const PARAMETER = /^:([\p{L}_][\p{L}\p{N}_]*)(?:(\?)|=(.+))?$/u
// The `?` of `:name?` does not start the query, but the one in `:name?tab=1` does.
const OPTIONAL_MARK_OR_QUERY = /\/:[\p{L}_][\p{L}\p{N}_]*\?(?=[/?#]|$)|\?/gu

function findQueryStart(url: string): number {
  for (const match of url.matchAll(OPTIONAL_MARK_OR_QUERY)) {
    if (match[0] === '?') return match.index
  }
  return -1
}

function parseSegment(text: string, isLast: boolean): PatternSegment {
  if (text === WILDCARD && isLast) return { kind: 'rest', name: WILDCARD }
  const [, name, optionalMark, defaultValue] = PARAMETER.exec(text) ?? []
  if (!name) return { kind: 'literal', text, key: normalizeForComparison(decode(text)) }
  return {
    kind: optionalMark || defaultValue ? 'optional' : 'required',
    name: name.toLowerCase(),
    defaultValue: defaultValue && decode(defaultValue),
  }
}

/** Parses a link as a pattern, or returns undefined if it has no parameters. */
export function parsePattern(url: string): Pattern | undefined {
  if (!url.includes('/:') && !url.includes('/*')) return undefined
  const components = splitLink(url, findQueryStart)
  const texts = splitPath(components.path)
  const segments = texts.map((text, index) => parseSegment(text, index === texts.length - 1))
  return segments.some(({ kind }) => kind !== 'literal') ? { ...components, segments } : undefined
}

export function getParameterNames({ segments }: Pattern): string[] {
  const names: string[] = []
  for (const segment of segments) {
    if (segment.kind !== 'literal') names.push(segment.name)
  }
  return names
}

export function getDefaultValue({ segments }: Pattern, name: string): string | undefined {
  for (const segment of segments) {
    if (segment.kind !== 'literal' && segment.name === name && segment.defaultValue) return segment.defaultValue
  }
  return undefined
}

export function toPageSegments(path: string): PageSegments {
  const raw = splitPath(path)
  return { raw, keys: raw.map((segment) => normalizeForComparison(decode(segment))) }
}

/** Returns the values of a pattern's parameters if it matches the page's whole path. */
export const matchPattern = (pattern: Pattern, page: PageSegments): Map<string, string> | undefined =>
  runPattern(pattern, page, true)?.values

/** Matches a pattern against the start of a page's path, as a section does. */
export const matchPatternPrefix = (pattern: Pattern, page: PageSegments): PatternMatch | undefined =>
  runPattern(pattern, page, false)

/** Whether two segments are equal apart from an extension that only one of them has. */
const isSameFileName = (one: string, other = ''): boolean =>
  one === other + getPageExtension(one) || other === one + getPageExtension(other)

/** Matches by backtracking: an optional parameter takes the next segment, and gives it back if the rest then fails. */
function runPattern({ segments }: Pattern, page: PageSegments, mustMatchAll: boolean): PatternMatch | undefined {
  const values = new Map<string, string>()
  let segmentCount = 0
  // Each pair of positions is tried once, or a run of optional parameters would take exponential time.
  let triedStates: Set<number> | undefined

  const matchFrom = (patternStart: number, pageStart: number): boolean => {
    let pageIndex = pageStart
    for (let index = patternStart; index < segments.length; index++) {
      const segment = segments[index] as PatternSegment
      const text = page.raw[pageIndex]
      if (segment.kind === 'literal') {
        const key = page.keys[pageIndex]
        const isLast = index === segments.length - 1
        const isMatch = segment.key === key || (isLast && isSameFileName(segment.key, key))
        if (!isMatch) return false
        pageIndex++
      } else if (segment.kind === 'rest') {
        if (text !== undefined) values.set(WILDCARD, page.raw.slice(pageIndex).map(decode).join('/'))
        segmentCount = pageIndex
        return true
      } else if (text === undefined) {
        if (segment.kind === 'required') return false
        // An attempt that failed may have left a value behind.
        values.delete(segment.name)
      } else if (segment.kind === 'required') {
        values.set(segment.name, decode(text))
        pageIndex++
      } else {
        const state = index * (page.raw.length + 1) + pageIndex
        triedStates ??= new Set()
        if (triedStates.has(state)) return false
        triedStates.add(state)
        values.set(segment.name, decode(text))
        if (matchFrom(index + 1, pageIndex + 1)) return true
        values.delete(segment.name)
      }
    }
    segmentCount = pageIndex
    return !mustMatchAll || pageIndex === page.raw.length
  }

  return matchFrom(0, 0) ? { values, segmentCount } : undefined
}

/** Whether there is a value for every required parameter. */
export const canFill = (pattern: Pattern, values: PatternValues): boolean =>
  pattern.segments.every((segment) => segment.kind !== 'required' || values.has(segment.name))

/** Returns the pattern's path with values in place of its parameters, and `wildcardPath` in place of a last `*`. */
export function fillPath(pattern: Pattern, values: PatternValues, wildcardPath = ''): string {
  let path = ''
  for (const segment of pattern.segments) {
    if (segment.kind === 'literal') {
      path += `/${segment.text}`
    } else if (segment.kind === 'rest') {
      for (const text of splitPath(wildcardPath)) path += `/${encode(text)}`
    } else {
      const value = values.get(segment.name) ?? segment.defaultValue
      if (value !== undefined) path += `/${encode(value)}`
    }
  }
  const needsTrailingSlash = !path || pattern.path.endsWith('/')
  return needsTrailingSlash ? `${path}/` : path
}
