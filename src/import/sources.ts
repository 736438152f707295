import type { Diagnostic } from '../menu/error.ts'
import { LIMITS, TOO_LARGE } from '../menu/model.ts'
import { TOO_MANY_ITEMS } from '../menu/schema/validate.ts'
import type { File } from './find/folder.ts'
import { glanceAt } from './find/glance.ts'
import { lineOfExcessItem, nodesIn } from './node-count.ts'
import type { Report } from './report.ts'
import { decodeText } from './syntax/decode.ts'
import { addLines, type JsonFile, looksLikeJson, readJson } from './syntax/json.ts'
import { looksLikeXml, readXml, type XmlElement } from './syntax/xml.ts'

const SETTINGS_BYTES = 65_536

/** A file by its syntax: XML, JSON, or else plain text. */
export interface Parsed {
  source: File
  /** Its path. */
  file: string
  text: string
  xml?: XmlElement
  json?: JsonFile
}

/** The files that a definition has used, each decoded once and all held to the limits together. */
export class Sources {
  /** The code page of files that do not show their own. */
  encoding: string | undefined
  private readonly texts = new Map<File, string>()
  private readonly report: Report
  private readonly mostNodes: number | undefined
  private size = 0
  private nodes = 0

  constructor(report: Report, mostNodes?: number) {
    this.report = report
    this.mostNodes = mostNodes
  }

  get paths(): string[] {
    return Array.from(this.texts.keys(), ({ path }) => path)
  }

  hasRead(source: File): boolean {
    return this.texts.has(source)
  }

  text(source: File): string {
    const known = this.texts.get(source)
    if (known !== undefined) return known
    const file = source.path
    this.size += source.size()
    // Whatever was stored can be imported again.
    if (
      this.size > LIMITS.definitionBytes &&
      (this.size > LIMITS.documentBytes + SETTINGS_BYTES || glanceAt(source, 100)[0] !== '{')
    ) {
      this.report.fail('too-large', TOO_LARGE, { file })
    }
    const text = decodeText(source.bytes(), file, this.report, this.encoding)
    if (!text.trim()) this.report.fail('empty-file', 'The file is empty.', { file, line: 1 })
    if (this.mostNodes !== undefined) this.nodes += nodesIn(text, this.mostNodes)
    if (this.nodes > (this.mostNodes ?? 0)) {
      const message =
        'A Worker has no room to parse this definition. "fingerpost publish" reads it on your machine instead.'
      this.report.fail('too-large', message, { file })
    }
    this.texts.set(source, text)
    return text
  }

  xml(source: File): XmlElement {
    return readXml(this.text(source), source.path, this.report)
  }

  /** Refuses XML that plainly has too many items, which takes seconds and much memory to parse. */
  checkItemCount(source: File): void {
    const text = this.text(source)
    const line = looksLikeXml(text) && lineOfExcessItem(text)
    if (line) this.report.fail('too-many-items', TOO_MANY_ITEMS, { file: source.path, line })
  }

  parse(source: File): Parsed {
    const parsed = { source, file: source.path, text: this.text(source) }
    if (looksLikeXml(parsed.text)) return { ...parsed, xml: this.xml(source) }
    return { ...parsed, json: looksLikeJson(parsed.text) ? readJson(parsed.text, parsed.file, this.report) : undefined }
  }

  /** Finds the line of each diagnostic that has only a pointer. */
  locate(diagnostics: Diagnostic[]): void {
    for (const [{ path }, text] of this.texts) {
      const own = diagnostics.filter((one) => one.file === path && one.pointer !== undefined && !one.line)
      if (own.length) addLines(text, own)
    }
  }
}
