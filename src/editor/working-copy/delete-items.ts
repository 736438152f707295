import { normalizeRole } from '../../menu/access/visitor.ts'
import { mapItems, type Position, withField } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { announce } from '../notice.tsx'
import { isUnfinished } from '../text/local-time.ts'
import { describeItems } from './item-titles.ts'
import type { WorkingCopy } from './working-copy.ts'

/** Whether the children of a deleted item go with it, or move up to take its place. */
export type ChildHandling = 'delete' | 'keep'

/** Intersects two lists of roles or locales. A missing list allows everything. */
function intersect(childNames: string[] | undefined, parentNames: string[] | undefined): string[] | undefined {
  if (!childNames || !parentNames) return childNames ?? parentNames
  const allowed = parentNames.map(normalizeRole)
  return childNames.filter((name) => allowed.includes(normalizeRole(name)))
}

function sortTimes(...times: (string | undefined)[]): string[] {
  // An unfinished time wins, so that the user still has to finish it.
  const unfinished = times.find(isUnfinished)
  if (unfinished) return [unfinished]
  return times.filter((time) => time !== undefined).sort((a, b) => Date.parse(a) - Date.parse(b))
}

/** Copies a parent's restrictions to its child, so that deleting the parent does not reveal the child. */
function inheritRestrictions(parent: Item, child: Item): Item {
  const restrictions = {
    roles: intersect(child.roles, parent.roles),
    locales: intersect(child.locales, parent.locales),
    access: child.access ?? parent.access,
    exceptRoles: [...new Set([...(child.exceptRoles ?? []), ...(parent.exceptRoles ?? [])])],
    showFrom: sortTimes(child.showFrom, parent.showFrom).at(-1),
    showUntil: sortTimes(child.showUntil, parent.showUntil)[0],
  }
  let restricted = child
  for (const field of Object.keys(restrictions) as (keyof typeof restrictions)[]) {
    restricted = withField(restricted, field, restrictions[field])
  }

  // The fields cannot express restrictions that contradict each other, so such a child is disabled.
  const hasEmptyList = restrictions.roles?.length === 0 || restrictions.locales?.length === 0
  const hasOppositeAccess = parent.access && parent.access !== restrictions.access
  const mustDisable = parent.enabled === false || hasEmptyList || hasOppositeAccess
  return mustDisable ? { ...restricted, enabled: false } : restricted
}

function listKeptChildren(item: Item, children: ChildHandling): Item[] {
  if (children === 'delete') return []
  return (item.items ?? []).map((child) => inheritRestrictions(item, child))
}

/** Selects the nearest item that remains: a kept child, a later sibling, an earlier sibling or the parent. */
function findNextSelection(deleted: Position, deletedIds: Set<string>, children: ChildHandling): string[] {
  const { item, siblings, index, parent } = deleted
  const candidates = [
    ...listKeptChildren(item, children),
    ...siblings.slice(index + 1),
    ...siblings.slice(0, index).reverse(),
    parent?.item,
  ]
  const nearest = candidates.find((candidate) => !deletedIds.has(candidate?.id ?? ''))
  return nearest?.id === undefined ? [] : [nearest.id]
}

export function deleteSelection(workingCopy: WorkingCopy, children: ChildHandling): void {
  const roots = workingCopy.selectedRoots.value
  const [first] = roots
  if (!first) return
  const ids = workingCopy.selectedIds.value
  const items = roots.map(({ item }) => item)
  const description = describeItems(workingCopy, items)
  const menu = mapItems(workingCopy.menu.value, (item) =>
    ids.has(item.id ?? '') ? listKeptChildren(item, children) : [item],
  )
  workingCopy.change(menu, findNextSelection(first, ids, children))
  announce(`${description} deleted.`)
}
