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
import { canFill, fillPath, getDefaultValue, getParameterNames, type Pattern, REST } from './pattern.ts'
import { type CallerValues, collectPlaceholderValues, type PlaceholderValues } from './placeholder-values.ts'
import { NO_VALUES, type Tree, type TreeItem } from './tree.ts'

export type ItemState = 'current' | 'ancestor'

/** What a question says besides its page. */
export interface MarkOptions {
  current?: string
  label?: string
  values?: CallerValues
  visitor?: Visitor
}

const NO_PAIRS: QueryPair[] = []

/** What one page does to a tree: the active item, its trail, and the values that fill links and titles. */
export class MarkedTree {
  readonly tree: Tree
  readonly page: Page | undefined
  readonly match: Match | undefined
  readonly label: string | undefined
  /** From the top level down to the active item. Home is here only when it is the active item. */
  readonly trail: TreeItem[] = []
  readonly placeholders: PlaceholderValues
  private readonly options: MarkOptions

  constructor(tree: Tree, page?: Page, marking: MarkOptions = {}, match = matchPage(tree, page, marking.current)) {
    this.tree = tree
    this.page = page
    this.match = match
    this.options = marking
    this.label = marking.label
    this.placeholders = collectPlaceholderValues(
      tree,
      page,
      match?.values ?? NO_VALUES,
      marking.values,
      marking.visitor,
    )
    for (let item = match?.item; item?.parent; item = item.parent) this.trail.push(item)
    this.trail.reverse()
  }

  /** Equal for pages that mark the tree alike. */
  get key(): string {
    const { patternValues: values, textValues: texts, carriedQuery: carried, page } = this.placeholders
    const isFilled = values.size || texts.size || carried.length || page
    const filled = isFilled ? JSON.stringify([[...values], [...texts], carried, page?.origin, page?.url]) : ''
    return `${this.match?.item.index} ${this.match?.kind} ${filled}`
  }

  /** For a list of the active item's children: one that repeats its link stands in for it. */
  forChildrenOf(parent: TreeItem): MarkedTree {
    const { match } = this
    if (match?.item !== parent || match.kind === 'section' || !parent.url) return this
    const item = parent.items.find(
      (child) => child.url?.replace(/\?$/, '') === parent.url?.replace(/\?$/, '') && !child.isHidden,
    )
    return item ? new MarkedTree(this.tree, this.page, this.options, { ...match, item }) : this
  }

  isOnTrail(item: TreeItem): boolean {
    return this.trail[item.depth - 1] === item
  }

  getState(item: TreeItem): ItemState | undefined {
    if (!this.isOnTrail(item)) return undefined
    return item === this.match?.item && this.match.kind !== 'section' ? 'current' : 'ancestor'
  }

  canFill(item: TreeItem): boolean {
    return !item.pattern || canFill(item.pattern, this.placeholders.patternValues)
  }

  /** Whether a menu that reaches the item's parent draws the item. */
  isRendered(item: TreeItem): boolean {
    if (item.isAlwaysRendered) return true
    if (item.isHidden || (item.source.onlyInTrail && !this.isOnTrail(item)) || !this.canFill(item)) return false
    if (item.needsValue && !this.getTitle(item)) return false
    return !item.isGroup || this.hasRenderedChildren(item)
  }

  hasRenderedChildren(item: TreeItem): boolean {
    return item.items.some((child) => !child.source.separator && this.isRendered(child))
  }

  getTitle(item: TreeItem): string {
    if (this.label && this.getState(item) === 'current') return this.label
    if (!item.title.includes('{')) return item.title
    const own = [
      ...(item.pattern ? getParameterNames(item.pattern) : []),
      ...(item.source.carry ?? []).map(normalizeForComparison),
    ]
    // Braces that name nothing are text.
    return this.fillText(item.title, item, (name) => isClaim(name) || own.includes(name))
  }

  getBadge(item: TreeItem): string | undefined {
    return (item.badge && this.fillText(item.badge, item, () => true)) || undefined
  }

