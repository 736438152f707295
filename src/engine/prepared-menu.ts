import { MarkedTree } from '../match/marked-tree.ts'
import { type Page, parsePage } from '../match/page.ts'
import { buildTree, type Tree } from '../match/tree.ts'
import { resolveViewOptions } from '../match/view-options.ts'
import type { Visitor } from '../menu/access/visitor.ts'
import { type LinkOrigins, replaceOrigins } from '../menu/links/origins.ts'
import { findLocaleRoot } from '../menu/links/roots.ts'
import { matchLocale } from '../menu/locale.ts'
import { analyzeMenu, getRoleKey, type MenuInfo } from '../menu/menu-info.ts'
import { getDefaultLocale, type Menu } from '../menu/model.ts'
import type { MenuJson } from '../render/json.ts'
import { LruCache } from './lru-cache.ts'
import type { RenderOptions } from './render-options.ts'
import { RenderPlan } from './render-plan.ts'
import { createRequestContext, getPageUrlHeader, negotiateLocale, type RequestContext } from './request-context.ts'

export type { MenuJson, MenuJsonItem } from '../render/json.ts'

const TREE_OVERHEAD_BYTES = 3000
const TREE_BYTES_PER_ITEM = 180
const TREE_BYTES_PER_LINK = 200

/** The settings of a deployment that change what it renders. */
export interface RenderSettings {
  localeCookie?: string
  linkOrigins?: LinkOrigins
}

export interface PrepareOptions {
  revision?: number
  /** The document's hash, which tells it from any other with the same name and revision. */
  digest?: string
  /** For a composed menu, a key that changes whenever one of the included menus does. */
  includesKey?: string
  /** The time at which the next revision or an item's date changes the menu. */
  until?: number
  /** A cache that is shared with other menus. Without it the menu has a cache of its own. */
  cache?: LruCache
  settings?: RenderSettings
}

/** A stretch of time in which no item appears or disappears by its `showFrom` or `showUntil`. */
interface Period {
  info: MenuInfo
  from: number
}

function estimateTreeBytes({ allItems, links }: Tree): number {
  const linkCount = links.pages.size + links.routes.size
  return TREE_OVERHEAD_BYTES + allItems.length * TREE_BYTES_PER_ITEM + linkCount * TREE_BYTES_PER_LINK
}

/**
 * One revision of a menu, ready to render. It caches its trees and pre-rendered HTML for the next request.
 * The Worker, the client, the library, the command and the editor's preview all render through this class.
 */
export class PreparedMenu {
  readonly name: string
  readonly revision: number
  /** The cache key of everything that is made from this menu starts with this. */
  readonly key: string
  /** The time at which a schedule or an item's date next changes the menu. */
  readonly until: number
  readonly info: MenuInfo
  readonly cache: LruCache
  private readonly options: PrepareOptions
  private readonly period: Period | undefined
  private menuOfLastPeriod: PreparedMenu | undefined

  constructor(menu: Menu, name: string, options: PrepareOptions = {}, period?: Period) {
    const { revision = 0, digest, includesKey = '', settings } = options
    this.name = name
    this.revision = revision
    this.key = `${name} ${revision} ${digest?.slice(0, 12)}${includesKey}${period ? ` ${period.from}` : ''}`
    this.until = options.until ?? Number.POSITIVE_INFINITY
    this.info = period?.info ?? analyzeMenu(settings?.linkOrigins ? replaceOrigins(menu, settings.linkOrigins) : menu)
    this.cache = options.cache ?? new LruCache()
    this.options = { ...options, cache: this.cache }
    this.period = period
  }

  /** Returns the menu as its items' dates leave it at a time. */
  at(now: number): PreparedMenu {
    if (!this.dependsOnClock()) return this
    const { info, menuOfLastPeriod: last } = this
    if (last?.period && last.period.from <= now && now < last.until) return last
    const from = info.transitionTimes.findLast((time) => time <= now) ?? Number.NEGATIVE_INFINITY
    const until = Math.min(this.until, info.transitionTimes.find((time) => time > now) ?? this.until)
    this.menuOfLastPeriod = new PreparedMenu(info.menu, this.name, { ...this.options, until }, { info, from })
    return this.menuOfLastPeriod
  }

