// Checks that menus which include one another have no cycle, and stay within the limits once they are composed.
import type { Diagnostic } from '../error.ts'
import { MAX_DEPTH, MAX_DOCUMENT_BYTES, MAX_ITEMS } from '../limits.ts'
import { forEachItem, type Item, type Menu } from '../model.ts'

/** The facts about a menu that include checks need. This is stored as JSON, so its fields cannot be renamed. */
export interface MenuShape {
  /** The number of items. */
  items: number
  /** The size of the menu document. */
  bytes: number
  /** The depth of the deepest item. */
  height: number
  /** The name of each included menu, with the depth of the item that includes it. */
  includes: [name: string, depth: number][]
}

/** The size of a menu together with all that it includes. */
interface ComposedSize extends Omit<MenuShape, 'includes'> {
  /** Whether the menu that is being checked is this menu, or is included in it at any depth. */
  containsCheckedMenu: boolean
}

const MISSING_MENU_SHAPE: MenuShape = { items: 0, bytes: 0, height: 0, includes: [] }

export function measureMenu(menu: Menu, bytes: number): MenuShape {
  const shape: MenuShape = { items: 0, bytes, height: 0, includes: [] }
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

function describeExceededLimit({ items, bytes, height }: ComposedSize): string | undefined {
  if (items > MAX_ITEMS) return 'more than 25,000 items'
  if (height > MAX_DEPTH) return `more than ${MAX_DEPTH} levels`
  if (bytes > MAX_DOCUMENT_BYTES) return 'more than 12 MiB'
  return undefined
}

/**
 * Finds a reason why a menu cannot be published beside the others: a cycle of includes through it, or a composed menu
 * that contains it and exceeds a limit.
 */
export function findIncludeError(checkedName: string, shapes: Map<string, MenuShape>): Diagnostic | undefined {
  const sizes = new Map<string, ComposedSize>()
  let cycle: string[] | undefined

  const measureComposed = (name: string, includeChain: string[]): ComposedSize => {
    if (name === checkedName && includeChain[0] === checkedName) cycle ??= [...includeChain, name]
    const knownSize = sizes.get(name)
    if (knownSize) return knownSize
    const { items, bytes, height, includes } = shapes.get(name) ?? MISSING_MENU_SHAPE
    const size = { items, bytes, height, containsCheckedMenu: name === checkedName }
    // The size is recorded before the included menus are added to it, so that a cycle ends the recursion.
    sizes.set(name, size)
    for (const [includedName, depth] of includes) {
      const included = measureComposed(includedName, [...includeChain, name])
      size.items += included.items
      size.bytes += included.bytes
      size.height = Math.max(size.height, depth + included.height)
      size.containsCheckedMenu ||= included.containsCheckedMenu
    }
    return size
  }

  // The checked menu goes first, because a cycle is noticed only in a chain that starts with it.
  for (const name of [checkedName, ...shapes.keys()]) {
    const size = measureComposed(name, [])
    if (cycle) {
      const message = `These menus would include one another, in a circle: ${cycle.join(' → ')}.`
      return { code: 'include-cycle', message }
    }
    const exceededLimit = size.containsCheckedMenu && describeExceededLimit(size)
    if (exceededLimit) {
      const message = `With all that it includes, the menu "${name}" would have ${exceededLimit}.`
      return { code: 'whole-too-large', message }
    }
  }
  return undefined
}

export const describeMissingInclude = (name: string): Diagnostic => ({
  code: 'missing-part',
  message: `There is no live menu "${name}" to include. Its place stays empty until there is.`,
})
