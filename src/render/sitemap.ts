import { absoluteUrl } from '../menu/alternates.ts'
import { fallbackOrder } from '../menu/locale.ts'
import { Marks } from '../menu/marks.ts'
import type { Item } from '../menu/model.ts'
import { parsePattern } from '../menu/pattern.ts'
import { localUrl, type Tree, type TreeItem } from '../menu/tree.ts'
import { hostOf, isPageUrl, splitUrl } from '../menu/url.ts'
import { escapeHtml } from './escape.ts'

const MOST_URLS = 50_000
const LONGEST_URL = 2047
// The protocol allows 50 MB, which an isolate could not hold along with the menu.
const MOST_CHARACTERS = 8_000_000

const XMLNS = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

const tag = (name: string, value: string | number | undefined): string =>
  value === undefined ? '' : `<${name}>${escapeHtml(String(value))}</${name}>`

// The protocol wants a time with its zone, or none.
const lastmod = (date: string | undefined): string | undefined =>
  date?.includes('T') && !/(Z|[+-]\d\d:\d\d)$/.test(date) ? date.slice(0, 10) : date

const isIndexable = ({ hiddenIn, robots = '' }: Item): boolean =>
  !hiddenIn?.includes('sitemap') && !/\b(noindex|none)\b/i.test(robots)

function* urlElements(tree: Tree, origin: string): Generator<string> {
  const { survey } = tree
  const blank = new Marks(tree)
  const orders = survey.locales.map((locale) => fallbackOrder(locale, survey.locales))
  const listed = new Set<string>()
  const locationOf = (item: TreeItem, order: string[]): string | undefined => {
    const written = localUrl(item.source, survey, order)
    const pattern = written ? parsePattern(written) : undefined
    const url = pattern ? blank.fill(item, pattern) : written
    const location = url && isPageUrl(url) ? absoluteUrl(url, origin) : ''
    return hostOf(splitUrl(location).origin) === hostOf(origin) && location.length <= LONGEST_URL ? location : undefined
  }
  for (const item of tree.all) {
    const { source } = item
    if (!item.url || !isIndexable(source)) continue
    const locations = orders.map((order) => locationOf(item, order))
    if (source.canonical && !locations.includes(absoluteUrl(source.canonical, origin))) continue
    const link = (location: string | undefined, at: number): string =>
      location ? `<xhtml:link rel="alternate" hreflang="${survey.locales[at]}" href="${escapeHtml(location)}"/>` : ''
    const details =
      tag('lastmod', lastmod(source.lastModified)) +
      tag('changefreq', source.changeFrequency) +
      tag('priority', source.priority?.toFixed(2).replace(/0$/, '')) +
      (new Set(locations).size > 1 ? locations.map(link).join('') : '')
    for (const location of locations) {
      if (!location || listed.has(location)) continue
      listed.add(location)
      yield `<url>${tag('loc', location)}${details}</url>\n`
    }
  }
}

/**
 * A sitemaps.org file of a tree's pages. When they need several files, it is an index of those, and
 * `part` asks for one of them. Nothing when there is no such part.
 */
export function drawSitemap(
  tree: Tree,
  origin: string,
  partUrl: (part: number) => string,
  part?: number,
): string | undefined {
  const kept: string[] = []
  let [parts, urls, characters] = [1, 0, 0]
  for (const element of urlElements(tree, origin)) {
    if (urls === MOST_URLS || characters + element.length > MOST_CHARACTERS)
      [parts, urls, characters] = [parts + 1, 0, 0]
    urls++
    characters += element.length
    if (parts === (part ?? 1)) kept.push(element)
  }
  if (part !== undefined && part > parts) return undefined
  if (part === undefined && parts > 1) {
    const entries = Array.from({ length: parts }, (_, at) => `<sitemap>${tag('loc', partUrl(at + 1))}</sitemap>\n`)
    return `${DECLARATION}<sitemapindex ${XMLNS}>\n${entries.join('')}</sitemapindex>\n`
  }
  return `${DECLARATION}<urlset ${XMLNS} xmlns:xhtml="http://www.w3.org/1999/xhtml">\n${kept.join('')}</urlset>\n`
}
