import { measureHeight, type Position } from '../../menu/changes/edits.ts'
import { MAX_DEPTH } from '../../menu/limits.ts'
import type { Item, Menu } from '../../menu/model.ts'

/** A place to insert items: an index among the children of `parent`, or on the top level if there is no parent. */
export interface InsertionPoint {
  parent: Position | undefined
  index: number
}

/** The home item is not in the list of items, so its index is -1. */
export const isHome = ({ index }: Position): boolean => index < 0

export const canHaveChildren = (position: Position): boolean =>
  !isHome(position) && !position.item.separator && !position.item.form

/** Whether an item and its descendants stay within the depth limit under a parent, or on the top level. */
export const fitsUnder = (parent: Position | undefined, item: Item): boolean =>
  (parent?.depth ?? 0) + measureHeight(item) <= MAX_DEPTH

export const getPointAfter = ({ parent, index }: Position): InsertionPoint => ({ parent, index: index + 1 })

/** Returns the point after an item's last child. */
export const getPointInside = (parent: Position): InsertionPoint => ({ parent, index: parent.item.items?.length ?? 0 })

export const getPointAtEnd = (menu: Menu): InsertionPoint => ({ parent: undefined, index: menu.items.length })

/** Lists the ancestors of an item, from the top level down to its parent. */
export const listAncestors = ({ parent }: Position): Position[] => (parent ? [...listAncestors(parent), parent] : [])
