import { duplicateItem, insertItem } from '../../menu/changes/edits.ts'
import { MAX_DEPTH } from '../../menu/limits.ts'
import type { Item } from '../../menu/model.ts'
import { announce, showError } from '../notice.tsx'
import { describeItems } from './item-titles.ts'
import { fitsUnder, getPointAfter, getPointAtEnd, getPointInside, type InsertionPoint } from './positions.ts'
import type { WorkingCopy } from './working-copy.ts'

/** Where new items go, relative to the selection. */
export type AddPlacement = 'after' | 'inside'

function findInsertionPoint(workingCopy: WorkingCopy, placement: AddPlacement): InsertionPoint {
  const anchor = placement === 'inside' ? workingCopy.selected.value : workingCopy.selectedRoots.value.at(-1)
  if (!anchor) return getPointAtEnd(workingCopy.menu.value)
  return placement === 'inside' ? getPointInside(anchor) : getPointAfter(anchor)
}

/** Explains why the items cannot be added. It returns `undefined` if they can. */
export function findAddError(workingCopy: WorkingCopy, items: Item[], placement: AddPlacement): string | undefined {
  const { parent } = findInsertionPoint(workingCopy, placement)
  if (items.every((item) => fitsUnder(parent, item))) return undefined
  return `That would make the menu more than ${MAX_DEPTH} levels deep. Select an item higher up.`
}

/** Adds copies of the items with new ids, and selects them. It returns whether it could. */
export function addItems(workingCopy: WorkingCopy, items: Item[], placement: AddPlacement): boolean {
  const error = findAddError(workingCopy, items, placement)
  if (error) {
    showError(error)
    return false
  }
  const copies = items.map(duplicateItem)
  const ids = copies.map(({ id }) => id ?? '')
  const { parent, index } = findInsertionPoint(workingCopy, placement)
  workingCopy.change(insertItem(workingCopy.menu.value, parent, index, ...copies), ids)
  announce(`${describeItems(workingCopy, copies)} added.`)
  return true
}

export function duplicateSelection(workingCopy: WorkingCopy): void {
  const items = workingCopy.selectedRoots.value.map(({ item }) => item)
  if (items.length) addItems(workingCopy, items, 'after')
}
