import type { Visitor } from '../menu/access/visitor.ts'
import {
  encode,
  isPageUrl,
  normalizeForComparison,
  type QueryPair,
  setQueryParameters,
  splitLink,
  splitUrl,
} from '../menu/links/url.ts'
import { appendToList } from '../menu/lists.ts'
import { isClaim, normalizePlaceholderName, PAGE_PLACEHOLDER, PLACEHOLDER } from '../menu/placeholders.ts'
import { type Match, matchPage } from './active-item.ts'
import type { Page } from './page.ts'
import { canFill, fillPath, getDefaultValue, getParameterNames, type Pattern, WILDCARD } from './pattern.ts'
import {
  type CallerValues,
  type CarriedParameter,
  collectPlaceholderValues,
  NO_PLACEHOLDER_VALUES,
  type PlaceholderValues,
} from './placeholder-values.ts'
import { NO_VALUES, type Tree, type TreeItem } from './tree.ts'

/**
 * The active item is the one that matches the page best. It is `current` if it is the page itself, and an `ancestor`
 * if it is only the section that the page lies in. The items above it are ancestors too.
 */
export type ItemState = 'current' | 'ancestor'

/** The inputs of a request, other than its page, that affect which item is active and how texts are filled. */
export interface MarkOptions {
  /** The id of an item to make active, whatever the page. */
  current?: string
  /** The page's own title, which replaces that of the current item. */
  label?: string
  values?: CallerValues
  visitor?: Visitor
}

