import { FingerpostError } from '../menu/error.ts'
import { matchLocale } from '../menu/locale.ts'
import { LIMITS } from '../menu/model.ts'
import { hostOf, parseQuery, pathKey, type QueryPair, splitUrl } from '../menu/url.ts'

/** The URL that a request asks about. */
export interface Page {
  origin: string
  host: string
  /** As given, without its locale prefix. */
  path: string
  key: string
  query: QueryPair[]
  /** The locale that its prefix names. */
  locale: string | undefined
}

const LOCALE_PREFIX = /^\/+([a-z]{2,3}(?:-(?:[a-z]{2}|[a-z]{4}|\d{3})){0,2})(?=[/?#]|$)/i

/** Splits off a first segment that names one of `locales`. */
export function splitLocalePrefix(
  path: string,
  locales: readonly string[],
): [locale: string | undefined, rest: string] {
  const prefix = locales.length ? LOCALE_PREFIX.exec(path) : null
  const locale = prefix && matchLocale(prefix[1], locales)
  return locale ? [locale, path.slice(prefix[0].length)] : [undefined, path]
}

export function withLocalePrefix(url: string, locale: string, locales: readonly string[]): string {
  const rest = splitLocalePrefix(url, locales)[1]
  return `/${locale}${rest.replace(/^\/(?=[?#]|$)/, '')}`
}

/** Reads a path with its query, or a whole URL. `prefixes` are the locales that a path may start with. */
export function parsePage(url: string, prefixes: readonly string[]): Page {
  if (url.length > LIMITS.pageUrl) {
    throw new FingerpostError('bad-parameter', `The page URL is longer than ${LIMITS.pageUrl} characters.`)
  }
  // A request line such as `//docs` is a path with a doubled slash, not a host.
  const isUsual = (url[0] === '/' && url[1] !== '/') || /^https?:\/\//i.test(url)
  const parts = splitUrl(isUsual ? url : url.replace(/^\/*/, '/'))
  const [locale, path] = splitLocalePrefix(parts.path, prefixes)
  return {
    origin: parts.origin,
    host: hostOf(parts.origin),
    path,
    key: pathKey(path),
    query: parseQuery(parts.query),
    locale,
  }
}
