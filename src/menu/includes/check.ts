// Whether menus that include one another make a sound whole.
import type { Diagnostic } from '../error.ts'
import { MAX_DEPTH, MAX_DOCUMENT_BYTES, MAX_ITEMS } from '../limits.ts'
import { forEachItem, type Item, type Menu } from '../model.ts'

/** As much of a menu as that depends on. */
export interface MenuShape {
  items: number
  bytes: number
  height: number
  /** Each part's name, with the level of the item that includes it. */
  includes: [name: string, depth: number][]
}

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

function excessOf({ items, bytes, height }: Omit<MenuShape, 'includes'>): string | undefined {
  if (items > MAX_ITEMS) return 'more than 25,000 items'
  if (height > MAX_DEPTH) return `more than ${MAX_DEPTH} levels`
  return bytes > MAX_DOCUMENT_BYTES ? 'more than 12 MiB' : undefined
}

/** Why a menu cannot stand among these others: a circle through it, or a whole that holds it and is past the limits. */
export function findIncludeError(name: string, shapes: Map<string, MenuShape>): Diagnostic | undefined {
  const totals = new Map<string, Omit<MenuShape, 'includes'> & { holdsIt: boolean }>()
  let circle: string[] | undefined
  const totalOf = (at: string, above: string[]): NonNullable<ReturnType<typeof totals.get>> => {
    if (at === name && above[0] === name) circle ??= [...above, name]
    const known = totals.get(at)
    if (known) return known
    const { includes = [], ...own } = shapes.get(at) ?? { items: 0, bytes: 0, height: 0 }
    const total = { ...own, holdsIt: at === name }
    totals.set(at, total)
    for (const [part, depth] of includes) {
      const inner = totalOf(part, [...above, at])
      total.items += inner.items
      total.bytes += inner.bytes
      total.height = Math.max(total.height, depth + inner.height)
      total.holdsIt ||= inner.holdsIt
    }
    return total
  }
  for (const whole of [name, ...shapes.keys()]) {
    const total = totalOf(whole, [])
    if (circle)
      return {
        code: 'include-cycle',
        message: `These menus would include one another, in a circle: ${circle.join(' → ')}.`,
      }
    const excess = total.holdsIt && excessOf(total)
    if (excess)
      return {
        code: 'whole-too-large',
        message: `With all that it includes, the menu "${whole}" would have ${excess}.`,
      }
  }
  return undefined
}

export const describeMissingInclude = (name: string): Diagnostic => ({
  code: 'missing-part',
  message: `There is no live menu "${name}" to include. Its place stays empty until there is.`,
})
