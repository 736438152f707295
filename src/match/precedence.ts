// Settles which of the site's own items and an included menu's items a page belongs to.
import { isOwnHost } from '../menu/links/roots.ts'
import type { Match } from './active-item.ts'
import type { Page } from './page.ts'
import type { Tree } from './tree.ts'

/** Whether the page matched the item's `url`, and not an alias or a cover. */
const isByUrl = ({ link }: Match): boolean => link?.kind === 'own' || link?.kind === 'translation'

const endsInWildcard = ({ link }: Match): boolean => link?.pattern?.segments.at(-1)?.kind === 'rest'

/** Whether the site put the included item under the item that it matched itself, and so gave that section away. */
const isAbove = ({ item }: Match, included: Match): boolean =>
  item.index < included.item.index && included.item.index < item.endIndex

/** Whether the link names a host that is not the site's. Without an `origin`, any host may be the site's. */
const isOnOtherSite = ({ link }: Match, { info: { site } }: Tree): boolean =>
  Boolean(link?.host && site.host && !isOwnHost(site, link.host))

/** A hash route without a page, such as `#/`, matches on every page. */
const isOnAnyPage = ({ link }: Match): boolean => Boolean(link?.isHashRoute) && link?.routerPageKey === undefined

/** Whether the site's link names the page. One that ends in `*` does not, if it matches all or is above the include. */
function namesPage(own: Match, included: Match): boolean {
  const isFallback = endsInWildcard(own) && (!own.link?.literalCount || isAbove(own, included))
  return own.kind !== 'section' && !isFallback
}

/** Scores how closely a link describes the page. The first score that differs between two matches decides. */
function scoreMatch(match: Match, page: Page, countsWildcard: boolean): (number | boolean)[] {
  const { kind, link, segmentCount = 0 } = match
  return [
    Boolean(link?.isHashRoute && page.route),
    kind === 'exact',
    link?.pattern ? link.literalCount : segmentCount,
    kind === 'pattern' && !endsInWildcard(match),
    kind === 'pattern' && countsWildcard,
    link?.queryKeys.length ?? 0,
    !link?.suffix,
  ]
}

/** An included item takes a page from the site's own only if it matches more closely. */
function takesPage(included: Match, own: Match, page: Page): boolean {
  if (isOnAnyPage(included) && !page.route) return false
  if (namesPage(own, included) && (!isByUrl(included) || endsInWildcard(included))) return false
  const ownScores = scoreMatch(own, page, true)
  const scores = scoreMatch(included, page, isAbove(own, included))
  const index = scores.findIndex((score, position) => score !== ownScores[position])
  return Number(scores[index]) > Number(ownScores[index])
}

/** Whether the page is the included item's own, so that the item may describe it to search engines. */
function ownsPage(included: Match, own: Match | undefined, tree: Tree): boolean {
  if (!isByUrl(included) || isOnAnyPage(included)) return false
  const rival = own && !isAbove(own, included) ? own : undefined
  if (included.kind === 'exact') return rival?.kind !== 'exact'
  // A pattern or a section reaches many pages, so it needs a path of its own, outside the site's other sections.
  const hasOwnPath = Boolean(included.link?.key || included.link?.routerPageKey) || isOnOtherSite(included, tree)
  return hasOwnPath && rival?.kind !== 'exact' && !rival?.link?.key
}

/** Chooses between the best match among all links and the best among the site's own. */
export function chooseMatch(
  best: Match | undefined,
  own: Match | undefined,
  tree: Tree,
  page: Page,
): Match | undefined {
  if (!best?.item.isIncluded) return own
  // The site's relative links match on any host, but they do not lead to another site's pages.
  const rival = isOnOtherSite(best, tree) && !own?.link?.host ? undefined : own
  if (rival && !takesPage(best, rival, page)) return rival
  return ownsPage(best, rival, tree) ? best : { ...best, borrowed: { siteMatch: rival } }
}
