import { Marks } from '../match/marks.ts'
import { readOptions } from '../match/options.ts'
import { parsePage } from '../match/page.ts'
import { buildTree, type Tree } from '../match/tree.ts'
import { factsOf, type MenuFacts, roleKey } from '../menu/facts.ts'
import { matchLocale } from '../menu/locale.ts'
import { defaultLocale, type Menu } from '../menu/model.ts'
import type { Visitor } from '../menu/visitor.ts'
import type { Answer } from '../render/json.ts'
import { Decision } from './decision.ts'
import { Memory } from './memory.ts'
import { type Asker, askerOf, pageUrlIn, preferredLocale, type Question } from './question.ts'

export type { Answer, AnswerItem } from '../render/json.ts'

const TREE_BYTES_PER_ITEM = 160
const TREE_BYTES_PER_LINK = 180

/** The settings of a deployment that decide its answers. */
export interface DrawSettings {
  localeCookie?: string
}

export interface Preparation {
  revision?: number
  /** Tells this content from any other of the same name and revision. */
  digest?: string
  /** When the next revision takes over. */
  until?: number
  /** Where its trees and templates are kept, if that is shared with other menus. */
  memory?: Memory
  settings?: DrawSettings
}

/** One revision of a menu, which answers questions and keeps what the next answer can use. Every way in ends here. */
export class PreparedMenu {
  readonly name: string
  readonly revision: number
  /** Starts the key of everything made from it. */
  readonly key: string
  readonly until: number
  readonly facts: MenuFacts
  readonly memory: Memory
  private readonly settings: DrawSettings

  constructor(menu: Menu, name: string, given: Preparation = {}) {
    this.name = name
    this.revision = given.revision ?? 0
    this.key = `${name} ${this.revision} ${given.digest?.slice(0, 12)}`
    this.until = given.until ?? Number.POSITIVE_INFINITY
    this.facts = factsOf(menu)
    this.memory = given.memory ?? new Memory()
    this.settings = given.settings ?? {}
  }

  html(question: Question = {}, asker?: Asker): string {
    return this.decide(question, asker).text('html')
  }

  json(question: Question = {}, asker?: Asker): Answer {
    return JSON.parse(this.decide(question, asker).text('json'))
  }

  decide(question: Question, asker: Asker = askerOf(question)): Decision {
    const { menu, locales, prefixes } = this.facts
    const url = question.path || pageUrlIn(asker)
    const page = url ? parsePage(url, prefixes) : undefined
    const options = readOptions(question, menu.defaults)
    const stated = locales.length === 1 ? locales[0] : (matchLocale(question.locale, locales) ?? page?.locale)
    const locale = stated ?? preferredLocale(asker, locales, this.settings.localeCookie) ?? defaultLocale(menu)
    const { tree, key, isHit } = this.findTree(locale, asker.visitor)
    return new Decision(this, key, new Marks(tree, page, options), options, { isTreeHit: isHit, isNegotiated: !stated })
  }

  /** All that decides an answer besides the question's own parameters. It costs much less than a decision. */
  variantOf(question: Question, asker: Asker): string {
    const locale = preferredLocale(asker, this.facts.locales, this.settings.localeCookie)
    return `${this.key} ${locale} ${roleKey(this.facts, asker.visitor)} ${question.path ? '' : pageUrlIn(asker)}`
  }

  /** The tree that all visitors with this locale and role key share. */
  findTree(locale: string, visitor: Visitor): { tree: Tree; key: string; isHit: boolean } {
    const key = `${this.key} ${locale} ${roleKey(this.facts, visitor)}`
    const known = this.memory.get<Tree>(key)
    if (known) return { tree: known, key, isHit: true }
    const tree = buildTree(this.facts, locale, visitor)
    this.memory.set(key, tree, tree.all.length * TREE_BYTES_PER_ITEM + tree.links.size * TREE_BYTES_PER_LINK + 2000)
    return { tree, key, isHit: false }
  }
}
