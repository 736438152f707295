import { getItemUrlInLocale, toAbsoluteUrl } from '../match/alternates.ts'
import { MarkedTree } from '../match/marked-tree.ts'
import type { Tree, TreeItem } from '../match/tree.ts'
import { isOwnHost } from '../menu/links/roots.ts'
import { getHost, splitUrl } from '../menu/links/url.ts'
import type { Item } from '../menu/model.ts'
import { escapeHtml } from './escape.ts'

const MAX_URLS = 50_000
const MAX_URL = 2047
// The protocol allows 50 MB, which an isolate could not hold along with the menu.
const MAX_CHARACTERS = 8_000_000

const XMLNS = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

const tag = (name: string, value: string | number | undefined): string =>
  value === undefined ? '' : `<${name}>${escapeHtml(String(value))}</${name}>`

// The protocol wants a time with its zone, or none.
const lastmod = (date: string | undefined): string | undefined =>
  date?.includes('T') && !/(Z|[+-]\d\d:\d\d)$/.test(date) ? date.slice(0, 10) : date

const isIndexable = ({ hiddenIn, robots = '' }: Item): boolean =>
  !hiddenIn?.includes('sitemap') && !/\b(noindex|none)\b/i.test(robots)

/** An item's `url` elements, one for each of the tree's locales in which it is a page of this site. */
function elementsFor(
  tree: Tree,
  origin: string,
): (item: TreeItem) => ({ location: string; xml: string } | undefined)[] {
  const { info: facts, locales } = tree
  const blank = new MarkedTree(tree)
  const locationOf = (item: TreeItem, locale: string): string | undefined => {
    const url = getItemUrlInLocale(locale, item, blank)
    const location = url ? toAbsoluteUrl(url, origin).replace(/#.*/, '') : ''
    const host = getHost(splitUrl(location).origin)
    const isOwn = host === getHost(origin) || (host !== '' && isOwnHost(facts.site, host))
    return isOwn && location.length <= MAX_URL ? location : undefined
  }
  const link = (location: string | undefined, at: number): string =>
    location ? `<xhtml:link rel="alternate" hreflang="${locales[at]}" href="${escapeHtml(location)}"/>` : ''
  return (item) => {
    const { source } = item
    if (!item.url || !isIndexable(source)) return []
    const locations = locales.map((locale) => locationOf(item, locale))
    if (source.canonical && !locations.includes(toAbsoluteUrl(source.canonical, origin))) return []
    const details =
      tag('lastmod', lastmod(source.lastModified)) +
      tag('changefreq', source.changeFrequency) +
      tag('priority', source.priority?.toFixed(2).replace(/0$/, '')) +
      (new Set(locations.filter(Boolean)).size > 1 ? locations.map(link).join('') : '')
    return locations.map((location) =>
      location ? { location, xml: `<url>${tag('loc', location)}${details}</url>\n` } : undefined,
    )
  }
}

/** The URLs of each file, as an item's index times the number of locales, plus the locale's. */
export type SitemapPlan = Uint32Array[]

/** Shares a tree's pages out among as many files as they need. This is the slow step, and its result is small. */
export function planSitemap(tree: Tree, origin: string): SitemapPlan {
  const elementsOf = elementsFor(tree, origin)
  const listed = new Set<string>()
  const parts: number[][] = [[]]
  let characters = 0
  for (const item of tree.allItems) {
    for (const [at, element] of elementsOf(item).entries()) {
      if (!element || listed.has(element.location)) continue
      listed.add(element.location)
      if (parts.at(-1)?.length === MAX_URLS || characters + element.xml.length > MAX_CHARACTERS) {
        parts.push([])
        characters = 0
      }
      parts.at(-1)?.push(item.index * tree.locales.length + at)
      characters += element.xml.length
    }
  }
  return parts.map((part) => Uint32Array.from(part))
}

export function renderSitemap(tree: Tree, origin: string, part: Uint32Array): string {
  const elementsOf = elementsFor(tree, origin)
  const { length } = tree.locales
  let [index, elements]: [number, ReturnType<typeof elementsOf>] = [0, []]
  const urls = Array.from(part, (position) => {
    if (Math.floor(position / length) !== index) {
      index = Math.floor(position / length)
      elements = elementsOf(tree.allItems[index] as TreeItem)
    }
    return elements[position % length]?.xml
  })
  return `${DECLARATION}<urlset ${XMLNS} xmlns:xhtml="http://www.w3.org/1999/xhtml">\n${urls.join('')}</urlset>\n`
}

export const renderSitemapIndex = (urls: string[]): string =>
  `${DECLARATION}<sitemapindex ${XMLNS}>\n${urls.map((url) => `<sitemap>${tag('loc', url)}</sitemap>\n`).join('')}</sitemapindex>\n`
