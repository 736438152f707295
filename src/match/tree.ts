import { findBlockingRule, isInLocale, isShownAt, type Visitor } from '../menu/access/visitor.ts'
import { isIncluded } from '../menu/includes/marker.ts'
import { applyLocaleRoot } from '../menu/links/roots.ts'
import { isPageUrl, isSafeUrl, normalizeForComparison } from '../menu/links/url.ts'
import { appendToList } from '../menu/lists.ts'
import {
  type FallbackOrder,
  findBestLocale,
  getDirection,
  isSameLanguage,
  listWiderLocales,
  translate,
} from '../menu/locale.ts'
import { collectLocales, type MenuInfo } from '../menu/menu-info.ts'
import type { Item } from '../menu/model.ts'
import { findPlaceholders, isClaim, PAGE_PLACEHOLDER, PLACEHOLDER } from '../menu/placeholders.ts'
import { indexLinks, type LinkIndexes } from './link-index.ts'
import { canFill, getParameterNames, type Pattern, type PatternValues, parsePattern, WILDCARD } from './pattern.ts'

/** An item as one visitor sees it in one locale. It is never changed once its tree is built. */
export interface TreeItem {
  source: Item
  /** Whether the item comes from an included menu, and so is not one of the site's own. */
  isIncluded: boolean
  /** The item's position in `Tree.allItems`. */
  index: number
  /** The position after the item's last descendant. Its descendants are all those between `index` and this. */
  endIndex: number
  /** The top level is 1, and the root is 0. */
  depth: number
  parent: TreeItem | undefined
  items: TreeItem[]
  title: string
  /** The title's locale, if the title fell back to another language. */
  foreignLocale: string | undefined
  badge: string | undefined
  url: string | undefined
  pattern: Pattern | undefined
  /** Whether the link has `{page}` in it. */
  hasPagePlaceholder: boolean
  /** The normalized names in the item's `carry`. */
  carriedNames: ReadonlySet<string> | undefined
  /** Whether the item has nothing to show until a placeholder in its title gets a value. */
  needsValue: boolean
  /** Whether the item is left out of menus on every page. It can still be the active item. */
  isHidden: boolean
  /** Whether the item has children but no link, and so is rendered only if one of them is. */
  isGroup: boolean
  /** Whether the item is rendered on every page. */
  isAlwaysRendered: boolean
}

/** The items of a menu that one kind of visitor may see, in one locale, with the indexes that requests need. */
export interface Tree {
  info: MenuInfo
  locale: string
  /** The menu's locales, without those that only items hidden from the visitor have. The default comes first. */
  locales: string[]
  dir: 'ltr' | 'rtl'
  /** The order in which the locales of a translated text are tried. */
  fallbackOrder: FallbackOrder
  /** The parent of the top level, which starts with home. It is never rendered. */
  root: TreeItem
  home: TreeItem | undefined
  /** The root and then every item, in reading order. */
  allItems: TreeItem[]
  /** The depth of the deepest item. */
  height: number
  /** Few requests name an item, so `findItemById` builds this on first use. */
  byId: Map<string | undefined, TreeItem> | undefined
  links: LinkIndexes<TreeItem>
  /** The items that have `:name` in their link, by that name. In these four, an item is listed once for each use. */
  byPatternParameter: Map<string, TreeItem[]>
  /** The items that have `{name}` in their title or badge, by that name. */
  byTextPlaceholder: Map<string, TreeItem[]>
  /** The items that have `carry`, by each query parameter that it names. */
  byCarriedParameter: Map<string, TreeItem[]>
  itemsWithPagePlaceholder: TreeItem[]
  /** The names in `byTextPlaceholder` that are claims, such as `visitor.name`. */
  claimPlaceholders: string[]
}

/** The visitor, locale and time that a tree is built for. */
export interface TreeScope {
  locale: string
  visitor: Visitor
  time: number
  /** Keeps the items that exist only in other locales too, as a sitemap needs. */
  includeAllLocales?: boolean
}

export const NO_VALUES: PatternValues = new Map()
const NO_ITEMS: TreeItem[] = []

/** Returns an item's link in the first locale of `fallbackOrder` that has one, under the locale root. */
export function localizeUrl(item: Item, info: MenuInfo, fallbackOrder: FallbackOrder): string | undefined {
  const url = translate(item.url, fallbackOrder)
  if (!url || !isSafeUrl(url)) return undefined
  return item.localeRoot === false ? url : applyLocaleRoot(url, info.site, fallbackOrder)
}

function findForeignLocale({ title }: Item, fallbackOrder: FallbackOrder): string | undefined {
  if (typeof title !== 'object') return undefined
  const titleLocale = findBestLocale(title, fallbackOrder)
  return titleLocale && !isSameLanguage(titleLocale, fallbackOrder.locale) ? titleLocale : undefined
}

const isUntitled = (item: Item, title: string): boolean => !title && !item.image && !item.separator

const isNotSeparator = (item: TreeItem): boolean => !item.source.separator

function isBlankWithoutValues(item: Item, title: string): boolean {
  if (title[0] !== '{' || item.icon || item.image) return false
  const titleWithFallbacks = title.replace(PLACEHOLDER, '$2')
  return titleWithFallbacks.trim() === ''
}

/** The item's children must have their own `isAlwaysRendered` set already. */
function isRenderedOnEveryPage(item: TreeItem): boolean {
  if (item.isHidden || item.source.onlyInTrail || item.needsValue) return false
  if (item.pattern && !canFill(item.pattern, NO_VALUES)) return false
  return !item.isGroup || item.items.some((child) => child.isAlwaysRendered && isNotSeparator(child))
}

