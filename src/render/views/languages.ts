import { fitsInEveryLocale, getPageUrlInLocale } from '../../match/alternates.ts'
import { MarkedTree } from '../../match/marked-tree.ts'
import { findLocaleRoot } from '../../menu/links/roots.ts'
import { getHashRoutePrefix, setQueryParameters, splitUrl } from '../../menu/links/url.ts'
import { getDirection } from '../../menu/locale.ts'
import type { RenderContext } from '../context.ts'
import { escapeHtml, renderAttribute, renderClassAttribute } from '../escape.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

const localeNames = new Map<string, string>()

/** Returns a locale's name in its own language, such as `Français`. */
export function getLocaleName(locale: string): string {
  let name = localeNames.get(locale)
  if (name === undefined) {
    try {
      name = new Intl.DisplayNames([locale], { type: 'language' }).of(locale) ?? locale
    } catch {
      name = locale
    }
    name = name.charAt(0).toUpperCase() + name.slice(1)
    localeNames.set(locale, name)
  }
  return name
}

/** Builds the link that switches the page to a locale. It keeps the page's query and hash route. */
function buildSwitchUrl(locale: string, marked: MarkedTree): string {
  const { page, match, tree } = marked
  const { site, menu } = tree.info
  const target = splitUrl(getPageUrlInLocale(locale, marked))

  // From a locale that has a host of its own, a relative link would stay on that host.
  const isOnLocaleHost = findLocaleRoot(site, page?.locale ?? tree.locale)?.host
  const fallbackOrigin = isOnLocaleHost ? menu.origin : undefined
  const origin = target.origin || fallbackOrigin || ''

  const pageQuery = page?.query.filter(([name]) => name !== 'locale') ?? []
  let query = setQueryParameters(target.query, pageQuery)
  // If the URL does not show its language, a parameter tells the site which one was chosen.
  const isLocaleInUrl = findLocaleRoot(site, locale) && match?.item.source.localeRoot !== false
  if (!isLocaleInUrl) query = setQueryParameters(query, [['locale', locale]])

  const hashRoute = getHashRoutePrefix(target.fragment) ? target.fragment : ''
  return origin + target.path + query + hashRoute
}

/** A page whose URL is too long to repeat for every locale switches to that locale's home page. */
function chooseSwitchUrl(locale: string, marked: MarkedTree): string {
  const url = buildSwitchUrl(locale, marked)
  return fitsInEveryLocale(url, marked.tree) ? url : buildSwitchUrl(locale, new MarkedTree(marked.tree))
}

function renderLanguageItem(locale: string, marked: MarkedTree, { tree, options }: RenderContext): string {
  const classes = themes[options.theme].pageViewClasses.languages
  const isCurrent = locale === tree.locale
  const currentClasses = isCurrent ? [classes.activeItem, 'is-current', options.currentClass] : []
  const linkAttributes =
    renderAttribute('href', chooseSwitchUrl(locale, marked)) +
    renderClassAttribute(classes.link, isCurrent && classes.activeLink) +
    renderAttribute('hreflang', locale) +
    renderAttribute('lang', locale) +
    ` dir="${getDirection(locale)}"` +
    (isCurrent ? ' aria-current="true"' : '')
  const link = `<a${linkAttributes}>${escapeHtml(getLocaleName(locale))}</a>`
  return `<li${renderClassAttribute(classes.item, ...currentClasses)}>${link}</li>`
}

/** Renders a language switcher, or nothing for a menu with one locale. */
export function renderLanguages(marked: MarkedTree, context: RenderContext): string {
  const { tree, options, words } = context
  if (tree.locales.length < 2) return ''
  const classes = themes[options.theme].pageViewClasses.languages
  const pageOwner = marked.markPageOwner()
  const listItems = tree.locales.map((locale) => renderLanguageItem(locale, pageOwner, context))
  const nav = openLandmark(context, words.languages, classes.root, tree.info.menu.style)
  return `${nav}<ul${renderAttribute('class', classes.list)}>${listItems.join('')}</ul></nav>`
}
