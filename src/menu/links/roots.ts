// Where each locale of a site lives: under a path, on a host, or both.
import { matchLocale } from '../locale.ts'
import type { Menu } from '../model.ts'
import { decode, getHost, isRootRelative, normalizeForComparison, splitPath, splitUrl } from './url.ts'

export interface LocaleRoot {
  locale: string
  /** Empty for a root on any host. */
  origin: string
  host: string
  /** Without a last slash. */
  path: string
  keys: string[]
}

export interface SiteRoots {
  /** The host of the menu's `origin`, or empty. */
  host: string
  /** The most particular comes first. */
  roots: LocaleRoot[]
  /** The segments that all roots start with. */
  base: string[]
  /** With `localePrefix`, the locales for which a related tag will do too, as `/fr-CA` does for `/fr`. */
  prefixes: string[]
}

/** A path with its root taken off. */
export interface RootedPath {
  root: LocaleRoot | undefined
  rest: string
}

const LOCALE_PREFIX = /^\/+([a-z]{2,3}(?:-(?:[a-z]{2}|[a-z]{4}|\d{3})){0,2})(?=\/|$)/i

function rootAt(locale: string, url: string): LocaleRoot {
  const { origin, path } = splitUrl(url)
  const keys = splitPath(path).map((segment) => normalizeForComparison(decode(segment)))
  return { locale, origin, host: getHost(origin), path: path.replace(/\/+$/, ''), keys }
}

export function buildSiteRoots({ origin = '', localeRoots, localePrefix }: Menu, locales: string[]): SiteRoots {
  const prefixes = localePrefix && !localeRoots ? locales : []
  const roots = (localeRoots ? Object.entries(localeRoots) : prefixes.map((locale) => [locale, `/${locale}`] as const))
    .map(([locale, url]) => rootAt(locale, url))
    .sort((one, other) => other.keys.length - one.keys.length || other.host.length - one.host.length)
  const [{ keys = [] } = {}] = roots
  const parting = keys.findIndex((key, at) => at === keys.length - 1 || roots.some((root) => root.keys[at] !== key))
  return { host: getHost(origin), roots, base: keys.slice(0, Math.max(parting, 0)), prefixes }
}

export const findLocaleRoot = ({ roots }: SiteRoots, locale: string): LocaleRoot | undefined =>
  roots.find((root) => root.locale === locale)

export const isOwnHost = (site: SiteRoots, host: string): boolean =>
  host === site.host || site.roots.some((root) => root.host === host)

/** What follows these segments in a path; nothing where it does not start with them. */
function after(keys: string[], path: string): string | undefined {
  let rest = path
  for (const key of keys) {
    const [start = '', segment = ''] = /^\/+([^/]+)/.exec(rest) ?? []
    if (normalizeForComparison(decode(segment)) !== key) return undefined
    rest = rest.slice(start.length)
  }
  return rest
}

export function splitLocaleRoot(site: SiteRoots, host: string, path: string): RootedPath {
  for (const root of site.roots) {
    const rest = !root.host || root.host === (host || site.host) ? after(root.keys, path) : undefined
    if (rest !== undefined) return { root, rest }
  }
  const prefix = site.prefixes.length ? LOCALE_PREFIX.exec(path) : null
  const locale = prefix && matchLocale(prefix[1], site.prefixes)
  if (locale) return { root: findLocaleRoot(site, locale), rest: path.slice(prefix[0].length) }
  return { root: undefined, rest: after(site.base, path) ?? path }
}

/** A link under the root of the first of these locales that has one. A root that it was written with is replaced. */
export function applyLocaleRoot(url: string, site: SiteRoots, order: readonly string[]): string {
  if (!site.roots.length || !isRootRelative(url)) return url
  const root = findLocaleRoot(site, order.find((locale) => findLocaleRoot(site, locale)) ?? '')
  if (!root) return url
  const { path, query, fragment } = splitUrl(url)
  const located = splitLocaleRoot(site, '', path)
  const rest = (located.root ? located.rest : path).replace(/^\/+/, '/')
  return root.origin + (rest === '/' || !rest ? root.path || '/' : root.path + rest) + query + fragment
}
