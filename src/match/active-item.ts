// Finds the item that a page belongs to: by an exact link, else by a pattern, else by the section that it is in.
import { isOwnHost } from '../menu/links/roots.ts'
import {
  getHost,
  getPageExtension,
  normalizeForComparison,
  type QueryPair,
  splitPath,
  splitUrl,
  stripIndexPage,
  toPairKey,
} from '../menu/links/url.ts'
import type { LinkIndex } from './link-index.ts'
import { pickBestLink, type TreeLink } from './link-ranking.ts'
import type { Page, PathAndQuery } from './page.ts'
import {
  getParameterNames,
  matchPattern,
  matchPatternPrefix,
  type PageSegments,
  type Pattern,
  type PatternValues,
  toPageSegments,
} from './pattern.ts'
import { chooseMatch } from './precedence.ts'
import { findItemById, NO_VALUES, type Tree, type TreeItem } from './tree.ts'

/** The active item, and how the page matched it. */
export interface Match {
  item: TreeItem
  kind: 'exact' | 'pattern' | 'section'
  values: PatternValues
  /** The link that the page matched. There is none where only the `current` parameter names the item. */
  link?: TreeLink
  /** For a section, how many segments at the start of the page's path its link matched. */
  segmentCount?: number
  /**
   * This is set if an included item is active on a page that is not its own. The page's head and its links to other
   * languages then come from `siteMatch`, which is the best match among the site's own items.
   */
  borrowed?: { siteMatch: Match | undefined }
}

type ItemFilter = (item: TreeItem) => boolean

/** The inputs of one search in one index. */
interface LinkSearch {
  tree: Tree
  index: LinkIndex<TreeItem>
  page: Page
  /** The page itself, or its hash route. */
  target: PathAndQuery
  /** The target's query parameters, as `toPairKey` gives them. */
  queryKeys: ReadonlySet<string>
  /** If this is set, only the links of the items that it accepts are used. */
  acceptsItem: ItemFilter | undefined
}

const NO_QUERY_KEYS: ReadonlySet<string> = new Set()
const NO_LINKS: TreeLink[] = []

/** Whether the page has all that a link requires apart from its path, which the index has already matched. */
function isEligible(link: TreeLink, { page, queryKeys, acceptsItem }: LinkSearch): boolean {
  if (link.host && link.host !== page.host) return false
  if (link.routerPageKey !== undefined && link.routerPageKey !== stripIndexPage(page.key)) return false
  if (acceptsItem && !acceptsItem(link.item)) return false
  return link.queryKeys.every((queryKey) => queryKeys.has(queryKey))
}

/** Lists `/a/b`, `/a` and the empty key for `/a/b`, leaving out those that are longer than `maxLength`. */
function listPrefixes(key: string, maxLength: number): string[] {
  const prefixes = key.length <= maxLength ? [key] : []
  let end = Math.min(key.length, maxLength + 1)
  while (end > 0) {
    end = key.lastIndexOf('/', end - 1)
    prefixes.push(key.slice(0, Math.max(end, 0)))
  }
  return prefixes
}

/** Lists a key, and then the key without its file extension, or else with each extension that some link has. */
function listSpellings(key: string, { extensions }: LinkIndex<TreeItem>): string[] {
  const ownExtension = getPageExtension(key)
  if (ownExtension) return [key, key.slice(0, -ownExtension.length)]
  if (!extensions.size || !key) return [key]
  return [key, ...Array.from(extensions, (extension) => key + extension)]
}

/** Finds the links to a path that have no query, or whose first query parameter the page has. */
function findLinksToPath(pathKey: string, { index, queryKeys }: LinkSearch): TreeLink[] {
  const withoutQuery = index.byPath.get(pathKey) ?? NO_LINKS
  const byQuery = queryKeys.size ? index.byPathAndQuery.get(pathKey) : undefined
  if (!byQuery) return withoutQuery
  return withoutQuery.concat([...queryKeys].flatMap((queryKey) => byQuery.get(queryKey) ?? NO_LINKS))
}

