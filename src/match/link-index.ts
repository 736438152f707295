import { addTo } from '../menu/lists.ts'
import type { Item } from '../menu/model.ts'
import { foldKey, hostOf, isPageUrl, pairKey, parseQuery, pathKey, splitUrl } from '../menu/url.ts'
import { splitLocalePrefix } from './page.ts'
import { type Pattern, parsePattern } from './pattern.ts'

interface Linked {
  source: Item
  url: string | undefined
}

/** One way in which a page can mean an item: its link, an alias, or its link in another locale. */
export interface Link<T> {
  item: T
  /** The path, not yet folded. */
  key: string
  host: string
  /** The query parameters that the page must have. */
  pairs: readonly string[]
  pattern: Pattern | undefined
  /** How many literal segments a pattern has. */
  literals: number
  /** Settles ties; higher wins. */
  preference: number
}

export interface LinkIndex<T> {
  /** Links without a query, by folded path. */
  plain: Map<string, Link<T>[]>
  /** Links with one, by folded path and then by first parameter, since thousands may share a path. */
  queried: Map<string, Map<string, Link<T>[]>>
  /** Patterns, by the literal path that they start with. */
  patterns: Map<string, Link<T>[]>
  /** The longest key here, which bounds the search for a prefix. */
  longestKey: number
  size: number
}

const NO_PAIRS: readonly string[] = []

// Most links have nothing to decode or fold, and a fresh isolate indexes them all before its first answer.
const PLAIN_PATH = /^(\/(?!index|default|home)[\w.~-]+)+$/i

function literalPrefix({ segments }: Pattern): string {
  let prefix = ''
  for (const segment of segments) {
    if (segment.kind !== 'literal') break
    prefix += `/${segment.key}`
  }
  return prefix
}

function withoutPrefix(url: string, prefixes: readonly string[]): string {
  const { origin } = splitUrl(url)
  const rest = splitLocalePrefix(url.slice(origin.length), prefixes)[1]
  return origin + (rest[0] === '/' ? rest : `/${rest}`)
}

export function indexLinks<T extends Linked>(items: T[], prefixes: readonly string[]): LinkIndex<T> {
  const index: LinkIndex<T> = { plain: new Map(), queried: new Map(), patterns: new Map(), longestKey: 0, size: 0 }

  const add = (item: T, written: string, isThisLocale: boolean): void => {
    if (!isPageUrl(written)) return
    const url = prefixes.length ? withoutPrefix(written, prefixes) : written
    const preference = isThisLocale ? 4 : 0
    index.size++
    if (PLAIN_PATH.test(url)) {
      const key = url.toLowerCase()
      if (key.length > index.longestKey) index.longestKey = key.length
      addTo(index.plain, key, {
        item,
        key,
        host: '',
        pairs: NO_PAIRS,
        pattern: undefined,
        literals: 0,
        preference: preference + 2,
      })
      return
    }
    const pattern = parsePattern(url)
    const { origin, path, query, fragment } = pattern ?? splitUrl(url)
    const link: Link<T> = {
      item,
      key: pattern ? literalPrefix(pattern) : pathKey(path),
      host: hostOf(origin),
      pairs: query ? [...new Set(parseQuery(query).map(pairKey))] : NO_PAIRS,
      pattern,
      literals: pattern ? pattern.segments.filter(({ kind }) => kind === 'literal').length : 0,
      preference: preference + (fragment ? 0 : 2) + (origin ? 1 : 0),
    }
    if (link.key.length > index.longestKey) index.longestKey = link.key.length
    const firstPair = link.pairs[0]
    if (pattern) addTo(index.patterns, link.key, link)
    else if (firstPair === undefined) addTo(index.plain, foldKey(link.key), link)
    else {
      const byPair = index.queried.get(foldKey(link.key)) ?? new Map()
      index.queried.set(foldKey(link.key), byPair)
      addTo(byPair, firstPair, link)
    }
  }

  for (const item of items) {
    const { url, aliases, separator } = item.source
    if (separator) continue
    if (item.url) add(item, item.url, true)
    if (aliases) for (const alias of aliases) add(item, alias, true)
    // A visitor's language can differ from that of the URL which they followed.
    if (typeof url === 'object') for (const other of Object.values(url)) if (other !== item.url) add(item, other, false)
  }
  return index
}
