import { findItemsWithDerivedIds } from './ids.ts'
import { MAX_DOCUMENT_BYTES } from './limits.ts'
import type { Item, Menu } from './model.ts'
import { isRecord } from './record.ts'
import { itemFields, menuFields } from './schema/schema.ts'

const ITEM_ORDER = [...Object.keys(itemFields), 'items'] as (keyof Item)[]
const MENU_ORDER = [...Object.keys(menuFields), 'home', 'items'] as (keyof Menu)[]

function inOrder<T>(source: T, order: (keyof T)[]): T {
  const copy: Partial<T> = {}
  for (const key of order) if (source[key] !== undefined) copy[key] = source[key]
  return copy as T
}

/** A copy with its fields in the schema's order, so that equal menus are equal as text. */
export function sortFields(menu: Menu, omitsId: (item: Item) => boolean = () => false): Menu {
  const copy = (item: Item): Item =>
    inOrder({ ...item, id: omitsId(item) ? undefined : item.id, items: item.items?.map(copy) }, ITEM_ORDER)
  return inOrder({ ...menu, home: menu.home && copy(menu.home), items: menu.items.map(copy) }, MENU_ORDER)
}

export const isSameMenu = (one: Menu, other: Menu): boolean =>
  JSON.stringify(sortFields(one)) === JSON.stringify(sortFields(other))

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`
  if (!isRecord(value)) return JSON.stringify(value)
  const fields = Object.entries(value).map(([key, field]) => `${JSON.stringify(key)}: ${oneLine(field)}`)
  return fields.length ? `{ ${fields.join(', ')} }` : '{}'
}

function layOut(value: unknown, indent: string, key = ''): string {
  const inner = `${indent}  `
  const isItemList = key === 'items' && Array.isArray(value) && value.length > 0
  if (isItemList) return `[\n${value.map((item) => inner + layOut(item, inner)).join(',\n')}\n${indent}]`
  if (!isRecord(value)) return oneLine(value)
  if (!Array.isArray(value.items)) {
    const line = oneLine(value)
    if (indent.length + key.length + line.length <= 112) return line
  }
  const fields = Object.entries(value).map(
    ([name, field]) => `${inner}${JSON.stringify(name)}: ${layOut(field, inner, name)}`,
  )
  return `{\n${fields.join(',\n')}\n${indent}}`
}

/** A menu as a file for people: one line for a short item, and no id that importing would give back. */
export function formatDocument(menu: Menu): string {
  const derived = findItemsWithDerivedIds(menu)
  const ordered = sortFields(menu, (item) => derived.has(item))
  const text = `${layOut(ordered, '')}\n`
  // Indentation must not make a menu too large to import again.
  return new TextEncoder().encode(text).length > MAX_DOCUMENT_BYTES ? JSON.stringify(ordered) : text
}
