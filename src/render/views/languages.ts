import { getPageUrlInLocale } from '../../match/alternates.ts'
import type { MarkedTree } from '../../match/marked-tree.ts'
import { findLocaleRoot } from '../../menu/links/roots.ts'
import { getHashRoutePrefix, setQueryParameters, splitUrl } from '../../menu/links/url.ts'
import { getDirection } from '../../menu/locale.ts'
import { escapeHtml, renderAttribute, renderClassAttribute } from '../escape.ts'
import type { RenderContext } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

const names = new Map<string, string>()

/** A locale's name in its own language. */
export function getLocaleName(locale: string): string {
  let name = names.get(locale)
  if (name === undefined) {
    try {
      name = new Intl.DisplayNames([locale], { type: 'language' }).of(locale) ?? locale
    } catch {
      name = locale
    }
    name = name.charAt(0).toUpperCase() + name.slice(1)
    names.set(locale, name)
  }
  return name
}

function linkTo(locale: string, marked: MarkedTree): string {
  const { page, match, tree } = marked
  const { site, menu } = tree.info
  const { origin, path, query, fragment } = splitUrl(getPageUrlInLocale(locale, marked))
  // Where a URL does not say its language, the link tells the site which one was chosen.
  const isInUrl = findLocaleRoot(site, locale) && match?.item.source.localeRoot !== false
  const kept = setQueryParameters(query, page?.query.filter(([name]) => name !== 'locale') ?? [])
  const isOnOtherHost = findLocaleRoot(site, page?.locale ?? tree.locale)?.host
  return (
    (origin || (isOnOtherHost && menu.origin) || '') +
    path +
    (isInUrl ? kept : setQueryParameters(kept, [['locale', locale]])) +
    (getHashRoutePrefix(fragment) ? fragment : '')
  )
}

export function languages(marked: MarkedTree, context: RenderContext): string {
  const { tree, options, words } = context
  const classes = themes[options.theme].rows.languages
  if (tree.locales.length < 2) return ''
  const items = tree.locales.map((locale) => {
    const isCurrent = locale === tree.locale
    const marking = isCurrent ? [classes.activeItem, 'is-current', options.currentClass] : []
    return (
      `<li${renderClassAttribute(classes.item, ...marking)}><a${renderAttribute('href', linkTo(locale, marked))}` +
      `${renderClassAttribute(classes.link, isCurrent && classes.activeLink)}${renderAttribute('hreflang', locale)}` +
      `${renderAttribute('lang', locale)} dir="${getDirection(locale)}"${isCurrent ? ' aria-current="true"' : ''}>` +
      `${escapeHtml(getLocaleName(locale))}</a></li>`
    )
  })
  const start = openLandmark(context, words.languages, classes.root, tree.info.menu.style)
  return `${start}<ul${renderAttribute('class', classes.list)}>${items.join('')}</ul></nav>`
}
