import { MAX_LOCALES } from '../limits.ts'
import { analyzeMenu } from '../menu-info.ts'
import { forEachItem, type Item, type Menu } from '../model.ts'

/** The facts about a menu that decide where it can be included. This is stored as JSON, so no field can be renamed. */
export interface MenuShape {
  /** The number of items. */
  items: number
  /** The size of the menu document. */
  bytes: number
  /** The depth of the deepest item. */
  height: number
  /** The name of each included menu in reading order, with the depth of the item that includes it. */
  includes: [name: string, depth: number][]
  /** The menu's locales, up to the first that is past the limit. A shape that an earlier release stored has none. */
  locales?: string[]
  includedBy?: string[]
}

const countBytes = (menu: Menu): number => new TextEncoder().encode(JSON.stringify(menu)).length

/** `bytes` is the size of the menu as compact JSON in UTF-8, for a caller that knows it already. */
export function measureMenu(menu: Menu, bytes = countBytes(menu)): MenuShape {
  const locales = analyzeMenu(menu).locales.slice(0, MAX_LOCALES + 1)
  const shape: MenuShape = { items: 0, bytes, height: 0, includes: [], locales, includedBy: menu.includedBy }
  const depths = new Map<Item | undefined, number>()
  forEachItem(menu, (item, parent) => {
    const depth = (depths.get(parent) ?? 0) + 1
    if (item.items) depths.set(item, depth)
    if (item.include) shape.includes.push([item.include, depth])
    shape.items++
    shape.height = Math.max(shape.height, depth)
  })
  return shape
}
