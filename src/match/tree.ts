import { findBlockingRule, isInLocale, isShownAt, type Visitor } from '../menu/access/visitor.ts'
import { applyLocaleRoot } from '../menu/links/roots.ts'
import { isPageUrl, isSafeUrl, normalizeForComparison } from '../menu/links/url.ts'
import { appendToList } from '../menu/lists.ts'
import { getDirection, getFallbackOrder, isSameLanguage, isWithinLocale, translate } from '../menu/locale.ts'
import { collectLocales, type MenuInfo } from '../menu/menu-info.ts'
import type { Item } from '../menu/model.ts'
import { findPlaceholders, isClaim, PAGE_PLACEHOLDER, PLACEHOLDER } from '../menu/placeholders.ts'
import { indexLinks, type Links } from './link-index.ts'
import { canFill, getParameterNames, type Pattern, type PatternValues, parsePattern, REST } from './pattern.ts'

/** An item as one visitor sees it in one locale. Never changed once its tree is built. */
export interface TreeItem {
  source: Item
  /** Its place in reading order. Its descendants follow it, up to `end`. */
  index: number
  end: number
  /** 1 on the top level. */
  depth: number
  parent: TreeItem | undefined
  items: TreeItem[]
  title: string
  /** The title's locale, where it fell back to another language. */
  foreignLocale: string | undefined
  badge: string | undefined
  url: string | undefined
  pattern: Pattern | undefined
  /** Its link holds `{page}`. */
  takesPage: boolean
  /** Its title may come to nothing, and it has no picture to stand for it. */
  needsValue: boolean
  /** Kept out of menus on every page. */
  isHidden: boolean
  /** Has no link, so it is drawn only for the sake of its children. */
  isGroup: boolean
  /** Drawn whatever the page. */
  isAlwaysRendered: boolean
}

export interface Tree {
  info: MenuInfo
  locale: string
  /** The menu's locales, less those that only trimmed items have. The default comes first. */
  locales: string[]
  dir: 'ltr' | 'rtl'
  /** The order in which translations are tried. */
  order: string[]
  /** Holds the top level, home first. */
  root: TreeItem
  home: TreeItem | undefined
  /** The root and then every item, by `index`. */
  allItems: TreeItem[]
  height: number
  byId: Map<string | undefined, TreeItem>
  links: Links<TreeItem>
  /** The items whose link takes a value, and those whose title or badge does, by that value's name. */
  byParameter: Map<string, TreeItem[]>
  byText: Map<string, TreeItem[]>
  byCarried: Map<string, TreeItem[]>
  pageTakers: TreeItem[]
  /** The names in `byText` that are claims. */
  claims: string[]
}

/** Whom and what a tree is for. */
export interface TreeScope {
  locale: string
  visitor: Visitor
  time: number
  /** Keep the items of other locales too, as a sitemap needs. */
  includeAllLocales?: boolean
}

export const NO_VALUES: PatternValues = new Map()
const NO_ITEMS: TreeItem[] = []

const isUntitled = (item: Item, title: string): boolean => !title && !item.image && !item.separator

/** An item's link in one locale, under that locale's root. */
export function localizeUrl(item: Item, facts: MenuInfo, order: readonly string[]): string | undefined {
  const url = translate(item.url, order)
  if (!url || !isSafeUrl(url)) return undefined
  return item.localeRoot === false ? url : applyLocaleRoot(url, facts.site, order)
}

function foreignLocaleOf({ title }: Item, order: readonly string[]): string | undefined {
  const used = typeof title === 'object' ? order.find((locale) => title[locale]) : undefined
  return used && !isSameLanguage(used, order[0] ?? '') ? used : undefined
}

const isContent = (item: TreeItem): boolean => !item.source.separator

function localesAmong(items: Item[], { menu, locales }: MenuInfo): string[] {
  const seen = new Set([...locales.slice(0, 1), ...Object.keys(menu.localeRoots ?? {})])
  collectLocales({ title: menu.title }, seen)
  for (const item of items) {
    if (seen.size === locales.length) break
    collectLocales(item, seen)
    for (const wider of item.locales ?? [])
      for (const locale of locales) if (isWithinLocale(locale, wider)) seen.add(locale)
  }
  return locales.filter((locale) => seen.has(locale))
}

