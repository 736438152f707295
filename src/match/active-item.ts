import { isOwnHost } from '../menu/links/roots.ts'
import {
  getHost,
  getPageExtension,
  normalizeForComparison,
  splitPath,
  splitUrl,
  stripIndexPage,
  toPairKey,
} from '../menu/links/url.ts'
import type { Link, LinkIndex } from './link-index.ts'
import type { Address, Page } from './page.ts'
import {
  getParameterNames,
  matchPattern,
  matchStart,
  type Pattern,
  type PatternValues,
  toPageSegments,
} from './pattern.ts'
import { NO_VALUES, type Tree, type TreeItem } from './tree.ts'

type Candidate = Link<TreeItem>

export interface Match {
  item: TreeItem
  kind: 'exact' | 'pattern' | 'section'
  values: PatternValues
  /** What the page was matched with. None where only `current` names the item. */
  link?: Candidate
  /** For a section, how many of the page's segments its link stands for. */
  length?: number
}

/** A search of one index for a page or its route. */
interface Search {
  tree: Tree
  index: LinkIndex<TreeItem>
  page: Page
  address: Address
  pairs: ReadonlySet<string>
  only: TreeItem | undefined
}

const NO_PAIRS: ReadonlySet<string> = new Set()
const NO_LINKS: Candidate[] = []
const FIRST_ROUTE: Address = { path: '/', key: '', query: [] }

const fits = (link: Candidate, { page, pairs, only }: Search): boolean =>
  (!link.host || link.host === page.host) &&
  (link.holder === undefined || link.holder === stripIndexPage(page.key)) &&
  (!only || link.item === only) &&
  link.pairs.every((pair) => pairs.has(pair))

/** The link reaches the page only by an anchor or a last `?`. */
const isIndirect = (link: Candidate): boolean => link.tail !== '' && !link.pairs.length

const isAnchor = (link: Candidate): boolean => isIndirect(link) && link.tail !== '?'

/** Each of these settles a tie that those before it leave, and more is better. */
const MERITS: ((link: Candidate, key: string, page: Page) => number | boolean)[] = [
  (link) => link.literals,
  (link) => link.pattern?.segments.at(-1)?.kind !== 'rest',
  (link) => link.kind === 'cover',
  (link) => !isIndirect(link),
  (link) => !isAnchor(link),
  (link, key) => link.pattern === undefined && link.key === key,
  (link, key) => link.pattern === undefined && stripIndexPage(link.key) === stripIndexPage(key),
  (link) => link.pairs.length,
  (link, _key, page) => link.kind === 'alias' || link.isRooted === (page.locale !== undefined),
  (link) => link.kind !== 'twin',
  (link) => link.tail === '',
  (link, _key, page) => link.host !== '' && page.origin !== '',
  (link) => -link.item.index,
]

function best(links: Candidate[], key: string, { page }: Search): Candidate | undefined {
  const beats = (one: Candidate, other: Candidate): boolean => {
    const deciding = MERITS.find((merit) => merit(one, key, page) !== merit(other, key, page))
    return deciding !== undefined && deciding(one, key, page) > deciding(other, key, page)
  }
  let winner = links[0]
  for (const link of links) if (link !== winner && beats(link, winner as Candidate)) winner = link
  // Several anchors on one page are not that page.
  const isRival = (link: Candidate): boolean =>
    isAnchor(link) && link.item !== winner?.item && link.tail !== winner?.tail
  return winner && isAnchor(winner) && !winner.pattern && links.some(isRival) ? undefined : winner
}

/** The key's prefixes that end at a `/`, longest first, down to the empty one. */
function prefixesOf(key: string, longest: number): string[] {
  const prefixes = key.length <= longest ? [key] : []
  for (let end = Math.min(key.length, longest + 1); end > 0; ) {
    end = key.lastIndexOf('/', end - 1)
    prefixes.push(key.slice(0, Math.max(end, 0)))
  }
  return prefixes
}

/** A key, and the same without its file extension or with one that some link has. */
function spellingsOf(key: string, { extensions }: LinkIndex<TreeItem>): string[] {
  const extension = getPageExtension(key)
  if (extension) return [key, key.slice(0, -extension.length)]
  return extensions.size && key ? [key, ...Array.from(extensions, (other) => key + other)] : [key]
}

function matchExactly(search: Search): Match | undefined {
  const { index, address, pairs } = search
  const found: Candidate[] = []
  const spellings = spellingsOf(address.key, index)
  for (const spelling of spellings) {
    const folded = stripIndexPage(spelling)
    const byPair = pairs.size ? index.queried.get(folded) : undefined
    const plain = index.plain.get(folded) ?? NO_LINKS
    for (const link of byPair ? plain.concat([...pairs].flatMap((pair) => byPair.get(pair) ?? [])) : plain) {
      // `/a/default` is `/a/default.aspx`, but it is not `/a`.
      const isSpelt = spelling === address.key || link.key === spelling || folded === ''
      if (link.kind !== 'cover' && isSpelt && fits(link, search)) found.push(link)
    }
  }
  const link = best(found, address.key, search)
  return link && { item: link.item, kind: 'exact', values: NO_VALUES, link }
}

