import type { Position, Positions } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'

/** This must match the height of `.row` in outline.css. */
export const ROW_HEIGHT_PX = 34

export interface TreeRow {
  position: Position
  /** This is undefined for an item without children. */
  isExpanded: boolean | undefined
}

export const getRowElementId = (rowIndex: number): string => `row-${rowIndex}`

function toSearchText({ title, url, id, roles }: Item): string {
  return [title, url, id, roles]
    .flatMap((value) => (typeof value === 'object' ? Object.values(value) : (value ?? [])))
    .join('\n')
    .toLowerCase()
}

function findMatchesWithAncestors(positions: Positions, query: string): Set<Position> {
  const found = new Set<Position>()
  for (const position of positions.values()) {
    if (!toSearchText(position.item).includes(query)) continue
    found.add(position)
    for (let ancestor = position.parent; ancestor && !found.has(ancestor); ancestor = ancestor.parent)
      found.add(ancestor)
  }
  return found
}

function findUncollapsed(positions: Positions, collapsedIds: ReadonlySet<string>): Set<Position> {
  const found = new Set<Position>()
  for (const position of positions.values()) {
    const { parent } = position
    const isInsideCollapsed = parent && (!found.has(parent) || collapsedIds.has(parent.id))
    if (!isInsideCollapsed) found.add(position)
  }
  return found
}

/** Lists the outline's rows in reading order. A search shows its matches even inside collapsed items. */
export function listRows(positions: Positions, collapsedIds: ReadonlySet<string>, search: string): TreeRow[] {
  const query = search.trim().toLowerCase()
  const listed = query ? findMatchesWithAncestors(positions, query) : findUncollapsed(positions, collapsedIds)
  const toRow = (position: Position): TreeRow => {
    const isExpanded = query !== '' || !collapsedIds.has(position.id)
    return { position, isExpanded: position.item.items?.length ? isExpanded : undefined }
  }
  return [...positions.values()].filter((position) => listed.has(position)).map(toRow)
}
