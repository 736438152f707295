import { forEachItem, getDefaultLocale, getItemName, getPlainText, type Item, type Menu } from '../model.ts'
import { isRecord } from '../record.ts'

export interface FieldChange {
  field: string
  before?: unknown
  after?: unknown
}

/** One difference between two menus. A change to the menu's own fields has no `id`. */
export type Change = { id?: string; title: string } & (
  | { kind: 'added' | 'removed'; parent?: string }
  | { kind: 'moved'; from?: string; to?: string }
  | { kind: 'changed'; fields: FieldChange[] }
)

type Parents = Map<Item, Item | undefined>

function parentsIn(menu: Menu): Parents {
  const parents: Parents = new Map()
  forEachItem(menu, (item, parent) => parents.set(item, parent))
  return parents
}

/** Pairs items by id, and then by link, because a new title changes a derived id. */
function pairUp(before: Item[], after: Item[], locale: string): Map<Item, Item> {
  const earlier = new Map<Item, Item>()
  const unpaired = new Set(before)
  for (const keyOf of [(item: Item) => item.id, (item: Item) => getPlainText(item.url, locale)]) {
    const byKey = new Map([...unpaired].map((item) => [keyOf(item), item]))
    for (const item of after) {
      const twin = earlier.has(item) || !keyOf(item) ? undefined : byKey.get(keyOf(item))
      if (twin && unpaired.delete(twin)) earlier.set(item, twin)
    }
  }
  return earlier
}

/** The values that are in order already; the fewest others must have moved. */
function longestRisingRun(values: number[]): Set<number> {
  const ends: number[] = []
  const previous = new Map<number, number | undefined>()
  for (const value of values) {
    let [low, high] = [0, ends.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((ends[middle] as number) < value) low = middle + 1
      else high = middle
    }
    previous.set(value, ends[low - 1])
    ends[low] = value
  }
  const run = new Set<number>()
  for (let value = ends.at(-1); value !== undefined; value = previous.get(value)) run.add(value)
  return run
}

function changedFields(before: object, after: object): FieldChange[] {
  if (before === after) return []
  const [was, is] = [new Map(Object.entries(before)), new Map(Object.entries(after))]
  return [...new Set([...was.keys(), ...is.keys()])]
    .filter((field) => field !== 'items' && field !== 'home')
    .map((field) => ({ field, before: was.get(field), after: is.get(field) }))
    .filter((change) => JSON.stringify(change.before) !== JSON.stringify(change.after))
}

/** What was added, removed, moved and changed. */
export function compareMenus(before: Menu, after: Menu): Change[] {
  const locale = getDefaultLocale(after)
  const [oldParents, newParents] = [parentsIn(before), parentsIn(after)]
  const earlier = pairUp([...oldParents.keys()], [...newParents.keys()], locale)
  const oldPositions = new Map([...oldParents.keys()].map((item, position) => [item, position]))
  const titleOf = (item: Item | undefined): string | undefined => item && getItemName(item, locale)
  const about = (item: Item): { id?: string; title: string } => ({ id: item.id, title: getItemName(item, locale) })

  const stayed = new Set<number>()
  for (const parent of [undefined, ...newParents.keys()]) {
    const oldParent = parent && (earlier.get(parent) ?? parent)
    const positions = ((parent ?? after).items ?? []).flatMap((item) => {
      const twin = earlier.get(item)
      return twin && twin !== before.home && oldParents.get(twin) === oldParent ? (oldPositions.get(twin) ?? []) : []
    })
    for (const position of longestRisingRun(positions)) stayed.add(position)
  }

  const changes: Change[] = []
  const menuFields = changedFields(before, after)
  if (menuFields.length) changes.push({ kind: 'changed', title: 'Menu settings', fields: menuFields })
  for (const [item, parent] of newParents) {
    const twin = earlier.get(item)
    if (!twin) {
      changes.push({ kind: 'added', ...about(item), parent: titleOf(parent) })
      continue
    }
    if (item === after.home ? twin !== before.home : !stayed.has(oldPositions.get(twin) ?? -1)) {
      changes.push({ kind: 'moved', ...about(item), from: titleOf(oldParents.get(twin)), to: titleOf(parent) })
    }
    const fields = changedFields(twin, item)
    if (fields.length) changes.push({ kind: 'changed', ...about(item), fields })
  }
  const kept = new Set(earlier.values())
  for (const [item, parent] of oldParents) {
    if (!kept.has(item)) changes.push({ kind: 'removed', ...about(item), parent: titleOf(parent) })
  }
  return changes
}

function describeField({ field, before, after }: FieldChange): string[] {
  if (isRecord(before) && isRecord(after)) {
    return changedFields(before, after).flatMap((part) => describeField({ ...part, field: `${field} (${part.field})` }))
  }
  const show = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(show).join(', ') || 'an empty list'
    if (!isRecord(value)) return value === undefined ? 'none' : JSON.stringify(value)
    return Object.entries(value)
      .map(([key, part]) => `${key} ${show(part)}`)
      .join(', ')
  }
  return [`${field}: ${show(before)} → ${show(after)}`]
}

/** What happened, as words to follow the item's title. */
export function describeChange(change: Change, fieldNames: Record<string, string> = {}): string {
  const place = (parent: string | undefined): string => parent ?? 'the top level'
  switch (change.kind) {
    case 'added':
      return `to ${place(change.parent)}`
    case 'removed':
      return `from ${place(change.parent)}`
    case 'moved':
      return change.from === change.to
        ? `within ${place(change.to)}`
        : `from ${place(change.from)} to ${place(change.to)}`
    case 'changed':
      return change.fields
        .flatMap((one) => describeField({ ...one, field: fieldNames[one.field] ?? one.field }))
        .join('; ')
  }
}
