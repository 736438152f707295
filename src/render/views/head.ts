import { absoluteUrl, activeUrlIn } from '../../match/alternates.ts'
import type { Marks } from '../../match/marks.ts'
import { crumbsOf, labelCrumb } from '../../match/neighbours.ts'
import { isPageUrl, isSafeUrl } from '../../menu/url.ts'
import { attribute, scriptJson } from '../escape.ts'

function alternates(marks: Marks, origin: string | undefined): string {
  const { locales } = marks.tree
  const urls = locales.map((locale) => activeUrlIn(locale, marks))
  if (new Set(urls).size < 2) return ''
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
  const canonical = own?.canonical ?? activeUrlIn(tree.locale, marks)
  return (
    (canonical && isSafeUrl(canonical)
      ? `<link rel="canonical"${attribute('href', absoluteUrl(canonical, origin))}>`
      : '') +
    (own?.robots ? `<meta name="robots"${attribute('content', own.robots)}>` : '') +
    alternates(marks, origin) +
    breadcrumbList(marks, origin)
  )
}
