import { forEachItem, getDefaultLocale, getItemName, getPlainText, type Item, type Menu } from '../model.ts'
import { isRecord } from '../record.ts'

export interface FieldChange {
  field: string
  before?: unknown
  after?: unknown
}

/**
 * One difference between two menus. A change to the menu's own fields has no `id`. `parent`, `from` and `to` are the
 * titles of parents, and are absent for the top level.
 *
 * @example
 * const change: Change = { kind: 'moved', id: 'pricing', title: 'Pricing', from: 'Company', to: 'Product' }
 */
export type Change = { id?: string; title: string } & (
  | { kind: 'added' | 'removed'; parent?: string }
  | { kind: 'moved'; from?: string; to?: string }
  | { kind: 'changed'; fields: FieldChange[] }
)

/** Every item of a menu in reading order, with its parent. */
type ParentsByItem = Map<Item, Item | undefined>

/** Two menus, and which of their items are the same item. */
interface MenuPairing {
  before: Menu
  after: Menu
  oldParents: ParentsByItem
  newParents: ParentsByItem
  /** For each item of `after` that is not new, the same item in `before`. */
  oldItems: Map<Item, Item>
}

function indexParents(menu: Menu): ParentsByItem {
  const parents: ParentsByItem = new Map()
  forEachItem(menu, (item, parent) => parents.set(item, parent))
  return parents
}

/** Maps new items to old ones by id, and the rest by link, because a new title changes a derived id. */
function pairItems(before: Item[], after: Item[], locale: string): Map<Item, Item> {
  const oldItems = new Map<Item, Item>()
  const unpaired = new Set(before)
  const pairBy = (getKey: (item: Item) => string | undefined): void => {
    const unpairedByKey = new Map([...unpaired].map((item) => [getKey(item), item]))
    for (const item of after) {
      if (oldItems.has(item)) continue
      const key = getKey(item)
      const oldItem = key ? unpairedByKey.get(key) : undefined
      if (!oldItem || !unpaired.has(oldItem)) continue
      unpaired.delete(oldItem)
      oldItems.set(item, oldItem)
    }
  }
  pairBy((item) => item.id)
  pairBy((item) => getPlainText(item.url, locale))
  return oldItems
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
 * Finds the old items that have not moved. Of the children that a parent kept, these are the largest set that is
 * still in its old order, so moving one item does not report all its siblings as moved too.
 */
function findUnmovedItems({ before, after, oldParents, newParents, oldItems }: MenuPairing): Set<Item> {
  const oldOrder = [...oldParents.keys()]
  const oldIndexes = new Map(oldOrder.map((item, index) => [item, index]))
  const unmoved = new Set<Item>()
  for (const parent of [undefined, ...newParents.keys()]) {
    const oldParent = parent && (oldItems.get(parent) ?? parent)
    const keptIndexes: number[] = []
    for (const child of (parent ?? after).items ?? []) {
      const oldChild = oldItems.get(child)
      const hasSameParent = oldChild && oldChild !== before.home && oldParents.get(oldChild) === oldParent
      if (hasSameParent) keptIndexes.push(oldIndexes.get(oldChild) as number)
    }
    for (const index of findLongestIncreasingSubsequence(keptIndexes)) unmoved.add(oldOrder[index] as Item)
  }
  return unmoved
}

/** Compares every field except `items` and `home`, whose items are compared one by one. */
function compareFields(before: object, after: object): FieldChange[] {
  if (before === after) return []
  const oldValues = new Map(Object.entries(before))
  const newValues = new Map(Object.entries(after))
  return [...new Set([...oldValues.keys(), ...newValues.keys()])]
    .filter((field) => field !== 'items' && field !== 'home')
    .map((field) => ({ field, before: oldValues.get(field), after: newValues.get(field) }))
    .filter((change) => JSON.stringify(change.before) !== JSON.stringify(change.after))
}

/**
 * Lists the items that were added, removed, moved and changed. Items are paired by id, and else by link.
 *
 * @example
 * const before = { items: [{ id: 'docs', title: 'Docs' }] }
 * const after = { items: [{ id: 'docs', title: 'Manual' }] }
 * compareMenus(before, after)
 * // [{ kind: 'changed', id: 'docs', title: 'Manual', fields: [{ field: 'title', before: 'Docs', after: 'Manual' }] }]
 */
export function compareMenus(before: Menu, after: Menu): Change[] {
  const locale = getDefaultLocale(after)
  const oldParents = indexParents(before)
  const newParents = indexParents(after)
  const oldItems = pairItems([...oldParents.keys()], [...newParents.keys()], locale)
  const unmoved = findUnmovedItems({ before, after, oldParents, newParents, oldItems })
  const getTitle = (item: Item | undefined): string | undefined => item && getItemName(item, locale)
  const identify = (item: Item): { id?: string; title: string } => ({ id: item.id, title: getItemName(item, locale) })

  const changes: Change[] = []
  const menuFields = compareFields(before, after)
  if (menuFields.length) changes.push({ kind: 'changed', title: 'Menu settings', fields: menuFields })

  for (const [item, parent] of newParents) {
    const oldItem = oldItems.get(item)
    if (!oldItem) {
      changes.push({ kind: 'added', ...identify(item), parent: getTitle(parent) })
      continue
    }
    const hasMoved = item === after.home ? oldItem !== before.home : !unmoved.has(oldItem)
    if (hasMoved) {
      changes.push({ kind: 'moved', ...identify(item), from: getTitle(oldParents.get(oldItem)), to: getTitle(parent) })
    }
    const fields = compareFields(oldItem, item)
    if (fields.length) changes.push({ kind: 'changed', ...identify(item), fields })
  }

  const keptItems = new Set(oldItems.values())
  for (const [item, parent] of oldParents) {
    if (!keptItems.has(item)) changes.push({ kind: 'removed', ...identify(item), parent: getTitle(parent) })
  }
  return changes
}

function describeValue(value: unknown): string {
  if (value === undefined) return 'none'
  if (Array.isArray(value)) return value.map(describeValue).join(', ') || 'an empty list'
  if (!isRecord(value)) return JSON.stringify(value)
  return Object.entries(value)
    .map(([key, nested]) => `${key} ${describeValue(nested)}`)
    .join(', ')
}

/** A change inside an object is described key by key, as in `title (fr): "Aide" → "Manuel"`. */
function describeFieldChange({ field, before, after }: FieldChange): string[] {
  if (!isRecord(before) || !isRecord(after)) return [`${field}: ${describeValue(before)} → ${describeValue(after)}`]
  return compareFields(before, after).flatMap((nested) =>
    describeFieldChange({ ...nested, field: `${field} (${nested.field})` }),
  )
}

const describeParent = (title: string | undefined): string => title ?? 'the top level'

/** Describes a change in words that follow the item's title. `fieldNames` gives fields other names to show. */
export function describeChange(change: Change, fieldNames: Record<string, string> = {}): string {
  switch (change.kind) {
    case 'added':
      return `to ${describeParent(change.parent)}`
    case 'removed':
      return `from ${describeParent(change.parent)}`
    case 'moved':
      if (change.from === change.to) return `within ${describeParent(change.to)}`
      return `from ${describeParent(change.from)} to ${describeParent(change.to)}`
    case 'changed':
      return change.fields
        .flatMap(({ field, before, after }) =>
          describeFieldChange({ field: fieldNames[field] ?? field, before, after }),
        )
        .join('; ')
  }
}
