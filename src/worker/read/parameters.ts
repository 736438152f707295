import type { RenderOptions } from '../../engine/render-options.ts'
import { parseQuery } from '../../menu/links/url.ts'
import { PARAMETERS } from '../../menu/parameters.ts'
import type { ResponseCache } from './response-cache.ts'

export const PAGE_HEADERS = 'X-Page-Url, HX-Current-URL'

const PART = 'part.'
const VALUE = 'value.'
const QUESTION_NAMES = new Set<string>(Object.keys(PARAMETERS))

/** What a read route's query string says. */
export interface Query {
  /** Without the visitor, since stated roles have to be allowed first. */
  question: RenderOptions
  roles: string | undefined
  parts: { key: string; menu: string; query: Query }[]
  isRepeat: boolean
}

function readQuery(url: string, shared?: RenderOptions): Query {
  const start = url.indexOf('?')
  const question: Record<string, unknown> = { ...shared }
  const written = new Map<string, string>()
  const values: [string, string][] = []
  let roles: string | undefined
  // Backwards, so that the first of a repeated parameter counts.
  for (const [name, value] of start < 0 ? [] : parseQuery(url.slice(start)).reverse()) {
    if (QUESTION_NAMES.has(name)) question[name] = value
    else if (name === 'roles') roles = value
    else if (name.startsWith(VALUE)) values.push([name.slice(VALUE.length), value])
    else if (!shared && name.startsWith(PART)) written.set(name.slice(PART.length), value)
  }
  if (values.length) question.values = { ...shared?.values, ...Object.fromEntries(values) }
  const parts: Query['parts'] = []
  for (const [key, value] of written)
    parts.unshift({ key, menu: value.split('?', 1)[0] ?? '', query: readQuery(value, question) })
  return { question, roles, parts, isRepeat: false }
}

/** The same, from memory where the URL has come before. One that holds a visitor's values is not kept. */
export function queryOf(url: string, queries: ResponseCache<Query>): Query {
  const known = queries.get(url)
  if (known) return known
  const value = readQuery(url)
  if (value.question.values || value.parts.some(({ query }) => query.question.values)) return value
  queries.offer(url, () => ({
    value: { ...value, isRepeat: true },
    bytes: url.length * 2 + 300 * (value.parts.length + 1),
  }))
  return value
}
