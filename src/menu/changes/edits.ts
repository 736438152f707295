// Changes to a menu. Each gives a new menu that shares what it left alone, which makes undo cheap.
import { getDefaultLocale, type Item, type Menu, type Text, TRANSLATED_FIELDS } from '../model.ts'

export interface Position {
  item: Item
  id: string
  parent: Position | undefined
  /** Among its siblings; -1 for home. */
  index: number
  siblings: Item[]
  depth: number
}

export type Positions = Map<string, Position>

const UNPUBLISHED = 'new:'

/** Stands in until the menu is published, when the item gets an id from its title. */
export const createTemporaryId = (): string => UNPUBLISHED + Math.random().toString(36).slice(2)
export const isTemporaryId = (id: string | undefined): boolean => id?.startsWith(UNPUBLISHED) ?? false

/** Every item by id, in reading order. */
export function indexPositions(menu: Menu): Positions {
  const positions: Positions = new Map()
  const add = (item: Item, index: number, siblings: Item[], parent?: Position): void => {
    const position = { item, id: item.id ?? '', parent, index, siblings, depth: (parent?.depth ?? 0) + 1 }
    positions.set(position.id, position)
    if (item.items) for (const [at, child] of item.items.entries()) add(child, at, item.items, position)
  }
  if (menu.home) add(menu.home, -1, [])
  for (const [at, item] of menu.items.entries()) add(item, at, menu.items)
  return positions
}

const isBlank = (value: unknown): boolean =>
  value === undefined || value === '' || (typeof value === 'object' && value !== null && !Object.keys(value).length)

/** A copy with one field set, or removed if it is blank. Every other field stays as it is. */
export function withField<T extends object, K extends keyof T>(holder: T, field: K, value: T[K] | undefined): T {
  const copy = { ...holder, [field]: value }
  if (isBlank(value)) delete copy[field]
  return copy
}

export function withTranslation(
  text: Text | undefined,
  locale: string,
  value: string,
  first: string,
): Text | undefined {
  const translations = withField(typeof text === 'object' ? text : text ? { [first]: text } : {}, locale, value)
  return Object.keys(translations).every((key) => key === first) ? translations[first] : translations
}

function withChildren(menu: Menu, parent: Position | undefined, items: Item[]): Menu {
  return parent ? replaceItem(menu, parent, [withField(parent.item, 'items', items)]) : { ...menu, items }
}

/** Puts any number of items in one's place: none deletes it. */
export function replaceItem(menu: Menu, { parent, index, siblings }: Position, items: Item[]): Menu {
  return index < 0
    ? withField(menu, 'home', items[0])
    : withChildren(menu, parent, siblings.toSpliced(index, 1, ...items))
}

export function insertItem(menu: Menu, parent: Position | undefined, index: number, ...items: Item[]): Menu {
  return withChildren(menu, parent, ((parent?.item ?? menu).items ?? []).toSpliced(index, 0, ...items))
}

/** `index` counts the new parent's children as they are before the move. */
export function moveItem(menu: Menu, moved: Position, parent: Position | undefined, index: number): Menu {
  const without = replaceItem(menu, moved, [])
  const shift = parent === moved.parent && moved.index < index ? 1 : 0
  return insertItem(without, parent && indexPositions(without).get(parent.id), index - shift, moved.item)
}

/** Puts what `change` gives in each item's place, children first. */
export function mapItems(menu: Menu, change: (item: Item) => Item[]): Menu {
  const mapList = (items: Item[]): Item[] =>
    items.flatMap((item) => change(item.items ? withField(item, 'items', mapList(item.items)) : item))
  return withField({ ...menu, items: mapList(menu.items) }, 'home', menu.home && change(menu.home)[0])
}

/** Without a locale's texts and root. An item that was only for that locale is turned off. */
export function withoutLocale(menu: Menu, locale: string): Menu {
  const strip = (text: Text | undefined): Text | undefined => withTranslation(text, locale, '', getDefaultLocale(menu))
  const stripped = mapItems(menu, (item) => {
    const locales = item.locales?.filter((other) => other !== locale)
    const own = TRANSLATED_FIELDS.reduce(
      (rest, field) => withField(rest, field, strip(item[field])),
      withField(item, 'locales', locales),
    )
    const pictured = own.image ? { ...own, image: withField(own.image, 'alt', strip(own.image.alt)) } : own
    return [locales?.length === 0 ? { ...pictured, enabled: false } : pictured]
  })
  const roots = menu.localeRoots && withField(menu.localeRoots, locale, undefined)
  return withField(withField(stripped, 'title', strip(menu.title)), 'localeRoots', roots)
}

export function isWithin(position: Position | undefined, ancestorId: string): boolean {
  return position !== undefined && (position.id === ancestorId || isWithin(position.parent, ancestorId))
}

export const measureHeight = (item: Item): number =>
  (item.items ?? []).reduce((most, child) => Math.max(most, measureHeight(child)), 0) + 1

export const duplicateItem = (item: Item): Item =>
  withField({ ...item, id: createTemporaryId() }, 'items', item.items?.map(duplicateItem))

/** The menu as it is sent: new items leave their ids to the Worker. */
export function removeTemporaryIds(menu: Menu): Menu {
  const clean = (item: Item): Item => {
    const own = isTemporaryId(item.id) ? withField(item, 'id', undefined) : item
    return own.items ? { ...own, items: own.items.map(clean) } : own
  }
  return withField({ ...menu, items: menu.items.map(clean) }, 'home', menu.home && clean(menu.home))
}

/** The item and the field that an error's pointer names. With no id, the field is the menu's own. */
export function resolvePointer(menu: Menu, pointer = ''): { id: string | undefined; field: string } {
  const [, steps = '', field = ''] = /^(\/home|(?:\/items\/\d+)*)\/?(.*)$/.exec(pointer) ?? []
  let item: Item | undefined = steps === '/home' ? menu.home : undefined
  for (const [at] of steps.matchAll(/\d+/g)) item = (item ?? menu).items?.[Number(at)]
  return { id: item?.id, field }
}
