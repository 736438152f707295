import { draggable, dropTargetForElements } from '@atlaskit/pragmatic-drag-and-drop/adapter/element-adapter'
import { useLayoutEffect, useState } from 'preact/hooks'
import type { Position } from '../../menu/changes/edits.ts'
import { canMove, moveItems } from '../working-copy/move-items.ts'
import {
  canHaveChildren,
  getPointAfter,
  getPointInside,
  type InsertionPoint,
  isHome,
} from '../working-copy/positions.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { ROW_HEIGHT_PX, type TreeRow } from './rows.ts'

/** A drop in this fraction of a row's height, at its top or bottom, goes beside the item and not inside it. */
const EDGE_FRACTION = 0.28

type DropPlacement = 'before' | 'inside' | 'after'

interface DropPlan {
  placement: DropPlacement
  moved: Position[]
  target: InsertionPoint
}

/** `pointerFraction` is 0 at the top of the row and 1 at its bottom. */
function findPlacement(hovered: Position, pointerFraction: number): DropPlacement {
  if (isHome(hovered)) return 'after'
  const edge = canHaveChildren(hovered) ? EDGE_FRACTION : 1 / 2
  if (pointerFraction < edge) return 'before'
  return pointerFraction < 1 - edge ? 'inside' : 'after'
}

function toInsertionPoint({ position, isExpanded }: TreeRow, placement: DropPlacement): InsertionPoint {
  if (placement === 'before') return { parent: position.parent, index: position.index }
  if (placement === 'inside') return getPointInside(position)
  // The gap under an expanded item is where its first child goes.
  return isExpanded ? { parent: position, index: 0 } : getPointAfter(position)
}

/** Works out what a drop on a row would do. It returns `undefined` if the drop is not allowed. */
function planDrop(
  workingCopy: WorkingCopy,
  dragged: Position,
  hovered: TreeRow,
  pointerFraction: number,
): DropPlan | undefined {
  if (dragged === hovered.position) return undefined
  const moved = workingCopy.selectedIds.value.has(dragged.id) ? workingCopy.selectedRoots.value : [dragged]
  const placement = findPlacement(hovered.position, pointerFraction)
  const target = toInsertionPoint(hovered, placement)
  return canMove(moved, target) ? { placement, moved, target } : undefined
}

/** Makes a row both draggable and a drop target. While a drag is over the row, it returns where the drop would go. */
export function useDragAndDrop(
  rowRef: { current: HTMLElement | null },
  workingCopy: WorkingCopy,
  row: TreeRow,
): DropPlacement | undefined {
  const { id } = row.position
  const { isExpanded } = row
  const [placement, setPlacement] = useState<DropPlacement>()

  useLayoutEffect(() => {
    const element = rowRef.current
    if (!element) return undefined
    // Every edit creates new positions, so the listeners look them up by id when they run.
    const findPosition = (itemId: unknown): Position | undefined => workingCopy.positions.value.get(String(itemId))
    const canDrag = (): boolean => {
      const position = findPosition(id)
      return !position || !isHome(position)
    }
    const planDropHere = (draggedId: unknown, clientY: number): DropPlan | undefined => {
      const dragged = findPosition(draggedId)
      const position = findPosition(id)
      if (!dragged || !position) return undefined
      const pointerFraction = (clientY - element.getBoundingClientRect().top) / ROW_HEIGHT_PX
      return planDrop(workingCopy, dragged, { position, isExpanded }, pointerFraction)
    }

    const removeDraggable = draggable({ element, getInitialData: () => ({ id }), canDrag })
    const removeDropTarget = dropTargetForElements({
      element,
      onDrag({ source, location }) {
        const plan = planDropHere(source.data.id, location.current.input.clientY)
        setPlacement(plan?.placement)
      },
      onDragLeave: () => setPlacement(undefined),
      onDrop({ source, location }) {
        const plan = planDropHere(source.data.id, location.current.input.clientY)
        setPlacement(undefined)
        if (plan) moveItems(workingCopy, plan.moved, plan.target)
      },
    })
    return () => {
      removeDraggable()
      removeDropTarget()
    }
  }, [rowRef, workingCopy, id, isExpanded])

  return placement
}
