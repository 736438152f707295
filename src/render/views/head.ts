import { findCanonicalItem, fitsInEveryLocale, getItemUrlInLocale, toAbsoluteUrl } from '../../match/alternates.ts'
import type { MarkedTree } from '../../match/marked-tree.ts'
import { getBreadcrumbItems, getBreadcrumbLabel } from '../../match/neighbours.ts'
import type { TreeItem } from '../../match/tree.ts'
import { isPageUrl, isSafeUrl } from '../../menu/links/url.ts'
import { renderAttribute, toScriptSafeJson } from '../escape.ts'

function renderCanonicalLink(url: string | undefined, origin: string | undefined): string {
  if (!url || !isSafeUrl(url)) return ''
  return `<link rel="canonical"${renderAttribute('href', toAbsoluteUrl(url, origin))}>`
}

function renderAlternateLink(language: string, url: string | undefined, origin: string | undefined): string {
  if (!url) return ''
  const href = toAbsoluteUrl(url, origin)
  return `<link rel="alternate"${renderAttribute('hreflang', language)}${renderAttribute('href', href)}>`
}

function renderAlternateLinks(item: TreeItem, marked: MarkedTree, origin: string | undefined): string {
  const { locales } = marked.tree
  const urls = locales.map((locale) => {
    const url = getItemUrlInLocale(locale, item, marked)
    return url && fitsInEveryLocale(url, marked.tree) ? url : undefined
  })
  const differsByLocale = new Set(urls.filter(Boolean)).size > 1
  if (!differsByLocale) return ''
  const links = locales.map((locale, index) => renderAlternateLink(locale, urls[index], origin))
  return links.join('') + renderAlternateLink('x-default', urls[0], origin)
}

function renderBreadcrumbJsonLd(marked: MarkedTree, origin: string | undefined): string {
  const crumbs: { name: string; item?: string }[] = []
  for (const item of getBreadcrumbItems(marked)) {
    const url = marked.getUrl(item)
    // Search engines reject a crumb without a link, unless it is the last.
    if (url && isPageUrl(url)) crumbs.push({ name: marked.getTitle(item), item: toAbsoluteUrl(url, origin) })
  }
  const pageTitle = getBreadcrumbLabel(marked)
  if (pageTitle) crumbs.push({ name: pageTitle })
  if (crumbs.length < 2) return ''
  const itemListElement = crumbs.map((crumb, index) => ({ '@type': 'ListItem', position: index + 1, ...crumb }))
  const list = { '@context': 'https://schema.org', '@type': 'BreadcrumbList', itemListElement }
  return `<script type="application/ld+json">${toScriptSafeJson(list)}</script>`
}

function renderPageTags(marked: MarkedTree, origin: string | undefined): string {
  const { match, tree, page } = marked
  // A section's `canonical` and `robots` do not apply to the pages under it, nor an included item's without its link.
  const describesPage = match && match.kind !== 'section' && (match.link || !match.item.isIncluded)
  const currentItem = describesPage ? match.item.source : undefined
  const canonicalItem = findCanonicalItem(marked)
  // The canonical link is in the language of the page's URL, which need not be the visitor's.
  const pageLocale = page?.locale ?? match?.link?.locale ?? tree.locale
  const canonicalUrl =
    currentItem?.canonical ?? (canonicalItem && getItemUrlInLocale(pageLocale, canonicalItem, marked))

  let html = renderCanonicalLink(canonicalUrl, origin)
  if (currentItem?.robots) html += `<meta name="robots"${renderAttribute('content', currentItem.robots)}>`
  if (canonicalItem) html += renderAlternateLinks(canonicalItem, marked, origin)
  return html
}

/** Renders the tags for the page's `head`: its canonical link, robots rule, alternate languages and breadcrumb. */
export function renderHead(marked: MarkedTree): string {
  const origin = marked.tree.info.menu.origin ?? marked.page?.origin
  return renderPageTags(marked.markPageOwner(), origin) + renderBreadcrumbJsonLd(marked, origin)
}
