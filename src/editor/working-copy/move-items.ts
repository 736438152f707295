import {
  indexPositions,
  insertItem,
  isWithin,
  mapItems,
  type Position,
  type Positions,
} from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { announce } from '../notice.tsx'
import { describeItems, getDisplayTitle } from './item-titles.ts'
import { canHaveChildren, fitsUnder, getPointAfter, getPointInside, type InsertionPoint, isHome } from './positions.ts'
import type { WorkingCopy } from './working-copy.ts'

export type MoveDirection = 'up' | 'down' | 'out' | 'in'

export function canMove(moved: Position[], { parent }: InsertionPoint): boolean {
  if (!moved.length) return false
  if (parent && !canHaveChildren(parent)) return false
  return moved.every((position) => {
    const isIntoItself = isWithin(parent, position.id)
    if (isHome(position) || isIntoItself) return false
    return fitsUnder(parent, position.item)
  })
}

/** Finds the point one step away from a run of `count` siblings that starts at `first`. */
function findAdjacentPoint(
  positions: Positions,
  first: Position,
  count: number,
  direction: MoveDirection,
): InsertionPoint | undefined {
  const { parent, index, siblings } = first
  switch (direction) {
    case 'up':
      return index > 0 ? { parent, index: index - 1 } : undefined
    case 'down':
      return index + count < siblings.length ? { parent, index: index + count + 1 } : undefined
    case 'out':
      return parent && getPointAfter(parent)
    case 'in': {
      const itemAbove = siblings.slice(0, index).findLast((item) => !item.separator)
      const newParent = positions.get(itemAbove?.id ?? '')
      return newParent && getPointInside(newParent)
    }
  }
}

/** Finds where one step takes the selected items. They must be adjacent siblings, and able to go that way. */
export function findMoveTarget(workingCopy: WorkingCopy, direction: MoveDirection): InsertionPoint | undefined {
  const moved = workingCopy.selectedRoots.value
  const [first] = moved
  if (!first) return undefined
  const areAdjacent = moved.every(
    ({ parent, index }, offset) => parent === first.parent && index === first.index + offset,
  )
  if (!areAdjacent) return undefined
  const target = findAdjacentPoint(workingCopy.positions.value, first, moved.length, direction)
  return target && canMove(moved, target) ? target : undefined
}

function announceMove(workingCopy: WorkingCopy, items: Item[]): void {
  const { parent, index = 0, siblings = [] } = workingCopy.selectedRoots.value[0] ?? {}
  const place = parent ? `in ${getDisplayTitle(workingCopy, parent.item)}` : 'on the top level'
  announce(`${describeItems(workingCopy, items)} moved to position ${index + 1} of ${siblings.length} ${place}.`)
}

export function moveItems(workingCopy: WorkingCopy, moved: Position[], target: InsertionPoint | undefined): void {
  if (!target || !canMove(moved, target)) {
    announce('It cannot move that way.')
    return
  }
  const ids = new Set(moved.map(({ id }) => id))
  const items = moved.map(({ item }) => item)
  const remainingMenu = mapItems(workingCopy.menu.value, (item) => (ids.has(item.id ?? '') ? [] : [item]))

  // The target refers to the menu as it was before the items were taken out.
  const newParent = target.parent && indexPositions(remainingMenu).get(target.parent.id)
  const removedBeforeTarget = moved.filter(({ parent, index }) => parent === target.parent && index < target.index)
  const newIndex = target.index - removedBeforeTarget.length

  workingCopy.change(insertItem(remainingMenu, newParent, newIndex, ...items), [...ids])
  announceMove(workingCopy, items)
}

export function moveSelection(workingCopy: WorkingCopy, direction: MoveDirection): void {
  moveItems(workingCopy, workingCopy.selectedRoots.value, findMoveTarget(workingCopy, direction))
}
