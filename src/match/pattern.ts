import { comparable, decode, encode, segmentsOf, splitUrl, type UrlParts } from '../menu/url.ts'

type Segment = { kind: 'literal'; text: string; key: string } | { kind: 'required' | 'optional' | 'rest'; name: string }

export interface Pattern extends UrlParts {
  segments: Segment[]
}

/** Parameter values by lower-case name. */
export type Values = ReadonlyMap<string, string>

export const REST = '*'

const PARAMETER = /^:([\p{L}_][\p{L}\p{N}_]*)(\?)?$/u
// The `?` of `:name?` does not start the query, but the one in `:name?tab=1` does.
const OPTIONAL_MARK_OR_QUERY = /\/:[\p{L}_][\p{L}\p{N}_]*\?(?=[/?#]|$)|\?/gu

function queryStart(url: string): number {
  for (const found of url.matchAll(OPTIONAL_MARK_OR_QUERY)) if (found[0] === '?') return found.index
  return -1
}

function readSegment(text: string, isLast: boolean): Segment {
  if (text === REST && isLast) return { kind: 'rest', name: REST }
  const [, name, optional] = PARAMETER.exec(text) ?? []
  if (name) return { kind: optional ? 'optional' : 'required', name: name.toLowerCase() }
  return { kind: 'literal', text, key: comparable(decode(text)) }
}

/** The pattern in a link, if it has one. */
export function parsePattern(url: string): Pattern | undefined {
  if (!url.includes('/:') && !url.includes('/*')) return undefined
  const parts = splitUrl(url, queryStart(url))
  const segments = segmentsOf(parts.path).map((text, at, all) => readSegment(text, at === all.length - 1))
  return segments.some(({ kind }) => kind !== 'literal') ? { ...parts, segments } : undefined
}

export const parametersOf = (pattern: Pattern): string[] =>
  pattern.segments.flatMap((segment) => (segment.kind === 'literal' ? [] : segment.name))

/** A page's path segments: as written, decoded, and comparable. */
export interface PageSegments {
  raw: string[]
  keys: string[]
}

export function pageSegments(path: string): PageSegments {
  const raw = segmentsOf(path)
  return { raw, keys: raw.map((segment) => comparable(decode(segment))) }
}

export function matchPattern({ segments }: Pattern, { raw, keys }: PageSegments): Map<string, string> | undefined {
  const values = new Map<string, string>()
  // Remembering dead ends keeps a run of optional segments from taking exponential time.
  let deadEnds: Set<number> | undefined
  const matchFrom = (start: number, position: number): boolean => {
    let at = position
    for (let index = start; index < segments.length; index++) {
      const segment = segments[index] as Segment
      const text = raw[at]
      if (segment.kind === 'literal') {
        if (segment.key !== keys[at++]) return false
      } else if (segment.kind === 'rest') {
        if (text !== undefined) values.set(REST, raw.slice(at).map(decode).join('/'))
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
    return at === raw.length
  }
  return matchFrom(0, 0) ? values : undefined
}

export const canFill = (pattern: Pattern, values: Values): boolean =>
  pattern.segments.every((segment) => segment.kind !== 'required' || values.has(segment.name))

/** The pattern's path with the page's values in it. `rest` takes the place of a last `*`. */
export function fillPath(pattern: Pattern, values: Values, rest = ''): string {
  let path = ''
  for (const segment of pattern.segments) {
    if (segment.kind === 'literal') path += `/${segment.text}`
    else if (segment.kind === 'rest') for (const part of segmentsOf(rest)) path += `/${encode(part)}`
    else if (values.has(segment.name)) path += `/${encode(values.get(segment.name) ?? '')}`
  }
  return path && !pattern.path.endsWith('/') ? path : `${path}/`
}
