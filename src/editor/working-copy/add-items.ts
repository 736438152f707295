import { duplicateItem, insertItem } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { announce } from '../notice.tsx'
import { describeItems } from './item-titles.ts'
import { getPointAfter, getPointAtEnd, getPointInside, type InsertionPoint } from './positions.ts'
import type { WorkingCopy } from './working-copy.ts'

/** Where new items go, relative to the selection. */
export type AddPlacement = 'after' | 'inside'

function findInsertionPoint(workingCopy: WorkingCopy, placement: AddPlacement): InsertionPoint {
  const anchor = placement === 'inside' ? workingCopy.selected.value : workingCopy.selectedRoots.value.at(-1)
  if (!anchor) return getPointAtEnd(workingCopy.menu.value)
  return placement === 'inside' ? getPointInside(anchor) : getPointAfter(anchor)
}

/** Adds copies of the items with new ids, and selects them. */
export function addItems(workingCopy: WorkingCopy, items: Item[], placement: AddPlacement): void {
  const copies = items.map(duplicateItem)
  const ids = copies.map(({ id }) => id ?? '')
  const { parent, index } = findInsertionPoint(workingCopy, placement)
  workingCopy.change(insertItem(workingCopy.menu.value, parent, index, ...copies), ids)
  announce(`${describeItems(workingCopy, copies)} added.`)
}

export function duplicateSelection(workingCopy: WorkingCopy): void {
  const items = workingCopy.selectedRoots.value.map(({ item }) => item)
  if (items.length) addItems(workingCopy, items, 'after')
}
