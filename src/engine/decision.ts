import type { Marks } from '../match/marks.ts'
import type { Options } from '../match/options.ts'
import { drawHtml } from '../render/html.ts'
import { drawJson } from '../render/json.ts'
import { type Encoding, joinText, Output, type Pieces, TEXT } from '../render/output.ts'
import type { Template, TemplateCache } from '../render/template.ts'
import type { Memory } from './memory.ts'

export type Format = 'html' | 'json'

interface Source {
  name: string
  revision: number
  memory: Memory
}

/** An answer that is decided but not yet drawn, so that a 304 costs no drawing. */
export class Decision {
  readonly marks: Marks
  readonly options: Options
  /** The locale came from the visitor's headers, or would have. */
  readonly isNegotiated: boolean
  readonly isTreeHit: boolean
  /** Known once it is drawn, for the views that have templates. */
  isTemplateHit: boolean | undefined
  private readonly source: Source
  private readonly treeKey: string

  constructor(
    source: Source,
    treeKey: string,
    marks: Marks,
    options: Options,
    { isTreeHit, isNegotiated }: Pick<Decision, 'isTreeHit' | 'isNegotiated'>,
  ) {
    this.source = source
    this.treeKey = treeKey
    this.marks = marks
    this.options = options
    this.isTreeHit = isTreeHit
    this.isNegotiated = isNegotiated
  }

  /** It holds a value or a claim, so no cache that visitors share may keep it. */
  get isOwn(): boolean {
    return this.marks.filling.texts.size > 0
  }

  /** Equal only for decisions that draw alike. */
  get key(): string {
    const { marks, options } = this
    let key = `${this.treeKey} ${marks.key}`
    for (const name in options) {
      const value = options[name as keyof Options]
      if (value !== undefined) key += ` ${name} ${String(value).length} ${value}`
    }
    return options.view === 'languages' || options.view === 'head' ? key + JSON.stringify(marks.page) : key
  }

  draw<Content>(format: Format, encoding: Encoding<Content>): Pieces<Content> {
    const { name, revision, memory } = this.source
    const templates: TemplateCache = (way, compile) => {
      const key = `${this.treeKey} ${way}`
      const known = memory.get<Template>(key)
      this.isTemplateHit = known !== undefined && this.isTemplateHit !== false
      if (known) return known
      const template = compile()
      memory.set(
        key,
        template,
        template.length * (typeof template.content === 'string' ? 2 : 1) + template.offsets.byteLength + 400,
      )
      return template
    }
    const output = new Output(encoding)
    if (format === 'html') drawHtml(output, this.marks, this.options, name, templates)
    else drawJson(output, this.marks, this.options, { menu: name, revision }, templates)
    return output.finish()
  }

  text(format: Format): string {
    return joinText(this.draw(format, TEXT))
  }
}
