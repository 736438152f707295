import { addTo } from '../menu/lists.ts'
import { comparable, isDotSegment, isPageUrl, type QueryPair, splitUrl, withParameters } from '../menu/url.ts'
import { type Match, matchPage } from './active-item.ts'
import type { Page } from './page.ts'
import { canFill, fillPath, type Pattern, parametersOf, REST, type Values } from './pattern.ts'
import { NO_VALUES, PLACEHOLDER, type Tree, type TreeItem } from './tree.ts'

export type State = 'current' | 'ancestor'

const NO_PAIRS: QueryPair[] = []

const MOST_REPEATED = 1_000_000

/** A visitor chooses the page's values, and thousands of links must not turn a long one into a huge answer. */
function canRepeat(pairs: QueryPair[], takers: Map<string, TreeItem[]>): boolean {
  const size = ([name, value]: QueryPair): number =>
    (name.length + value.length) * (takers.get(comparable(name))?.length ?? 0)
  return pairs.reduce((sum, pair) => sum + size(pair), 0) <= MOST_REPEATED
}

function withoutDotSegments(values: Values): Values {
  if (!values.size) return values
  return new Map(
    [...values].filter(([name, value]) => !(name === REST ? value.split('/') : [value]).some(isDotSegment)),
  )
}

/** What one page does to a tree: the active item, its trail, and the values that fill links and titles. */
export class Marks {
  readonly tree: Tree
  readonly page: Page | undefined
  readonly match: Match | undefined
  readonly label: string | undefined
  /** From the top level down to the active item. Home is here only when it is the active item. */
  readonly trail: TreeItem[] = []
  readonly values: Values
  /** The page's query parameters that some item carries. */
  readonly carried: QueryPair[]

  constructor(tree: Tree, page?: Page, { current, label }: { current?: string; label?: string } = {}) {
    this.tree = tree
    this.page = page
    this.match = matchPage(tree, page, current)
    this.label = label
    const values = withoutDotSegments(this.match?.values ?? NO_VALUES)
    const carried =
      page && tree.byCarried.size ? page.query.filter(([name]) => tree.byCarried.has(comparable(name))) : NO_PAIRS
    this.values = values.size && canRepeat([...values], tree.byParameter) ? values : NO_VALUES
    this.carried = carried.length && canRepeat(carried, tree.byCarried) ? carried : NO_PAIRS
    for (let item = this.match?.item; item?.parent; item = item.parent) this.trail.push(item)
    this.trail.reverse()
  }

  /** Equal for pages that mark the tree alike. */
  get key(): string {
    const filled = this.values.size || this.carried.length ? JSON.stringify([[...this.values], this.carried]) : ''
    return `${this.match?.item.index} ${this.match?.kind} ${filled}`
  }

  isOnTrail(item: TreeItem): boolean {
    return this.trail[item.depth - 1] === item
  }

  stateOf(item: TreeItem): State | undefined {
    if (!this.isOnTrail(item)) return undefined
    return item === this.match?.item && this.match.kind !== 'section' ? 'current' : 'ancestor'
  }

  canFill(item: TreeItem): boolean {
    return !item.pattern || canFill(item.pattern, this.values)
  }

  /** Whether a menu that reaches the item's parent draws the item. */
  isDrawn(item: TreeItem): boolean {
    if (item.isAlwaysDrawn) return true
    if (item.isHidden || (item.source.onlyInTrail && !this.isOnTrail(item)) || !this.canFill(item)) return false
    return !item.isGroup || this.hasDrawnChildren(item)
  }

  hasDrawnChildren(item: TreeItem): boolean {
    return item.items.some((child) => !child.source.separator && this.isDrawn(child))
  }

  titleOf(item: TreeItem): string {
    if (this.label && this.stateOf(item) === 'current') return this.label
    if (!item.title.includes('{')) return item.title
    const own = [...(item.pattern ? parametersOf(item.pattern) : []), ...(item.source.carry ?? []).map(comparable)]
    const fill = (placeholder: string, written: string): string => {
      const name = written.toLowerCase()
      const carried = this.carriedBy(item).find(([key]) => comparable(key) === name)?.[1]
      return this.values.get(name) ?? carried ?? (own.includes(name) ? '' : placeholder)
    }
    return item.title.replace(PLACEHOLDER, fill).trim()
  }

  urlOf(item: TreeItem): string | undefined {
    const url = item.pattern ? this.fill(item, item.pattern) : item.url
    const carried = this.carriedBy(item)
    if (!url || !carried.length || !isPageUrl(url)) return url
    const { origin, path, query, fragment } = splitUrl(url)
    return origin + path + withParameters(query, carried) + fragment
  }

  /** One of an item's patterns as a link; nothing when the page lacks a value for it. */
  fill(item: TreeItem, pattern: Pattern): string | undefined {
    if (!canFill(pattern, this.values)) return undefined
    // The rest of one item's path means nothing in another's.
    const rest = item === this.match?.item ? this.values.get(REST) : undefined
    return pattern.origin + fillPath(pattern, this.values, rest) + pattern.query + pattern.fragment
  }

  private carriedBy({ source: { carry } }: TreeItem): QueryPair[] {
    if (!carry || !this.carried.length) return NO_PAIRS
    return this.carried.filter(([key]) => carry.some((name) => comparable(name) === comparable(key)))
  }

  /** The items that this page can draw differently from a page with no match, by parent and in order. */
  touchedItems(): Map<TreeItem, TreeItem[]> {
    const touched = new Map<TreeItem, TreeItem[]>()
    if (!this.values.size && !this.carried.length) {
      for (const item of this.trail) touched.set(item.parent as TreeItem, [item])
      return touched
    }
    const items = new Set(this.trail)
    const carriedNames = new Set(this.carried.map(([name]) => comparable(name)))
    const touch = (item: TreeItem): void => {
      if (item.isHidden) return
      for (let at = item; at.parent && !items.has(at); at = at.parent) items.add(at)
    }
    for (const name of this.values.keys()) this.tree.byParameter.get(name)?.forEach(touch)
    for (const name of carriedNames) this.tree.byCarried.get(name)?.forEach(touch)
    for (const item of [...items].sort((one, other) => one.index - other.index))
      addTo(touched, item.parent as TreeItem, item)
    return touched
  }
}
