// A three-way merge of menus, by item id. As in Git, `base` is the common ancestor, `ours` has the local edits, and
// `theirs` is what someone else has published since.
import type { Item, Menu } from '../model.ts'
import { isRecord } from '../record.ts'
import { compareMenus } from './difference.ts'
import {
  indexPositions,
  insertItem,
  isWithin,
  moveItem,
  type Position,
  type Positions,
  replaceItem,
  withField,
} from './edits.ts'

/** A place where a merge had to choose. `message` is one or more sentences for a person to check. */
export interface MergeConflict {
  id?: string
  title: string
  message: string
}

export interface MergeResult {
  menu: Menu
  conflicts: MergeConflict[]
}

const isEqual = (one: unknown, other: unknown): boolean =>
  one === other || JSON.stringify(one) === JSON.stringify(other)

const withoutChildren = ({ items: _items, ...fields }: Item): Item => fields
const withoutItems = ({ items: _items, home: _home, ...settings }: Menu): object => settings

/** Takes each field from the side that changed it. If both did, ours wins. */
function mergeValue(base: unknown, ours: unknown, theirs: unknown): unknown {
  if (isEqual(base, ours)) return theirs
  if (!isRecord(ours) || !isRecord(theirs)) return ours
  const baseFields = isRecord(base) ? base : {}
  const keys = Object.keys({ ...theirs, ...ours })
  const entries = keys.map((key) => [key, mergeValue(baseFields[key], ours[key], theirs[key])])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

/** Returns their item and its descendants, with our changes to the fields of each. */
function mergeItemFields(theirItem: Item, basePositions: Positions, ourPositions: Positions): Item {
  const id = theirItem.id ?? ''
  const baseItem = basePositions.get(id)?.item ?? {}
  const ourItem = ourPositions.get(id)?.item
  const merged = ourItem
    ? (mergeValue(withoutChildren(baseItem), withoutChildren(ourItem), withoutChildren(theirItem)) as Item)
    : theirItem
  if (!theirItem.items) return merged
  return { ...merged, items: theirItem.items.map((child) => mergeItemFields(child, basePositions, ourPositions)) }
}

/** Whether an item is new, or has fields that differ from those in the base. */
function isEdited({ id, item }: Position, basePositions: Positions): boolean {
  const baseItem = basePositions.get(id)?.item ?? {}
  return !isEqual(withoutChildren(baseItem), withoutChildren(item))
}

/** Moves or inserts an item so that it is where we have it. Its parent is placed first if that is needed. */
function placeItem(menu: Menu, { id, item, parent: ourParent, index, siblings }: Position): Menu {
  const isHome = index < 0
  if (isHome) return { ...menu, home: menu.home?.id === id ? menu.home : item }

  let merged = menu
  let positions = indexPositions(merged)
  // They may have deleted our parent, or moved it inside this very item.
  if (ourParent && (!positions.has(ourParent.id) || isWithin(positions.get(ourParent.id), id))) {
    merged = placeItem(merged, ourParent)
    positions = indexPositions(merged)
  }
  const parent = ourParent && positions.get(ourParent.id)
  if (isWithin(parent, id)) return merged

  // The item goes after the nearest of our earlier siblings that is under the same parent in the merged menu.
  const previousSibling = siblings
    .slice(0, index)
    .map((sibling) => positions.get(sibling.id ?? ''))
    .findLast((position) => position && position.parent === parent)
  const newIndex = (previousSibling?.index ?? -1) + 1
  const existing = positions.get(id)
  if (existing) return moveItem(merged, existing, parent, newIndex)
  return insertItem(merged, parent, newIndex, withoutChildren(item))
}

/** Removes the items that we deleted, except those that they changed or put another item into. */
function applyDeletions(menu: Menu, basePositions: Positions, ourPositions: Positions): Menu {
  let merged = menu
  const deletedIds = [...basePositions.keys()].filter((id) => !ourPositions.has(id))
  // In reverse reading order, children are removed before their parent is checked for any that remain.
  for (const id of deletedIds.reverse()) {
    const position = indexPositions(merged).get(id)
    if (!position || position.item.items?.length || isEdited(position, basePositions)) continue
    merged = replaceItem(merged, position, [])
  }
  return merged
}

/**
 * Applies our edits on top of their menu: first the fields, then the moves and additions, and then the deletions.
 * An item that either side edited is kept, even if the other side deleted it.
 */
export function mergeMenus(base: Menu, ours: Menu, theirs: Menu): MergeResult {
  const basePositions = indexPositions(base)
  const ourPositions = indexPositions(ours)
  const theirPositions = indexPositions(theirs)

  const settings = mergeValue(withoutItems(base), withoutItems(ours), withoutItems(theirs)) as Partial<Menu>
  const items = theirs.items.map((item) => mergeItemFields(item, basePositions, ourPositions))
  const home = theirs.home && mergeItemFields(theirs.home, basePositions, ourPositions)
  let merged: Menu = withField({ ...settings, items }, 'home', home)

  const ourMoves = compareMenus(base, ours).filter(({ kind }) => kind === 'moved')
  const movedIds = new Set(ourMoves.map(({ id }) => id))
  for (const position of ourPositions.values()) {
    const needsInserting = !theirPositions.has(position.id) && isEdited(position, basePositions)
    if (needsInserting || movedIds.has(position.id)) merged = placeItem(merged, position)
  }

  return { menu: applyDeletions(merged, basePositions, ourPositions), conflicts: [] }
}
