// This page in other locales, and as search engines want it.

import { isInLocale } from '../menu/access/visitor.ts'
import { applyLocaleRoot } from '../menu/links/roots.ts'
import {
  decode,
  encode,
  formatQuery,
  getHashRoutePrefix,
  isDotSegment,
  isPageUrl,
  parseQuery,
  splitLink,
  splitPath,
  toPairKey,
} from '../menu/links/url.ts'
import { getFallbackOrder } from '../menu/locale.ts'
import { PAGE_PLACEHOLDER } from '../menu/placeholders.ts'
import type { MarkedTree } from './marked-tree.ts'
import { parsePattern } from './pattern.ts'
import { localizeUrl, type Tree, type TreeItem } from './tree.ts'

const TRACKING =
  /^(utm|(utm|pk|mtm|gad|hsa)_\w+|(g|d|fb|y|tw|tt|ms)clk?id|[gw]braid|mc_[ce]id|_ga|_gl|_hs(enc|mi)|igshid|li_fat_id|mkt_tok|srsltid|jsessionid|phpsessid)$/i

const orders = new WeakMap<Tree, Map<string, string[]>>()

// A sitemap asks for these once for every item.
function orderFor(locale: string, tree: Tree): string[] {
  const { locales } = tree.info
  if (!orders.has(tree)) orders.set(tree, new Map(locales.map((one) => [one, getFallbackOrder(one, locales)])))
  return orders.get(tree)?.get(locale) ?? tree.order
}

/** An item's link in a locale; nothing where it does not exist there, or is no page. */
export function getItemUrlInLocale(locale: string, item: TreeItem, marked: MarkedTree): string | undefined {
  const { info: facts } = marked.tree
  for (let at: TreeItem | undefined = item; at; at = at.parent) if (!isInLocale(at.source, locale)) return undefined
  const written = localizeUrl(item.source, facts, orderFor(locale, marked.tree))
  if (!written || !isPageUrl(written)) return undefined
  const pattern = parsePattern(written)
  const url = pattern ? marked.fillPattern(item, pattern) : written
  if (!url || !item.takesPage) return url
  const { origin, path, query, fragment } = splitLink(url)
  return (
    origin + path + formatQuery(parseQuery(query).filter(([, value]) => !value.includes(PAGE_PLACEHOLDER))) + fragment
  )
}

/** Whether the page's path is the active item's own, and not just one of many that mark it. */
function hasOwnPath({ match, page }: MarkedTree): boolean {
  if (!match || match.kind === 'section') return false
  return match.link ? match.link.kind !== 'alias' || !match.link.pattern : !page
}

/** The active item, where the page is its link or literal alias and nothing more, tracking parameters aside. */
export function findCanonicalItem(marked: MarkedTree): TreeItem | undefined {
  const { match, page } = marked
  const isOwn = (pair: [string, string]): boolean =>
    TRACKING.test(pair[0]) || (match?.link?.pairs.includes(toPairKey(pair)) ?? false)
  const isOtherRoute = page?.route?.key && !match?.item.url?.includes('#')
  return hasOwnPath(marked) && !isOtherRoute && (page?.route ?? page)?.query.every(isOwn) !== false
    ? match?.item
    : undefined
}

// Encoded afresh, so that no spelling of a path can turn a link into one to another host.
const encodedSegments = (path: string): string[] =>
  splitPath(path)
    .map((segment) => encode(decode(segment)))
    .filter((segment) => !isDotSegment(segment))

/** This page in a locale, with as much of its path translated as the menu knows. */
export function getPageUrlInLocale(locale: string, marked: MarkedTree): string {
  const { match, page, trail, tree } = marked
  const { site } = tree.info
  const rooted = (url: string): string => applyLocaleRoot(url, site, orderFor(locale, tree))
  // Where the page does not exist in that locale, the nearest thing above it will do.
  const missing = trail.findIndex(({ source }) => !isInLocale(source, locale))
  if (missing >= 0)
    return (
      trail
        .slice(0, missing)
        .map((item) => getItemUrlInLocale(locale, item, marked))
        .findLast(Boolean) ?? rooted('/')
    )
  const known = match && getItemUrlInLocale(locale, match.item, marked)
  if (known && (hasOwnPath(marked) || (match.kind === 'exact' && !match.link))) return known
  if (known && match.kind === 'section' && (match.link?.kind === 'own' || match.link?.kind === 'twin')) {
    const { origin, path } = splitLink(known)
    const rest = encodedSegments(((origin.includes('#') && page?.route) || page)?.path ?? '').slice(match.length)
    return [origin + path.replace(/\/(index(\.\w+)?|default\.aspx)?$/i, ''), ...rest].join('/')
  }
  return rooted(`/${encodedSegments(page?.path ?? '').join('/')}`) + (page?.route?.fragment ?? '')
}

/** A link as search engines want it: absolute where an origin is known, encoded, and without an anchor. */
export function toAbsoluteUrl(url: string, origin: string | undefined): string {
  try {
    const absolute = new URL(url, origin || undefined)
    if (!getHashRoutePrefix(absolute.hash)) absolute.hash = ''
    return absolute.href
  } catch {
    return url
  }
}
