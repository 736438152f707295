// The URLs of a page in other locales, and its canonical URL.
import { isInLocale } from '../menu/access/visitor.ts'
import { MAX_URL_LENGTH } from '../menu/limits.ts'
import { applyLocaleRoot } from '../menu/links/roots.ts'
import {
  decode,
  encode,
  formatQuery,
  getHashRoutePrefix,
  isDotSegment,
  isPageUrl,
  isRootRelative,
  parseQuery,
  type QueryPair,
  splitLink,
  splitPath,
  toPairKey,
} from '../menu/links/url.ts'
import { PAGE_PLACEHOLDER } from '../menu/placeholders.ts'
import type { Match } from './active-item.ts'
import type { MarkedTree } from './marked-tree.ts'
import type { Page } from './page.ts'
import { getParameterNames, type Pattern, parsePattern } from './pattern.ts'
import { localizeUrl, type Tree, type TreeItem } from './tree.ts'
import { MAX_EXPANDED_LENGTH, measureEscaped } from './value-budget.ts'

const TRACKING_PARAMETER =
  /^(utm|(utm|pk|mtm|gad|hsa)_\w+|(g|d|fb|y|tw|tt|ms)clk?id|[gw]braid|mc_[ce]id|_ga|_gl|_hs(enc|mi)|igshid|li_fat_id|mkt_tok|srsltid|jsessionid|phpsessid)$/i

const TRAILING_SLASH_OR_INDEX_PAGE = /\/(index(\.\w+)?|default\.aspx)?$/i

function existsInLocale(item: TreeItem, locale: string): boolean {
  for (let ancestor: TreeItem | undefined = item; ancestor; ancestor = ancestor.parent) {
    if (!isInLocale(ancestor.source, locale)) return false
  }
  return true
}

function removePageParameters(url: string): string {
  const { origin, path, query, fragment } = splitLink(url)
  const otherParameters = parseQuery(query).filter(([, value]) => !value.includes(PAGE_PLACEHOLDER))
  return origin + path + formatQuery(otherParameters) + fragment
}

/** The values' budget knows only the links in the tree's locale, and a translation may repeat a value more often. */
function isTooLongToFill(pattern: Pattern, { placeholders: { patternValues } }: MarkedTree): boolean {
  const lengths = getParameterNames(pattern).map((name) => patternValues.get(name)?.length ?? 0)
  return lengths.reduce((sum, length) => sum + length, 0) > MAX_URL_LENGTH
}

/** Whether a response has room for a URL like this one in each of the tree's locales. */
export const fitsInEveryLocale = (url: string, { locales }: Tree): boolean =>
  measureEscaped(url) * locales.length <= MAX_EXPANDED_LENGTH

/** Whether an item has one link for all locales, so that nothing needs to be worked out for each of them. */
export function isSameInEveryLocale(item: TreeItem, { info: { site } }: Tree): boolean {
  const { url, localeRoot } = item.source
  if (typeof url !== 'string') return false
  if (site.roots.length && localeRoot !== false && isRootRelative(url)) return false
  for (let ancestor: TreeItem | undefined = item; ancestor; ancestor = ancestor.parent) {
    if (ancestor.source.locales) return false
  }
  return true
}

/** Returns an item's link in a locale, or undefined if the item does not exist there or does not link to a page. */
export function getItemUrlInLocale(locale: string, item: TreeItem, marked: MarkedTree): string | undefined {
  if (!existsInLocale(item, locale)) return undefined
  const { tree } = marked
  const localizedUrl = localizeUrl(item.source, tree.info, tree.info.getFallbackOrder(locale))
  if (!localizedUrl || !isPageUrl(localizedUrl)) return undefined
  const pattern = parsePattern(localizedUrl)
  if (pattern && isTooLongToFill(pattern, marked)) return undefined
  const url = pattern ? marked.fillPattern(item, pattern) : localizedUrl
  return url && item.hasPagePlaceholder ? removePageParameters(url) : url
}

/** Whether the page's path is the active item's own, and not just one of many paths that make it active. */
function isActiveItemsOwnPath({ match, page }: MarkedTree): boolean {
  if (!match || match.kind === 'section') return false
  // Only `current` names the item, so any page that was given is some other page.
  if (!match.link) return !page
  return match.link.kind !== 'alias' || !match.link.pattern
}

/** Returns the active item if the page is its link or a literal alias, with nothing added but tracking parameters. */
export function findCanonicalItem(marked: MarkedTree): TreeItem | undefined {
  const { match, page } = marked
  if (!match || !isActiveItemsOwnPath(marked)) return undefined
  if (!page) return match.item
  const hasUnmatchedRoute = page.route?.key && !match.item.url?.includes('#')
  if (hasUnmatchedRoute) return undefined
  const isExpected = (pair: QueryPair): boolean =>
    TRACKING_PARAMETER.test(pair[0]) || (match.link?.queryKeys.includes(toPairKey(pair)) ?? false)
  return (page.route ?? page).query.every(isExpected) ? match.item : undefined
}

// Each segment is encoded anew, so that no spelling of a path can turn a link into one to another host.
const toSafeSegments = (path: string): string[] =>
  splitPath(path)
    .map((segment) => encode(decode(segment)))
    .filter((segment) => !isDotSegment(segment))

/** Joins a section's translated URL and the rest of the page's path, which the menu has no translation for. */
function appendPathBelowSection(sectionUrl: string, section: Match, page: Page | undefined): string {
  const { origin, path } = splitLink(sectionUrl)
  const isHashRoute = origin.includes('#')
  const target = isHashRoute && page?.route ? page.route : page
  const segmentsBelow = toSafeSegments(target?.path ?? '').slice(section.segmentCount)
  return [origin + path.replace(TRAILING_SLASH_OR_INDEX_PAGE, ''), ...segmentsBelow].join('/')
}

/** Returns the page's URL in a locale, with as much of its path translated as the menu knows. */
export function getPageUrlInLocale(locale: string, marked: MarkedTree): string {
  const { match, page, trail, tree } = marked
  const addLocaleRoot = (url: string): string =>
    applyLocaleRoot(url, tree.info.site, tree.info.getFallbackOrder(locale))

  // If the page does not exist in that locale, its nearest ancestor with a link takes its place.
  const firstMissingIndex = trail.findIndex(({ source }) => !isInLocale(source, locale))
  if (firstMissingIndex >= 0) {
    const ancestorUrls = trail.slice(0, firstMissingIndex).map((item) => getItemUrlInLocale(locale, item, marked))
    return ancestorUrls.findLast(Boolean) ?? addLocaleRoot('/')
  }

  const itemUrl = match && getItemUrlInLocale(locale, match.item, marked)
  if (itemUrl) {
    const isNamedByCurrent = match.kind === 'exact' && !match.link
    if (isNamedByCurrent || isActiveItemsOwnPath(marked)) return itemUrl
    const isItemsOwnLink = match.link?.kind === 'own' || match.link?.kind === 'translation'
    if (match.kind === 'section' && isItemsOwnLink) return appendPathBelowSection(itemUrl, match, page)
  }

  const untranslatedPath = `/${toSafeSegments(page?.path ?? '').join('/')}`
  return addLocaleRoot(untranslatedPath) + (page?.route?.fragment ?? '')
}

/** Returns a link as search engines want it: absolute where an origin is known, encoded, and without an anchor. */
export function toAbsoluteUrl(url: string, origin: string | undefined): string {
  try {
    const absolute = new URL(url, origin || undefined)
    if (!getHashRoutePrefix(absolute.hash)) absolute.hash = ''
    return absolute.href
  } catch {
    return url
  }
}
