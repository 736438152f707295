import { pageUrlIn } from '../../match/alternates.ts'
import type { Marks } from '../../match/marks.ts'
import { ownRoot } from '../../menu/links/roots.ts'
import { routeMark, splitUrl, withParameters } from '../../menu/links/url.ts'
import { directionOf } from '../../menu/locale.ts'
import { attribute, classAttribute, escapeHtml } from '../escape.ts'
import type { DrawContext } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

const names = new Map<string, string>()

/** A locale's name in its own language. */
export function localeName(locale: string): string {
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

function linkTo(locale: string, marks: Marks): string {
  const { page, match, tree } = marks
  const { site, menu } = tree.facts
  const { origin, path, query, fragment } = splitUrl(pageUrlIn(locale, marks))
  // Where a URL does not say its language, the link tells the site which one was chosen.
  const isInUrl = ownRoot(site, locale) && match?.item.source.localeRoot !== false
  const kept = withParameters(query, page?.query.filter(([name]) => name !== 'locale') ?? [])
  const isOnOtherHost = ownRoot(site, page?.locale ?? tree.locale)?.host
  return (
    (origin || (isOnOtherHost && menu.origin) || '') +
    path +
    (isInUrl ? kept : withParameters(kept, [['locale', locale]])) +
    (routeMark(fragment) ? fragment : '')
  )
}

export function languages(marks: Marks, context: DrawContext): string {
  const { tree, options, words } = context
  const classes = themes[options.theme].rows.languages
  if (tree.locales.length < 2) return ''
  const items = tree.locales.map((locale) => {
    const isCurrent = locale === tree.locale
    const marking = isCurrent ? [classes.activeItem, 'is-current', options.currentClass] : []
    return (
      `<li${classAttribute(classes.item, ...marking)}><a${attribute('href', linkTo(locale, marks))}` +
      `${classAttribute(classes.link, isCurrent && classes.activeLink)}${attribute('hreflang', locale)}` +
      `${attribute('lang', locale)} dir="${directionOf(locale)}"${isCurrent ? ' aria-current="true"' : ''}>` +
      `${escapeHtml(localeName(locale))}</a></li>`
    )
  })
  const start = openLandmark(context, words.languages, classes.root, tree.facts.menu.style)
  return `${start}<ul${attribute('class', classes.list)}>${items.join('')}</ul></nav>`
}