/** Trims and localises a menu, and indexes what is left. */
export function buildTree(
  facts: MenuInfo,
  { locale, visitor, time, includeAllLocales: hasEveryLocale }: TreeScope,
): Tree {
  const { menu } = facts
  const order = getFallbackOrder(locale, facts.locales)
  const all: TreeItem[] = []
  const inOtherLocales: Item[] = []

  const create = (source: Item, parent: TreeItem | undefined): TreeItem => {
    const title = translate(source.title, order) ?? translate(source.image?.alt, order) ?? ''
    const url = source.separator ? undefined : localizeUrl(source, facts, order)
    const item: TreeItem = {
      source,
      index: all.length,
      end: all.length + 1,
      depth: parent ? parent.depth + 1 : 0,
      parent,
      items: source.items ? [] : NO_ITEMS,
      title,
      foreignLocale: foreignLocaleOf(source, order),
      badge: source.badge && translate(source.badge, order),
      url,
      pattern: url && isPageUrl(url) ? parsePattern(url) : undefined,
      takesPage: url?.includes(PAGE_PLACEHOLDER) ?? false,
      needsValue: title[0] === '{' && !source.icon && !source.image && !title.replace(PLACEHOLDER, '$2').trim(),
      isHidden: isUntitled(source, title) || (source.hiddenIn?.includes('menu') ?? false),
      isGroup: !url && (source.items?.length ?? 0) > 0,
      isAlwaysRendered: false,
    }
    all.push(item)
    return item
  }

  const add = (source: Item, parent: TreeItem): void => {
    if (findBlockingRule(source, visitor) || !isShownAt(source, time)) return
    if (!hasEveryLocale && !isInLocale(source, locale)) {
      inOtherLocales.push(source)
      return
    }
    const item = create(source, parent)
    const liftsChildren = isUntitled(source, item.title) && !source.hiddenIn?.includes('menu')
    if (source.items && !liftsChildren) for (const child of source.items) add(child, item)
    if (item.isGroup && !item.items.some(isContent)) all.length = item.index
    else {
      item.end = all.length
      item.isAlwaysRendered =
        !item.isHidden &&
        !source.onlyInTrail &&
        !item.needsValue &&
        (!item.pattern || canFill(item.pattern, NO_VALUES)) &&
        (!item.isGroup || item.items.some((child) => child.isAlwaysRendered && isContent(child)))
      parent.items.push(item)
    }
    if (source.items && liftsChildren) for (const child of source.items) add(child, parent)
  }

  const root = create({ items: menu.items }, undefined)
  if (menu.home) add(menu.home, root)
  const home = root.items[0]
  for (const item of menu.items) add(item, root)
  root.end = all.length

  const tree: Tree = {
    info: facts,
    locale,
    locales:
      facts.locales.length > 1
        ? localesAmong([...all.map(({ source }) => source), ...inOtherLocales], facts)
        : facts.locales,
    dir: getDirection(locale),
    order,
    root,
    home,
    allItems: all,
    height: 0,
    byId: new Map(),
    links: indexLinks(all, facts.site, ({ source }, other) => localizeUrl(source, facts, [other, ...order])),
    byParameter: new Map(),
    byText: new Map(),
    byCarried: new Map(),
    pageTakers: [],
    claims: [],
  }
  for (const item of all) indexItem(tree, item)
  tree.claims = [...tree.byText.keys()].filter(isClaim)
  return tree
}

function indexItem(tree: Tree, item: TreeItem): void {
  if (item.depth > tree.height) tree.height = item.depth
  if (item.source.id !== undefined && isContent(item)) tree.byId.set(item.source.id, item)
  if (item.pattern)
    for (const name of getParameterNames(item.pattern)) if (name !== REST) appendToList(tree.byParameter, name, item)
  if (item.badge || item.title.includes('{'))
    for (const name of findPlaceholders(`${item.title} ${item.badge}`)) appendToList(tree.byText, name, item)
  if (item.takesPage) tree.pageTakers.push(item)
  if (item.source.carry)
    for (const name of item.source.carry) appendToList(tree.byCarried, normalizeForComparison(name), item)
}
