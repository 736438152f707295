// A locale root is where one locale's pages are: under a path such as `/fr`, on a host of their own, or both.
import { type FallbackOrder, findBestLocale, matchLocale } from '../locale.ts'
import type { Menu } from '../model.ts'
import { decode, getHost, isRootRelative, normalizeForComparison, splitPath, splitUrl } from './url.ts'

export interface LocaleRoot {
  locale: string
  /** The origin and the host are empty for a root that applies on any host. */
  origin: string
  host: string
  /** The path has no trailing slash. */
  path: string
  /** The path's segments, decoded and normalized for comparison. */
  keys: string[]
}

export interface SiteRoots {
  /** The host of the menu's `origin`, or empty if it has none. */
  host: string
  /** The most specific root comes first. */
  roots: LocaleRoot[]
  rootsByLocale: Record<string, LocaleRoot>
  /** The roots by their host and keys, so that finding a path's root takes no walk over them all. */
  rootsByLocation: Map<string, LocaleRoot>
  /** The menu's own host and those of its roots. */
  hosts: Set<string>
  /** The segment keys that all roots start with, such as `portal` for `/portal/en` and `/portal/fr`. */
  baseKeys: string[]
  /** With `localePrefix`, the menu's locales. A related tag matches such a prefix too, as `/fr-CA` does `/fr`. */
  prefixLocales: string[]
}

/** A path that is split into its locale root and what follows that. */
export interface RootedPath {
  root: LocaleRoot | undefined
  rest: string
}

const LOCALE_PREFIX = /^\/+([a-z]{2,3}(?:-(?:[a-z]{2}|[a-z]{4}|\d{3})){0,2})(?=\/|$)/i

const toLocationKey = (host: string, keys: string[]): string => `${host}\n${keys.join('\n')}`

function parseLocaleRoot(locale: string, url: string): LocaleRoot {
  const { origin, path } = splitUrl(url)
  const keys = splitPath(path).map((segment) => normalizeForComparison(decode(segment)))
  return { locale, origin, host: getHost(origin), path: path.replace(/\/+$/, ''), keys }
}

/** Sorts longer paths first, and then roots with a host before those without. */
const compareSpecificity = (one: LocaleRoot, other: LocaleRoot): number =>
  other.keys.length - one.keys.length || other.host.length - one.host.length

function findBaseKeys(roots: LocaleRoot[]): string[] {
  // The last segment of the longest root names its locale, so it is never part of the base.
  const candidates = roots[0]?.keys.slice(0, -1) ?? []
  const firstDifference = candidates.findIndex((key, index) => roots.some((root) => root.keys[index] !== key))
  return firstDifference < 0 ? candidates : candidates.slice(0, firstDifference)
}

export function buildSiteRoots({ origin = '', localeRoots, localePrefix }: Menu, locales: string[]): SiteRoots {
  const prefixLocales = localePrefix && !localeRoots ? locales : []
  const roots = localeRoots
    ? Object.entries(localeRoots).map(([locale, url]) => parseLocaleRoot(locale, url))
    : prefixLocales.map((locale) => parseLocaleRoot(locale, `/${locale}`))
  roots.sort(compareSpecificity)
  const host = getHost(origin)
  return {
    host,
    roots,
    rootsByLocale: Object.fromEntries(roots.map((root) => [root.locale, root])),
    // Of two roots in one place, the first is used.
    rootsByLocation: new Map(roots.toReversed().map((root) => [toLocationKey(root.host, root.keys), root])),
    hosts: new Set([host, ...roots.map((root) => root.host)]),
    baseKeys: findBaseKeys(roots),
    prefixLocales,
  }
}

export const findLocaleRoot = ({ rootsByLocale }: SiteRoots, locale: string): LocaleRoot | undefined =>
  rootsByLocale[locale]

export const isOwnHost = ({ hosts }: SiteRoots, host: string): boolean => hosts.has(host)

/** Removes segments from the start of a path, or returns undefined if the path does not start with them. */
function stripSegments(path: string, keys: string[]): string | undefined {
  let rest = path
  for (const key of keys) {
    const [segmentWithSlash = '', segment = ''] = /^\/+([^/]+)/.exec(rest) ?? []
    if (normalizeForComparison(decode(segment)) !== key) return undefined
    rest = rest.slice(segmentWithSlash.length)
  }
  return rest
}

/** Finds the root with the longest path that a path is under. A root on its host wins over one for any host. */
function findRootOfPath({ roots, rootsByLocation }: SiteRoots, host: string, path: string): LocaleRoot | undefined {
  const [longestRoot] = roots
  if (!longestRoot) return undefined
  const segments = path[0] === '/' ? splitPath(path).slice(0, longestRoot.keys.length) : []
  const keys = segments.map((segment) => normalizeForComparison(decode(segment)))
  for (let length = keys.length; length >= 0; length--) {
    const start = keys.slice(0, length)
    const root = rootsByLocation.get(toLocationKey(host, start)) ?? rootsByLocation.get(toLocationKey('', start))
    if (root) return root
  }
  return undefined
}

/** Takes the locale root off a path. A path that is under no root loses only the base that all roots share. */
export function splitLocaleRoot(site: SiteRoots, host: string, path: string): RootedPath {
  const root = findRootOfPath(site, host || site.host, path)
  if (root) return { root, rest: stripSegments(path, root.keys) ?? path }
  const prefix = site.prefixLocales.length ? LOCALE_PREFIX.exec(path) : null
  const locale = prefix && matchLocale(prefix[1], site.prefixLocales)
  if (locale) return { root: findLocaleRoot(site, locale), rest: path.slice(prefix[0].length) }
  return { root: undefined, rest: stripSegments(path, site.baseKeys) ?? path }
}

/** Puts a link under the root of the first locale that has one. A root that the link already has is replaced. */
export function applyLocaleRoot(url: string, site: SiteRoots, fallbackOrder: FallbackOrder): string {
  if (!site.roots.length || !isRootRelative(url)) return url
  const root = findLocaleRoot(site, findBestLocale(site.rootsByLocale, fallbackOrder) ?? '')
  if (!root) return url
  const { path, query, fragment } = splitUrl(url)
  const existing = splitLocaleRoot(site, '', path)
  const pathBelowRoot = (existing.root ? existing.rest : path).replace(/^\/+/, '/')
  const isRootItself = pathBelowRoot === '/' || pathBelowRoot === ''
  const fullPath = isRootItself ? root.path || '/' : root.path + pathBelowRoot
  return root.origin + fullPath + query + fragment
}