const NO_QUERY: QueryPair[] = []
const QUERY_PARAMETER = /(?<=[?&])([^?&=#]*)=[^&#]*/g

/** Puts the carried parameters of several names back in the order of the page's query. */
const sortCarried = (lists: Iterable<CarriedParameter[]>): QueryPair[] =>
  [...lists]
    .flat()
    .sort((one, other) => one.position - other.position)
    .map(({ pair }) => pair)

const stripEmptyQuery = (url: string | undefined): string | undefined => url?.replace(/\?$/, '')

/**
 * A tree as it is on one page: its active item, the trail to that item, and the values that fill links and titles.
 * The tree itself is shared between requests, and is never changed.
 */
export class MarkedTree {
  readonly tree: Tree
  readonly page: Page | undefined
  readonly match: Match | undefined
  readonly label: string | undefined
  /** The items from the top level down to the active item. Home is here only when it is the active item. */
  readonly trail: TreeItem[] = []
  readonly placeholders: PlaceholderValues
  private readonly options: MarkOptions

  constructor(
    tree: Tree,
    page?: Page,
    options: MarkOptions = {},
    { match } = { match: matchPage(tree, page, options.current) },
  ) {
    this.tree = tree
    this.page = page
    this.match = match
    this.options = options
    this.label = options.label
    const patternValues = match?.values ?? NO_VALUES
    this.placeholders = collectPlaceholderValues(tree, page, patternValues, options.values, options.visitor)
    for (let item = match?.item; item?.parent; item = item.parent) this.trail.push(item)
    this.trail.reverse()
  }

  /** A cache key that is equal for all pages that mark the tree in the same way. */
  get key(): string {
    const { patternValues, textValues, carriedQuery, pageForLinks: page } = this.placeholders
    const valuesKey = this.hasPlaceholderValues()
      ? JSON.stringify([
          [...patternValues],
          [...textValues],
          sortCarried(carriedQuery.values()),
          page?.origin,
          page?.url,
        ])
      : ''
    return `${this.match?.item.index} ${this.match?.kind} ${valuesKey}`
  }

  /**
   * Returns the marks for a list of `parent`'s children. If `parent` is the current item, that list does not show it,
   * so a child with the same link becomes current in its place.
   */
  markChildren(parent: TreeItem): MarkedTree {
    const { match } = this
    if (match?.item !== parent || match.kind === 'section' || !parent.url) return this
    const parentUrl = stripEmptyQuery(parent.url)
    const item = parent.items.find((child) => stripEmptyQuery(child.url) === parentUrl && !child.isHidden)
    return item ? new MarkedTree(this.tree, this.page, this.options, { match: { ...match, item } }) : this
  }

  /** Returns the marks that decide the page's head tags and its URLs in other languages. */
  markPageOwner(): MarkedTree {
    const borrowed = this.match?.borrowed
    return borrowed ? new MarkedTree(this.tree, this.page, this.options, { match: borrowed.siteMatch }) : this
  }

  isOnTrail(item: TreeItem): boolean {
    return this.trail[item.depth - 1] === item
  }

  getState(item: TreeItem): ItemState | undefined {
    if (!this.isOnTrail(item)) return undefined
    return this.isCurrent(item) ? 'current' : 'ancestor'
  }

  /** Whether the page has a value for every required parameter of the item's link. */
  canFill(item: TreeItem): boolean {
    return !item.pattern || canFill(item.pattern, this.getValues(item).patternValues)
  }

  /** Whether the item is rendered on this page, provided that its parent's children are. */
  isRendered(item: TreeItem): boolean {
    if (item.isAlwaysRendered) return true
    if (item.isHidden) return false
    if (item.source.onlyInTrail && !this.isOnTrail(item)) return false
    if (!this.canFill(item)) return false
    if (item.needsValue && !this.getTitle(item)) return false
    return !item.isGroup || this.hasRenderedChildren(item)
  }

  hasRenderedChildren(item: TreeItem): boolean {
    return item.items.some((child) => !child.source.separator && this.isRendered(child))
  }

  getTitle(item: TreeItem): string {
    if (this.label && this.getState(item) === 'current') return this.label
    if (!item.title.includes('{')) return item.title
    const patternNames = item.pattern ? getParameterNames(item.pattern) : []
    // Braces around any other name may be ordinary text, so they stay in the title if they have no value.
    const isKnownName = (name: string): boolean =>
      isClaim(name) || patternNames.includes(name) || (item.carriedNames?.has(name) ?? false)
    return this.fillText(item.title, item, isKnownName)
  }

  getBadge(item: TreeItem): string | undefined {
    if (!item.badge) return undefined
    return this.fillText(item.badge, item, () => true) || undefined
  }

  /** Returns the item's link with its pattern, its `{page}` and its carried parameters filled in. */
  getUrl(item: TreeItem): string | undefined {
    let url = item.pattern ? this.fillPattern(item, item.pattern) : item.url
    if (url && item.hasPagePlaceholder) url = this.fillPagePlaceholder(url, item)
    const carriedQuery = this.getCarriedQuery(item)
    if (!url || !carriedQuery.length || !isPageUrl(url)) return url
    const { origin, path, query, fragment } = splitLink(url)
    return origin + path + setQueryParameters(query, carriedQuery) + fragment
  }

  /** Turns one of an item's patterns into a link, or returns undefined if the page lacks a value for it. */
  fillPattern(item: TreeItem, pattern: Pattern): string | undefined {
    const { patternValues } = this.getValues(item)
    if (!canFill(pattern, patternValues)) return undefined
    // What `*` matched in the current item's link means nothing in another item's.
    const wildcardPath = this.isCurrent(item) ? patternValues.get(WILDCARD) : undefined
    return pattern.origin + fillPath(pattern, patternValues, wildcardPath) + pattern.query + pattern.fragment
  }

  /**
   * Finds the items whose output on this page can differ from the pre-rendered output: the trail, the items that use
   * one of the page's values, and their ancestors. They are grouped by parent, in reading order.
   */
  findAffectedItems(): Map<TreeItem, TreeItem[]> {
    const byParent = new Map<TreeItem, TreeItem[]>()
    if (!this.hasPlaceholderValues()) {
      for (const item of this.trail) byParent.set(item.parent as TreeItem, [item])
      return byParent
    }

    const affected = new Set(this.trail)
    const addWithAncestors = (item: TreeItem): void => {
      if (item.isHidden) return
      for (let next = item; next.parent && !affected.has(next); next = next.parent) affected.add(next)
    }
    const { patternValues, textValues, carriedQuery, pageForLinks: page } = this.placeholders
    const { byPatternParameter, byTextPlaceholder, byCarriedParameter, itemsWithPagePlaceholder } = this.tree
    for (const name of patternValues.keys()) {
      byPatternParameter.get(name)?.forEach(addWithAncestors)
      byTextPlaceholder.get(name)?.forEach(addWithAncestors)
    }
    for (const name of textValues.keys()) byTextPlaceholder.get(name)?.forEach(addWithAncestors)
    for (const name of carriedQuery.keys()) byCarriedParameter.get(name)?.forEach(addWithAncestors)
    if (page) itemsWithPagePlaceholder.forEach(addWithAncestors)

    const inReadingOrder = [...affected].sort((one, other) => one.index - other.index)
    for (const item of inReadingOrder) appendToList(byParent, item.parent as TreeItem, item)
    return byParent
  }

  private isCurrent(item: TreeItem): boolean {
    return item === this.match?.item && this.match.kind !== 'section'
  }

  private getValues(item: TreeItem): PlaceholderValues {
    return item.isIncluded && !this.placeholders.fillsIncluded ? NO_PLACEHOLDER_VALUES : this.placeholders
  }

  private hasPlaceholderValues(): boolean {
    const { patternValues, textValues, carriedQuery, pageForLinks: page } = this.placeholders
    return patternValues.size > 0 || textValues.size > 0 || carriedQuery.size > 0 || page !== undefined
  }

  /** Fills a title or a badge. A placeholder without a value is removed if its name is known, and kept if not. */
  private fillText(text: string, item: TreeItem, isKnownName: (name: string) => boolean): string {
    const { textValues, patternValues, carriedQuery } = this.getValues(item)
    const findValue = (placeholder: string, rawName: string, fallback: string | undefined): string => {
      const name = normalizePlaceholderName(rawName)
      return (
        textValues.get(name) ??
        patternValues.get(name) ??
        (item.carriedNames?.has(name) ? carriedQuery.get(name)?.[0]?.pair[1] : undefined) ??
        fallback ??
        (item.pattern && getDefaultValue(item.pattern, name)) ??
        (isKnownName(name) ? '' : placeholder)
      )
    }
    return text.replace(PLACEHOLDER, findValue).trim()
  }

  /** Puts the page's URL in place of `{page}`, as in `/sign-in?returnUrl={page}`. */
  private fillPagePlaceholder(url: string, item: TreeItem): string {
    const { pageForLinks: page } = this.getValues(item)
    // A link to another host needs the page's origin in order to come back.
    const isAbsolute = splitUrl(url).origin !== ''
    const pageOrigin = isAbsolute ? page?.origin || this.tree.info.menu.origin : ''
    // The path gets exactly one leading slash, or it could name another host to come back to.
    const pagePath = (page?.url ?? '').replace(/^[/\\\s]*/, '/')
    const encodedPageUrl = encode((pageOrigin ?? '') + pagePath)
    return url.replace(QUERY_PARAMETER, (parameter, name: string) => {
      // On the sign-in page itself, the link keeps the page that the visitor came from.
      if (this.getState(item) === 'current' && parameter === `${name}=${PAGE_PLACEHOLDER}`) {
        const existing = page?.query.find(([key]) => normalizeForComparison(key) === normalizeForComparison(name))
        if (existing) return `${name}=${encode(existing[1])}`
      }
      return parameter.replaceAll(PAGE_PLACEHOLDER, encodedPageUrl)
    })
  }

  /** Returns the page's query parameters that the item's `carry` names. */
  private getCarriedQuery(item: TreeItem): QueryPair[] {
    const { carriedQuery } = this.getValues(item)
    if (!item.carriedNames || !carriedQuery.size) return NO_QUERY
    return sortCarried(Array.from(item.carriedNames, (name) => carriedQuery.get(name) ?? []))
  }
}