  html(options: RenderOptions = {}, context?: RequestContext): string {
    return this.plan(options, context).renderText('html')
  }

  json(options: RenderOptions = {}, context?: RequestContext): MenuJson {
    return JSON.parse(this.plan(options, context).renderText('json'))
  }

  /** Chooses the locale, finds the visitor's tree and marks the page in it. Nothing is rendered yet. */
  plan(options: RenderOptions, context: RequestContext = createRequestContext(options)): RenderPlan {
    if (this.dependsOnClock()) return this.at(Date.now()).plan(options, context)
    const { menu, site } = this.info
    const { visitor } = context
    const pageUrl = options.path || getPageUrlHeader(context)
    const page = pageUrl ? parsePage(pageUrl, site) : undefined
    const viewOptions = resolveViewOptions(options, menu.defaults)

    const explicitLocale = this.findExplicitLocale(options, page)
    const locale = explicitLocale ?? this.negotiateLocale(context) ?? getDefaultLocale(menu)
    const { tree, key: treeKey, isHit: isTreeHit } = this.findTree(locale, visitor)
    const { current, label } = viewOptions
    const marked = new MarkedTree(tree, page, { current, label, values: options.values, visitor })
    return new RenderPlan({ menu: this, treeKey, marked, viewOptions, isTreeHit, isNegotiated: !explicitLocale })
  }

  /**
   * Returns a key for everything besides the options that the output depends on. It costs much less than a plan.
   * There is no key if the output may hold a claim from the visitor's token.
   */
  getContextKey(options: RenderOptions, context: RequestContext): string | undefined {
    if (this.info.usesClaims && context.visitor.claims) return undefined
    const pageUrl = options.path ? '' : getPageUrlHeader(context)
    return `${this.key} ${this.negotiateLocale(context)} ${getRoleKey(this.info, context.visitor)} ${pageUrl}`
  }

  /** Returns the tree that all visitors with this locale and role key share, and builds it if it is not cached. */
  findTree(locale: string, visitor: Visitor, includeAllLocales = false): { tree: Tree; key: string; isHit: boolean } {
    const key = `${this.key} ${locale}${includeAllLocales ? '+' : ''} ${getRoleKey(this.info, visitor)}`
    const cached = this.cache.get<Tree>(key)
    if (cached) return { tree: cached, key, isHit: true }
    const tree = buildTree(this.info, { locale, visitor, time: this.period?.from ?? 0, includeAllLocales })
    this.cache.set(key, tree, estimateTreeBytes(tree))
    return { tree, key, isHit: false }
  }

  private dependsOnClock(): boolean {
    return this.info.transitionTimes.length > 0 && !this.period
  }

  private negotiateLocale(context: RequestContext): string | undefined {
    return negotiateLocale(context, this.info.locales, this.options.settings?.localeCookie)
  }

  /** Finds a locale that does not depend on the visitor's headers: the only one, the parameter's or the page's. */
  private findExplicitLocale(options: RenderOptions, page: Page | undefined): string | undefined {
    const { locales } = this.info
    if (locales.length === 1) return locales[0]
    return matchLocale(options.locale, locales) ?? (page && this.findPageLocale(page))
  }

  private findPageLocale(page: Page): string | undefined {
    const { locales, site } = this.info
    const inQuery = matchLocale(page.query.find(([name]) => name === 'locale')?.[1], locales)
    if (!inQuery || !page.locale) return inQuery ?? page.locale
    // The language switcher never writes `?locale=fr` under `/de` if French has a root of its own, so the path wins.
    const pathWins = findLocaleRoot(site, inQuery) && findLocaleRoot(site, page.locale)?.keys.length
    return pathWins ? page.locale : inQuery
  }
}
