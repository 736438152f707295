import { forEachItem, type Item, type Menu } from '../model.ts'
import { applyRules, EVERYONE, type ItemAudience } from './audience.ts'

/** Finds the topmost items whose rules and inherited rules no visitor can satisfy. Disabled items are not reported. */
export function findItemsVisibleToNobody(menu: Menu): Set<Item> {
  const invisibleItems = new Set<Item>()
  const audiencesByParent = new Map<Item | undefined, ItemAudience>([[undefined, EVERYONE]])
  forEachItem(menu, (item, parent) => {
    // A parent that is disabled or already reported has no entry, so its descendants are skipped.
    const inherited = audiencesByParent.get(parent)
    if (!inherited || item.enabled === false || item.separator) return
    const { access, roles, exceptRoles } = item
    const hasRules = access || roles || exceptRoles
    const audience = hasRules ? applyRules(inherited, { access, roles, exceptRoles }, []) : inherited
    if (!audience) invisibleItems.add(item)
    else if (item.items) audiencesByParent.set(item, audience)
  })
  return invisibleItems
}
