import { FingerpostError } from '../menu/error.ts'
import { locate, type Site } from '../menu/links/roots.ts'
import { hostOf, parseQuery, pathKey, type QueryPair, routeMark, splitUrl } from '../menu/links/url.ts'
import { LIMITS } from '../menu/model.ts'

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
  const mark = routeMark(fragment)
  if (!mark) return undefined
  const { path, query } = splitUrl(fragment.slice(mark.length).replace(/^\/+/, '/'))
  return { path, key: pathKey(path), query: [...parseQuery(query), ...outer], fragment }
}

/** Reads a path with its query, or a whole URL. */
export function parsePage(url: string, site: Site): Page {
  if (url.length > LIMITS.pageUrl) {
    throw new FingerpostError('bad-parameter', `The page URL is longer than ${LIMITS.pageUrl} characters.`)
  }
  // A request line such as `//docs` is a path with a doubled slash, not a host.
  const isUsual = (url[0] === '/' && url[1] !== '/') || /^https?:\/\//i.test(url)
  const parts = splitUrl(isUsual ? url : url.replace(/^\/*/, '/'))
  const whole = /[;(%]/.test(parts.path) ? parts.path.replace(SESSION_ID, '') : parts.path
  const host = hostOf(parts.origin) || site.host
  const { root, rest: path } = locate(site, host, whole)
  const query = parseQuery(parts.query)
  const route = routeIn(parts.fragment, query)
  return {
    origin: parts.origin,
    host,
    url: whole + parts.query + (route?.fragment ?? ''),
    path,
    key: pathKey(path),
    query,
    locale: root?.locale,
    route,
  }
}
