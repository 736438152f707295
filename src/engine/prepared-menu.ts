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
import {
  createRequestContext,
  getPageUrlHeader,
  negotiateLocale,
  type RenderOptions,
  type RequestContext,
} from './render-options.ts'
import { RenderPlan } from './render-plan.ts'

export type { MenuJson, MenuJsonItem } from '../render/json.ts'

const TREE_BYTES_PER_ITEM = 180
const TREE_BYTES_PER_LINK = 200

/** The settings of a deployment that decide its answers. */
export interface RenderSettings {
  localeCookie?: string
  linkOrigins?: LinkOrigins
}

export interface PrepareOptions {
  revision?: number
  /** Tells this content from any other of the same name and revision. */
  digest?: string
  /** Tells the parts that it includes from any others. */
  includesKey?: string
  /** When the next revision takes over. */
  until?: number
  /** Where its trees and templates are kept, if that is shared with other menus. */
  cache?: LruCache
  settings?: RenderSettings
}

/** A stretch of time in which none of a menu's items comes or goes. */
interface Period {
  facts: MenuInfo
  from: number
}

/** One revision of a menu, which answers questions and keeps what the next answer can use. Every way in ends here. */
export class PreparedMenu {
  readonly name: string
  readonly revision: number
  /** Starts the key of everything made from it. */
  readonly key: string
  /** When its answers change by the clock. */
  readonly until: number
  readonly info: MenuInfo
  readonly cache: LruCache
  private readonly given: PrepareOptions
  private readonly period: Period | undefined
  private latest: PreparedMenu | undefined

  constructor(menu: Menu, name: string, given: PrepareOptions = {}, period?: Period) {
    const {
      revision = 0,
      digest,
      includesKey: parts = '',
      until = Number.POSITIVE_INFINITY,
      cache: memory = new LruCache(),
      settings,
    } = given
    this.name = name
    this.revision = revision
    this.key = `${name} ${revision} ${digest?.slice(0, 12)}${parts}${period ? ` ${period.from}` : ''}`
    this.until = until
    this.info = period?.facts ?? analyzeMenu(settings?.linkOrigins ? replaceOrigins(menu, settings.linkOrigins) : menu)
    this.cache = memory
    this.given = { ...given, cache: memory }
    this.period = period
  }

  /** The menu as it stands at a time, by its items' dates. */
  at(now: number): PreparedMenu {
    const { info: facts, latest } = this
    if (!facts.transitionTimes.length || this.period) return this
    if (latest?.period && latest.period.from <= now && now < latest.until) return latest
    const from = facts.transitionTimes.findLast((time) => time <= now) ?? Number.NEGATIVE_INFINITY
    const until = Math.min(this.until, facts.transitionTimes.find((time) => time > now) ?? this.until)
    this.latest = new PreparedMenu(facts.menu, this.name, { ...this.given, until }, { facts, from })
    return this.latest
  }

  html(question: RenderOptions = {}, asker?: RequestContext): string {
    return this.plan(question, asker).renderText('html')
  }

  json(question: RenderOptions = {}, asker?: RequestContext): MenuJson {
    return JSON.parse(this.plan(question, asker).renderText('json'))
  }

  plan(question: RenderOptions, asker: RequestContext = createRequestContext(question)): RenderPlan {
    if (this.info.transitionTimes.length && !this.period) return this.at(Date.now()).plan(question, asker)
    const { menu, locales, site } = this.info
    const { visitor } = asker
    const url = question.path || getPageUrlHeader(asker)
    const page = url ? parsePage(url, site) : undefined
    const options = resolveViewOptions(question, menu.defaults)
    const stated =
      locales.length === 1 ? locales[0] : (matchLocale(question.locale, locales) ?? (page && this.localeOf(page)))
    const locale =
      stated ?? negotiateLocale(asker, locales, this.given.settings?.localeCookie) ?? getDefaultLocale(menu)
    const { tree, key, isHit } = this.findTree(locale, visitor)
    const marked = new MarkedTree(tree, page, {
      current: options.current,
      label: options.label,
      values: question.values,
      visitor,
    })
    return new RenderPlan(this, key, marked, options, { isTreeHit: isHit, isNegotiated: !stated })
  }

  /**
   * All that decides an answer besides the question's own parameters. It costs much less than a decision.
   * Nothing where the answer may be one visitor's alone.
   */
  variantOf(question: RenderOptions, asker: RequestContext): string | undefined {
    if (this.info.usesClaims && asker.visitor.claims) return undefined
    const locale = negotiateLocale(asker, this.info.locales, this.given.settings?.localeCookie)
    return `${this.key} ${locale} ${getRoleKey(this.info, asker.visitor)} ${question.path ? '' : getPageUrlHeader(asker)}`
  }

  /** The tree that all visitors with this locale and role key share. */
  findTree(locale: string, visitor: Visitor, hasEveryLocale = false): { tree: Tree; key: string; isHit: boolean } {
    const key = `${this.key} ${locale}${hasEveryLocale ? '+' : ''} ${getRoleKey(this.info, visitor)}`
    const known = this.cache.get<Tree>(key)
    if (known) return { tree: known, key, isHit: true }
    const tree = buildTree(this.info, {
      locale,
      visitor,
      time: this.period?.from ?? 0,
      includeAllLocales: hasEveryLocale,
    })
    const links = tree.links.pages.size + tree.links.routes.size
    this.cache.set(key, tree, tree.allItems.length * TREE_BYTES_PER_ITEM + links * TREE_BYTES_PER_LINK + 3000)
    return { tree, key, isHit: false }
  }

  /** The switcher's `?locale=` counts, except against the root that it would not have been written under. */
  private localeOf(page: Page): string | undefined {
    const { locales, site } = this.info
    const chosen = matchLocale(page.query.find(([name]) => name === 'locale')?.[1], locales)
    return chosen && !(page.locale && findLocaleRoot(site, chosen) && findLocaleRoot(site, page.locale)?.keys.length)
      ? chosen
      : page.locale
  }
}