function matchExactLink(search: LinkSearch): Match | undefined {
  const { index, page, target } = search
  const candidates: TreeLink[] = []
  for (const spelling of listSpellings(target.key, index)) {
    const pathKey = stripIndexPage(spelling)
    for (const link of findLinksToPath(pathKey, search)) {
      // The page `/a/default` matches the link `/a/default.aspx`, but not the link `/a`.
      const isSamePage = spelling === target.key || link.key === spelling || pathKey === ''
      if (link.kind !== 'cover' && isSamePage && isEligible(link, search)) candidates.push(link)
    }
  }
  const link = pickBestLink(candidates, target.key, page)
  return link && { item: link.item, kind: 'exact', values: NO_VALUES, link }
}

/** Finds the patterns whose literal prefix the target starts with. */
function findPatternLinks(search: LinkSearch): TreeLink[] {
  const { index, target } = search
  if (!index.patternsByPrefix.size) return NO_LINKS
  return listPrefixes(target.key, index.maxKeyLength)
    .flatMap((prefix) => index.patternsByPrefix.get(prefix) ?? NO_LINKS)
    .filter((link) => isEligible(link, search))
}

/** As in ASP.NET MVC, a parameter that the path has no value for takes one from the query. */
function addValuesFromQuery(values: Map<string, string>, pattern: Pattern, query: QueryPair[]): void {
  for (const name of getParameterNames(pattern)) {
    if (values.has(name)) continue
    const value = query.find(([key]) => normalizeForComparison(key) === name)?.[1]
    if (value) values.set(name, value)
  }
}

function matchSegments(candidates: TreeLink[], segments: PageSegments, search: LinkSearch): Match | undefined {
  const { page, target } = search
  const matching = candidates.filter(({ pattern }) => pattern && matchPattern(pattern, segments))
  const link = pickBestLink(matching, target.key, page)
  if (!link?.pattern) return undefined
  const values = matchPattern(link.pattern, segments)
  if (!values) return undefined
  addValuesFromQuery(values, link.pattern, target.query)
  return { item: link.item, kind: 'pattern', values, link }
}

function matchPatternLink(search: LinkSearch): Match | undefined {
  const { target } = search
  const candidates = findPatternLinks(search).filter((link) => link.kind !== 'cover')
  if (!candidates.length) return undefined
  const segments = toPageSegments(target.path)
  const match = matchSegments(candidates, segments, search)
  if (match || stripIndexPage(target.key) === target.key) return match
  // No pattern matches `/orders/7/index.html` as it stands, so it is tried as `/orders/7`.
  const folderSegments = { raw: segments.raw.slice(0, -1), keys: segments.keys.slice(0, -1) }
  return matchSegments(candidates, folderSegments, search)
}

/** Whether a link leads to the root of a host other than the menu's own. */
function isRootOfOtherSite({ host, item, key }: TreeLink, { info: { site }, root }: Tree): boolean {
  if (!host || key || isOwnHost(site, host)) return false
  if (site.host !== '' || item !== root.items[0]) return true
  // The menu has no `origin` and starts with this link. The host is its own if other top-level links go there too.
  const isOnHost = ({ url = '' }: TreeItem): boolean => getHost(splitUrl(url).origin) === host
  return !root.items.slice(1).some(isOnHost)
}

function canBeSection(link: TreeLink, segmentCount: number, tree: Tree): boolean {
  if (link.kind === 'cover') return true
  if (link.item === tree.home || link.item.source.exact || link.queryKeys.length) return false
  // A link to the site's own root would be the section of every page.
  return segmentCount > 0 || isRootOfOtherSite(link, tree)
}

/** Finds the section among links that are not patterns. The longest prefix of the path wins. */
function matchLiteralSection(search: LinkSearch): Match | undefined {
  const { tree, index, page, target } = search
  for (const prefix of listPrefixes(target.key, index.maxKeyLength)) {
    const segmentCount = splitPath(prefix).length
    const candidates = listSpellings(prefix, index)
      .flatMap((spelling) => index.byPath.get(spelling) ?? NO_LINKS)
      .filter((link) => canBeSection(link, segmentCount, tree) && isEligible(link, search))
    const link = pickBestLink(candidates, prefix, page)
    if (link) return { item: link.item, kind: 'section', values: NO_VALUES, link, segmentCount }
  }
  return undefined
}

