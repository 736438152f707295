// Renders sitemap.xml. A large sitemap is split into sitemap pages, which a sitemap index lists.
import { isSitesPage } from '../match/active-item.ts'
import { getItemUrlInLocale, isSameInEveryLocale, toAbsoluteUrl } from '../match/alternates.ts'
import { MarkedTree } from '../match/marked-tree.ts'
import { parsePage } from '../match/page.ts'
import type { Tree, TreeItem } from '../match/tree.ts'
import { isOwnHost } from '../menu/links/roots.ts'
import { getHost, splitUrl } from '../menu/links/url.ts'
import { memoize } from '../menu/memoize.ts'
import type { Item } from '../menu/model.ts'
import { escapeHtml } from './escape.ts'

// The sitemap protocol sets these two limits.
const MAX_URLS_PER_PAGE = 50_000
const MAX_LOCATION_LENGTH = 2047
// The protocol allows 50 MB, which an isolate could not hold along with the menu.
const MAX_CHARACTERS_PER_PAGE = 8_000_000

const XMLNS = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'
const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

/** One `url` element of a sitemap. */
interface SitemapEntry {
  location: string
  xml: string
}

/** The entries of each sitemap page. An entry is stored as `item.index * tree.locales.length + localeIndex`. */
export type SitemapPlan = Uint32Array[]

const renderElement = (name: string, value: string | number | undefined): string =>
  value === undefined ? '' : `<${name}>${escapeHtml(String(value))}</${name}>`

/** The protocol does not allow a time without its zone, so such a time is cut off. */
function formatLastModified(date: string | undefined): string | undefined {
  const hasTimeWithoutZone = date?.includes('T') && !/(Z|[+-]\d\d:\d\d)$/.test(date)
  return hasTimeWithoutZone ? date?.slice(0, 'YYYY-MM-DD'.length) : date
}

const isIndexable = ({ hiddenIn, robots = '' }: Item): boolean =>
  !hiddenIn?.includes('sitemap') && !/\b(noindex|none)\b/i.test(robots)

/** Returns one of an item's links as an absolute URL, if it is a page of this site that the item may list. */
function getLocation(url: string, item: TreeItem, tree: Tree, origin: string): string | undefined {
  const location = toAbsoluteUrl(url, origin).replace(/#.*/, '')
  const host = getHost(splitUrl(location).origin)
  const isOnSite = host === getHost(origin) || (host !== '' && isOwnHost(tree.info.site, host))
  if (!isOnSite || location.length > MAX_LOCATION_LENGTH) return undefined
  // The site's own items decide whether and how their pages are listed.
  return item.isIncluded && isSitesPage(tree, parsePage(location, tree.info.site), item) ? undefined : location
}

/** Lists an item's locations by locale index. A link that is the same in every locale is listed for the first. */
function listLocations(item: TreeItem, unmarked: MarkedTree, origin: string): (string | undefined)[] {
  const { tree } = unmarked
  const locales = isSameInEveryLocale(item, tree) ? tree.locales.slice(0, 1) : tree.locales
  const findLocation = memoize((url) => getLocation(url, item, tree, origin))
  return locales.map((locale) => {
    const url = getItemUrlInLocale(locale, item, unmarked)
    return url && findLocation(url)
  })
}

function renderAlternateLinks(locations: (string | undefined)[], locales: string[]): string {
  const differsByLocale = new Set(locations.filter(Boolean)).size > 1
  if (!differsByLocale) return ''
  let xml = ''
  for (const [index, location] of locations.entries()) {
    if (location) xml += `<xhtml:link rel="alternate" hreflang="${locales[index]}" href="${escapeHtml(location)}"/>`
  }
  return xml
}

/** Renders an item's entries by locale index. A locale in which the item is not a page of this site has none. */
function renderEntries(item: TreeItem, unmarked: MarkedTree, origin: string): (SitemapEntry | undefined)[] {
  const { source } = item
  if (!item.url || !isIndexable(source)) return []
  const { locales } = unmarked.tree
  const locations = listLocations(item, unmarked, origin)
  const isCanonicalElsewhere = source.canonical && !locations.includes(toAbsoluteUrl(source.canonical, origin))
  if (isCanonicalElsewhere) return []
  const details =
    renderElement('lastmod', formatLastModified(source.lastModified)) +
    renderElement('changefreq', source.changeFrequency) +
    renderElement('priority', source.priority?.toFixed(2).replace(/0$/, '')) +
    renderAlternateLinks(locations, locales)
  return locations.map((location) =>
    location ? { location, xml: `<url>${renderElement('loc', location)}${details}</url>\n` } : undefined,
  )
}

/** Divides a tree's URLs among as many sitemap pages as they need. This is the slow step, and its result is small. */
export function planSitemap(tree: Tree, origin: string): SitemapPlan {
  const unmarked = new MarkedTree(tree)
  const listedLocations = new Set<string>()
  let page: number[] = []
  let pageLength = 0
  const pages = [page]
  for (const item of tree.allItems) {
    for (const [localeIndex, entry] of renderEntries(item, unmarked, origin).entries()) {
      if (!entry || listedLocations.has(entry.location)) continue
      listedLocations.add(entry.location)
      const isPageFull = page.length === MAX_URLS_PER_PAGE || pageLength + entry.xml.length > MAX_CHARACTERS_PER_PAGE
      if (isPageFull) {
        page = []
        pageLength = 0
        pages.push(page)
      }
      page.push(item.index * tree.locales.length + localeIndex)
      pageLength += entry.xml.length
    }
  }
  return pages.map((entries) => Uint32Array.from(entries))
}

/** Renders one sitemap page of a plan. */
export function renderSitemap(tree: Tree, origin: string, page: Uint32Array): string {
  const unmarked = new MarkedTree(tree)
  const localeCount = tree.locales.length
  // An item's entries are next to each other, so each item is rendered once.
  let renderedIndex = -1
  let entries: (SitemapEntry | undefined)[] = []
  const urlElements = Array.from(page, (position) => {
    const itemIndex = Math.floor(position / localeCount)
    if (itemIndex !== renderedIndex) {
      entries = renderEntries(tree.allItems[itemIndex] as TreeItem, unmarked, origin)
      renderedIndex = itemIndex
    }
    return entries[position % localeCount]?.xml
  })
  const openingTag = `<urlset ${XMLNS} xmlns:xhtml="http://www.w3.org/1999/xhtml">`
  return `${XML_DECLARATION}${openingTag}\n${urlElements.join('')}</urlset>\n`
}

export function renderSitemapIndex(pageUrls: string[]): string {
  const sitemapElements = pageUrls.map((url) => `<sitemap>${renderElement('loc', url)}</sitemap>\n`)
  return `${XML_DECLARATION}<sitemapindex ${XMLNS}>\n${sitemapElements.join('')}</sitemapindex>\n`
}
