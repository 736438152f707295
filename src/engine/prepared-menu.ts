import { Marks } from '../match/marks.ts'
import { readOptions } from '../match/options.ts'
import { type Page, parsePage } from '../match/page.ts'
import { buildTree, type Tree } from '../match/tree.ts'
import { factsOf, type MenuFacts, roleKey } from '../menu/facts.ts'
import { type LinkOrigins, withOrigins } from '../menu/links/origins.ts'
import { ownRoot } from '../menu/links/roots.ts'
import { matchLocale } from '../menu/locale.ts'
import { defaultLocale, type Menu } from '../menu/model.ts'
import type { Visitor } from '../menu/visitor.ts'
import type { Answer } from '../render/json.ts'
import { Decision } from './decision.ts'
import { Memory } from './memory.ts'
import { type Asker, askerOf, pageUrlIn, preferredLocale, type Question } from './question.ts'

export type { Answer, AnswerItem } from '../render/json.ts'

const TREE_BYTES_PER_ITEM = 180
const TREE_BYTES_PER_LINK = 200

/** The settings of a deployment that decide its answers. */
export interface DrawSettings {
  localeCookie?: string
  linkOrigins?: LinkOrigins
}

export interface Preparation {
  revision?: number
  /** Tells this content from any other of the same name and revision. */
  digest?: string
  /** Tells the parts that it includes from any others. */
  parts?: string
  /** When the next revision takes over. */
  until?: number
  /** Where its trees and templates are kept, if that is shared with other menus. */
  memory?: Memory
  settings?: DrawSettings
}

/** A stretch of time in which none of a menu's items comes or goes. */
interface Period {
  facts: MenuFacts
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
  readonly facts: MenuFacts
  readonly memory: Memory
  private readonly given: Preparation
  private readonly period: Period | undefined
  private latest: PreparedMenu | undefined

  constructor(menu: Menu, name: string, given: Preparation = {}, period?: Period) {
    const {
      revision = 0,
      digest,
      parts = '',
      until = Number.POSITIVE_INFINITY,
      memory = new Memory(),
      settings,
    } = given
    this.name = name
    this.revision = revision
    this.key = `${name} ${revision} ${digest?.slice(0, 12)}${parts}${period ? ` ${period.from}` : ''}`
    this.until = until
    this.facts = period?.facts ?? factsOf(settings?.linkOrigins ? withOrigins(menu, settings.linkOrigins) : menu)
    this.memory = memory
    this.given = { ...given, memory }
    this.period = period
  }

  /** The menu as it stands at a time, by its items' dates. */
  at(now: number): PreparedMenu {
    const { facts, latest } = this
    if (!facts.switches.length || this.period) return this
    if (latest?.period && latest.period.from <= now && now < latest.until) return latest
    const from = facts.switches.findLast((time) => time <= now) ?? Number.NEGATIVE_INFINITY
    const until = Math.min(this.until, facts.switches.find((time) => time > now) ?? this.until)
    this.latest = new PreparedMenu(facts.menu, this.name, { ...this.given, until }, { facts, from })
    return this.latest
  }

  html(question: Question = {}, asker?: Asker): string {
    return this.decide(question, asker).text('html')
  }

  json(question: Question = {}, asker?: Asker): Answer {
    return JSON.parse(this.decide(question, asker).text('json'))
  }

  decide(question: Question, asker: Asker = askerOf(question)): Decision {
    if (this.facts.switches.length && !this.period) return this.at(Date.now()).decide(question, asker)
    const { menu, locales, site } = this.facts
    const { visitor } = asker
    const url = question.path || pageUrlIn(asker)
    const page = url ? parsePage(url, site) : undefined
    const options = readOptions(question, menu.defaults)
    const stated =
      locales.length === 1 ? locales[0] : (matchLocale(question.locale, locales) ?? (page && this.localeOf(page)))
    const locale = stated ?? preferredLocale(asker, locales, this.given.settings?.localeCookie) ?? defaultLocale(menu)
    const { tree, key, isHit } = this.findTree(locale, visitor)
    const marks = new Marks(tree, page, {
      current: options.current,
      label: options.label,
      values: question.values,
      visitor,
    })
    return new Decision(this, key, marks, options, { isTreeHit: isHit, isNegotiated: !stated })
  }

  /**
   * All that decides an answer besides the question's own parameters. It costs much less than a decision.
   * Nothing where the answer may be one visitor's alone.
   */
  variantOf(question: Question, asker: Asker): string | undefined {
    if (this.facts.takesClaims && asker.visitor.claims) return undefined
    const locale = preferredLocale(asker, this.facts.locales, this.given.settings?.localeCookie)
    return `${this.key} ${locale} ${roleKey(this.facts, asker.visitor)} ${question.path ? '' : pageUrlIn(asker)}`
  }

  /** The tree that all visitors with this locale and role key share. */
  findTree(locale: string, visitor: Visitor, hasEveryLocale = false): { tree: Tree; key: string; isHit: boolean } {
    const key = `${this.key} ${locale}${hasEveryLocale ? '+' : ''} ${roleKey(this.facts, visitor)}`
    const known = this.memory.get<Tree>(key)
    if (known) return { tree: known, key, isHit: true }
    const tree = buildTree(this.facts, { locale, visitor, time: this.period?.from ?? 0, hasEveryLocale })
    const links = tree.links.pages.size + tree.links.routes.size
    this.memory.set(key, tree, tree.all.length * TREE_BYTES_PER_ITEM + links * TREE_BYTES_PER_LINK + 3000)
    return { tree, key, isHit: false }
  }

  /** The switcher's `?locale=` counts, except against the root that it would not have been written under. */
  private localeOf(page: Page): string | undefined {
    const { locales, site } = this.facts
    const chosen = matchLocale(page.query.find(([name]) => name === 'locale')?.[1], locales)
    return chosen && !(page.locale && ownRoot(site, chosen) && ownRoot(site, page.locale)?.keys.length)
      ? chosen
      : page.locale
  }
}
