// Writes a menu as a JSON document.
import { findItemsWithDerivedIds } from './ids.ts'
import { MAX_DOCUMENT_BYTES } from './limits.ts'
import type { Item, Menu } from './model.ts'
import { isRecord } from './record.ts'
import { itemFields, menuFields } from './schema/schema.ts'

const ITEM_FIELD_ORDER = [...Object.keys(itemFields), 'items'] as (keyof Item)[]
const MENU_FIELD_ORDER = [...Object.keys(menuFields), 'home', 'items'] as (keyof Menu)[]

/** An object whose indentation, key and value are longer than this is split over several lines. */
const MAX_INLINE_LENGTH = 112

function pickFields<T>(source: T, fields: (keyof T)[]): T {
  const copy: Partial<T> = {}
  for (const field of fields) {
    if (source[field] !== undefined) copy[field] = source[field]
  }
  return copy as T
}

/** Returns a copy with its fields in the schema's order, so that equal menus are equal as text. */
export function sortFields(menu: Menu, shouldOmitId: (item: Item) => boolean = () => false): Menu {
  const sortItem = (item: Item): Item => {
    const id = shouldOmitId(item) ? undefined : item.id
    return pickFields({ ...item, id, items: item.items?.map(sortItem) }, ITEM_FIELD_ORDER)
  }
  const home = menu.home && sortItem(menu.home)
  return pickFields({ ...menu, home, items: menu.items.map(sortItem) }, MENU_FIELD_ORDER)
}

export const isSameMenu = (one: Menu, other: Menu): boolean =>
  JSON.stringify(sortFields(one)) === JSON.stringify(sortFields(other))

function formatInline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(formatInline).join(', ')}]`
  if (!isRecord(value)) return JSON.stringify(value)
  const fields = Object.entries(value).map(([key, field]) => `${JSON.stringify(key)}: ${formatInline(field)}`)
  return fields.length ? `{ ${fields.join(', ')} }` : '{}'
}

function formatIndented(value: unknown, indent: string, key = ''): string {
  const innerIndent = `${indent}  `
  const isItemList = key === 'items' && Array.isArray(value) && value.length > 0
  if (isItemList) {
    const items = value.map((item) => innerIndent + formatIndented(item, innerIndent))
    return `[\n${items.join(',\n')}\n${indent}]`
  }
  if (!isRecord(value)) return formatInline(value)
  if (!Array.isArray(value.items)) {
    const line = formatInline(value)
    if (indent.length + key.length + line.length <= MAX_INLINE_LENGTH) return line
  }
  const fields = Object.entries(value).map(
    ([name, field]) => `${innerIndent}${JSON.stringify(name)}: ${formatIndented(field, innerIndent, name)}`,
  )
  return `{\n${fields.join(',\n')}\n${indent}}`
}

/**
 * Formats a menu as JSON for people to edit. A short item takes one line, and an id is left out if importing the
 * document would derive the same one.
 *
 * @example
 * formatDocument({ items: [{ id: 'docs', title: 'Docs', url: '/docs' }] })
 * // {
 * //   "items": [
 * //     { "title": "Docs", "url": "/docs" }
 * //   ]
 * // }
 */
export function formatDocument(menu: Menu): string {
  const itemsWithDerivedIds = findItemsWithDerivedIds(menu)
  const sorted = sortFields(menu, (item) => itemsWithDerivedIds.has(item))
  const text = `${formatIndented(sorted, '')}\n`
  // Indentation must not make a menu too large to import again.
  const isTooLarge = new TextEncoder().encode(text).length > MAX_DOCUMENT_BYTES
  return isTooLarge ? JSON.stringify(sorted) : text
}
