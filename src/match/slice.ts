import { isPageUrl } from '../menu/links/url.ts'
import type { ItemState, MarkedTree } from './marked-tree.ts'
import type { TreeItem } from './tree.ts'
import type { ViewOptions } from './view-options.ts'

/** The part of a tree that is drawn. */
export interface Slice {
  /** The item whose children are the first level. */
  parent: TreeItem
  depth: number
  expandsAll: boolean
  showsHome: boolean
  /** A group whose children are cut off takes the link of its first page. */
  leadsIntoGroups?: boolean
}

/** An item as it is drawn on one page. */
export interface ResolvedItem {
  item: TreeItem
  title: string
  badge: string | undefined
  url: string | undefined
  /** 1 on the first level drawn. */
  level: number
  /** Whether its children are drawn. */
  isBranch: boolean
  state: ItemState | undefined
  ariaCurrent: 'page' | 'true' | undefined
}

function levelParent(marked: MarkedTree, start: TreeItem, level: ViewOptions['level']): TreeItem | undefined {
  const active = marked.match?.item
  if (level === 'children') return active
  if (level === 'siblings') return active?.parent
  if (!level || level === 1) return start
  const parent = start.parent && !marked.isOnTrail(start) ? undefined : marked.trail[start.depth + level - 2]
  return parent === marked.tree.home ? undefined : parent
}

/** Nothing when the options name a part that this page and visitor do not have. */
export function selectSlice(
  marked: MarkedTree,
  options: ViewOptions,
  maxDepth = Number.POSITIVE_INFINITY,
): Slice | undefined {
  const { root, home, byId, height } = marked.tree
  const start = options.from === undefined ? root : byId.get(options.from)
  const parent = start && levelParent(marked, start, options.level)
  if (!parent) return undefined
  // An item that is not drawn hides its subtree, unless `from` asks for that subtree by name.
  for (let item = parent; item !== start && item !== home && item.parent; item = item.parent) {
    if (!marked.isRendered(item)) return undefined
  }
  return {
    // Home heads every trail, so the rest of the top level counts as its children.
    parent: parent === home ? root : parent,
    depth: Math.min(options.depth ?? height, maxDepth, height),
    expandsAll: options.expand !== 'trail',
    showsHome: parent === root && options.home !== 'hide',
  }
}

export const isInSlice = (item: TreeItem, marked: MarkedTree, slice: Slice): boolean =>
  marked.isRendered(item) && (slice.showsHome || item !== marked.tree.home)

/** The children to draw, with no separator leading, trailing or doubled. */
export function getRenderedChildren(parent: TreeItem, marked: MarkedTree, slice: Slice): TreeItem[] {
  const drawn: TreeItem[] = []
  let separator: TreeItem | undefined
  for (const item of parent.items) {
    if (!isInSlice(item, marked, slice)) continue
    if (item.source.separator) separator ??= item
    else {
      if (separator && drawn.length) drawn.push(separator)
      drawn.push(item)
      separator = undefined
    }
  }
  return drawn
}

function firstLink(item: TreeItem, marked: MarkedTree): string | undefined {
  if (!item.isGroup) return marked.getUrl(item)
  for (const child of item.items) {
    const url = marked.isRendered(child) ? firstLink(child, marked) : undefined
    if (url && isPageUrl(url)) return url
  }
  return undefined
}

export function resolveItem(item: TreeItem, marked: MarkedTree, slice: Slice): ResolvedItem {
  const level = item.depth - slice.parent.depth
  const state = marked.getState(item)
  const isBranch = level < slice.depth && (slice.expandsAll || state !== undefined) && marked.hasRenderedChildren(item)
  const below = state && isBranch ? marked.trail[item.depth] : undefined
  const endsDrawnTrail = state !== undefined && !(below && marked.isRendered(below))
  return {
    item,
    title: marked.getTitle(item),
    badge: marked.getBadge(item),
    url: slice.leadsIntoGroups ? firstLink(item, marked) : marked.getUrl(item),
    level,
    isBranch,
    state,
    ariaCurrent: endsDrawnTrail ? (state === 'current' ? 'page' : 'true') : undefined,
  }
}

/** An item by itself, as breadcrumbs and pagers draw it. */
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
