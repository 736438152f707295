// An index of every link in a tree, so that finding the active item takes a few look-ups and no walk over the tree.
import { type SiteRoots, splitLocaleRoot } from '../menu/links/roots.ts'
import {
  getHost,
  getPageExtension,
  isPageUrl,
  parseQuery,
  splitLink,
  splitUrl,
  stripIndexPage,
  toPairKey,
  toPathKey,
} from '../menu/links/url.ts'
import { appendToList } from '../menu/lists.ts'
import type { Item } from '../menu/model.ts'
import { PAGE_PLACEHOLDER } from '../menu/placeholders.ts'
import { type Pattern, parsePattern } from './pattern.ts'

/** The fields of a tree item that the index reads. `tree.ts` imports this file, so this file cannot import its type. */
interface IndexableItem {
  source: Item
  url: string | undefined
}

/** One URL by which a page can match an item. */
export interface IndexedLink<T> {
  item: T
  /**
   * A `translation` is the item's own link in a locale other than the tree's. A `cover` is a path from the item's
   * `covers`, whose pages have this item as their section.
   */
  kind: 'own' | 'translation' | 'alias' | 'cover'
  /** The locale of a translation. */
  locale: string | undefined
  /** The path key, still with any index page such as `/index.html`. For a pattern, that of its literal prefix. */
  key: string
  /** The host that the page must be on, or empty for any host. */
  host: string
  isHashRoute: boolean
  /** For a hash route such as `/app#/orders`, the key of the path before the `#`, without its index page. */
  routerPageKey: string | undefined
  /** The query parameters that the page must have, as `toPairKey` gives them. */
  queryKeys: readonly string[]
  /** The link's `#anchor`, or the `?` of an empty query. It is empty if the link has neither. */
  suffix: string
  hasLocaleRoot: boolean
  pattern: Pattern | undefined
  /** The number of literal segments in the pattern, or 0 without a pattern. */
  literalCount: number
}

export interface LinkIndex<T> {
  /** Links without a query, by their key without its index page. Covers are here too, by their whole key. */
  byPath: Map<string, IndexedLink<T>[]>
  /** Links with a query, by path and then by first parameter, because thousands of them may share a path. */
  byPathAndQuery: Map<string, Map<string, IndexedLink<T>[]>>
  /** Patterns, by the literal path that they start with. */
  patternsByPrefix: Map<string, IndexedLink<T>[]>
  /** The file extensions that links end in. */
  extensions: Set<string>
  /** The length of the longest key. A longer prefix of a page's path need not be looked up. */
  maxKeyLength: number
  size: number
}

export interface LinkIndexes<T> {
  pages: LinkIndex<T>
  /** Links to hash routes, which are the paths that follow `#/` or `#!/`. */
  routes: LinkIndex<T>
}

const NO_QUERY_KEYS: readonly string[] = []

// A path that needs no decoding and has no index page. Most links are like this, and they skip `parseLinkInto`, because
// a new isolate must index every link before its first response.
const SIMPLE_PATH = /^(\/(?!index|default|home)[\w~-]+)+$/i

const createIndex = <T>(): LinkIndex<T> => ({
  byPath: new Map(),
  byPathAndQuery: new Map(),
  patternsByPrefix: new Map(),
  extensions: new Set(),
  maxKeyLength: 0,
  size: 0,
})

function getLiteralPrefix({ segments }: Pattern): string {
  let prefix = ''
  for (const segment of segments) {
    if (segment.kind !== 'literal') break
    prefix += `/${segment.key}`
  }
  return prefix
}

function addToIndex<T>(index: LinkIndex<T>, link: IndexedLink<T>): void {
  if (link.pattern) {
    appendToList(index.patternsByPrefix, link.key, link)
    return
  }
  const extension = getPageExtension(link.key)
  if (extension) index.extensions.add(extension)
  if (link.kind === 'cover') {
    appendToList(index.byPath, link.key, link)
    return
  }
  const pathKey = stripIndexPage(link.key)
  const [firstQueryKey] = link.queryKeys
  if (firstQueryKey === undefined) {
    appendToList(index.byPath, pathKey, link)
    return
  }
  const byQuery = index.byPathAndQuery.get(pathKey) ?? new Map()
  index.byPathAndQuery.set(pathKey, byQuery)
  appendToList(byQuery, firstQueryKey, link)
}