/** Lists the locales that the visitor's items use, so that the list of languages reveals nothing about hidden items. */
function findUsedLocales({ menu, locales }: MenuInfo, treeItems: TreeItem[], itemsOfOtherLocales: Item[]): string[] {
  if (locales.length <= 1) return locales
  const used = new Set([...locales.slice(0, 1), ...Object.keys(menu.localeRoots ?? {})])
  collectLocales({ title: menu.title }, used)
  const restrictingLocales = new Set<string>()
  for (const item of [...treeItems.map(({ source }) => source), ...itemsOfOtherLocales]) {
    if (used.size === locales.length) break
    if (isIncluded(item)) continue
    collectLocales(item, used)
    for (const locale of item.locales ?? []) restrictingLocales.add(locale)
  }
  return locales.filter(
    (locale) => used.has(locale) || listWiderLocales(locale).some((wider) => restrictingLocales.has(wider)),
  )
}

function indexItem(tree: Tree, item: TreeItem): void {
  if (item.depth > tree.height) tree.height = item.depth
  if (item.pattern) {
    for (const name of getParameterNames(item.pattern)) {
      if (name !== WILDCARD) appendToList(tree.byPatternParameter, name, item)
    }
  }
  if (item.badge || item.title.includes('{')) {
    for (const name of findPlaceholders(`${item.title} ${item.badge}`)) appendToList(tree.byTextPlaceholder, name, item)
  }
  if (item.hasPagePlaceholder) {
    for (const _ of item.url?.split(PAGE_PLACEHOLDER).slice(1) ?? []) tree.itemsWithPagePlaceholder.push(item)
  }
  if (item.carriedNames) {
    for (const name of item.carriedNames) appendToList(tree.byCarriedParameter, name, item)
  }
}

/** Removes the items that the visitor may not see, translates the rest, and indexes them. */
export function buildTree(info: MenuInfo, { locale, visitor, time, includeAllLocales }: TreeScope): Tree {
  const { menu } = info
  const fallbackOrder = info.getFallbackOrder(locale)
  const allItems: TreeItem[] = []
  const itemsOfOtherLocales: Item[] = []

  const createItem = (source: Item, parent: TreeItem | undefined): TreeItem => {
    const title = translate(source.title, fallbackOrder) ?? translate(source.image?.alt, fallbackOrder) ?? ''
    const url = source.separator ? undefined : localizeUrl(source, info, fallbackOrder)
    const item: TreeItem = {
      source,
      isIncluded: isIncluded(source),
      index: allItems.length,
      endIndex: allItems.length + 1,
      depth: parent ? parent.depth + 1 : 0,
      parent,
      items: source.items ? [] : NO_ITEMS,
      title,
      foreignLocale: findForeignLocale(source, fallbackOrder),
      badge: source.badge && translate(source.badge, fallbackOrder),
      url,
      pattern: url && isPageUrl(url) ? parsePattern(url) : undefined,
      hasPagePlaceholder: url?.includes(PAGE_PLACEHOLDER) ?? false,
      carriedNames: source.carry && new Set(source.carry.map(normalizeForComparison)),
      needsValue: isBlankWithoutValues(source, title),
      isHidden: isUntitled(source, title) || (source.hiddenIn?.includes('menu') ?? false),
      isGroup: !url && (source.items?.length ?? 0) > 0,
      isAlwaysRendered: false,
    }
    allItems.push(item)
    return item
  }

  const addItem = (source: Item, parent: TreeItem): void => {
    if (findBlockingRule(source, visitor) || !isShownAt(source, time)) return
    if (!includeAllLocales && !isInLocale(source, locale)) {
      itemsOfOtherLocales.push(source)
      return
    }
    const item = createItem(source, parent)
    // An untitled item cannot be rendered, so its children move up a level, unless it is hidden on purpose.
    const promotesChildren = isUntitled(source, item.title) && !source.hiddenIn?.includes('menu')
    if (source.items && !promotesChildren) {
      for (const child of source.items) addItem(child, item)
    }
    const isEmptyGroup = item.isGroup && !item.items.some(isNotSeparator)
    if (isEmptyGroup) {
      // The group and its separators are the last items that were added, so this removes them.
      allItems.length = item.index
    } else {
      item.endIndex = allItems.length
      item.isAlwaysRendered = isRenderedOnEveryPage(item)
      parent.items.push(item)
    }
    if (source.items && promotesChildren) {
      for (const child of source.items) addItem(child, parent)
    }
  }

  const root = createItem({ items: menu.items }, undefined)
  if (menu.home) addItem(menu.home, root)
  // This is undefined if the menu has no home, or the visitor may not see it.
  const home = root.items[0]
  for (const item of menu.items) addItem(item, root)
  root.endIndex = allItems.length

  const translateUrl = ({ source }: TreeItem, otherLocale: string): string | undefined =>
    localizeUrl(source, info, info.getFallbackOrder(otherLocale))
  const tree: Tree = {
    info,
    locale,
    locales: findUsedLocales(info, allItems, itemsOfOtherLocales),
    dir: getDirection(locale),
    fallbackOrder,
    root,
    home,
    allItems,
    height: 0,
    byId: undefined,
    links: indexLinks(allItems, info.site, translateUrl),
    byPatternParameter: new Map(),
    byTextPlaceholder: new Map(),
    byCarriedParameter: new Map(),
    itemsWithPagePlaceholder: [],
    claimPlaceholders: [],
  }
  for (const item of allItems) indexItem(tree, item)
  tree.claimPlaceholders = [...tree.byTextPlaceholder.keys()].filter(isClaim)
  return tree
}

export function findItemById(tree: Tree, id: string): TreeItem | undefined {
  tree.byId ??= new Map(tree.allItems.filter(isNotSeparator).map((item) => [item.source.id, item]))
  return tree.byId.get(id)
}
