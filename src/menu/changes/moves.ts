import { forEachItem, type Item, type Menu } from '../model.ts'

/** Returns every item of a menu in reading order, with its parent. */
export function indexParents(menu: Menu): Map<Item, Item | undefined> {
  const parents = new Map<Item, Item | undefined>()
  forEachItem(menu, (item, parent) => parents.set(item, parent))
  return parents
}

/** Finds a longest increasing subsequence of distinct values, by patience sorting. */
function findLongestIncreasingSubsequence(values: number[]): Set<number> {
  // `lastValues[n]` is the smallest value that ends a subsequence of length n + 1.
  const lastValues: number[] = []
  const predecessors = new Map<number, number | undefined>()
  for (const value of values) {
    let low = 0
    let high = lastValues.length
    while (low < high) {
      const middle = (low + high) >> 1
      if ((lastValues[middle] as number) < value) low = middle + 1
      else high = middle
    }
    predecessors.set(value, lastValues[low - 1])
    lastValues[low] = value
  }
  const subsequence = new Set<number>()
  for (let value = lastValues.at(-1); value !== undefined; value = predecessors.get(value)) subsequence.add(value)
  return subsequence
}

/**
 * Finds the items of `after` that have moved. `oldItems` gives the same item in `before` for each that is not new.
 * Of the children that a parent kept, the largest set that is still in its old order has not moved, so moving one
 * item does not report all its siblings as moved too.
 */
export function findMovedItems(before: Menu, after: Menu, oldItems: Map<Item, Item>): Set<Item> {
  const moved = new Set(oldItems.keys())
  const compareChildren = (oldChildren: Item[] = [], children: Item[] = []): void => {
    const oldIndexes = new Map<Item | undefined, number>(oldChildren.map((child, index) => [child, index]))
    const keptByOldIndex = new Map<number, Item>()
    for (const child of children) {
      const oldIndex = oldIndexes.get(oldItems.get(child))
      if (oldIndex !== undefined) keptByOldIndex.set(oldIndex, child)
    }
    const unmovedIndexes = findLongestIncreasingSubsequence([...keptByOldIndex.keys()])
    for (const [oldIndex, child] of keptByOldIndex) if (unmovedIndexes.has(oldIndex)) moved.delete(child)
  }
  if (before.home && after.home) compareChildren([before.home], [after.home])
  compareChildren(before.items, after.items)
  for (const [item, oldItem] of oldItems) if (item.items) compareChildren(oldItem.items, item.items)
  return moved
}
