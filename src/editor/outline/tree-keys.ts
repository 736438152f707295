import type { Position } from '../../menu/changes/edits.ts'
import { duplicateSelection } from '../working-copy/add-items.ts'
import { type MoveDirection, moveSelection } from '../working-copy/move-items.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { selectAllRows, selectRow } from './row-selection.ts'
import type { TreeRow } from './rows.ts'

const ROWS_PER_PAGE_KEY = 15
const ARROW_DIRECTIONS: Record<string, MoveDirection> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'out',
  ArrowRight: 'in',
}

interface TreeKeyContext {
  workingCopy: WorkingCopy
  rows: TreeRow[]
  /** The index is -1 if no row is selected. */
  selectedIndex: number
  onToggle(position: Position): void
  onDelete(): void
  onEdit(): void
}

type KeyAction = () => void

function findPlainKeyAction({ key, shiftKey }: KeyboardEvent, context: TreeKeyContext): KeyAction | undefined {
  const { workingCopy, rows, selectedIndex, onToggle, onDelete, onEdit } = context
  const row = rows[selectedIndex]
  const select = (index: number): void => selectRow(workingCopy, rows, index, shiftKey)
  const selectParent = (): void => {
    const selected = workingCopy.selected.value
    const target = selected?.parent ?? selected
    select(rows.findIndex(({ position }) => position === target))
  }
  const collapseOrSelectParent = (): void => {
    if (row?.isExpanded) onToggle(row.position)
    else selectParent()
  }
  const expandOrSelectChild = (): void => {
    if (row?.isExpanded === false) onToggle(row.position)
    else select(row?.isExpanded ? selectedIndex + 1 : selectedIndex)
  }
  const actions: Record<string, KeyAction> = {
    ArrowUp: () => select(selectedIndex - 1),
    ArrowDown: () => select(selectedIndex + 1),
    PageUp: () => select(selectedIndex - ROWS_PER_PAGE_KEY),
    PageDown: () => select(selectedIndex + ROWS_PER_PAGE_KEY),
    Home: () => select(0),
    End: () => select(rows.length - 1),
    ArrowLeft: collapseOrSelectParent,
    ArrowRight: expandOrSelectChild,
    Delete: onDelete,
    Enter: onEdit,
  }
  return actions[key]
}

function findKeyAction(event: KeyboardEvent, context: TreeKeyContext): KeyAction | undefined {
  const { workingCopy, rows } = context
  if (event.altKey) {
    const direction = ARROW_DIRECTIONS[event.key]
    return direction && (() => moveSelection(workingCopy, direction))
  }
  if (event.ctrlKey || event.metaKey) {
    if (event.key === 'd') return () => duplicateSelection(workingCopy)
    if (event.key === 'a') return () => selectAllRows(workingCopy, rows)
    return undefined
  }
  return findPlainKeyAction(event, context)
}

export function handleTreeKey(event: KeyboardEvent, context: TreeKeyContext): void {
  const action = findKeyAction(event, context)
  if (!action) return
  event.preventDefault()
  action()
}
