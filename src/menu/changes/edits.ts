// Immutable edits to a menu. Each returns a new menu that shares its unchanged items with the old, so undo is cheap.
import { getDefaultLocale, type Item, type Menu, type Text, TRANSLATED_FIELDS } from '../model.ts'

/** An item, and where it is in its menu. */
export interface Position {
  item: Item
  id: string
  parent: Position | undefined
  /** The item's index in `siblings`, or -1 for home. */
  index: number
  siblings: Item[]
  depth: number
}

export type Positions = Map<string, Position>

const HOME_INDEX = -1
const TEMPORARY_ID_PREFIX = 'new:'

/** Creates an id for a new item. It lasts until the menu is published, when the item gets an id from its title. */
export const createTemporaryId = (): string => TEMPORARY_ID_PREFIX + Math.random().toString(36).slice(2)
export const isTemporaryId = (id: string | undefined): boolean => id?.startsWith(TEMPORARY_ID_PREFIX) ?? false

/** Returns the position of every item by id, in reading order. */
export function indexPositions(menu: Menu): Positions {
  const positions: Positions = new Map()
  const addItem = (item: Item, index: number, siblings: Item[], parent?: Position): void => {
    const position = { item, id: item.id ?? '', parent, index, siblings, depth: (parent?.depth ?? 0) + 1 }
    positions.set(position.id, position)
    if (!item.items) return
    for (const [childIndex, child] of item.items.entries()) addItem(child, childIndex, item.items, position)
  }
  if (menu.home) addItem(menu.home, HOME_INDEX, [])
  for (const [index, item] of menu.items.entries()) addItem(item, index, menu.items)
  return positions
}

function isEmpty(value: unknown): boolean {
  if (value === undefined || value === '') return true
  return typeof value === 'object' && value !== null && Object.keys(value).length === 0
}

/** Returns a copy with one field set. An undefined value, or an empty string, array or object, removes the field. */
export function withField<T extends object, K extends keyof T>(source: T, field: K, value: T[K] | undefined): T {
  const copy = { ...source, [field]: value }
  if (isEmpty(value)) delete copy[field]
  return copy
}

function toTranslations(text: Text | undefined, defaultLocale: string): Record<string, string> {
  if (typeof text === 'object') return text
  return text ? { [defaultLocale]: text } : {}
}

/** Sets one translation, or removes it if `value` is empty. A text in only the default locale becomes a string. */
export function withTranslation(
  text: Text | undefined,
  locale: string,
  value: string,
  defaultLocale: string,
): Text | undefined {
  const translations = withField(toTranslations(text, defaultLocale), locale, value)
  const hasOtherLocales = Object.keys(translations).some((key) => key !== defaultLocale)
  return hasOtherLocales ? translations : translations[defaultLocale]
}

function withChildren(menu: Menu, parent: Position | undefined, items: Item[]): Menu {
  return parent ? replaceItem(menu, parent, [withField(parent.item, 'items', items)]) : { ...menu, items }
}

/** Replaces an item with any number of items. An empty list deletes it. */
export function replaceItem(menu: Menu, { parent, index, siblings }: Position, items: Item[]): Menu {
  if (index === HOME_INDEX) return withField(menu, 'home', items[0])
  return withChildren(menu, parent, siblings.toSpliced(index, 1, ...items))
}

export function insertItem(menu: Menu, parent: Position | undefined, index: number, ...items: Item[]): Menu {
  const children = (parent?.item ?? menu).items ?? []
  return withChildren(menu, parent, children.toSpliced(index, 0, ...items))
}

/** Replaces each item with the items that `transform` returns for it. Children are transformed before their parent. */
export function mapItems(menu: Menu, transform: (item: Item) => Item[]): Menu {
  const mapList = (items: Item[]): Item[] =>
    items.flatMap((item) => transform(item.items ? withField(item, 'items', mapList(item.items)) : item))
  const items = mapList(menu.items)
  const home = menu.home && transform(menu.home)[0]
  return withField({ ...menu, items }, 'home', home)
}

/** Removes a locale's translations and root. An item that existed only in that locale is disabled. */
export function withoutLocale(menu: Menu, locale: string): Menu {
  const removeTranslation = (text: Text | undefined): Text | undefined =>
    withTranslation(text, locale, '', getDefaultLocale(menu))

  const removeFromItem = (item: Item): Item => {
    const locales = item.locales?.filter((other) => other !== locale)
    let copy = withField(item, 'locales', locales)
    for (const field of TRANSLATED_FIELDS) copy = withField(copy, field, removeTranslation(item[field]))
    if (item.image) copy.image = withField(item.image, 'alt', removeTranslation(item.image.alt))
    if (locales?.length === 0) copy.enabled = false
    return copy
  }

  let result = mapItems(menu, (item) => [removeFromItem(item)])
  result = withField(result, 'title', removeTranslation(menu.title))
  const localeRoots = menu.localeRoots && withField(menu.localeRoots, locale, undefined)
  return withField(result, 'localeRoots', localeRoots)
}

/** Whether a position is that of the item `ancestorId`, or of one of its descendants. */
export function isWithin(position: Position | undefined, ancestorId: string): boolean {
  if (!position) return false
  return position.id === ancestorId || isWithin(position.parent, ancestorId)
}

/** Counts the levels of an item and its descendants. An item without children has one. */
export function measureHeight(item: Item): number {
  let childHeight = 0
  for (const child of item.items ?? []) childHeight = Math.max(childHeight, measureHeight(child))
  return childHeight + 1
}

/** Copies an item and its descendants, and gives each copy a temporary id. */
export const duplicateItem = (item: Item): Item =>
  withField({ ...item, id: createTemporaryId() }, 'items', item.items?.map(duplicateItem))

/** Prepares a menu for publishing. New items lose their temporary ids, so that the Worker derives real ones. */
export function removeTemporaryIds(menu: Menu): Menu {
  const removeFromItem = (item: Item): Item => {
    const cleaned = isTemporaryId(item.id) ? withField(item, 'id', undefined) : item
    return cleaned.items ? { ...cleaned, items: cleaned.items.map(removeFromItem) } : cleaned
  }
  const items = menu.items.map(removeFromItem)
  const home = menu.home && removeFromItem(menu.home)
  return withField({ ...menu, items }, 'home', home)
}

/** Finds the item and field that a JSON Pointer such as `/items/2/url` names. Without an id, it is a menu's field. */
export function resolvePointer(menu: Menu, pointer = ''): { id: string | undefined; field: string } {
  const [, itemPointer = '', field = ''] = /^(\/home|(?:\/items\/\d+)*)\/?(.*)$/.exec(pointer) ?? []
  let item: Item | undefined = itemPointer === '/home' ? menu.home : undefined
  for (const [index] of itemPointer.matchAll(/\d+/g)) item = (item ?? menu).items?.[Number(index)]
  return { id: item?.id, field }
}
