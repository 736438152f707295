import {
  decode,
  encode,
  getPageExtension,
  normalizeForComparison,
  splitLink,
  splitPath,
  type UrlComponents,
} from '../menu/links/url.ts'

type Segment =
  | { kind: 'literal'; text: string; key: string }
  | { kind: 'required' | 'optional' | 'rest'; name: string; usual?: string }

export interface Pattern extends UrlComponents {
  segments: Segment[]
}

/** Parameter values by lower-case name. */
export type PatternValues = ReadonlyMap<string, string>

export const REST = '*'

const PARAMETER = /^:([\p{L}_][\p{L}\p{N}_]*)(?:(\?)|=(.+))?$/u
// The `?` of `:name?` does not start the query, but the one in `:name?tab=1` does.
const OPTIONAL_MARK_OR_QUERY = /\/:[\p{L}_][\p{L}\p{N}_]*\?(?=[/?#]|$)|\?/gu

function queryStart(url: string): number {
  for (const found of url.matchAll(OPTIONAL_MARK_OR_QUERY)) if (found[0] === '?') return found.index
  return -1
}

function readSegment(text: string, isLast: boolean): Segment {
  if (text === REST && isLast) return { kind: 'rest', name: REST }
  const [, name, optional, usual] = PARAMETER.exec(text) ?? []
  if (name)
    return {
      kind: optional || usual ? 'optional' : 'required',
      name: name.toLowerCase(),
      usual: usual && decode(usual),
    }
  return { kind: 'literal', text, key: normalizeForComparison(decode(text)) }
}

/** The pattern in a link, if it has one. */
export function parsePattern(url: string): Pattern | undefined {
  if (!url.includes('/:') && !url.includes('/*')) return undefined
  const parts = splitLink(url, queryStart)
  const segments = splitPath(parts.path).map((text, at, all) => readSegment(text, at === all.length - 1))
  return segments.some(({ kind }) => kind !== 'literal') ? { ...parts, segments } : undefined
}

export const getParameterNames = (pattern: Pattern): string[] =>
  pattern.segments.flatMap((segment) => (segment.kind === 'literal' ? [] : segment.name))

export const getDefaultValue = ({ segments }: Pattern, name: string): string | undefined =>
  segments.flatMap((segment) => (segment.kind !== 'literal' && segment.name === name && segment.usual) || [])[0]

/** A page's path segments: as written, decoded, and comparable. */
export interface PageSegments {
  raw: string[]
  keys: string[]
}

export function toPageSegments(path: string): PageSegments {
  const raw = splitPath(path)
  return { raw, keys: raw.map((segment) => normalizeForComparison(decode(segment))) }
}

/** The same, but for an extension that one of them has. */
const isSameFile = (one: string, other = ''): boolean =>
  one === other + getPageExtension(one) || other === one + getPageExtension(other)

export const matchPattern = (pattern: Pattern, page: PageSegments): Map<string, string> | undefined =>
  walk(pattern, page, true)?.values

/** The values of a pattern that a page lies under, and how many of the page's segments it takes. */
export const matchStart = (pattern: Pattern, page: PageSegments): Taken | undefined => walk(pattern, page, false)

interface Taken {
  values: Map<string, string>
  length: number
}

function walk({ segments }: Pattern, { raw, keys }: PageSegments, isWhole: boolean): Taken | undefined {
  const values = new Map<string, string>()
  let length = 0
  // Remembering dead ends keeps a run of optional segments from taking exponential time.
  let deadEnds: Set<number> | undefined
  const matchFrom = (start: number, position: number): boolean => {
    let at = position
    for (let index = start; index < segments.length; index++) {
      const segment = segments[index] as Segment
      const text = raw[at]
      if (segment.kind === 'literal') {
        const key = keys[at++]
        if (segment.key !== key && !(index === segments.length - 1 && isSameFile(segment.key, key))) return false
      } else if (segment.kind === 'rest') {
        if (text !== undefined) values.set(REST, raw.slice(at).map(decode).join('/'))
        length = at
        return true
      } else if (text === undefined) {
        if (segment.kind === 'required') return false
        values.delete(segment.name)
      } else if (segment.kind === 'required') {
        values.set(segment.name, decode(text))
        at++
      } else {
        const state = index * (raw.length + 1) + at
        deadEnds ??= new Set()
        if (deadEnds.has(state)) return false
        deadEnds.add(state)
        values.set(segment.name, decode(text))
        if (matchFrom(index + 1, at + 1)) return true
        values.delete(segment.name)
      }
    }
    length = at
    return !isWhole || at === raw.length
  }
  return matchFrom(0, 0) ? { values, length } : undefined
}

export const canFill = (pattern: Pattern, values: PatternValues): boolean =>
  pattern.segments.every((segment) => segment.kind !== 'required' || values.has(segment.name))

/** The pattern's path with the page's values in it. `rest` takes the place of a last `*`. */
export function fillPath(pattern: Pattern, values: PatternValues, rest = ''): string {
  let path = ''
  for (const segment of pattern.segments) {
    if (segment.kind === 'literal') path += `/${segment.text}`
    else if (segment.kind === 'rest') for (const part of splitPath(rest)) path += `/${encode(part)}`
    else if (values.has(segment.name) || segment.usual)
      path += `/${encode(values.get(segment.name) ?? segment.usual ?? '')}`
  }
  return path && !pattern.path.endsWith('/') ? path : `${path}/`
}
