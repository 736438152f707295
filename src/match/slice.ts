import { isPageUrl } from '../menu/links/url.ts'
import type { ItemState, MarkedTree } from './marked-tree.ts'
import { findItemById, type TreeItem } from './tree.ts'
import type { ViewOptions } from './view-options.ts'

/** The items to render, as the `from`, `level`, `depth`, `expand` and `home` parameters choose them. */
export interface Slice {
  /** The item whose children are the first level. */
  parent: TreeItem
  depth: number
  /** If this is false, only the items on the trail show their children. */
  expandsAll: boolean
  showsHome: boolean
  /** If this is true, a group whose children are cut off links to the first page in it. */
  linksGroupsToFirstPage?: boolean
}

/** An item as it is rendered on one page, with its placeholders filled. */
export interface ResolvedItem {
  item: TreeItem
  title: string
  badge: string | undefined
  url: string | undefined
  /** The first level that is rendered is 1. */
  level: number
  /** Whether the item's children are rendered. */
  isBranch: boolean
  state: ItemState | undefined
  ariaCurrent: 'page' | 'true' | undefined
}

/** Finds the item whose children are the requested level. Numbered levels count down the trail from `start`. */
function findLevelParent(marked: MarkedTree, start: TreeItem, level: ViewOptions['level']): TreeItem | undefined {
  const active = marked.match?.item
  if (level === 'children') return active
  if (level === 'siblings') return active?.parent
  if (!level || level === 1) return start
  if (start.parent && !marked.isOnTrail(start)) return undefined
  const parentDepth = start.depth + level - 1
  const parent = marked.trail[parentDepth - 1]
  return parent === marked.tree.home ? undefined : parent
}

/** Returns undefined if the options ask for items that this page and visitor do not have. */
export function selectSlice(
  marked: MarkedTree,
  options: ViewOptions,
  maxDepth = Number.POSITIVE_INFINITY,
): Slice | undefined {
  const { root, home, height } = marked.tree
  const start = options.from === undefined ? root : findItemById(marked.tree, options.from)
  const parent = start && findLevelParent(marked, start, options.level)
  if (!parent) return undefined
  // An item that is not rendered hides its subtree, unless `from` asks for that subtree by name.
  for (let item = parent; item !== start && item !== home && item.parent; item = item.parent) {
    if (!marked.isRendered(item)) return undefined
  }
  return {
    // Home starts every breadcrumb, so the rest of the top level counts as its children.
    parent: parent === home ? root : parent,
    depth: Math.min(options.depth ?? height, maxDepth, height),
    expandsAll: options.expand !== 'trail',
    showsHome: parent === root && options.home !== 'hide',
  }
}

export const isInSlice = (item: TreeItem, marked: MarkedTree, slice: Slice): boolean =>
  marked.isRendered(item) && (slice.showsHome || item !== marked.tree.home)

/** Returns the children to render. Separators at the start, at the end or after another separator are left out. */
export function getRenderedChildren(parent: TreeItem, marked: MarkedTree, slice: Slice): TreeItem[] {
  const children: TreeItem[] = []
  let pendingSeparator: TreeItem | undefined
  for (const item of parent.items) {
    if (!isInSlice(item, marked, slice)) continue
    if (item.source.separator) {
      pendingSeparator ??= item
      continue
    }
    if (pendingSeparator && children.length) children.push(pendingSeparator)
    children.push(item)
    pendingSeparator = undefined
  }
  return children
}

/** Returns an item's own link, or for a group the first link to a page among its rendered descendants. */
function findFirstUrl(item: TreeItem, marked: MarkedTree): string | undefined {
  if (!item.isGroup) return marked.getUrl(item)
  for (const child of item.items) {
    if (!marked.isRendered(child)) continue
    const url = findFirstUrl(child, marked)
    if (url && isPageUrl(url)) return url
  }
  return undefined
}

/** Only the deepest rendered item of the trail has `aria-current`, so that a screen reader announces one item. */
function getAriaCurrent(
  item: TreeItem,
  state: ItemState | undefined,
  isBranch: boolean,
  marked: MarkedTree,
): ResolvedItem['ariaCurrent'] {
  if (!state) return undefined
  const childOnTrail = marked.trail[item.depth]
  if (isBranch && childOnTrail && marked.isRendered(childOnTrail)) return undefined
  return state === 'current' ? 'page' : 'true'
}

export function resolveItem(item: TreeItem, marked: MarkedTree, slice: Slice): ResolvedItem {
  const level = item.depth - slice.parent.depth
  const state = marked.getState(item)
  const isExpanded = slice.expandsAll || state !== undefined
  const isBranch = level < slice.depth && isExpanded && marked.hasRenderedChildren(item)
  return {
    item,
    title: marked.getTitle(item),
    badge: marked.getBadge(item),
    url: slice.linksGroupsToFirstPage ? findFirstUrl(item, marked) : marked.getUrl(item),
    level,
    isBranch,
    state,
    ariaCurrent: getAriaCurrent(item, state, isBranch, marked),
  }
}

/** Resolves an item outside any list, as breadcrumbs and pagers render it. */
export const resolveStandaloneItem = (item: TreeItem, marked: MarkedTree): ResolvedItem => ({
  item,
  title: marked.getTitle(item),
  badge: marked.getBadge(item),
  url: marked.getUrl(item),
  level: 1,
  isBranch: false,
  state: undefined,
  ariaCurrent: undefined,
})
