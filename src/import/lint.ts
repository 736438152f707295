import type { Diagnostic, Place } from '../menu/error.ts'
import { factsOf } from '../menu/facts.ts'
import { missingLocales } from '../menu/locale.ts'
import { forEachItem, type Item, type Menu, nameOf, plainText } from '../menu/model.ts'
import { roleName } from '../menu/visitor.ts'

/** What the rules of an item and its ancestors ask of a visitor. */
interface Demands {
  signedIn: boolean
  anonymous: boolean
  roleLists: string[][]
  excluded: string[]
}

const isImpossible = ({ signedIn, anonymous, roleLists, excluded }: Demands): boolean =>
  (anonymous && (signedIn || roleLists.length > 0)) ||
  roleLists.some((roles) => roles.every((role) => excluded.includes(role)))

/** What imports well but is probably not meant: missing translations, unseen items, repeated links. */
export function lintMenu(menu: Menu, placeOf: (item: Item) => Place): Diagnostic[] {
  const { locales } = factsOf(menu)
  const [locale = 'en'] = locales
  const found: Diagnostic[] = []
  const demands = new Map<Item | undefined, Demands>([
    [undefined, { signedIn: false, anonymous: false, roleLists: [], excluded: [] }],
  ])
  const firstWithLink = new Map<string, Item>()
  forEachItem(menu, (item, parent) => {
    const above = demands.get(parent)
    if (!above || item.enabled === false || item.separator) return
    const say = (code: string, message: string): number =>
      found.push({ code, message: `"${nameOf(item, locale)}" ${message}`, ...placeOf(item) })
    const own: Demands = {
      signedIn: above.signedIn || item.access === 'signed-in',
      anonymous: above.anonymous || item.access === 'anonymous',
      roleLists: item.roles ? [...above.roleLists, item.roles.map(roleName)] : above.roleLists,
      excluded: item.exceptRoles ? [...above.excluded, ...item.exceptRoles.map(roleName)] : above.excluded,
    }
    if (isImpossible(own))
      say('never-visible', 'can be seen by no visitor: its access rules and those above it exclude one another.')
    else demands.set(item, own)

    const missing = missingLocales(item.title, locales)
    if (missing.length) say('missing-translation', `has no title in ${missing.join(', ')}.`)

    const link = plainText(item.url, locale).toLowerCase()
    const first = firstWithLink.get(link)
    if (first)
      say('repeated-link', `has the same link as "${nameOf(first, locale)}", which is the one that gets marked.`)
    else if (link) firstWithLink.set(link, item)
  })
  return found
}
