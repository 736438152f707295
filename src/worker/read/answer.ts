import { build } from '#assets'
import type { Memory } from '../../engine/memory.ts'
import { Marks } from '../../match/marks.ts'
import { type Options, type Parameters, readOptions } from '../../match/options.ts'
import { parsePage } from '../../match/page.ts'
import { buildTree, type Tree } from '../../match/tree.ts'
import { FingerpostError, quote } from '../../menu/error.ts'
import { type MenuFacts, roleKey } from '../../menu/facts.ts'
import { hash } from '../../menu/hash.ts'
import { matchAcceptLanguage, matchLocale } from '../../menu/locale.ts'
import { defaultLocale, MENU_NAME } from '../../menu/model.ts'
import type { Visitor } from '../../menu/visitor.ts'
import { drawHtml } from '../../render/html.ts'
import { drawJson } from '../../render/json.ts'
import type { Bytes } from '../../render/output.ts'
import type { Template, TemplateCache } from '../../render/template.ts'
import type { Background, Edition } from '../../store/menu-cache.ts'
import { cacheOf, type Env } from '../env.ts'
import { cookieIn, type HeaderSource, joinHeaders } from '../headers.ts'
import { visitorHeaders } from '../identity/identify.ts'

export type Format = 'html' | 'json'

/** What is asked, over HTTP or RPC. */
export interface Inquiry {
  name: string
  format: Format
  parameters: Parameters & { path?: string; locale?: string }
  headers: HeaderSource
  visitor: Visitor
}

const TREE_BYTES_PER_ITEM = 160
const TREE_BYTES_PER_LINK = 180

/** The live edition: at once when the isolate has it, else as a promise. */
export function findEdition(name: string, env: Env, background: Background): Edition | Promise<Edition> {
  if (!MENU_NAME.test(name)) throw new FingerpostError('menu-not-found', `There is no menu ${quote(name)}.`)
  const cache = cacheOf(env)
  return cache.peek(name, Date.now(), background) ?? cache.load(name)
}

/** The shared tree for this locale and role key. */
export function findTree(
  edition: Edition,
  locale: string,
  visitor: Visitor,
  memory: Memory,
): { tree: Tree; key: string; isHit: boolean } {
  const key = `${edition.key} ${locale} ${roleKey(edition.facts, visitor)}`
  const known = memory.get<Tree>(key)
  if (known) return { tree: known, key, isHit: true }
  const tree = buildTree(edition.facts, locale, visitor)
  memory.set(key, tree, tree.all.length * TREE_BYTES_PER_ITEM + tree.links.size * TREE_BYTES_PER_LINK + 2000)
  return { tree, key, isHit: false }
}

function preferredLocale({ locales }: MenuFacts, headers: HeaderSource, env: Env): string | undefined {
  const cookies = headers.get('cookie')
  for (const name of env.LOCALE_COOKIE ? [env.LOCALE_COOKIE] : ['_culture', '.AspNetCore.Culture']) {
    const value = cookieIn(cookies, name)
    // ASP.NET Core writes `c=fr-FR|uic=fr`, of which the second is the language of the interface.
    const locale = value && matchLocale(/(?:^|\|)uic=([^|]+)/.exec(value)?.[1] ?? value.replace(/^c=/, ''), locales)
    if (locale) return locale
  }
  const accepted = headers.get('accept-language')
  return accepted ? matchAcceptLanguage(accepted, locales) : undefined
}

/** An answer that is decided but not yet drawn, so that a 304 costs no drawing. */
export class Reply {
  readonly locale: string
  /** The request headers that could change it, separated by commas. */
  readonly vary: string
  private readonly inquiry: Inquiry
  private readonly edition: Edition
  private readonly memory: Memory
  private readonly options: Options
  private readonly marks: Marks
  private readonly treeKey: string
  private readonly isTreeHit: boolean
  private isTemplateHit: boolean | undefined

  constructor(inquiry: Inquiry, edition: Edition, env: Env) {
    const { parameters, headers, visitor } = inquiry
    const { facts } = edition
    const url = parameters.path || headers.get('x-page-url') || headers.get('hx-current-url')
    const page = url ? parsePage(url, facts.prefixes) : undefined
    const stated =
      facts.locales.length === 1 ? facts.locales[0] : (matchLocale(parameters.locale, facts.locales) ?? page?.locale)
    this.inquiry = inquiry
    this.edition = edition
    this.memory = cacheOf(env).memory
    this.options = readOptions(parameters, facts.menu.defaults)
    this.locale = stated ?? preferredLocale(facts, headers, env) ?? defaultLocale(facts.menu)
    const { tree, key, isHit } = findTree(edition, this.locale, visitor, this.memory)
    this.treeKey = key
    this.isTreeHit = isHit
    this.marks = new Marks(tree, page, this.options)
    this.vary = joinHeaders(
      parameters.path ? '' : 'X-Page-Url, HX-Current-URL',
      visitorHeaders(env, { language: !stated, credentials: facts.isRestricted }),
    )
  }

  /** Made from everything that decides the body, and not from the body. */
  get etag(): string {
    const { marks, options } = this
    let causes = `${build} ${this.inquiry.format} ${this.treeKey} ${marks.key}`
    for (const name in options) {
      const value = options[name as keyof Options]
      if (value !== undefined) causes += ` ${name} ${String(value).length} ${value}`
    }
    if (options.view === 'languages' || options.view === 'head') causes += JSON.stringify(marks.page)
    return `"${hash(causes)}"`
  }

  /** Which caches hit, for `Server-Timing`. */
  timing(isMenuHit: boolean): string {
    const outcome = (isHit: boolean): string => (isHit ? 'hit' : 'miss')
    const template = this.isTemplateHit === undefined ? '' : `, template;desc=${outcome(this.isTemplateHit)}`
    return `menu;desc=${outcome(isMenuHit)}, tree;desc=${outcome(this.isTreeHit)}${template}`
  }

  draw(): Bytes {
    const { name, format } = this.inquiry
    const templates: TemplateCache = (way, compile) => {
      const key = `${this.treeKey} ${way}`
      const known = this.memory.get<Template>(key)
      this.isTemplateHit = known !== undefined && this.isTemplateHit !== false
      if (known) return known
      const template = compile()
      this.memory.set(key, template, template.bytes.byteLength + template.offsets.byteLength + 400)
      return template
    }
    if (format === 'html') return drawHtml(this.marks, this.options, name, templates)
    return drawJson(this.marks, this.options, { menu: name, revision: this.edition.revision }, templates)
  }
}
