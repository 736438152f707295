import {
  comparable,
  encode,
  isPageUrl,
  type QueryPair,
  splitLink,
  splitUrl,
  withParameters,
} from '../menu/links/url.ts'
import { addTo } from '../menu/lists.ts'
import { isClaim, PAGE, PLACEHOLDER, placeholderName } from '../menu/placeholders.ts'
import type { Visitor } from '../menu/visitor.ts'
import { type Match, matchPage } from './active-item.ts'
import { type Filling, fillingOf, type GivenValues } from './filling.ts'
import type { Page } from './page.ts'
import { canFill, defaultIn, fillPath, type Pattern, parametersOf, REST } from './pattern.ts'
import { NO_VALUES, type Tree, type TreeItem } from './tree.ts'

export type State = 'current' | 'ancestor'

/** What a question says besides its page. */
export interface Marking {
  current?: string
  label?: string
  values?: GivenValues
  visitor?: Visitor
}

const NO_PAIRS: QueryPair[] = []

/** What one page does to a tree: the active item, its trail, and the values that fill links and titles. */
export class Marks {
  readonly tree: Tree
  readonly page: Page | undefined
  readonly match: Match | undefined
  readonly label: string | undefined
  /** From the top level down to the active item. Home is here only when it is the active item. */
  readonly trail: TreeItem[] = []
  readonly filling: Filling
  private readonly marking: Marking

  constructor(tree: Tree, page?: Page, marking: Marking = {}, match = matchPage(tree, page, marking.current)) {
    this.tree = tree
    this.page = page
    this.match = match
    this.marking = marking
    this.label = marking.label
    this.filling = fillingOf(tree, page, match?.values ?? NO_VALUES, marking.values, marking.visitor)
    for (let item = match?.item; item?.parent; item = item.parent) this.trail.push(item)
    this.trail.reverse()
  }

  /** Equal for pages that mark the tree alike. */
  get key(): string {
    const { values, texts, carried, page } = this.filling
    const isFilled = values.size || texts.size || carried.length || page
    const filled = isFilled ? JSON.stringify([[...values], [...texts], carried, page?.origin, page?.url]) : ''
    return `${this.match?.item.index} ${this.match?.kind} ${filled}`
  }

  /** For a list of the active item's children: one that repeats its link stands in for it. */
  below(parent: TreeItem): Marks {
    const { match } = this
    if (match?.item !== parent || match.kind === 'section' || !parent.url) return this
    const item = parent.items.find(
      (child) => child.url?.replace(/\?$/, '') === parent.url?.replace(/\?$/, '') && !child.isHidden,
    )
    return item ? new Marks(this.tree, this.page, this.marking, { ...match, item }) : this
  }

  isOnTrail(item: TreeItem): boolean {
    return this.trail[item.depth - 1] === item
  }

  stateOf(item: TreeItem): State | undefined {
    if (!this.isOnTrail(item)) return undefined
    return item === this.match?.item && this.match.kind !== 'section' ? 'current' : 'ancestor'
  }

  canFill(item: TreeItem): boolean {
    return !item.pattern || canFill(item.pattern, this.filling.values)
  }

  /** Whether a menu that reaches the item's parent draws the item. */
  isDrawn(item: TreeItem): boolean {
    if (item.isAlwaysDrawn) return true
    if (item.isHidden || (item.source.onlyInTrail && !this.isOnTrail(item)) || !this.canFill(item)) return false
    if (item.needsValue && !this.titleOf(item)) return false
    return !item.isGroup || this.hasDrawnChildren(item)
  }

  hasDrawnChildren(item: TreeItem): boolean {
    return item.items.some((child) => !child.source.separator && this.isDrawn(child))
  }

  titleOf(item: TreeItem): string {
    if (this.label && this.stateOf(item) === 'current') return this.label
    if (!item.title.includes('{')) return item.title
    const own = [...(item.pattern ? parametersOf(item.pattern) : []), ...(item.source.carry ?? []).map(comparable)]
    // Braces that name nothing are text.
    return this.fillText(item.title, item, (name) => isClaim(name) || own.includes(name))
  }

  badgeOf(item: TreeItem): string | undefined {
    return (item.badge && this.fillText(item.badge, item, () => true)) || undefined
  }

  urlOf(item: TreeItem): string | undefined {
    const filled = item.pattern ? this.fill(item, item.pattern) : item.url
    const url = filled && item.takesPage ? this.withPage(filled, item) : filled
    const carried = this.carriedBy(item)
    if (!url || !carried.length || !isPageUrl(url)) return url
    const { origin, path, query, fragment } = splitLink(url)
    return origin + path + withParameters(query, carried) + fragment
  }

  /** One of an item's patterns as a link; nothing when the page lacks a value for it. */
  fill(item: TreeItem, pattern: Pattern): string | undefined {
    const { values } = this.filling
    if (!canFill(pattern, values)) return undefined
    // The rest of one item's path means nothing in another's.
    const rest = item === this.match?.item && this.match.kind !== 'section' ? values.get(REST) : undefined
    return pattern.origin + fillPath(pattern, values, rest) + pattern.query + pattern.fragment
  }

  /** The items that this page can draw differently from a page with no match, by parent and in order. */
  touchedItems(): Map<TreeItem, TreeItem[]> {
    const { values, texts, carried, page } = this.filling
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
    for (const name of new Set(carried.map(([written]) => comparable(written)))) byCarried.get(name)?.forEach(touch)
    if (page) pageTakers.forEach(touch)
    for (const item of [...items].sort((one, other) => one.index - other.index))
      addTo(touched, item.parent as TreeItem, item)
    return touched
  }

  private fillText(text: string, item: TreeItem, isPlaceholder: (name: string) => boolean): string {
    const { texts, values } = this.filling
    const fill = (placeholder: string, written: string, fallback: string | undefined): string => {
      const name = placeholderName(written)
      return (
        texts.get(name) ??
        values.get(name) ??
        this.carriedBy(item).find(([key]) => comparable(key) === name)?.[1] ??
        fallback ??
        (item.pattern && defaultIn(item.pattern, name)) ??
        (isPlaceholder(name) ? '' : placeholder)
      )
    }
    return text.replace(PLACEHOLDER, fill).trim()
  }

  private withPage(url: string, item: TreeItem): string {
    const { page } = this.filling
    const origin = splitUrl(url).origin && (page?.origin || this.tree.facts.menu.origin)
    // One leading slash, or the page could name another host to come back to.
    const here = (origin ?? '') + (page?.url ?? '').replace(/^[/\\\s]*/, '/')
    return url.replace(/(?<=[?&])([^?&=#]*)=[^&#]*/g, (pair, name: string) => {
      // On the sign-in page itself, the link keeps the page that the visitor came from.
      const kept = this.stateOf(item) === 'current' && page?.query.find(([key]) => comparable(key) === comparable(name))
      return kept && pair === `${name}=${PAGE}` ? `${name}=${encode(kept[1])}` : pair.replaceAll(PAGE, encode(here))
    })
  }

  private carriedBy({ source: { carry } }: TreeItem): QueryPair[] {
    const { carried } = this.filling
    if (!carry || !carried.length) return NO_PAIRS
    return carried.filter(([key]) => carry.some((name) => comparable(name) === comparable(key)))
  }
}
