// Chooses one link where several match a page.
import { stripIndexPage } from '../menu/links/url.ts'
import type { IndexedLink } from './link-index.ts'
import type { Page } from './page.ts'
import type { TreeItem } from './tree.ts'

export type TreeLink = IndexedLink<TreeItem>

/** Scores a link that was found under the path key `key`. A higher score wins, and true is higher than false. */
type RankingRule = (link: TreeLink, key: string, page: Page) => number | boolean

/** Whether the link only adds an anchor or an empty query to its page, as `/about#team` and `/about?` do. */
const isIndirect = (link: TreeLink): boolean => link.suffix !== '' && !link.queryKeys.length

const isAnchor = (link: TreeLink): boolean => isIndirect(link) && link.suffix !== '?'

/** The first rule that scores two links differently decides between them. */
const RANKING_RULES: RankingRule[] = [
  // The more specific pattern wins: `/orders/:id/edit` over `/orders/:id/:action`, and `/orders/:id` over `/orders/*`.
  (link) => link.literalCount,
  (link) => link.pattern?.segments.at(-1)?.kind !== 'rest',
  // An item that declares itself the section wins over one whose link merely is a prefix of the page.
  (link) => link.kind === 'cover',
  // `/about` wins over `/about?`, which wins over `/about#team`.
  (link) => !isIndirect(link),
  (link) => !isAnchor(link),
  // The page's own spelling wins, then one that differs by an index page, then one that differs by an extension.
  (link, key) => link.pattern === undefined && link.key === key,
  (link, key) => link.pattern === undefined && stripIndexPage(link.key) === stripIndexPage(key),
  // The link that names more of the page's query parameters wins.
  (link) => link.queryKeys.length,
  // A page under a locale root prefers a link under one, and the reverse. An alias suits both.
  (link, _key, page) => link.kind === 'alias' || link.hasLocaleRoot === (page.locale !== undefined),
  // A link in the tree's own locale wins.
  (link) => link.kind !== 'translation',
  // Among links with a query, one without an anchor wins.
  (link) => link.suffix === '',
  // A page that names its host prefers a link that names it too.
  (link, _key, page) => link.host !== '' && page.origin !== '',
  // The first item in reading order wins.
  (link) => -link.item.index,
]

function outranks(link: TreeLink, other: TreeLink, key: string, page: Page): boolean {
  for (const rule of RANKING_RULES) {
    const score = rule(link, key, page)
    const otherScore = rule(other, key, page)
    if (score !== otherScore) return score > otherScore
  }
  return false
}

/** Whether another item links to a different anchor of the same page. */
function hasRivalAnchor(winner: TreeLink, links: TreeLink[]): boolean {
  return links.some((link) => isAnchor(link) && link.item !== winner.item && link.suffix !== winner.suffix)
}

/** Picks the best of the links that were found under the path key `key`. */
export function pickBestLink(links: TreeLink[], key: string, page: Page): TreeLink | undefined {
  let winner = links[0]
  if (!winner) return undefined
  for (const link of links) {
    if (link !== winner && outranks(link, winner, key, page)) winner = link
  }
  // One anchor can stand for its page. Where there are several, each stands only for its own heading.
  const isAmbiguous = isAnchor(winner) && !winner.pattern && hasRivalAnchor(winner, links)
  return isAmbiguous ? undefined : winner
}
