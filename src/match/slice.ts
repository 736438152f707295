import { isPageUrl } from '../menu/links/url.ts'
import type { Marks, State } from './marks.ts'
import type { Options } from './options.ts'
import type { TreeItem } from './tree.ts'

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
export interface Entry {
  item: TreeItem
  title: string
  badge: string | undefined
  url: string | undefined
  /** 1 on the first level drawn. */
  level: number
  /** Whether its children are drawn. */
  isBranch: boolean
  state: State | undefined
  ariaCurrent: 'page' | 'true' | undefined
}

function levelParent(marks: Marks, start: TreeItem, level: Options['level']): TreeItem | undefined {
  const active = marks.match?.item
  if (level === 'children') return active
  if (level === 'siblings') return active?.parent
  if (!level || level === 1) return start
  const parent = start.parent && !marks.isOnTrail(start) ? undefined : marks.trail[start.depth + level - 2]
  return parent === marks.tree.home ? undefined : parent
}

/** Nothing when the options name a part that this page and visitor do not have. */
export function sliceOf(marks: Marks, options: Options, maxDepth = Number.POSITIVE_INFINITY): Slice | undefined {
  const { root, home, byId, height } = marks.tree
  const start = options.from === undefined ? root : byId.get(options.from)
  const parent = start && levelParent(marks, start, options.level)
  if (!parent) return undefined
  // An item that is not drawn hides its subtree, unless `from` asks for that subtree by name.
  for (let item = parent; item !== start && item !== home && item.parent; item = item.parent) {
    if (!marks.isDrawn(item)) return undefined
  }
  return {
    // Home heads every trail, so the rest of the top level counts as its children.
    parent: parent === home ? root : parent,
    depth: Math.min(options.depth ?? height, maxDepth, height),
    expandsAll: options.expand !== 'trail',
    showsHome: parent === root && options.home !== 'hide',
  }
}

export const isInSlice = (item: TreeItem, marks: Marks, slice: Slice): boolean =>
  marks.isDrawn(item) && (slice.showsHome || item !== marks.tree.home)

/** The children to draw, with no separator leading, trailing or doubled. */
export function drawnChildren(parent: TreeItem, marks: Marks, slice: Slice): TreeItem[] {
  const drawn: TreeItem[] = []
  let separator: TreeItem | undefined
  for (const item of parent.items) {
    if (!isInSlice(item, marks, slice)) continue
    if (item.source.separator) separator ??= item
    else {
      if (separator && drawn.length) drawn.push(separator)
      drawn.push(item)
      separator = undefined
    }
  }
  return drawn
}

function firstLink(item: TreeItem, marks: Marks): string | undefined {
  if (!item.isGroup) return marks.urlOf(item)
  for (const child of item.items) {
    const url = marks.isDrawn(child) ? firstLink(child, marks) : undefined
    if (url && isPageUrl(url)) return url
  }
  return undefined
}

export function entryOf(item: TreeItem, marks: Marks, slice: Slice): Entry {
  const level = item.depth - slice.parent.depth
  const state = marks.stateOf(item)
  const isBranch = level < slice.depth && (slice.expandsAll || state !== undefined) && marks.hasDrawnChildren(item)
  const below = state && isBranch ? marks.trail[item.depth] : undefined
  const endsDrawnTrail = state !== undefined && !(below && marks.isDrawn(below))
  return {
    item,
    title: marks.titleOf(item),
    badge: marks.badgeOf(item),
    url: slice.leadsIntoGroups ? firstLink(item, marks) : marks.urlOf(item),
    level,
    isBranch,
    state,
    ariaCurrent: endsDrawnTrail ? (state === 'current' ? 'page' : 'true') : undefined,
  }
}

/** An item by itself, as breadcrumbs and pagers draw it. */
export const loneEntry = (item: TreeItem, marks: Marks): Entry => ({
  item,
  title: marks.titleOf(item),
  badge: marks.badgeOf(item),
  url: marks.urlOf(item),
  level: 1,
  isBranch: false,
  state: undefined,
  ariaCurrent: undefined,
})