/** The section with more literal segments wins, and then the one that matches more segments in all. */
function isBetterSection(patternLink: TreeLink, segmentCount: number, best: Match | undefined, page: Page): boolean {
  if (!best?.link) return true
  const bestSegmentCount = best.segmentCount ?? 0
  const bestLiteralCount = best.link.pattern ? best.link.literalCount : bestSegmentCount
  if (patternLink.literalCount !== bestLiteralCount) return patternLink.literalCount > bestLiteralCount
  if (segmentCount !== bestSegmentCount) return segmentCount > bestSegmentCount
  // In a tie, a link that is not a pattern stays.
  if (!best.link.pattern) return false
  return pickBestLink([best.link, patternLink], '', page) === patternLink
}

function matchSection(search: LinkSearch): Match | undefined {
  const { tree, page, target } = search
  let best = matchLiteralSection(search)
  const patternLinks = findPatternLinks(search)
  if (!patternLinks.length) return best
  const segments = toPageSegments(target.path)
  for (const link of patternLinks) {
    const prefixMatch = link.pattern && matchPatternPrefix(link.pattern, segments)
    if (!prefixMatch) continue
    const { values, segmentCount } = prefixMatch
    if (canBeSection(link, segmentCount, tree) && isBetterSection(link, segmentCount, best, page)) {
      best = { item: link.item, kind: 'section', values, link, segmentCount }
    }
  }
  return best
}

function matchLinks(tree: Tree, page: Page, acceptsItem?: ItemFilter): Match | undefined {
  const { pages, routes } = tree.links
  const createSearch = (index: LinkIndex<TreeItem>, target: PathAndQuery): LinkSearch => {
    const queryKeys = target.query.length ? new Set(target.query.map(toPairKey)) : NO_QUERY_KEYS
    return { tree, index, page, target, queryKeys, acceptsItem }
  }

  if (routes.size && page.route) {
    const routeSearch = createSearch(routes, page.route)
    const routeMatch = matchExactLink(routeSearch) ?? matchPatternLink(routeSearch) ?? matchSection(routeSearch)
    if (routeMatch) return routeMatch
  }

  const pageSearch = createSearch(pages, page)
  const exactMatch = matchExactLink(pageSearch)
  if (exactMatch) return exactMatch

  // A client-side router shows the route `#/` where the URL names none.
  if (routes.size && !page.route) {
    const rootRouteMatch = matchExactLink(createSearch(routes, { path: '/', key: '', query: page.query }))
    if (rootRouteMatch) return rootRouteMatch
  }
  return matchPatternLink(pageSearch) ?? matchSection(pageSearch)
}

const isSitesOwn: ItemFilter = (item) => !item.isIncluded

/** Finds the best match among some items, unless they are included and one of the site's own items comes before it. */
function matchWithPrecedence(tree: Tree, page: Page, acceptsItem?: ItemFilter): Match | undefined {
  const best = matchLinks(tree, page, acceptsItem)
  return tree.info.hasIncludedItems ? chooseMatch(best, matchLinks(tree, page, isSitesOwn), tree, page) : best
}

/** Whether a page is one that an included item may describe: its own link, which no item of the site's takes. */
function isIncludedItemsPage(tree: Tree, page: Page, item: TreeItem): boolean {
  const match = matchWithPrecedence(tree, page, (other) => other === item)
  return match?.item === item && !match.borrowed
}

/** Whether one of the site's own links or aliases leads to exactly a page that an included item links to as well. */
export function isSitesPage(tree: Tree, page: Page, includedItem: TreeItem): boolean {
  return matchLinks(tree, page, isSitesOwn)?.kind === 'exact' && !isIncludedItemsPage(tree, page, includedItem)
}

/**
 * Finds the active item, which is the one with the id `currentId` if there is one. The search uses the tree's index of
 * links, so its cost depends on the length of the page's URL and not on the size of the tree.
 */
export function matchPage(tree: Tree, page: Page | undefined, currentId?: string): Match | undefined {
  const currentItem = currentId === undefined ? undefined : findItemById(tree, currentId)
  if (!currentItem) return page && matchWithPrecedence(tree, page)
  // The page still supplies pattern values: through the item's own links if it can, or else through any other.
  const ownMatch = page && matchLinks(tree, page, (item) => item === currentItem)
  const values = ownMatch?.values.size ? ownMatch.values : page && matchWithPrecedence(tree, page)?.values
  const isOthersPage = page && currentItem.isIncluded && !isIncludedItemsPage(tree, page, currentItem)
  return {
    item: currentItem,
    kind: 'exact',
    values: values ?? NO_VALUES,
    link: isOthersPage || ownMatch?.kind === 'section' ? undefined : ownMatch?.link,
  }
}
