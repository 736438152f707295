import { FingerpostError } from '../menu/error.ts'
import { MAX_URL_LENGTH } from '../menu/limits.ts'
import { type SiteRoots, splitLocaleRoot } from '../menu/links/roots.ts'
import { getHashRoutePrefix, getHost, parseQuery, type QueryPair, splitUrl, toPathKey } from '../menu/links/url.ts'

/** What links are matched against. */
export interface Address {
  path: string
  key: string
  query: QueryPair[]
}

/** The URL that a request asks about. Its `path` is without its locale's root. */
export interface Page extends Address {
  origin: string
  /** That of the menu's `origin`, where it gives none. */
  host: string
  /** Its path, query and route, as they came. */
  url: string
  /** The locale that its root stands for. */
  locale: string | undefined
  /** What follows `#/` or `#!/`. */
  route: (Address & { fragment: string }) | undefined
}

// Java's path parameter, and ASP.NET's segment for visitors without cookies.
const SESSION_ID =
  /;(?:j?sessionid|phpsessid|sid)=[^/;]*|\/(?:\(|%28)(?:[AFSX](?:\(|%28)[\w-]*(?:\)|%29))+(?:\)|%29)(?=\/|$)/gi

function routeIn(fragment: string, outer: QueryPair[]): Page['route'] {
  const mark = getHashRoutePrefix(fragment)
  if (!mark) return undefined
  const { path, query } = splitUrl(fragment.slice(mark.length).replace(/^\/+/, '/'))
  return { path, key: toPathKey(path), query: [...parseQuery(query), ...outer], fragment }
}

/** Reads a path with its query, or a whole URL. */
export function parsePage(url: string, site: SiteRoots): Page {
  if (url.length > MAX_URL_LENGTH) {
    throw new FingerpostError('bad-parameter', `The page URL is longer than ${MAX_URL_LENGTH} characters.`)
  }
  // A request line such as `//docs` is a path with a doubled slash, not a host.
  const isUsual = (url[0] === '/' && url[1] !== '/') || /^https?:\/\//i.test(url)
  const parts = splitUrl(isUsual ? url : url.replace(/^\/*/, '/'))
  const whole = /[;(%]/.test(parts.path) ? parts.path.replace(SESSION_ID, '') : parts.path
  const host = getHost(parts.origin) || site.host
  const { root, rest: path } = splitLocaleRoot(site, host, whole)
  const query = parseQuery(parts.query)
  const route = routeIn(parts.fragment, query)
  return {
    origin: parts.origin,
    host,
    url: whole + parts.query + (route?.fragment ?? ''),
    path,
    key: toPathKey(path),
    query,
    locale: root?.locale,
    route,
  }
}
