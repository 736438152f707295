import { getDefaultLocale, getItemName, type Item, type Menu } from '../model.ts'
import { isRecord } from '../record.ts'
import { matchItems } from './match-items.ts'
import { findMovedItems, indexParents } from './moves.ts'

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
 * Lists the items that were added, removed, moved and changed. Items are recognized by their ids, links, titles,
 * children and places together.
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
  const oldItems = new Map([...matchItems(before, after)].map(([item, match]) => [item, match.item]))
  const movedItems = findMovedItems(before, after, oldItems)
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
    if (movedItems.has(item)) {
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

export function describeValue(value: unknown): string {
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
