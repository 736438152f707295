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

export type Direction = 1 | -1

/** The trail as a breadcrumb has it: home first, without the items that cannot or should not be drawn. */
export function getBreadcrumbItems(marked: MarkedTree): TreeItem[] {
  const { trail, tree } = marked
  const items = tree.home && trail.length && trail[0] !== tree.home ? [tree.home, ...trail] : trail
  return items.filter(
    (item) => !item.source.hiddenIn?.includes('breadcrumb') && marked.canFill(item) && marked.getTitle(item) !== '',
  )
}

/** The page's own title as a last crumb, for a page that only its section stands for. */
export const getBreadcrumbLabel = (marked: MarkedTree): string | undefined =>
  marked.match?.kind === 'section' ? marked.label : undefined

function isInternal({ url = '' }: TreeItem, { info: { site } }: Tree): boolean {
  const host = getHost(splitUrl(url).origin)
  return host ? isOwnHost(site, host) : isPageUrl(url)
}

/** Equal for links that lead to one page. */
function pageKeyOf(url: string, { info: { site } }: Tree): string {
  const { origin, path, query, fragment } = splitUrl(url)
  const key = stripIndexPage(toPathKey(path))
  const pairs = parseQuery(query).map(toPairKey).sort()
  return `${getHost(origin) || site.host}${key.slice(0, key.length - getPageExtension(key).length)}?${pairs}${getHashRoutePrefix(fragment) ? fragment : ''}`
}

function isReachable(item: TreeItem, marked: MarkedTree): boolean {
  for (let at = item; at.parent; at = at.parent) if (!marked.isRendered(at)) return false
  return true
}

/** The nearest drawn internal link before or after the active item, in reading order. Never the page itself. */
export function findAdjacentPage(marked: MarkedTree, direction: Direction): TreeItem | undefined {
  const { tree, match } = marked
  if (!match) return undefined
  const urls = match.kind === 'section' ? [] : [marked.getUrl(match.item) ?? [], match.item.source.aliases ?? []].flat()
  const own = urls.map((url) => pageKeyOf(url, tree))
  for (let index = match.item.index + direction; index > 0 && index < tree.allItems.length; index += direction) {
    const item = tree.allItems[index] as TreeItem
    if (
      isInternal(item, tree) &&
      isReachable(item, marked) &&
      !own.includes(pageKeyOf(marked.getUrl(item) ?? '', tree))
    )
      return item
  }
  return undefined
}

export function findAdjacentSibling(marked: MarkedTree, direction: Direction): TreeItem | undefined {
  const active = marked.match?.item
  const siblings = active?.parent?.items
  if (!siblings) return undefined
  for (let at = siblings.indexOf(active) + direction; at >= 0 && at < siblings.length; at += direction) {
    const item = siblings[at] as TreeItem
    if (!item.source.separator && isReachable(item, marked)) return item
  }
  return undefined
}
