import type { MarkedTree } from '../match/marked-tree.ts'
import type { ViewOptions } from '../match/view-options.ts'
import { writeHtml } from '../render/html.ts'
import { writeJson } from '../render/json.ts'
import { type Chunks, ChunkWriter, type Encoding, joinText, TEXT } from '../render/output.ts'
import type { Prerendered, PrerenderedCache } from '../render/prerendered.ts'
import type { LruCache } from './lru-cache.ts'

export type ResponseFormat = 'html' | 'json'

interface Source {
  name: string
  revision: number
  cache: LruCache
}

/** An answer that is decided but not yet drawn, so that a 304 costs no drawing. */
export class RenderPlan {
  readonly marked: MarkedTree
  readonly options: ViewOptions
  /** The locale came from the visitor's headers, or would have. */
  readonly isNegotiated: boolean
  readonly isTreeHit: boolean
  /** Known once it is drawn, for the views that have templates. */
  isPrerenderedHit: boolean | undefined
  private readonly source: Source
  private readonly treeKey: string

  constructor(
    source: Source,
    treeKey: string,
    marked: MarkedTree,
    options: ViewOptions,
    { isTreeHit, isNegotiated }: Pick<RenderPlan, 'isTreeHit' | 'isNegotiated'>,
  ) {
    this.source = source
    this.treeKey = treeKey
    this.marked = marked
    this.options = options
    this.isTreeHit = isTreeHit
    this.isNegotiated = isNegotiated
  }

  /** It holds a value or a claim, so no cache that visitors share may keep it. */
  get hasVisitorValues(): boolean {
    return this.marked.placeholders.textValues.size > 0
  }

  /** Equal only for decisions that draw alike. */
  get key(): string {
    const { marked, options } = this
    let key = `${this.treeKey} ${marked.key}`
    for (const name in options) {
      const value = options[name as keyof ViewOptions]
      if (value !== undefined) key += ` ${name} ${String(value).length} ${value}`
    }
    return options.view === 'languages' || options.view === 'head' ? key + JSON.stringify(marked.page) : key
  }

  render<Content>(format: ResponseFormat, encoding: Encoding<Content>): Chunks<Content> {
    const { name, revision, cache: memory } = this.source
    const templates: PrerenderedCache = (way, compile) => {
      const key = `${this.treeKey} ${way}`
      const known = memory.get<Prerendered>(key)
      this.isPrerenderedHit = known !== undefined && this.isPrerenderedHit !== false
      if (known) return known
      const template = compile()
      memory.set(
        key,
        template,
        template.length * (typeof template.content === 'string' ? 2 : 1) + template.offsets.byteLength + 400,
      )
      return template
    }
    const output = new ChunkWriter(encoding)
    if (format === 'html') writeHtml(output, this.marked, this.options, name, templates)
    else writeJson(output, this.marked, this.options, { menu: name, revision }, templates)
    return output.finish()
  }

  renderText(format: ResponseFormat): string {
    return joinText(this.render(format, TEXT))
  }
}
