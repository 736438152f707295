import { forEachItem, type Item, type Menu } from '../model.ts'
import { normalizeRole } from './visitor.ts'

/** What the rules of an item and its ancestors ask of a visitor. */
interface Demands {
  signedIn: boolean
  anonymous: boolean
  roleLists: string[][]
  excluded: string[]
}

const NO_DEMANDS: Demands = { signedIn: false, anonymous: false, roleLists: [], excluded: [] }

const isImpossible = ({ signedIn, anonymous, roleLists, excluded }: Demands): boolean =>
  (anonymous && (signedIn || roleLists.length > 0)) ||
  roleLists.some((roles) => roles.every((role) => excluded.includes(role)))

/** The topmost items whose rules, with those above them, leave no visitor. What is turned off is passed over. */
export function findItemsVisibleToNobody(menu: Menu): Set<Item> {
  const unseen = new Set<Item>()
  const demands = new Map<Item | undefined, Demands>([[undefined, NO_DEMANDS]])
  forEachItem(menu, (item, parent) => {
    const above = demands.get(parent)
    if (!above || item.enabled === false || item.separator) return
    const own: Demands = {
      signedIn: above.signedIn || item.access === 'signed-in',
      anonymous: above.anonymous || item.access === 'anonymous',
      roleLists: item.roles ? [...above.roleLists, item.roles.map(normalizeRole)] : above.roleLists,
      excluded: item.exceptRoles ? [...above.excluded, ...item.exceptRoles.map(normalizeRole)] : above.excluded,
    }
    if (isImpossible(own)) unseen.add(item)
    else if (item.items) demands.set(item, own)
  })
  return unseen
}
