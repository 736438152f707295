import { isOwnHost } from '../menu/links/roots.ts'
import {
  extensionOf,
  foldKey,
  hostOf,
  isPageUrl,
  pairKey,
  parseQuery,
  pathKey,
  routeMark,
  splitUrl,
} from '../menu/links/url.ts'
import type { Marks } from './marks.ts'
import type { Tree, TreeItem } from './tree.ts'

export type Direction = 1 | -1

/** The trail as a breadcrumb has it: home first, without the items that cannot or should not be drawn. */
export function crumbsOf(marks: Marks): TreeItem[] {
  const { trail, tree } = marks
  const items = tree.home && trail.length && trail[0] !== tree.home ? [tree.home, ...trail] : trail
  return items.filter(
    (item) => !item.source.hiddenIn?.includes('breadcrumb') && marks.canFill(item) && marks.titleOf(item) !== '',
  )
}

/** The page's own title as a last crumb, for a page that only its section stands for. */
export const labelCrumb = (marks: Marks): string | undefined =>
  marks.match?.kind === 'section' ? marks.label : undefined

function isInternal({ url = '' }: TreeItem, { facts: { site } }: Tree): boolean {
  const host = hostOf(splitUrl(url).origin)
  return host ? isOwnHost(site, host) : isPageUrl(url)
}

/** Equal for links that lead to one page. */
function pageKeyOf(url: string, { facts: { site } }: Tree): string {
  const { origin, path, query, fragment } = splitUrl(url)
  const key = foldKey(pathKey(path))
  const pairs = parseQuery(query).map(pairKey).sort()
  return `${hostOf(origin) || site.host}${key.slice(0, key.length - extensionOf(key).length)}?${pairs}${routeMark(fragment) ? fragment : ''}`
}

function isReachable(item: TreeItem, marks: Marks): boolean {
  for (let at = item; at.parent; at = at.parent) if (!marks.isDrawn(at)) return false
  return true
}

/** The nearest drawn internal link before or after the active item, in reading order. Never the page itself. */
export function adjacentPage(marks: Marks, direction: Direction): TreeItem | undefined {
  const { tree, match } = marks
  if (!match) return undefined
  const urls = match.kind === 'section' ? [] : [marks.urlOf(match.item) ?? [], match.item.source.aliases ?? []].flat()
  const own = urls.map((url) => pageKeyOf(url, tree))
  for (let index = match.item.index + direction; index > 0 && index < tree.all.length; index += direction) {
    const item = tree.all[index] as TreeItem
    if (isInternal(item, tree) && isReachable(item, marks) && !own.includes(pageKeyOf(marks.urlOf(item) ?? '', tree)))
      return item
  }
  return undefined
}

export function adjacentSibling(marks: Marks, direction: Direction): TreeItem | undefined {
  const active = marks.match?.item
  const siblings = active?.parent?.items
  if (!siblings) return undefined
  for (let at = siblings.indexOf(active) + direction; at >= 0 && at < siblings.length; at += direction) {
    const item = siblings[at] as TreeItem
    if (!item.source.separator && isReachable(item, marks)) return item
  }
  return undefined
}
