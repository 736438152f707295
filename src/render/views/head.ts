import { absoluteUrl, itemOfPage, urlIn } from '../../match/alternates.ts'
import type { Marks } from '../../match/marks.ts'
import { crumbsOf, labelCrumb } from '../../match/neighbours.ts'
import type { TreeItem } from '../../match/tree.ts'
import { isPageUrl, isSafeUrl } from '../../menu/links/url.ts'
import { attribute, scriptJson } from '../escape.ts'

function alternates(item: TreeItem, marks: Marks, origin: string | undefined): string {
  const { locales } = marks.tree
  const urls = locales.map((locale) => urlIn(locale, item, marks))
  if (new Set(urls.filter(Boolean)).size < 2) return ''
  const link = (language: string, url: string | undefined): string =>
    url ? `<link rel="alternate"${attribute('hreflang', language)}${attribute('href', absoluteUrl(url, origin))}>` : ''
  return locales.map((locale, at) => link(locale, urls[at])).join('') + link('x-default', urls[0])
}

// Search engines reject a crumb without a link, unless it is the last.
function breadcrumbList(marks: Marks, origin: string | undefined): string {
  const crumbs: { name: string; item?: string }[] = crumbsOf(marks).flatMap((item) => {
    const url = marks.urlOf(item)
    return url && isPageUrl(url) ? { name: marks.titleOf(item), item: absoluteUrl(url, origin) } : []
  })
  const name = labelCrumb(marks)
  if (name) crumbs.push({ name })
  if (crumbs.length < 2) return ''
  const itemListElement = crumbs.map((crumb, at) => ({ '@type': 'ListItem', position: at + 1, ...crumb }))
  const list = { '@context': 'https://schema.org', '@type': 'BreadcrumbList', itemListElement }
  return `<script type="application/ld+json">${scriptJson(list)}</script>`
}

/** Tags for the page's `head`. A section's own tags are not those of the pages under it. */
export function head(marks: Marks): string {
  const { match, tree, page } = marks
  const origin = tree.facts.menu.origin ?? page?.origin
  const own = match && match.kind !== 'section' ? match.item.source : undefined
  const item = itemOfPage(marks)
  // The page's own language, which the visitor's need not be.
  const locale = page?.locale ?? match?.link?.locale ?? tree.locale
  const canonical = own?.canonical ?? (item && urlIn(locale, item, marks))
  return (
    (canonical && isSafeUrl(canonical)
      ? `<link rel="canonical"${attribute('href', absoluteUrl(canonical, origin))}>`
      : '') +
    (own?.robots ? `<meta name="robots"${attribute('content', own.robots)}>` : '') +
    (item ? alternates(item, marks, origin) : '') +
    breadcrumbList(marks, origin)
  )
}
