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

interface Linked {
  source: Item
  url: string | undefined
}

/** One way in which a page can mean an item. */
export interface Link<T> {
  item: T
  /** `twin` is its link in another locale. */
  kind: 'own' | 'twin' | 'alias' | 'cover'
  /** A twin's locale. */
  locale: string | undefined
  /** The path, not yet folded. */
  key: string
  host: string
  /** For a hash route, the folded path of the page that holds it. */
  holder: string | undefined
  /** The query parameters that the page must have. */
  pairs: readonly string[]
  /** The anchor or last `?` by which it reaches its page. */
  tail: string
  isRooted: boolean
  pattern: Pattern | undefined
  /** How many literal segments a pattern has. */
  literals: number
}

export interface LinkIndex<T> {
  /** Links without a query and all covers, by folded path. */
  plain: Map<string, Link<T>[]>
  /** Links with one, by folded path and then by first parameter, since thousands may share a path. */
  queried: Map<string, Map<string, Link<T>[]>>
  /** Patterns, by the literal path that they start with. */
  patterns: Map<string, Link<T>[]>
  /** The file extensions that links end in. */
  extensions: Set<string>
  /** The longest key here, which bounds the search for a prefix. */
  longestKey: number
  size: number
}

export interface Links<T> {
  pages: LinkIndex<T>
  /** Links to what follows `#/` or `#!/`. */
  routes: LinkIndex<T>
}

const NO_PAIRS: readonly string[] = []

// Most links have nothing to decode or fold, and a fresh isolate indexes them all before its first answer.
const PLAIN_PATH = /^(\/(?!index|default|home)[\w~-]+)+$/i

const emptyIndex = <T>(): LinkIndex<T> => ({
  plain: new Map(),
  queried: new Map(),
  patterns: new Map(),
  extensions: new Set(),
  longestKey: 0,
  size: 0,
})

function literalPrefix({ segments }: Pattern): string {
  let prefix = ''
  for (const segment of segments) {
    if (segment.kind !== 'literal') break
    prefix += `/${segment.key}`
  }
  return prefix
}

function file<T>(index: LinkIndex<T>, link: Link<T>): void {
  const [firstPair] = link.pairs
  const extension = link.pattern ? '' : getPageExtension(link.key)
  if (extension) index.extensions.add(extension)
  if (link.pattern) appendToList(index.patterns, link.key, link)
  else if (link.kind === 'cover') appendToList(index.plain, link.key, link)
  else if (firstPair === undefined) appendToList(index.plain, stripIndexPage(link.key), link)
  else {
    const byPair = index.queried.get(stripIndexPage(link.key)) ?? new Map()
    index.queried.set(stripIndexPage(link.key), byPair)
    appendToList(byPair, firstPair, link)
  }
}

/** Fills in what a URL says of a link, and tells whether it is a hash route. */
function describe<T>(link: Link<T>, written: string, site: SiteRoots): boolean {
  const { origin } = splitUrl(written)
  const pathEnd = written.search(/[?#]|$/)
  const { root, rest } = splitLocaleRoot(site, getHost(origin), written.slice(origin.length, pathEnd))
  const url = (pathEnd ? rest.replace(/^\/*/, '/') : '') + written.slice(pathEnd)
  const pattern = parsePattern(url)
  const { origin: holder, path, query, fragment } = pattern ?? splitLink(url)
  const outer = splitUrl(holder)
  const pairs = [...parseQuery(outer.query), ...parseQuery(query)].filter(
    ([, value]) => !value.includes(PAGE_PLACEHOLDER),
  )
  link.key = pattern ? literalPrefix(pattern) : toPathKey(path)
  link.host = root?.host ? '' : getHost(origin)
  link.holder = outer.path ? stripIndexPage(toPathKey(outer.path)) : undefined
  link.pairs = pairs.length ? [...new Set(pairs.map(toPairKey))] : NO_PAIRS
  link.tail = fragment || (query === '?' ? query : '')
  link.isRooted = root !== undefined
  link.pattern = pattern
  link.literals = pattern ? pattern.segments.filter(({ kind }) => kind === 'literal').length : 0
  return holder !== ''
}

export function indexLinks<T extends Linked>(
  items: T[],
  site: SiteRoots,
  twinOf: (item: T, locale: string) => string | undefined,
): Links<T> {
  const links: Links<T> = { pages: emptyIndex(), routes: emptyIndex() }

  const add = (item: T, url: string | undefined, kind: Link<T>['kind'], locale?: string): void => {
    if (!url || !isPageUrl(url)) return
    const link: Link<T> = {
      item,
      kind,
      locale,
      key: url.toLowerCase(),
      host: '',
      holder: undefined,
      pairs: NO_PAIRS,
      tail: '',
      isRooted: false,
      pattern: undefined,
      literals: 0,
    }
    const isPlain = !site.roots.length && PLAIN_PATH.test(url)
    const index = !isPlain && describe(link, url, site) ? links.routes : links.pages
    if (isPlain) appendToList(index.plain, link.key, link)
    else file(index, link)
    if (link.key.length > index.longestKey) index.longestKey = link.key.length
    index.size++
  }

  for (const item of items) {
    const { url, aliases, covers, separator } = item.source
    if (separator) continue
    add(item, item.url, 'own')
    if (aliases) for (const alias of aliases) add(item, alias, 'alias')
    if (covers) for (const cover of covers) add(item, cover, 'cover')
    // A visitor's language can differ from that of the URL which they followed.
    if (typeof url === 'object') {
      for (const locale in url) if (twinOf(item, locale) !== item.url) add(item, twinOf(item, locale), 'twin', locale)
    }
  }
  return links
}
