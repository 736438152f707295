import { findItemsVisibleToNobody } from '../menu/access/visible-to-nobody.ts'
import { isInLocale } from '../menu/access/visitor.ts'
import type { DiagnosticCode } from '../menu/diagnostics/codes.ts'
import type { Diagnostic, SourceLocation } from '../menu/error.ts'
import { findMissingLocales } from '../menu/locale.ts'
import { analyzeMenu } from '../menu/menu-info.ts'
import { forEachItem, getItemName, getPlainText, type Item, type Menu } from '../menu/model.ts'

/** What imports well but is probably not meant: missing translations, unseen items, repeated links. */
export function lintMenu(menu: Menu, placeOf: (item: Item) => SourceLocation): Diagnostic[] {
  const { locales } = analyzeMenu(menu)
  const [locale = 'en'] = locales
  const found: Diagnostic[] = []
  const unseen = findItemsVisibleToNobody(menu)
  const unreached = new Set<Item | undefined>()
  const firstWithLink = new Map<string, Item>()
  forEachItem(menu, (item, parent) => {
    const isOff = unreached.has(parent) || item.enabled === false
    if (isOff || unseen.has(item)) unreached.add(item)
    if (isOff || item.separator) return
    const say = (code: DiagnosticCode, message: string): number =>
      found.push({ code, message: `"${getItemName(item, locale)}" ${message}`, ...placeOf(item) })
    if (unseen.has(item))
      say('never-visible', 'can be seen by no visitor: its access rules and those above it exclude one another.')

    const missing = findMissingLocales(item.title, locales).filter((one) => isInLocale(item, one))
    if (missing.length) say('missing-translation', `has no title in ${missing.join(', ')}.`)

    const link = getPlainText(item.url, locale).toLowerCase()
    const first = firstWithLink.get(link)
    if (first)
      say('repeated-link', `has the same link as "${getItemName(first, locale)}", which is the one that gets marked.`)
    else if (link) firstWithLink.set(link, item)
  })
  return found
}
