// Whether menus that include one another make a sound whole.
import type { Diagnostic } from './error.ts'
import { forEachItem, type Item, LIMITS, type Menu } from './model.ts'

/** As much of a menu as that depends on. */
export interface Shape {
  items: number
  bytes: number
  height: number
  /** Each part's name, with the level of the item that includes it. */
  includes: [name: string, depth: number][]
}

export function shapeOf(menu: Menu, bytes: number): Shape {
  const shape: Shape = { items: 0, bytes, height: 0, includes: [] }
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

function excessOf({ items, bytes, height }: Omit<Shape, 'includes'>): string | undefined {
  if (items > LIMITS.items) return 'more than 25,000 items'
  if (height > LIMITS.depth) return `more than ${LIMITS.depth} levels`
  return bytes > LIMITS.documentBytes ? 'more than 12 MiB' : undefined
}

/** Why a menu cannot stand among these others: a circle through it, or a whole that holds it and is past the limits. */
export function faultAmong(name: string, shapes: Map<string, Shape>): Diagnostic | undefined {
  const totals = new Map<string, Omit<Shape, 'includes'> & { holdsIt: boolean }>()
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

export const missingPart = (name: string): Diagnostic => ({
  code: 'missing-part',
  message: `There is no live menu "${name}" to include. Its place stays empty until there is.`,
})
