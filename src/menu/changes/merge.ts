import type { Item, Menu } from '../model.ts'
import { isRecord } from '../record.ts'
import { compareMenus } from './difference.ts'
import { indexPositions, insertItem, isWithin, moveItem, type Position, replaceItem, withField } from './edits.ts'

const isSame = (one: unknown, other: unknown): boolean => one === other || JSON.stringify(one) === JSON.stringify(other)

/** Takes each field from whoever changed it, and mine where we both did. */
function mergeValue(base: unknown, mine: unknown, theirs: unknown): unknown {
  if (isSame(base, mine)) return theirs
  if (!isRecord(mine) || !isRecord(theirs)) return mine
  const earlier = isRecord(base) ? base : {}
  const merged = Object.keys({ ...theirs, ...mine }).map((key) => [
    key,
    mergeValue(earlier[key], mine[key], theirs[key]),
  ])
  return Object.fromEntries(merged.filter(([, value]) => value !== undefined))
}

const ownFields = ({ items: _items, ...fields }: Item): Item => fields
const menuFields = ({ items: _items, home: _home, ...fields }: Menu): object => fields

/** My edits on top of what someone else published. Whatever either of us worked on is kept. */
export function mergeMenus(base: Menu, mine: Menu, theirs: Menu): Menu {
  const [before, own] = [indexPositions(base), indexPositions(mine)]
  const moved = new Set(compareMenus(base, mine).flatMap(({ kind, id }) => (kind === 'moved' ? [id] : [])))
  const isEdited = ({ id, item }: Position): boolean => !isSame(ownFields(before.get(id)?.item ?? {}), ownFields(item))

  const mergeItem = (item: Item): Item => {
    const [was, is] = [before.get(item.id ?? ''), own.get(item.id ?? '')]
    const fields = is ? (mergeValue(ownFields(was?.item ?? {}), ownFields(is.item), ownFields(item)) as Item) : item
    return item.items ? { ...fields, items: item.items.map(mergeItem) } : fields
  }
  const settings = mergeValue(menuFields(base), menuFields(mine), menuFields(theirs)) as Partial<Menu>
  let merged: Menu = withField(
    { ...settings, items: theirs.items.map(mergeItem) },
    'home',
    theirs.home && mergeItem(theirs.home),
  )

  /** Puts an item where I have it, after the parents that it needs. */
  const place = (position: Position): void => {
    const { id, item, parent, index, siblings } = position
    if (index < 0) {
      merged = { ...merged, home: merged.home?.id === id ? merged.home : item }
      return
    }
    const needsParent =
      parent && (!indexPositions(merged).has(parent.id) || isWithin(indexPositions(merged).get(parent.id), id))
    if (needsParent) place(parent)
    const now = indexPositions(merged)
    const holder = parent && now.get(parent.id)
    if (isWithin(holder, id)) return
    const previous = siblings
      .slice(0, index)
      .map((sibling) => now.get(sibling.id ?? ''))
      .findLast((at) => at && at.parent === holder)
    const [current, at] = [now.get(id), (previous?.index ?? -1) + 1]
    merged = current ? moveItem(merged, current, holder, at) : insertItem(merged, holder, at, ownFields(item))
  }
  const kept = indexPositions(theirs)
  for (const position of own.values())
    if (moved.has(position.id) || (!kept.has(position.id) && isEdited(position))) place(position)

  // Children first. An item that I deleted stays if they changed it or put something in it.
  for (const id of [...before.keys()].filter((id) => !own.has(id)).reverse()) {
    const position = indexPositions(merged).get(id)
    if (position && !position.item.items?.length && !isEdited(position)) merged = replaceItem(merged, position, [])
  }
  return merged
}
