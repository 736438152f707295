import type { RenderOptions } from '../../engine/render-options.ts'
import { parseQuery } from '../../menu/links/url.ts'
import { PARAMETERS } from '../../menu/parameters.ts'
import type { RepeatCache } from './repeat-cache.ts'

/** Without the parameter `path`, these request headers name the page. */
export const PAGE_HEADERS = 'X-Page-Url, HX-Current-URL'

const PART_PREFIX = 'part.'
const VALUE_PREFIX = 'value.'
const PARAMETER_NAMES = new Set(Object.keys(PARAMETERS))
const BYTES_PER_QUERY = 300

/** The query string of a request for menus, parsed. */
export interface MenuQuery {
  /** These never include `roles`, which only count once the caller's token has been checked. */
  options: RenderOptions
  roles: string | undefined
  /** In the parts route, one for each `part.<key>=<menu>?<query>`. */
  parts: { key: string; menuName: string; query: MenuQuery }[]
  /** The URL has been requested before, so its response is worth looking for in the cache. */
  isRepeat: boolean
}

/** `inherited` holds the options that a part takes from the URL around it. A part has no parts of its own. */
function parseMenuQuery(url: string, inherited?: RenderOptions): MenuQuery {
  const queryStart = url.indexOf('?')
  const pairs = queryStart < 0 ? [] : parseQuery(url.slice(queryStart))
  const options: Record<string, unknown> = { ...inherited }
  const partUrls = new Map<string, string>()
  const values: [string, string][] = []
  let roles: string | undefined
  // The pairs are read backwards, so that the first of a repeated parameter wins.
  for (const [name, value] of pairs.reverse()) {
    if (PARAMETER_NAMES.has(name)) options[name] = value
    else if (name === 'roles') roles = value
    else if (name.startsWith(VALUE_PREFIX)) values.push([name.slice(VALUE_PREFIX.length), value])
    else if (!inherited && name.startsWith(PART_PREFIX)) partUrls.set(name.slice(PART_PREFIX.length), value)
  }
  if (values.length) options.values = { ...inherited?.values, ...Object.fromEntries(values) }
  const parts: MenuQuery['parts'] = []
  for (const [key, partUrl] of partUrls) {
    parts.unshift({ key, menuName: partUrl.split('?', 1)[0] ?? '', query: parseMenuQuery(partUrl, options) })
  }
  return { options, roles, parts, isRepeat: false }
}

const hasValues = ({ options, parts }: MenuQuery): boolean =>
  options.values !== undefined || parts.some(({ query }) => hasValues(query))

/** Parses a URL's query, or finds it in the cache. A URL with a visitor's values in it is never cached. */
export function getMenuQuery(url: string, cache: RepeatCache<MenuQuery>): MenuQuery {
  const cached = cache.get(url)
  if (cached) return cached
  const query = parseMenuQuery(url)
  if (hasValues(query)) return query
  cache.offer(url, () => ({
    value: { ...query, isRepeat: true },
    bytes: url.length * 2 + BYTES_PER_QUERY * (query.parts.length + 1),
  }))
  return query
}
