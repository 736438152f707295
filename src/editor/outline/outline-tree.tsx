import type { VNode } from 'preact'
import { useLayoutEffect, useMemo, useState } from 'preact/hooks'
import type { Position, Positions } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { duplicateSelection, findMoveTarget, type MoveDirection, moveItems } from '../working-copy/commands.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { OutlineRow, ROW_HEIGHT, type Row, rowId } from './outline-row.tsx'

const OVERSCAN = 8
const STEPS: Record<string, MoveDirection> = { ArrowUp: 'up', ArrowDown: 'down', ArrowLeft: 'out', ArrowRight: 'in' }

const searchText = ({ title, url, id, roles }: Item): string =>
  [title, url, id, roles]
    .flatMap((value) => (typeof value === 'object' ? Object.values(value) : (value ?? [])))
    .join('\n')
    .toLowerCase()

/** The rows to list: those under open parents, or those that the search finds, with their ancestors. */
function listRows(positions: Positions, closed: ReadonlySet<string>, search: string): Row[] {
  const shown = new Set<Position>()
  for (const position of positions.values()) {
    const { parent, item } = position
    if (!search && (!parent || (shown.has(parent) && !closed.has(parent.id)))) shown.add(position)
    if (!search || !searchText(item).includes(search)) continue
    for (let at: Position | undefined = position; at && !shown.has(at); at = at.parent) shown.add(at)
  }
  return [...positions.values()]
    .filter((position) => shown.has(position))
    .map((position) => ({
      position,
      isOpen: position.item.items?.length ? search !== '' || !closed.has(position.id) : undefined,
    }))
}

interface TreeProps {
  workingCopy: WorkingCopy
  search: string
  closed: ReadonlySet<string>
  setClosed(closed: ReadonlySet<string>): void
  onDelete(): void
  onEdit(): void
  onPaste(text: string): void
}

/** The items as a tree that draws only the rows in view. */
export function OutlineTree({ workingCopy, search, closed, setClosed, onDelete, onEdit, onPaste }: TreeProps): VNode {
  const [scrollTop, setScrollTop] = useState(0)
  const positions = workingCopy.positions.value
  const selected = workingCopy.selected.value
  const rows = useMemo(() => listRows(positions, closed, search.trim().toLowerCase()), [positions, closed, search])
  const selectedAt = rows.findIndex(({ position }) => position === selected)

  useLayoutEffect(() => {
    const hiding: string[] = []
    for (let at = selected?.parent; at; at = at.parent) if (closed.has(at.id)) hiding.push(at.id)
    if (hiding.length) setClosed(new Set([...closed].filter((id) => !hiding.includes(id))))
  }, [selected, closed, setClosed])
  useLayoutEffect(() => {
    document.getElementById(rowId(selectedAt))?.scrollIntoView({ block: 'nearest' })
  }, [selectedAt])

  const toggle = ({ id }: Position): void => {
    workingCopy.select(id)
    setClosed(new Set(closed.has(id) ? [...closed].filter((other) => other !== id) : [...closed, id]))
  }
  const idsIn = (shown: Row[]): string[] => shown.map(({ position }) => position.id)
  /** A range runs from the row that was selected first. */
  const selectAt = (wanted: number, isRange: boolean): void => {
    const at = Math.max(0, Math.min(wanted, rows.length - 1))
    const [firstId] = workingCopy.selectedIds.value
    const anchor = isRange ? rows.findIndex(({ position }) => position.id === firstId) : -1
    const from = anchor < 0 ? at : anchor
    workingCopy.select(from <= at ? idsIn(rows.slice(from, at + 1)) : idsIn(rows.slice(at, from + 1)).reverse())
  }
  const click = (at: number, id: string, { ctrlKey, metaKey, shiftKey }: MouseEvent): void => {
    const ids = [...workingCopy.selectedIds.value]
    if (ctrlKey || metaKey || workingCopy.isMultiSelecting.value)
      workingCopy.select(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id])
    else selectAt(at, shiftKey)
  }
  const actionFor = ({ key, altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent): (() => void) | undefined => {
    const step = STEPS[key]
    const row = rows[selectedAt]
    const select = (at: number): void => selectAt(at, shiftKey)
    if (altKey)
      return step && (() => moveItems(workingCopy, workingCopy.selectedRoots.value, findMoveTarget(workingCopy, step)))
    if (ctrlKey || metaKey)
      return { d: () => duplicateSelection(workingCopy), a: () => workingCopy.select(idsIn(rows)) }[key]
    const parentAt = (): number => rows.findIndex(({ position }) => position === (selected?.parent ?? selected))
    return {
      ArrowUp: () => select(selectedAt - 1),
      ArrowDown: () => select(selectedAt + 1),
      PageUp: () => select(selectedAt - 15),
      PageDown: () => select(selectedAt + 15),
      Home: () => select(0),
      End: () => select(rows.length),
      ArrowLeft: () => (row?.isOpen ? toggle(row.position) : select(parentAt())),
      ArrowRight: () => (row?.isOpen === false ? toggle(row.position) : select(selectedAt + (row?.isOpen ? 1 : 0))),
      Delete: onDelete,
      Enter: onEdit,
    }[key]
  }
  const press = (event: KeyboardEvent): void => {
    const action = actionFor(event)
    if (action) event.preventDefault()
    action?.()
  }

  if (!rows.length) return <p class="empty">{search ? 'Nothing matches.' : 'No items yet. Add the first one above.'}</p>
  const first = Math.max(0, Math.min(Math.floor(scrollTop / ROW_HEIGHT), rows.length - 1) - OVERSCAN)
  const inView = Array.from(
    { length: Math.ceil(innerHeight / ROW_HEIGHT) + 2 * OVERSCAN },
    (_, offset) => first + offset,
  )
  // The selected row is always there, for the screen reader and for a drag that scrolls far.
  const drawn = [...new Set([...inView, selectedAt])].sort((one, other) => one - other)
  return (
    <div
      class="tree"
      role="tree"
      tabIndex={0}
      aria-label="Items"
      aria-multiselectable
      onPaste={({ clipboardData }) => onPaste(clipboardData?.getData('text') ?? '')}
      aria-describedby="tree-keys"
      aria-activedescendant={selectedAt < 0 ? undefined : rowId(selectedAt)}
      onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      onKeyDown={press}
    >
      <div role="none" style={{ height: `${rows.length * ROW_HEIGHT}px` }}>
        {drawn.map((at) => {
          const row = rows[at]
          return (
            row && (
              <OutlineRow
                key={row.position.id}
                workingCopy={workingCopy}
                row={row}
                at={at}
                onToggle={() => toggle(row.position)}
                onSelect={(event) => click(at, row.position.id, event)}
              />
            )
          )
        })}
      </div>
    </div>
  )
}
