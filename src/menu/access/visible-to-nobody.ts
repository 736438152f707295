import { forEachItem, type Item, type Menu } from '../model.ts'
import { normalizeRole } from './visitor.ts'

/** What the access rules of an item and its ancestors require of a visitor, taken together. */
interface AccessRequirements {
  signedIn: boolean
  anonymous: boolean
  /** The visitor needs one role from each of these lists. */
  roleLists: string[][]
  excludedRoles: string[]
}

const NO_REQUIREMENTS: AccessRequirements = { signedIn: false, anonymous: false, roleLists: [], excludedRoles: [] }

function addRequirements(inherited: AccessRequirements, { access, roles, exceptRoles }: Item): AccessRequirements {
  const { signedIn, anonymous, roleLists, excludedRoles } = inherited
  return {
    signedIn: signedIn || access === 'signed-in',
    anonymous: anonymous || access === 'anonymous',
    roleLists: roles ? [...roleLists, roles.map(normalizeRole)] : roleLists,
    excludedRoles: exceptRoles ? [...excludedRoles, ...exceptRoles.map(normalizeRole)] : excludedRoles,
  }
}

function isImpossible({ signedIn, anonymous, roleLists, excludedRoles }: AccessRequirements): boolean {
  const needsSignIn = signedIn || roleLists.length > 0
  if (anonymous && needsSignIn) return true
  return roleLists.some((roles) => roles.every((role) => excludedRoles.includes(role)))
}

/** Finds the topmost items whose rules and inherited rules no visitor can satisfy. Disabled items are not reported. */
export function findItemsVisibleToNobody(menu: Menu): Set<Item> {
  const invisibleItems = new Set<Item>()
  const requirementsByParent = new Map<Item | undefined, AccessRequirements>([[undefined, NO_REQUIREMENTS]])
  forEachItem(menu, (item, parent) => {
    // A parent that is disabled or already reported has no entry, so its descendants are skipped.
    const inherited = requirementsByParent.get(parent)
    if (!inherited || item.enabled === false || item.separator) return
    const requirements = addRequirements(inherited, item)
    if (isImpossible(requirements)) invisibleItems.add(item)
    else if (item.items) requirementsByParent.set(item, requirements)
  })
  return invisibleItems
}
