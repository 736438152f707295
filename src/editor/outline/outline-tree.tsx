import type { VNode } from 'preact'
import { useLayoutEffect, useMemo, useState } from 'preact/hooks'
import type { Position, Positions } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { destinationOf, duplicate, move, type Step } from '../draft/commands.ts'
import type { Draft } from '../draft/draft.ts'
import { OutlineRow, ROW_HEIGHT, type Row, rowId } from './outline-row.tsx'

const OVERSCAN = 8
const STEPS: Record<string, Step> = { ArrowUp: 'up', ArrowDown: 'down', ArrowLeft: 'out', ArrowRight: 'in' }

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
  draft: Draft
  search: string
  closed: ReadonlySet<string>
  setClosed(closed: ReadonlySet<string>): void
  onDelete(): void
  onEdit(): void
}

/** The items as a tree that draws only the rows in view. */
export function OutlineTree({ draft, search, closed, setClosed, onDelete, onEdit }: TreeProps): VNode {
  const [scrollTop, setScrollTop] = useState(0)
  const positions = draft.positions.value
  const selected = draft.selected.value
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
    draft.selectedId.value = id
    setClosed(new Set(closed.has(id) ? [...closed].filter((other) => other !== id) : [...closed, id]))
  }
  const select = (at: number): void => {
    const row = rows[Math.max(0, Math.min(at, rows.length - 1))]
    if (row) draft.selectedId.value = row.position.id
  }
  const actionFor = ({ key, altKey, ctrlKey, metaKey }: KeyboardEvent): (() => void) | undefined => {
    const step = STEPS[key]
    const row = rows[selectedAt]
    if (altKey) return step && (() => move(draft, selected, destinationOf(draft, step)))
    if (ctrlKey || metaKey) return key === 'd' ? () => duplicate(draft) : undefined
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
              <OutlineRow key={row.position.id} draft={draft} row={row} at={at} onToggle={() => toggle(row.position)} />
            )
          )
        })}
      </div>
    </div>
  )
}