const patternsFor = (search: Search): Candidate[] =>
  search.index.patterns.size
    ? prefixesOf(search.address.key, search.index.longestKey)
        .flatMap((prefix) => search.index.patterns.get(prefix) ?? [])
        .filter((link) => fits(link, search))
    : NO_LINKS

function matchByPattern(search: Search): Match | undefined {
  const { address } = search
  const candidates = patternsFor(search).filter((link) => link.kind !== 'cover')
  if (!candidates.length) return undefined
  // `/orders/7/index.html` is the page `/orders/7`, where no pattern takes it as it stands.
  const whole = toPageSegments(address.path)
  const folder = { raw: whole.raw.slice(0, -1), keys: whole.keys.slice(0, -1) }
  for (const segments of stripIndexPage(address.key) === address.key ? [whole] : [whole, folder]) {
    const valuesOf = ({ pattern }: Candidate): Map<string, string> | undefined =>
      matchPattern(pattern as Pattern, segments)
    const link = best(candidates.filter(valuesOf), address.key, search)
    const values = link && valuesOf(link)
    if (!link?.pattern || !values) continue
    // As in ASP.NET MVC, a value that the path lacks may be in the query.
    for (const name of getParameterNames(link.pattern)) {
      const value = values.has(name)
        ? undefined
        : address.query.find(([key]) => normalizeForComparison(key) === name)?.[1]
      if (value) values.set(name, value)
    }
    return { item: link.item, kind: 'pattern', values, link }
  }
  return undefined
}

/** Without an `origin`, a menu's own host is the one whose root leads its other top-level links. */
function isAnotherHost({ host, item, key }: Candidate, { info: { site }, root }: Tree): boolean {
  if (!host || key || isOwnHost(site, host)) return false
  const isOnHost = ({ url = '' }: TreeItem): boolean => getHost(splitUrl(url).origin) === host
  return site.host !== '' || item !== root.items[0] || !root.items.slice(1).some(isOnHost)
}

function matchSection(search: Search): Match | undefined {
  const { tree, index, address } = search
  const canBeSection = (link: Candidate, length: number): boolean =>
    link.kind === 'cover' ||
    (link.item !== tree.home &&
      !link.item.source.exact &&
      !link.pairs.length &&
      (length > 0 || isAnotherHost(link, tree)))
  let winner: Match | undefined
  let literals = -1
  for (const prefix of prefixesOf(address.key, index.longestKey)) {
    const length = splitPath(prefix).length
    const found = spellingsOf(prefix, index).flatMap((spelling) => index.plain.get(spelling) ?? [])
    const link = best(
      found.filter((one) => canBeSection(one, length) && fits(one, search)),
      prefix,
      search,
    )
    if (!link) continue
    winner = { item: link.item, kind: 'section', values: NO_VALUES, link, length }
    literals = length
    break
  }
  const candidates = patternsFor(search)
  const segments = candidates.length ? toPageSegments(address.path) : undefined
  for (const link of candidates) {
    const start = segments && matchStart(link.pattern as Pattern, segments)
    if (!start || !canBeSection(link, start.length)) continue
    const lead = link.literals - literals || start.length - (winner?.length ?? 0)
    if (lead < 0 || (lead === 0 && (!winner?.link?.pattern || best([winner.link, link], '', search) !== link))) continue
    winner = { item: link.item, kind: 'section', values: start.values, link, length: start.length }
    literals = link.literals
  }
  return winner
}

function matchLinks(tree: Tree, page: Page, only?: TreeItem): Match | undefined {
  const { pages, routes } = tree.links
  const searchOf = (index: Search['index'], address: Address): Search => {
    const pairs = address.query.length ? new Set(address.query.map(toPairKey)) : NO_PAIRS
    return { tree, index, page, address, pairs, only }
  }
  if (page.route && routes.size) {
    const search = searchOf(routes, page.route)
    const match = matchExactly(search) ?? matchByPattern(search) ?? matchSection(search)
    if (match) return match
  }
  const search = searchOf(pages, page)
  return (
    matchExactly(search) ??
    // A router shows its first route where the URL names none.
    (routes.size && !page.route ? matchExactly(searchOf(routes, { ...FIRST_ROUTE, query: page.query })) : undefined) ??
    matchByPattern(search) ??
    matchSection(search)
  )
}

/** Finds the active item by index: the work follows the page's length, not the tree's size. */
export function matchPage(tree: Tree, page: Page | undefined, currentId?: string): Match | undefined {
  const current = currentId === undefined ? undefined : tree.byId.get(currentId)
  if (!current) return page && matchLinks(tree, page)
  const own = page && matchLinks(tree, page, current)
  const values = own?.values.size ? own.values : page && matchLinks(tree, page)?.values
  return {
    item: current,
    kind: 'exact',
    values: values ?? NO_VALUES,
    link: own?.kind === 'section' ? undefined : own?.link,
  }
}
