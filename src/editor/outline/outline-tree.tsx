import type { VNode } from 'preact'
import { useLayoutEffect, useMemo, useState } from 'preact/hooks'
import type { Position } from '../../menu/changes/edits.ts'
import { listAncestors } from '../working-copy/positions.ts'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'
import { OutlineRow } from './outline-row.tsx'
import { selectRow, toggleSelected } from './row-selection.ts'
import { getRowElementId, listRows, ROW_HEIGHT_PX } from './rows.ts'
import { handleTreeKey } from './tree-keys.ts'

/** This many rows are rendered above and below those in view, so that scrolling shows no gaps. */
const OVERSCAN_ROWS = 8

function listRenderedIndexes(scrollTop: number, rowCount: number, selectedIndex: number): number[] {
  const firstInView = Math.min(Math.floor(scrollTop / ROW_HEIGHT_PX), rowCount - 1)
  const first = Math.max(0, firstInView - OVERSCAN_ROWS)
  const length = Math.ceil(innerHeight / ROW_HEIGHT_PX) + 2 * OVERSCAN_ROWS
  const indexes = new Set(Array.from({ length }, (_, offset) => first + offset))
  // The selected row is always rendered, because screen readers need it, and so does a drag that scrolls far.
  indexes.add(selectedIndex)
  return [...indexes].sort((a, b) => a - b)
}

interface OutlineTreeProps extends WorkingCopyProps {
  search: string
  collapsedIds: ReadonlySet<string>
  setCollapsedIds(ids: ReadonlySet<string>): void
  onDelete(): void
  onEdit(): void
  onOpen(): void
  onPaste(text: string): void
}

/** The items as a virtualized tree, which renders only the rows in view. */
export function OutlineTree({
  workingCopy,
  search,
  collapsedIds,
  setCollapsedIds,
  onDelete,
  onEdit,
  onOpen,
  onPaste,
}: OutlineTreeProps): VNode {
  const [scrollTop, setScrollTop] = useState(0)
  const positions = workingCopy.positions.value
  const selected = workingCopy.selected.value
  const rows = useMemo(() => listRows(positions, collapsedIds, search), [positions, collapsedIds, search])
  const selectedIndex = rows.findIndex(({ position }) => position === selected)

  // These two effects keep the selected item in view: they expand its ancestors, and then scroll to it.
  useLayoutEffect(() => {
    const ancestorIds = selected ? listAncestors(selected).map(({ id }) => id) : []
    if (!ancestorIds.some((id) => collapsedIds.has(id))) return
    setCollapsedIds(new Set([...collapsedIds].filter((id) => !ancestorIds.includes(id))))
  }, [selected, collapsedIds, setCollapsedIds])
  useLayoutEffect(() => {
    document.getElementById(getRowElementId(selectedIndex))?.scrollIntoView({ block: 'nearest' })
  }, [selectedIndex])

  const toggleExpanded = ({ id }: Position): void => {
    workingCopy.select(id)
    const ids = new Set(collapsedIds)
    if (ids.has(id)) ids.delete(id)
    else ids.add(id)
    setCollapsedIds(ids)
  }
  const handleRowClick = (event: MouseEvent, rowIndex: number, id: string): void => {
    const keepsSelection = event.ctrlKey || event.metaKey || workingCopy.isMultiSelecting.value
    if (keepsSelection) toggleSelected(workingCopy, id)
    else selectRow(workingCopy, rows, rowIndex, event.shiftKey)
    if (!keepsSelection && !event.shiftKey) onOpen()
  }
  const handleKeyDown = (event: KeyboardEvent): void =>
    handleTreeKey(event, { workingCopy, rows, selectedIndex, onToggle: toggleExpanded, onDelete, onEdit })

  if (!rows.length) return <p class="empty">{search ? 'Nothing matches.' : 'No items yet. Add the first one above.'}</p>
  return (
    <div
      class="tree"
      role="tree"
      tabIndex={0}
      aria-label="Items"
      aria-multiselectable
      aria-describedby="tree-keys"
      aria-activedescendant={selectedIndex < 0 ? undefined : getRowElementId(selectedIndex)}
      onPaste={({ clipboardData }) => onPaste(clipboardData?.getData('text') ?? '')}
      onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      onKeyDown={handleKeyDown}
    >
      <div role="none" style={{ height: `${rows.length * ROW_HEIGHT_PX}px` }}>
        {listRenderedIndexes(scrollTop, rows.length, selectedIndex).map((rowIndex) => {
          const row = rows[rowIndex]
          if (!row) return null
          return (
            <OutlineRow
              key={row.position.id}
              workingCopy={workingCopy}
              row={row}
              rowIndex={rowIndex}
              onToggle={() => toggleExpanded(row.position)}
              onSelect={(event) => handleRowClick(event, rowIndex, row.position.id)}
            />
          )
        })}
      </div>
    </div>
  )
}
