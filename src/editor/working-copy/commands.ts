// What the outline's buttons, keys and drags do. Each says what it did, for screen readers too.

import { normalizeRole } from '../../menu/access/visitor.ts'
import {
  duplicateItem,
  indexPositions,
  insertItem,
  isWithin,
  mapItems,
  measureHeight,
  type Position,
  withField,
} from '../../menu/changes/edits.ts'
import { MAX_DEPTH } from '../../menu/limits.ts'
import { getDefaultLocale, getItemName, type Item } from '../../menu/model.ts'
import { announce } from '../session.ts'
import type { WorkingCopy } from './working-copy.ts'

export interface InsertionPoint {
  parent: Position | undefined
  index: number
}

export type MoveDirection = 'up' | 'down' | 'out' | 'in'

export const getDisplayTitle = (workingCopy: WorkingCopy, item: Item): string =>
  getItemName(item, getDefaultLocale(workingCopy.menu.value))

const namesOf = (workingCopy: WorkingCopy, [only, ...others]: Item[]): string =>
  only && !others.length ? getDisplayTitle(workingCopy, only) : `${others.length + 1} items`

export const canHoldItems = ({ item, index }: Position): boolean => index >= 0 && !item.separator && !item.form

export function canMove(moved: Position[], { parent }: InsertionPoint): boolean {
  const fits = ({ index, id, item }: Position): boolean =>
    index >= 0 && !isWithin(parent, id) && (parent?.depth ?? 0) + measureHeight(item) <= MAX_DEPTH
  return moved.length > 0 && (!parent || canHoldItems(parent)) && moved.every(fits)
}

/** Where one step takes the selected items; nothing when they cannot go that way, or are not side by side. */
export function findMoveTarget(workingCopy: WorkingCopy, step: MoveDirection): InsertionPoint | undefined {
  const moved = workingCopy.selectedRoots.value
  const [first] = moved
  if (!first || moved.some((one, at) => one.parent !== first.parent || one.index !== first.index + at)) return undefined
  const { parent, index, siblings } = first
  const end = index + moved.length
  const above = workingCopy.positions.value.get(siblings.slice(0, index).findLast((item) => !item.separator)?.id ?? '')
  const destination = {
    up: index > 0 && { parent, index: index - 1 },
    down: end < siblings.length && { parent, index: end + 1 },
    out: parent && { parent: parent.parent, index: parent.index + 1 },
    in: above && { parent: above, index: above.item.items?.length ?? 0 },
  }[step]
  return destination && canMove(moved, destination) ? destination : undefined
}

export function moveItems(workingCopy: WorkingCopy, moved: Position[], destination: InsertionPoint | undefined): void {
  if (!destination || !canMove(moved, destination)) {
    announce('It cannot move that way.')
    return
  }
  const [ids, items] = [new Set(moved.map(({ id }) => id)), moved.map(({ item }) => item)]
  const without = mapItems(workingCopy.menu.value, (item) => (ids.has(item.id ?? '') ? [] : [item]))
  const gone = moved.filter(({ parent, index }) => parent === destination.parent && index < destination.index).length
  const holder = destination.parent && indexPositions(without).get(destination.parent.id)
  workingCopy.change(insertItem(without, holder, destination.index - gone, ...items), [...ids])
  const { parent, index = 0, siblings = [] } = workingCopy.selectedRoots.value[0] ?? {}
  const place = parent ? `in ${getDisplayTitle(workingCopy, parent.item)}` : 'on the top level'
  announce(`${namesOf(workingCopy, items)} moved to position ${index + 1} of ${siblings.length} ${place}.`)
}

export function addItems(workingCopy: WorkingCopy, added: Item[], where: 'after' | 'inside'): void {
  const menu = workingCopy.menu.value
  const at = where === 'inside' ? workingCopy.selected.value : workingCopy.selectedRoots.value.at(-1)
  const items = added.map(duplicateItem)
  const [parent, index] = !at
    ? [undefined, menu.items.length]
    : where === 'inside'
      ? [at, at.item.items?.length ?? 0]
      : [at.parent, at.index + 1]
  workingCopy.change(
    insertItem(menu, parent, index, ...items),
    items.map(({ id }) => id ?? ''),
  )
  announce(`${namesOf(workingCopy, items)} added.`)
}

export function duplicateSelection(workingCopy: WorkingCopy): void {
  const items = workingCopy.selectedRoots.value.map(({ item }) => item)
  if (items.length) addItems(workingCopy, items, 'after')
}

/** A child that moves up takes over the limits that it would otherwise slip out of. */
function inherit(parent: Item, child: Item): Item {
  const common = (one: string[] | undefined, other: string[] | undefined): string[] | undefined =>
    one && other ? one.filter((name) => other.map(normalizeRole).includes(normalizeRole(name))) : (one ?? other)
  const byTime = (field: 'showFrom' | 'showUntil'): string[] =>
    [child[field] ?? [], parent[field] ?? []].flat().sort((one, other) => Date.parse(one) - Date.parse(other))
  const limits = {
    roles: common(child.roles, parent.roles),
    locales: common(child.locales, parent.locales),
    access: child.access ?? parent.access,
    exceptRoles: [...new Set([...(child.exceptRoles ?? []), ...(parent.exceptRoles ?? [])])],
    showFrom: byTime('showFrom').at(-1),
    showUntil: byTime('showUntil')[0],
  }
  const heir = (Object.keys(limits) as (keyof typeof limits)[]).reduce(
    (item, field) => withField(item, field, limits[field]),
    child,
  )
  const isImpossible =
    parent.enabled === false ||
    limits.roles?.length === 0 ||
    limits.locales?.length === 0 ||
    (parent.access && parent.access !== limits.access)
  return isImpossible ? { ...heir, enabled: false } : heir
}

export function deleteSelection(workingCopy: WorkingCopy, children: 'delete' | 'keep'): void {
  const [chosen, ids] = [workingCopy.selectedRoots.value, workingCopy.selectedIds.value]
  const [first] = chosen
  if (!first) return
  const heirsOf = (item: Item): Item[] =>
    children === 'keep' ? (item.items ?? []).map((child) => inherit(item, child)) : []
  const menu = mapItems(workingCopy.menu.value, (item) => (ids.has(item.id ?? '') ? heirsOf(item) : [item]))
  const { siblings, index, parent } = first
  const near = [
    ...heirsOf(first.item),
    ...siblings.slice(index + 1),
    ...siblings.slice(0, index).reverse(),
    parent?.item,
  ]
  const names = namesOf(
    workingCopy,
    chosen.map(({ item }) => item),
  )
  workingCopy.change(menu, [near.find((item) => !ids.has(item?.id ?? ''))?.id ?? []].flat())
  announce(`${names} deleted.`)
}
