import { FingerpostError } from '../menu/error.ts'
import { MAX_URL_LENGTH } from '../menu/limits.ts'
import { type SiteRoots, splitLocaleRoot } from '../menu/links/roots.ts'
import {
  getHashRoutePrefix,
  getHost,
  isRootRelative,
  parseQuery,
  type QueryPair,
  splitUrl,
  toPathKey,
} from '../menu/links/url.ts'

/** The components of a page or a hash route that links are matched against. */
export interface PathAndQuery {
  path: string
  /** The path as `toPathKey` gives it. */
  key: string
  query: QueryPair[]
}

/** The path of a client-side router, which follows `#/` or `#!/`. Its `query` includes that of the page. */
interface HashRoute extends PathAndQuery {
  fragment: string
}

/** The page that the visitor is on. Its `path` does not include its locale root. */
export interface Page extends PathAndQuery {
  origin: string
  /** The URL's host, or else that of the menu's `origin`. */
  host: string
  /** The path, query and hash route as they were written, without any session id. */
  url: string
  /** The locale whose root the page is under. */
  locale: string | undefined
  route: HashRoute | undefined
}

// Java puts `;jsessionid=…` in a path, and ASP.NET puts in a segment such as `/(S(…))` for visitors without cookies.
const SESSION_ID =
  /;(?:j?sessionid|phpsessid|sid)=[^/;]*|\/(?:\(|%28)(?:[AFSX](?:\(|%28)[\w-]*(?:\)|%29))+(?:\)|%29)(?=\/|$)/gi

// The first test is much cheaper than `SESSION_ID`, and rules out most paths.
const removeSessionId = (path: string): string => (/[;(%]/.test(path) ? path.replace(SESSION_ID, '') : path)

function parseHashRoute(fragment: string, pageQuery: QueryPair[]): HashRoute | undefined {
  const prefix = getHashRoutePrefix(fragment)
  if (!prefix) return undefined
  const { path, query } = splitUrl(fragment.slice(prefix.length).replace(/^\/+/, '/'))
  return { path, key: toPathKey(path), query: [...parseQuery(query), ...pageQuery], fragment }
}

/** Parses a path with its query, or an absolute URL. */
export function parsePage(url: string, site: SiteRoots): Page {
  if (url.length > MAX_URL_LENGTH) {
    throw new FingerpostError('bad-parameter', `The page URL is longer than ${MAX_URL_LENGTH} characters.`)
  }
  // A request line such as `//docs` is a path with a doubled slash, not a host.
  const isWellFormed = isRootRelative(url) || /^https?:\/\//i.test(url)
  const components = splitUrl(isWellFormed ? url : url.replace(/^\/*/, '/'))
  const fullPath = removeSessionId(components.path)
  const host = getHost(components.origin) || site.host
  const { root, rest: path } = splitLocaleRoot(site, host, fullPath)
  const query = parseQuery(components.query)
  const route = parseHashRoute(components.fragment, query)
  return {
    origin: components.origin,
    host,
    url: fullPath + components.query + (route?.fragment ?? ''),
    path,
    key: toPathKey(path),
    query,
    locale: root?.locale,
    route,
  }
}
