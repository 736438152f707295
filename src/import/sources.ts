import type { Diagnostic } from '../menu/error.ts'
import { LIMITS } from '../menu/model.ts'
import type { Report } from './report.ts'
import { nodesIn } from './room.ts'
import { decodeText } from './syntax/decode.ts'
import { addLines, type JsonFile, looksLikeJson, readJson } from './syntax/json.ts'
import { looksLikeXml, readXml, type XmlElement } from './syntax/xml.ts'

export interface SourceFile {
  /** Relative, with the definition's folder standing for the application's root. */
  path: string
  /** Read only if the definition needs the file, so it may be a getter. */
  readonly bytes: Uint8Array
  /** It merely lies near the definition, so it is no fault if nothing uses it. */
  isNearby?: boolean
}

/** A file by its syntax: XML, JSON, or else plain text. */
export interface Parsed {
  file: string
  text: string
  xml?: XmlElement
  json?: JsonFile
}

export const cleanPath = (path: string): string =>
  path
    .split(/[\\/]/)
    .reduce<string[]>((kept, part) => {
      if (part === '..' && kept.length && kept.at(-1) !== '..') kept.pop()
      else if (part && part !== '.') kept.push(part)
      return kept
    }, [])
    .join('/')

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1)
export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1)

/** A definition's files, found without regard to case as on Windows, and decoded on first use. */
export class Sources {
  /** The code page of files that do not show their own. */
  encoding: string | undefined
  private readonly files = new Map<string, SourceFile>()
  private readonly texts = new Map<string, string>()
  private readonly report: Report
  private readonly mostNodes: number | undefined
  private size = 0
  private nodes = 0

  constructor(files: readonly SourceFile[], report: Report, mostNodes?: number) {
    this.report = report
    this.mostNodes = mostNodes
    for (const file of files) {
      const key = cleanPath(file.path).toLowerCase()
      if (!this.files.has(key)) this.files.set(key, file)
      else if (!file.isNearby) {
        report.error('repeated-file', 'Two files have this path. Give each its relative path as its name.', {
          file: file.path,
        })
      }
    }
  }

  get paths(): string[] {
    return Array.from(this.files.values(), ({ path }) => cleanPath(path))
  }

  get unused(): string[] {
    return this.paths.filter((path) => !this.texts.has(path) && !this.isNearby(path))
  }

  isNearby = (path: string): boolean => this.files.get(path.toLowerCase())?.isNearby ?? false

  find(path: string): string | undefined {
    const file = this.files.get(cleanPath(path).toLowerCase())
    return file && cleanPath(file.path)
  }

  text(file: string): string {
    const known = this.texts.get(file)
    if (known !== undefined) return known
    const bytes = this.files.get(file.toLowerCase())?.bytes ?? new Uint8Array()
    this.size += bytes.length
    if (this.size > LIMITS.definitionBytes) {
      this.report.fail('too-large', 'The definition and its files are larger than 10 MiB.', { file })
    }
    const text = decodeText(bytes, file, this.report, this.encoding)
    if (!text.trim()) this.report.fail('empty-file', 'The file is empty.', { file, line: 1 })
    if (this.mostNodes !== undefined) this.nodes += nodesIn(text, this.mostNodes)
    if (this.nodes > (this.mostNodes ?? 0)) {
      const message =
        'A Worker has no room to parse this definition. "fingerpost publish" reads it on your machine instead.'
      this.report.fail('too-large', message, { file })
    }
    this.texts.set(file, text)
    return text
  }

  xml(file: string): XmlElement {
    return readXml(this.text(file), file, this.report)
  }

  parse(file: string): Parsed {
    const text = this.text(file)
    if (looksLikeXml(text)) return { file, text, xml: this.xml(file) }
    return { file, text, json: looksLikeJson(text) ? readJson(text, file, this.report) : undefined }
  }

  /** Finds the line of each diagnostic that has only a pointer. */
  locate(diagnostics: Diagnostic[]): void {
    for (const [file, text] of this.texts) {
      const own = diagnostics.filter((one) => one.file === file && one.pointer !== undefined && !one.line)
      if (own.length) addLines(text, own)
    }
  }
}