  getUrl(item: TreeItem): string | undefined {
    const filled = item.pattern ? this.fillPattern(item, item.pattern) : item.url
    const url = filled && item.takesPage ? this.withPage(filled, item) : filled
    const carried = this.carriedBy(item)
    if (!url || !carried.length || !isPageUrl(url)) return url
    const { origin, path, query, fragment } = splitLink(url)
    return origin + path + setQueryParameters(query, carried) + fragment
  }

  /** One of an item's patterns as a link; nothing when the page lacks a value for it. */
  fillPattern(item: TreeItem, pattern: Pattern): string | undefined {
    const { patternValues: values } = this.placeholders
    if (!canFill(pattern, values)) return undefined
    // The rest of one item's path means nothing in another's.
    const rest = item === this.match?.item && this.match.kind !== 'section' ? values.get(REST) : undefined
    return pattern.origin + fillPath(pattern, values, rest) + pattern.query + pattern.fragment
  }

  /** The items that this page can draw differently from a page with no match, by parent and in order. */
  findAffectedItems(): Map<TreeItem, TreeItem[]> {
    const { patternValues: values, textValues: texts, carriedQuery: carried, page } = this.placeholders
    const touched = new Map<TreeItem, TreeItem[]>()
    if (!values.size && !texts.size && !carried.length && !page) {
      for (const item of this.trail) touched.set(item.parent as TreeItem, [item])
      return touched
    }
    const { byParameter, byText, byCarried, pageTakers } = this.tree
    const items = new Set(this.trail)
    const touch = (item: TreeItem): void => {
      if (item.isHidden) return
      for (let at = item; at.parent && !items.has(at); at = at.parent) items.add(at)
    }
    for (const name of values.keys()) byParameter.get(name)?.forEach(touch)
    for (const name of [...values.keys(), ...texts.keys()]) byText.get(name)?.forEach(touch)
    for (const name of new Set(carried.map(([written]) => normalizeForComparison(written))))
      byCarried.get(name)?.forEach(touch)
    if (page) pageTakers.forEach(touch)
    for (const item of [...items].sort((one, other) => one.index - other.index))
      appendToList(touched, item.parent as TreeItem, item)
    return touched
  }

  private fillText(text: string, item: TreeItem, isPlaceholder: (name: string) => boolean): string {
    const { textValues: texts, patternValues: values } = this.placeholders
    const fill = (placeholder: string, written: string, fallback: string | undefined): string => {
      const name = normalizePlaceholderName(written)
      return (
        texts.get(name) ??
        values.get(name) ??
        this.carriedBy(item).find(([key]) => normalizeForComparison(key) === name)?.[1] ??
        fallback ??
        (item.pattern && getDefaultValue(item.pattern, name)) ??
        (isPlaceholder(name) ? '' : placeholder)
      )
    }
    return text.replace(PLACEHOLDER, fill).trim()
  }

  private withPage(url: string, item: TreeItem): string {
    const { page } = this.placeholders
    const origin = splitUrl(url).origin && (page?.origin || this.tree.info.menu.origin)
    // One leading slash, or the page could name another host to come back to.
    const here = (origin ?? '') + (page?.url ?? '').replace(/^[/\\\s]*/, '/')
    return url.replace(/(?<=[?&])([^?&=#]*)=[^&#]*/g, (pair, name: string) => {
      // On the sign-in page itself, the link keeps the page that the visitor came from.
      const kept =
        this.getState(item) === 'current' &&
        page?.query.find(([key]) => normalizeForComparison(key) === normalizeForComparison(name))
      return kept && pair === `${name}=${PAGE_PLACEHOLDER}`
        ? `${name}=${encode(kept[1])}`
        : pair.replaceAll(PAGE_PLACEHOLDER, encode(here))
    })
  }

  private carriedBy({ source: { carry } }: TreeItem): QueryPair[] {
    const { carriedQuery: carried } = this.placeholders
    if (!carry || !carried.length) return NO_PAIRS
    return carried.filter(([key]) => carry.some((name) => normalizeForComparison(name) === normalizeForComparison(key)))
  }
}
