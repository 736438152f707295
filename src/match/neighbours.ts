// The items around the active one: its breadcrumb, the previous and next page, and its siblings.
import { isOwnHost } from '../menu/links/roots.ts'
import {
  getHashRoutePrefix,
  getHost,
  getPageExtension,
  isPageUrl,
  parseQuery,
  splitUrl,
  stripIndexPage,
  toPairKey,
  toPathKey,
} from '../menu/links/url.ts'
import type { MarkedTree } from './marked-tree.ts'
import type { Tree, TreeItem } from './tree.ts'

/** 1 is forwards in reading order, and -1 is backwards. */
export type Direction = 1 | -1

/** Returns home and the trail, without the items that are hidden in breadcrumbs or lack a title or a link's values. */
export function getBreadcrumbItems(marked: MarkedTree): TreeItem[] {
  const { trail } = marked
  const { home } = marked.tree
  const needsHome = home && trail.length > 0 && trail[0] !== home
  const items = needsHome ? [home, ...trail] : trail
  return items.filter(
    (item) => !item.source.hiddenIn?.includes('breadcrumb') && marked.canFill(item) && marked.getTitle(item) !== '',
  )
}

/** Returns the page's own title as an extra last crumb, for a page that matches only a section. */
export const getBreadcrumbLabel = (marked: MarkedTree): string | undefined =>
  marked.match?.kind === 'section' ? marked.label : undefined

function hasInternalLink({ url = '' }: TreeItem, { info: { site } }: Tree): boolean {
  const host = getHost(splitUrl(url).origin)
  return host ? isOwnHost(site, host) : isPageUrl(url)
}

/** Returns a key that is equal for all links that lead to the same page. */
function toPageKey(url: string, { info: { site } }: Tree): string {
  const { origin, path, query, fragment } = splitUrl(url)
  const host = getHost(origin) || site.host
  const pathKey = stripIndexPage(toPathKey(path))
  const pathWithoutExtension = pathKey.slice(0, pathKey.length - getPageExtension(pathKey).length)
  const queryKeys = parseQuery(query).map(toPairKey).sort()
  const hashRoute = getHashRoutePrefix(fragment) ? fragment : ''
  return `${host}${pathWithoutExtension}?${queryKeys}${hashRoute}`
}

/** Whether the item and all its ancestors are rendered. */
function isReachable(item: TreeItem, marked: MarkedTree): boolean {
  for (let ancestor = item; ancestor.parent; ancestor = ancestor.parent) {
    if (!marked.isRendered(ancestor)) return false
  }
  return true
}

function listOwnUrls(item: TreeItem, marked: MarkedTree): string[] {
  const url = marked.getUrl(item)
  const aliases = item.source.aliases ?? []
  return url === undefined ? aliases : [url, ...aliases]
}

/** Finds the nearest rendered internal link before or after the active item that does not lead to the same page. */
export function findAdjacentPage(marked: MarkedTree, direction: Direction): TreeItem | undefined {
  const { tree, match } = marked
  if (!match) return undefined
  const ownUrls = match.kind === 'section' ? [] : listOwnUrls(match.item, marked)
  const ownKeys = ownUrls.map((url) => toPageKey(url, tree))
  // The root is at index 0.
  for (let index = match.item.index + direction; index > 0 && index < tree.allItems.length; index += direction) {
    const item = tree.allItems[index] as TreeItem
    if (!hasInternalLink(item, tree) || !isReachable(item, marked)) continue
    if (!ownKeys.includes(toPageKey(marked.getUrl(item) ?? '', tree))) return item
  }
  return undefined
}

export function findAdjacentSibling(marked: MarkedTree, direction: Direction): TreeItem | undefined {
  const active = marked.match?.item
  const siblings = active?.parent?.items
  if (!siblings) return undefined
  for (let index = siblings.indexOf(active) + direction; index >= 0 && index < siblings.length; index += direction) {
    const item = siblings[index] as TreeItem
    if (!item.source.separator && isReachable(item, marked)) return item
  }
  return undefined
}
