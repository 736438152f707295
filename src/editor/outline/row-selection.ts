import type { WorkingCopy } from '../working-copy/working-copy.ts'
import type { TreeRow } from './rows.ts'

const listIds = (rows: TreeRow[]): string[] => rows.map(({ position }) => position.id)

export function selectAllRows(workingCopy: WorkingCopy, rows: TreeRow[]): void {
  workingCopy.select(listIds(rows))
}

/** Selects the row at an index, or the nearest one. A range extends to it from the row that was selected first. */
export function selectRow(workingCopy: WorkingCopy, rows: TreeRow[], index: number, isRange: boolean): void {
  const end = Math.max(0, Math.min(index, rows.length - 1))
  const [anchorId] = workingCopy.selectedIds.value
  const anchorIndex = isRange ? rows.findIndex(({ position }) => position.id === anchorId) : -1
  const start = anchorIndex < 0 ? end : anchorIndex
  // The anchor stays first in the selection, whichever way the range runs.
  const range = start <= end ? rows.slice(start, end + 1) : rows.slice(end, start + 1).reverse()
  workingCopy.select(listIds(range))
}

export function toggleSelected(workingCopy: WorkingCopy, id: string): void {
  const ids = new Set(workingCopy.selectedIds.value)
  if (ids.has(id)) ids.delete(id)
  else ids.add(id)
  workingCopy.select([...ids])
}
