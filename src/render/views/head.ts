import { findCanonicalItem, getItemUrlInLocale, toAbsoluteUrl } from '../../match/alternates.ts'
import type { MarkedTree } from '../../match/marked-tree.ts'
import { getBreadcrumbItems, getBreadcrumbLabel } from '../../match/neighbours.ts'
import type { TreeItem } from '../../match/tree.ts'
import { isPageUrl, isSafeUrl } from '../../menu/links/url.ts'
import { renderAttribute, toScriptSafeJson } from '../escape.ts'

function alternates(item: TreeItem, marked: MarkedTree, origin: string | undefined): string {
  const { locales } = marked.tree
  const urls = locales.map((locale) => getItemUrlInLocale(locale, item, marked))
  if (new Set(urls.filter(Boolean)).size < 2) return ''
  const link = (language: string, url: string | undefined): string =>
    url
      ? `<link rel="alternate"${renderAttribute('hreflang', language)}${renderAttribute('href', toAbsoluteUrl(url, origin))}>`
      : ''
  return locales.map((locale, at) => link(locale, urls[at])).join('') + link('x-default', urls[0])
}

// Search engines reject a crumb without a link, unless it is the last.
function breadcrumbList(marked: MarkedTree, origin: string | undefined): string {
  const crumbs: { name: string; item?: string }[] = getBreadcrumbItems(marked).flatMap((item) => {
    const url = marked.getUrl(item)
    return url && isPageUrl(url) ? { name: marked.getTitle(item), item: toAbsoluteUrl(url, origin) } : []
  })
  const name = getBreadcrumbLabel(marked)
  if (name) crumbs.push({ name })
  if (crumbs.length < 2) return ''
  const itemListElement = crumbs.map((crumb, at) => ({ '@type': 'ListItem', position: at + 1, ...crumb }))
  const list = { '@context': 'https://schema.org', '@type': 'BreadcrumbList', itemListElement }
  return `<script type="application/ld+json">${toScriptSafeJson(list)}</script>`
}

/** Tags for the page's `head`. A section's own tags are not those of the pages under it. */
export function head(marked: MarkedTree): string {
  const { match, tree, page } = marked
  const origin = tree.info.menu.origin ?? page?.origin
  const own = match && match.kind !== 'section' ? match.item.source : undefined
  const item = findCanonicalItem(marked)
  // The page's own language, which the visitor's need not be.
  const locale = page?.locale ?? match?.link?.locale ?? tree.locale
  const canonical = own?.canonical ?? (item && getItemUrlInLocale(locale, item, marked))
  return (
    (canonical && isSafeUrl(canonical)
      ? `<link rel="canonical"${renderAttribute('href', toAbsoluteUrl(canonical, origin))}>`
      : '') +
    (own?.robots ? `<meta name="robots"${renderAttribute('content', own.robots)}>` : '') +
    (item ? alternates(item, marked, origin) : '') +
    breadcrumbList(marked, origin)
  )
}
