export interface UrlComponents {
  /** `https://shop.example`, or empty. */
  origin: string
  path: string
  /** With its `?`, or empty. */
  query: string
  /** With its `#`, or empty. */
  fragment: string
}

const ORIGIN = /^(https?:)?\/\/[^/?#]*/i
const SCHEME = /^([a-z][a-z0-9+.-]*):/i

// Each opens a page or hands over to an app, and none can run script.
const SAFE_SCHEMES =
  /^(https?|mailto|tel|sms|fax|callto|sips?|facetime(-audio)?|webcals?|geo|maps|s?ftps?|ircs?|xmpp|matrix|skype|slack|msteams|zoommtg|whatsapp|viber|tg|sgnl)$/

export const isRootRelative = (url: string): boolean => url[0] === '/' && url[1] !== '/'

/** The `#` or `#!` of a fragment that is a router's path. */
export const getHashRoutePrefix = (fragment: string): string | undefined =>
  fragment[0] === '#' ? /^#!?(?=\/)/.exec(fragment)?.[0] : undefined

/** Whether a link names a page, as `mailto:` and `#top` do not. */
export const isPageUrl = (url: string): boolean =>
  url[0] === '/' || ORIGIN.test(url) || getHashRoutePrefix(url) !== undefined

/** The scheme as a browser reads it, which is without control characters and leading spaces. */
export const getScheme = (url: string): string | undefined =>
  SCHEME.exec(url.replace(/[\p{Cc}]/gu, '').trimStart())?.[1]?.toLowerCase()

export function isSafeUrl(url: string): boolean {
  return url[0] === '/' || SAFE_SCHEMES.test(getScheme(url) ?? 'https')
}

export function splitUrl(url: string, queryAt = url.indexOf('?')): UrlComponents {
  const origin = isRootRelative(url) ? '' : (ORIGIN.exec(url)?.[0] ?? '')
  const hashAt = url.indexOf('#')
  const end = hashAt < 0 ? url.length : hashAt
  const pathEnd = queryAt < 0 || queryAt > end ? end : queryAt
  return { origin, path: url.slice(origin.length, pathEnd), query: url.slice(pathEnd, end), fragment: url.slice(end) }
}

/** As `splitUrl`, but the path and query of a hash route are its own, and all before them is its `origin`. */
export function splitLink(url: string, findQuery = (rest: string): number => rest.indexOf('?')): UrlComponents {
  const hashAt = url.indexOf('#')
  const start = hashAt + (getHashRoutePrefix(url.slice(hashAt))?.length ?? Number.NaN)
  if (!(hashAt >= 0 && start)) return splitUrl(url, findQuery(url))
  const route = url.slice(start).replace(/^\/+/, '/')
  return { ...splitUrl(route, findQuery(route)), origin: url.slice(0, start) }
}

export const getHost = (origin: string): string =>
  origin === ''
    ? ''
    : origin
        .slice(Math.max(origin.lastIndexOf('@') + 1, origin.indexOf('//') + 2))
        .toLowerCase()
        .replace(/(:80|:443)?\/?$/, '')

function decodeRun(run: string): string {
  try {
    return decodeURIComponent(run)
  } catch {
    return run
  }
}

/** Percent-decodes what can be decoded, and keeps a stray `%`. */
export function decode(text: string): string {
  if (!text.includes('%')) return text
  try {
    return decodeURIComponent(text)
  } catch {
    return text.replace(/(%[0-9a-f]{2})+/gi, decodeRun)
  }
}

export const encode = (text: string): string => encodeURIComponent(text.toWellFormed())

/** Decoded text in the form in which pages and links are compared. */
export const normalizeForComparison = (text: string): string =>
  (/[^ -~]/.test(text) ? text.normalize() : text).toLowerCase()

export const splitPath = (path: string): string[] => path.split('/').filter(Boolean)

/** A browser resolves these, even encoded, so a link that held one would lead somewhere else. */
export const isDotSegment = (segment: string): boolean => segment === '.' || segment === '..'

/** `/Docs//%73tart/` as `/docs/start`; the root is the empty string. */
export function toPathKey(path: string): string {
  const key = normalizeForComparison(decode(path))
  const single = key.includes('//') ? key.replace(/\/{2,}/g, '/') : key
  return single.endsWith('/') ? single.slice(0, -1) : single
}

/** The extension, with its dot, that a server may leave off a path key; or empty. */
export const getPageExtension = (key: string): string =>
  (key.includes('.') && /(?<=[^/])\.([sx]?html?|php|aspx?|jsp|cfm|cshtml|do|action)$/.exec(key)?.[0]) || ''

/** A path key without its default document. */
export function stripIndexPage(key: string): string {
  const folded = key.replace(/\/(index(\.html?|\.php)?|default\.aspx)$/, '')
  return folded === '/home' ? '' : folded
}

export type QueryPair = [name: string, value: string]

export function parseQuery(query: string): QueryPair[] {
  const pairs: QueryPair[] = []
  if (query.length < 2) return pairs
  for (const part of query.slice(1).replaceAll('+', ' ').split('&')) {
    const equals = part.indexOf('=')
    if (equals >= 0) pairs.push([decode(part.slice(0, equals)), decode(part.slice(equals + 1))])
    else if (part) pairs.push([decode(part), ''])
  }
  return pairs
}

export const toPairKey = ([name, value]: QueryPair): string => normalizeForComparison(`${name}=${value}`)

export const formatQuery = (pairs: QueryPair[]): string =>
  pairs.length ? `?${pairs.map(([name, value]) => `${encode(name)}=${encode(value)}`).join('&')}` : ''

/** A query with `pairs` in place of its parameters of those names. The rest stays as it was written. */
export function setQueryParameters(query: string, pairs: QueryPair[]): string {
  if (!pairs.length) return query
  const replaced = new Set(pairs.map(([name]) => normalizeForComparison(name)))
  const isKept = (part: string): boolean =>
    part !== '' && !replaced.has(normalizeForComparison(decode(part.split('=')[0] ?? '')))
  return `?${[...query.slice(1).split('&').filter(isKept), formatQuery(pairs).slice(1)].join('&')}`
}
