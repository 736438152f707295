// Helpers for links as they are written. Unlike `URL`, they accept relative links and patterns, and keep the spelling.

export interface UrlComponents {
  /** An origin such as `https://shop.example`, or empty for a relative URL. */
  origin: string
  path: string
  /** The query with its `?`, or empty. */
  query: string
  /** The fragment with its `#`, or empty. */
  fragment: string
}

const ORIGIN = /^(https?:)?\/\/[^/?#]*/i
const SCHEME = /^([a-z][a-z0-9+.-]*):/i

// Each of these schemes opens a page or an app, and none can run a script.
const SAFE_SCHEMES =
  /^(https?|mailto|tel|sms|fax|callto|sips?|facetime(-audio)?|webcals?|geo|maps|s?ftps?|ircs?|xmpp|matrix|skype|slack|msteams|zoommtg|whatsapp|viber|tg|sgnl)$/

const PAGE_EXTENSION = /(?<=[^/])\.([sx]?html?|php|aspx?|jsp|cfm|cshtml|do|action)$/
const INDEX_PAGE = /\/(index(\.html?|\.php)?|default\.aspx)$/

export const isRootRelative = (url: string): boolean => url[0] === '/' && url[1] !== '/'

/** Returns the `#` or `#!` of a fragment that is a hash route, such as `#/orders`. An anchor has no such prefix. */
export const getHashRoutePrefix = (fragment: string): string | undefined =>
  fragment[0] === '#' ? /^#!?(?=\/)/.exec(fragment)?.[0] : undefined

/** Whether a link leads to a page, unlike a `mailto:` link or `#top`. */
export const isPageUrl = (url: string): boolean =>
  url[0] === '/' || ORIGIN.test(url) || getHashRoutePrefix(url) !== undefined

/** Returns the scheme as a browser reads it, which is without control characters and leading spaces. */
export const getScheme = (url: string): string | undefined =>
  SCHEME.exec(url.replace(/[\p{Cc}]/gu, '').trimStart())?.[1]?.toLowerCase()

/** Whether a URL is relative, or has a scheme that cannot run a script. */
export function isSafeUrl(url: string): boolean {
  if (url[0] === '/') return true
  const scheme = getScheme(url)
  return scheme === undefined || SAFE_SCHEMES.test(scheme)
}

export function splitUrl(url: string, queryIndex = url.indexOf('?')): UrlComponents {
  const origin = isRootRelative(url) ? '' : (ORIGIN.exec(url)?.[0] ?? '')
  const hashIndex = url.indexOf('#')
  const queryEnd = hashIndex < 0 ? url.length : hashIndex
  const hasQuery = queryIndex >= 0 && queryIndex <= queryEnd
  const pathEnd = hasQuery ? queryIndex : queryEnd
  return {
    origin,
    path: url.slice(origin.length, pathEnd),
    query: url.slice(pathEnd, queryEnd),
    fragment: url.slice(queryEnd),
  }
}

const findQuestionMark = (url: string): number => url.indexOf('?')

/**
 * Splits a link as `splitUrl` does, unless it has a hash route. Then the path and query are those of the route, and
 * `origin` is all that comes before it: `/app#/orders?page=2` has the origin `/app#` and the path `/orders`.
 */
export function splitLink(url: string, findQueryStart = findQuestionMark): UrlComponents {
  const hashIndex = url.indexOf('#')
  const routePrefix = hashIndex < 0 ? undefined : getHashRoutePrefix(url.slice(hashIndex))
  if (!routePrefix) return splitUrl(url, findQueryStart(url))
  const routeStart = hashIndex + routePrefix.length
  const route = url.slice(routeStart).replace(/^\/+/, '/')
  return { ...splitUrl(route, findQueryStart(route)), origin: url.slice(0, routeStart) }
}

/** Returns the host of an origin in lower case, without any user name or default port. */
export function getHost(origin: string): string {
  if (origin === '') return ''
  const hostStart = Math.max(origin.lastIndexOf('@') + 1, origin.indexOf('//') + 2)
  const host = origin.slice(hostStart).toLowerCase()
  return host.replace(/(:80|:443)?\/?$/, '')
}

function decodeOrKeep(escapes: string): string {
  try {
    return decodeURIComponent(escapes)
  } catch {
    return escapes
  }
}

/** Percent-decodes what can be decoded, and keeps a stray `%`. */
export function decode(text: string): string {
  if (!text.includes('%')) return text
  try {
    return decodeURIComponent(text)
  } catch {
    return text.replace(/(%[0-9a-f]{2})+/gi, decodeOrKeep)
  }
}

/** Percent-encodes a text. A lone surrogate is replaced first, because it would make `encodeURIComponent` throw. */
export const encode = (text: string): string => encodeURIComponent(text.toWellFormed())

/** Puts decoded text in the form in which pages and links are compared: Unicode NFC, in lower case. */
export function normalizeForComparison(text: string): string {
  const hasNonAscii = /[^ -~]/.test(text)
  return (hasNonAscii ? text.normalize() : text).toLowerCase()
}

export const splitPath = (path: string): string[] => path.split('/').filter(Boolean)

/** A browser resolves `.` and `..` even if they are encoded, so a link that held one would lead somewhere else. */
export const isDotSegment = (segment: string): boolean => segment === '.' || segment === '..'

/** Returns the key by which a path is compared: `/docs/start` for `/Docs//%73tart/`, and an empty string for `/`. */
export function toPathKey(path: string): string {
  const key = normalizeForComparison(decode(path))
  const collapsed = key.includes('//') ? key.replace(/\/{2,}/g, '/') : key
  return collapsed.endsWith('/') ? collapsed.slice(0, -1) : collapsed
}

/** Returns a path key's extension with its dot, if it is one that a server may leave off, or else an empty string. */
export function getPageExtension(key: string): string {
  if (!key.includes('.')) return ''
  return PAGE_EXTENSION.exec(key)?.[0] ?? ''
}

/** Removes an index page such as `/index.html` from the end of a path key. `/home` counts as the site's index page. */
export function stripIndexPage(key: string): string {
  const stripped = key.replace(INDEX_PAGE, '')
  return stripped === '/home' ? '' : stripped
}

export type QueryPair = [name: string, value: string]

/** Parses a query that starts with its `?`. */
export function parseQuery(query: string): QueryPair[] {
  const pairs: QueryPair[] = []
  if (query.length <= '?'.length) return pairs
  for (const parameter of query.slice(1).replaceAll('+', ' ').split('&')) {
    const equalsIndex = parameter.indexOf('=')
    if (equalsIndex >= 0)
      pairs.push([decode(parameter.slice(0, equalsIndex)), decode(parameter.slice(equalsIndex + 1))])
    else if (parameter) pairs.push([decode(parameter), ''])
  }
  return pairs
}

/** Returns the key by which a query parameter and its value are compared. */
export const toPairKey = ([name, value]: QueryPair): string => normalizeForComparison(`${name}=${value}`)

/** Formats a query with its `?`, or returns an empty string if there are no pairs. */
export function formatQuery(pairs: QueryPair[]): string {
  if (!pairs.length) return ''
  const parameters = pairs.map(([name, value]) => `${encode(name)}=${encode(value)}`)
  return `?${parameters.join('&')}`
}

/** Adds `pairs` to a query, in place of any parameters with the same names. The rest stays as it was written. */
export function setQueryParameters(query: string, pairs: QueryPair[]): string {
  if (!pairs.length) return query
  const replacedNames = new Set(pairs.map(([name]) => normalizeForComparison(name)))
  const isKept = (parameter: string): boolean => {
    const [name = ''] = parameter.split('=')
    return parameter !== '' && !replacedNames.has(normalizeForComparison(decode(name)))
  }
  const kept = query.slice(1).split('&').filter(isKept)
  const added = formatQuery(pairs).slice(1)
  return `?${[...kept, added].join('&')}`
}
