import type { MarkedTree } from '../match/marked-tree.ts'
import type { ViewOptions } from '../match/view-options.ts'
import { writeHtml } from '../render/html.ts'
import { writeJson } from '../render/json.ts'
import { type Chunks, ChunkWriter, type Encoding, joinText, TEXT } from '../render/output.ts'
import type { Prerendered } from '../render/prerendered.ts'
import type { LruCache } from './lru-cache.ts'

export type ResponseFormat = 'html' | 'json'

const PRERENDERED_OVERHEAD_BYTES = 400

interface RenderPlanFields {
  menu: { name: string; revision: number; cache: LruCache }
  treeKey: string
  marked: MarkedTree
  viewOptions: ViewOptions
  isTreeHit: boolean
  isNegotiated: boolean
}

function estimatePrerenderedBytes({ content, length, offsets }: Prerendered): number {
  const bytesPerUnit = typeof content === 'string' ? 2 : 1
  return PRERENDERED_OVERHEAD_BYTES + length * bytesPerUnit + offsets.byteLength
}

/** Everything that decides one menu's output. It exists apart from rendering so that a 304 renders nothing. */
export class RenderPlan {
  readonly marked: MarkedTree
  readonly options: ViewOptions
  /** The locale depends on the visitor's headers, so the response must name them in `Vary`. */
  readonly isNegotiated: boolean
  readonly isTreeHit: boolean
  /** Rendering sets this, for the views that use pre-rendered HTML. */
  isPrerenderedHit: boolean | undefined
  private readonly menu: RenderPlanFields['menu']
  private readonly treeKey: string

  constructor(fields: RenderPlanFields) {
    this.menu = fields.menu
    this.treeKey = fields.treeKey
    this.marked = fields.marked
    this.options = fields.viewOptions
    this.isTreeHit = fields.isTreeHit
    this.isNegotiated = fields.isNegotiated
  }

  /** Output that holds a caller's value or a token's claim must stay out of caches that visitors share. */
  get hasVisitorValues(): boolean {
    return this.marked.placeholders.textValues.size > 0
  }

  /** Plans with the same key render the same output. Anything new that a view reads must be added to this key. */
  get key(): string {
    const { marked, options } = this
    let key = `${this.treeKey} ${marked.key}`
    for (const name in options) {
      const value = options[name as keyof ViewOptions]
      // The length keeps one option's text from passing for several options.
      if (value !== undefined) key += ` ${name} ${String(value).length} ${value}`
    }
    const linksToPage = options.view === 'languages' || options.view === 'head'
    return linksToPage ? key + JSON.stringify(marked.page) : key
  }

  render<Content>(format: ResponseFormat, encoding: Encoding<Content>): Chunks<Content> {
    const { name, revision } = this.menu
    const writer = new ChunkWriter(encoding)
    const getOrPrerender = (key: string, prerender: () => Prerendered): Prerendered =>
      this.getOrPrerender(`${this.treeKey} ${key}`, prerender)
    if (format === 'html') writeHtml(writer, this.marked, this.options, name, getOrPrerender)
    else writeJson(writer, this.marked, this.options, { menu: name, revision }, getOrPrerender)
    return writer.finish()
  }

  renderText(format: ResponseFormat): string {
    return joinText(this.render(format, TEXT))
  }

  private getOrPrerender(key: string, prerender: () => Prerendered): Prerendered {
    const { cache } = this.menu
    const cached = cache.get<Prerendered>(key)
    if (cached) {
      this.isPrerenderedHit ??= true
      return cached
    }
    this.isPrerenderedHit = false
    const prerendered = prerender()
    cache.set(key, prerendered, estimatePrerenderedBytes(prerendered))
    return prerendered
  }
}
