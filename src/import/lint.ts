import type { Diagnostic, Place } from '../menu/error.ts'
import { factsOf } from '../menu/facts.ts'
import { missingLocales } from '../menu/locale.ts'
import { forEachItem, type Item, type Menu, nameOf, plainText } from '../menu/model.ts'
import { unseenItems } from '../menu/unseen.ts'
import { isInLocale } from '../menu/visitor.ts'

/** What imports well but is probably not meant: missing translations, unseen items, repeated links. */
export function lintMenu(menu: Menu, placeOf: (item: Item) => Place): Diagnostic[] {
  const { locales } = factsOf(menu)
  const [locale = 'en'] = locales
  const found: Diagnostic[] = []
  const unseen = unseenItems(menu)
  const unreached = new Set<Item | undefined>()
  const firstWithLink = new Map<string, Item>()
  forEachItem(menu, (item, parent) => {
    const isOff = unreached.has(parent) || item.enabled === false
    if (isOff || unseen.has(item)) unreached.add(item)
    if (isOff || item.separator) return
    const say = (code: string, message: string): number =>
      found.push({ code, message: `"${nameOf(item, locale)}" ${message}`, ...placeOf(item) })
    if (unseen.has(item))
      say('never-visible', 'can be seen by no visitor: its access rules and those above it exclude one another.')

    const missing = missingLocales(item.title, locales).filter((one) => isInLocale(item, one))
    if (missing.length) say('missing-translation', `has no title in ${missing.join(', ')}.`)

    const link = plainText(item.url, locale).toLowerCase()
    const first = firstWithLink.get(link)
    if (first)
      say('repeated-link', `has the same link as "${nameOf(first, locale)}", which is the one that gets marked.`)
    else if (link) firstWithLink.set(link, item)
  })
  return found
}