/** Sets a link's fields from its URL. */
function parseLinkInto<T>(link: IndexedLink<T>, url: string, site: SiteRoots): void {
  const { origin } = splitUrl(url)
  const host = getHost(origin)
  const pathEnd = url.search(/[?#]|$/)
  const { root, rest } = splitLocaleRoot(site, host, url.slice(origin.length, pathEnd))
  // A link such as `#/orders` has no path, and must not be given one.
  const pathBelowRoot = pathEnd ? rest.replace(/^\/*/, '/') : ''
  const relativeUrl = pathBelowRoot + url.slice(pathEnd)
  const pattern = parsePattern(relativeUrl)
  // The real origin is gone, so what is left in `origin` is the text before a hash route.
  const { origin: routerUrl, path, query, fragment } = pattern ?? splitLink(relativeUrl)
  const routerPage = splitUrl(routerUrl)
  const requiredQuery = [...parseQuery(routerPage.query), ...parseQuery(query)].filter(
    ([, value]) => !value.includes(PAGE_PLACEHOLDER),
  )
  link.key = pattern ? getLiteralPrefix(pattern) : toPathKey(path)
  // A locale's host is part of its root, and links match under any root.
  link.host = root?.host ? '' : host
  link.routerPageKey = routerPage.path ? stripIndexPage(toPathKey(routerPage.path)) : undefined
  link.queryKeys = requiredQuery.length ? [...new Set(requiredQuery.map(toPairKey))] : NO_QUERY_KEYS
  link.suffix = fragment || (query === '?' ? query : '')
  link.hasLocaleRoot = root !== undefined
  link.pattern = pattern
  link.literalCount = pattern ? pattern.segments.filter(({ kind }) => kind === 'literal').length : 0
  link.isHashRoute = routerUrl !== ''
}

/** Indexes each item's link, aliases, covers and translated links. */
export function indexLinks<T extends IndexableItem>(
  items: T[],
  site: SiteRoots,
  translateUrl: (item: T, locale: string) => string | undefined,
): LinkIndexes<T> {
  const indexes: LinkIndexes<T> = { pages: createIndex(), routes: createIndex() }

  const addLink = (item: T, url: string | undefined, kind: IndexedLink<T>['kind'], locale?: string): void => {
    if (!url || !isPageUrl(url)) return
    // These values are already right for a simple path.
    const link: IndexedLink<T> = {
      item,
      kind,
      locale,
      key: url.toLowerCase(),
      host: '',
      isHashRoute: false,
      routerPageKey: undefined,
      queryKeys: NO_QUERY_KEYS,
      suffix: '',
      hasLocaleRoot: false,
      pattern: undefined,
      literalCount: 0,
    }
    let index = indexes.pages
    if (!site.roots.length && SIMPLE_PATH.test(url)) {
      appendToList(index.byPath, link.key, link)
    } else {
      parseLinkInto(link, url, site)
      if (link.isHashRoute) index = indexes.routes
      addToIndex(index, link)
    }
    if (link.key.length > index.maxKeyLength) index.maxKeyLength = link.key.length
    index.size++
  }

  for (const item of items) {
    const { url, aliases, covers, separator } = item.source
    if (separator) continue
    addLink(item, item.url, 'own')
    if (aliases) for (const alias of aliases) addLink(item, alias, 'alias')
    if (covers) for (const cover of covers) addLink(item, cover, 'cover')
    if (typeof url !== 'object') continue
    // A visitor's language can differ from that of the URL which they followed.
    for (const locale in url) {
      const translatedUrl = translateUrl(item, locale)
      if (translatedUrl !== item.url) addLink(item, translatedUrl, 'translation', locale)
    }
  }
  return indexes
}
