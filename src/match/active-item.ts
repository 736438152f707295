import { comparable, foldKey, pairKey } from '../menu/url.ts'
import type { Link } from './link-index.ts'
import type { Page } from './page.ts'
import { matchPattern, pageSegments, parametersOf, type Values } from './pattern.ts'
import { NO_VALUES, type Tree, type TreeItem } from './tree.ts'

export interface Match {
  item: TreeItem
  kind: 'exact' | 'pattern' | 'section'
  values: Values
}

type Candidate = Link<TreeItem>

const NO_PAIRS: ReadonlySet<string> = new Set()

const fits = (link: Candidate, page: Page, pairs: ReadonlySet<string>): boolean =>
  (!link.host || link.host === page.host) && link.pairs.every((pair) => pairs.has(pair))

const isOpenEnded = ({ pattern }: Candidate): number => Number(pattern?.segments.at(-1)?.kind === 'rest')

/** Positive when `one` is the better match for the path `key`. */
const compare = (one: Candidate, other: Candidate, key: string): number =>
  (one.pattern
    ? one.literals - other.literals || isOpenEnded(other) - isOpenEnded(one)
    : Number(one.key === key) - Number(other.key === key)) ||
  one.pairs.length - other.pairs.length ||
  one.preference - other.preference ||
  other.item.index - one.item.index

function best(links: Candidate[], key: string, accepts: (link: Candidate) => boolean): Candidate | undefined {
  let winner: Candidate | undefined
  for (const link of links) if ((!winner || compare(link, winner, key) > 0) && accepts(link)) winner = link
  return winner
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

function matchExactly({ links }: Tree, page: Page, pairs: ReadonlySet<string>): Match | undefined {
  const folded = foldKey(page.key)
  const byPair = pairs.size ? links.queried.get(folded) : undefined
  const plain = links.plain.get(folded) ?? []
  const candidates = byPair ? plain.concat([...pairs].flatMap((pair) => byPair.get(pair) ?? [])) : plain
  const link = best(candidates, page.key, (link) => fits(link, page, pairs))
  return link && { item: link.item, kind: 'exact', values: NO_VALUES }
}

function matchByPattern({ links }: Tree, page: Page, pairs: ReadonlySet<string>, only?: TreeItem): Match | undefined {
  if (!links.patterns.size) return undefined
  const candidates = prefixesOf(page.key, links.longestKey).flatMap((prefix) => links.patterns.get(prefix) ?? [])
  // `/orders/7/index.html` is the page `/orders/7`, where no pattern takes it as it stands.
  const whole = pageSegments(page.path)
  const folder = { raw: whole.raw.slice(0, -1), keys: whole.keys.slice(0, -1) }
  for (const segments of foldKey(page.key) === page.key ? [whole] : [whole, folder]) {
    const valuesOf = ({ pattern }: Candidate): Map<string, string> | undefined =>
      pattern && matchPattern(pattern, segments)
    const link = best(
      candidates,
      page.key,
      (link) => (!only || link.item === only) && fits(link, page, pairs) && valuesOf(link) !== undefined,
    )
    const values = link && valuesOf(link)
    if (!link?.pattern || !values) continue
    // As in ASP.NET MVC, a value that the path lacks may be in the query.
    for (const name of parametersOf(link.pattern)) {
      const value = values.has(name) ? undefined : page.query.find(([key]) => comparable(key) === name)?.[1]
      if (value) values.set(name, value)
    }
    return { item: link.item, kind: 'pattern', values }
  }
  return undefined
}

function matchSection({ links, home }: Tree, page: Page): Match | undefined {
  for (const prefix of prefixesOf(page.key, links.longestKey)) {
    const candidates = prefix ? links.plain.get(prefix) : undefined
    const link = candidates && best(candidates, prefix, (link) => link.item !== home && fits(link, page, NO_PAIRS))
    if (link) return { item: link.item, kind: 'section', values: NO_VALUES }
  }
  return undefined
}

/** Finds the active item by index: the work follows the page's length, not the tree's size. */
export function matchPage(tree: Tree, page: Page | undefined, currentId?: string): Match | undefined {
  const current = currentId === undefined ? undefined : tree.byId.get(currentId)
  const pairs = page?.query.length ? new Set(page.query.map(pairKey)) : NO_PAIRS
  if (current) {
    const values = page && (matchByPattern(tree, page, pairs, current) ?? matchByPattern(tree, page, pairs))?.values
    return { item: current, kind: 'exact', values: values ?? NO_VALUES }
  }
  return page && (matchExactly(tree, page, pairs) ?? matchByPattern(tree, page, pairs) ?? matchSection(tree, page))
}
