import type { Diagnostic } from '../menu/error.ts'
import { MAX_DOCUMENT_BYTES, MAX_SOURCE_BYTES, MAX_UNZIPPED_BYTES, TOO_LARGE_MESSAGE } from '../menu/limits.ts'
import { TOO_MANY_ITEMS_MESSAGE } from '../menu/schema/validate.ts'
import type { File } from './find/folder.ts'
import { glanceAt } from './find/glance.ts'
import { lineOfExcessItem, nodesIn } from './node-count.ts'
import type { Report } from './report.ts'
import type { Decoder } from './syntax/decoder.ts'
import { type HtmlElement, readHtml } from './syntax/html.ts'
import { addLines, type JsonFile, looksLikeJson, readJson } from './syntax/json.ts'
import { isZip, looksLikeHtml, looksLikeSql, looksLikeToml, looksLikeXml, looksLikeYaml } from './syntax/signs.ts'
import { type Dump, readDump } from './syntax/sql/dump.ts'
import { readToml } from './syntax/toml.ts'
import { readWorkbook, type Sheet } from './syntax/workbook.ts'
import { readXml, type XmlElement } from './syntax/xml.ts'
import { readYaml } from './syntax/yaml.ts'

const SETTINGS_BYTES = 65_536

/** A file by its syntax, or else as plain text. */
export interface Parsed {
  source: File
  /** Its path. */
  file: string
  text: string
  xml?: XmlElement
  html?: HtmlElement
  /** YAML and TOML too. */
  json?: JsonFile
  dump?: Dump
  sheets?: Sheet[]
}

/** The files that a definition has used, each decoded once and all held to the limits together. */
export class Sources {
  /** The code page of files that do not show their own. */
  encoding: string | undefined
  private readonly texts = new Map<File, string>()
  private readonly starts = new Map<File, Map<string, number>>()
  private readonly report: Report
  private readonly maxNodes: number | undefined
  private readonly decode: Decoder
  private size = 0
  private nodes = 0

  constructor(report: Report, decode: Decoder, maxNodes?: number) {
    this.report = report
    this.decode = decode
    this.maxNodes = maxNodes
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
      this.size > MAX_SOURCE_BYTES &&
      (this.size > MAX_DOCUMENT_BYTES + SETTINGS_BYTES || glanceAt(source, 100)[0] !== '{')
    ) {
      this.report.fail('too-large', TOO_LARGE_MESSAGE, { file })
    }
    const text = this.decode(source.bytes(), file, this.report, this.encoding)
    if (!text.trim()) this.report.fail('empty-file', 'The file is empty.', { file, line: 1 })
    if (this.maxNodes !== undefined) this.nodes += nodesIn(text, this.maxNodes)
    if (this.nodes > (this.maxNodes ?? 0)) {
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

  /** Refuses what plainly has too many items, which takes seconds and much memory to parse. */
  checkItemCount(source: File): void {
    const line = source.size() <= MAX_DOCUMENT_BYTES && !isZip(source.bytes()) && lineOfExcessItem(this.text(source))
    if (line) this.report.fail('too-many-items', TOO_MANY_ITEMS_MESSAGE, { file: source.path, line })
  }

  parse(source: File): Parsed {
    const { report } = this
    const file = source.path
    if (source.size() <= MAX_SOURCE_BYTES && isZip(source.bytes())) {
      this.texts.set(source, '')
      const most = this.maxNodes === undefined ? MAX_UNZIPPED_BYTES : MAX_SOURCE_BYTES
      return { source, file, text: '', sheets: readWorkbook(source.bytes(), most, file, report) }
    }
    const text = this.text(source)
    const parsed = { source, file, text }
    if (looksLikeHtml(text)) return { ...parsed, html: readHtml(text, file, report) }
    if (looksLikeXml(text)) return { ...parsed, xml: this.xml(source) }
    if (looksLikeSql(text)) return { ...parsed, dump: readDump(text, file, report) }
    const read = looksLikeToml(text) ? readToml : looksLikeJson(text) ? readJson : looksLikeYaml(text) && readYaml
    const json = read ? read(text, file, report) : undefined
    if (json?.starts) this.starts.set(source, json.starts)
    return { ...parsed, json }
  }

  /** Finds the line of each diagnostic that has only a pointer. */
  locate(diagnostics: Diagnostic[]): void {
    for (const [source, text] of this.texts) {
      const own = diagnostics.filter((one) => one.file === source.path && one.pointer !== undefined && !one.line)
      const starts = this.starts.get(source)
      if (starts) for (const one of own) one.line = nearestLine(starts, one.pointer ?? '')
      else if (own.length) addLines(text, own)
    }
  }
}

const nearestLine = (starts: Map<string, number>, pointer: string): number =>
  starts.get(pointer) ?? (pointer ? nearestLine(starts, pointer.slice(0, pointer.lastIndexOf('/'))) : 1)
