import { Unzip, UnzipInflate } from 'fflate'
import { type Handler, Parser } from 'htmlparser2'
import type { DiagnosticCode } from '../../menu/diagnostics/codes.ts'
import { FingerpostError } from '../../menu/error.ts'
import { MAX_TABLE_COLUMNS, MAX_TABLE_ROWS } from '../../menu/limits.ts'
import type { Report } from '../report.ts'

export interface Sheet {
  name: string
  /** By row number and column, both with gaps. */
  rows: Map<number, string[]>
  /** The time from which its dates count days. */
  epoch: number
}

const PART = /^xl\/(workbook|sharedstrings|worksheets\/[^/]+)\.xml$|^xl\/_rels\/workbook\.xml\.rels$/
const MOST_NESTED = 64
// Each step can grow a thousandfold before it is measured.
const STEP = 8192

type Fail = (code: DiagnosticCode, message: string) => never

/** Counts what comes out, since the sizes that an archive states may be false. */
function unzip(bytes: Uint8Array, most: number, fail: Fail): Map<string, string> {
  const parts = new Map<string, string>()
  let [size, unfinished] = [0, 0]
  const archive = new Unzip((entry) => {
    const [name, decoder] = [entry.name.toLowerCase(), new TextDecoder()]
    if (!PART.test(name)) return
    unfinished++
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error
      size += chunk.length
      if (size > most)
        fail('too-large', `The workbook unzips to more than ${most / 2 ** 20} MiB. Save the sheet as CSV.`)
      parts.set(name, (parts.get(name) ?? '') + decoder.decode(chunk, { stream: !isLast }))
      if (isLast) unfinished--
    }
    entry.start()
  })
  archive.register(UnzipInflate)
  try {
    for (let at = 0; at < bytes.length; at += STEP)
      archive.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length)
  } catch (error) {
    if (error instanceof FingerpostError) throw error
    unfinished++
  }
  return unfinished ? fail('not-text', 'This archive is damaged or cut short.') : parts
}

/** Calls back for each element once it has ended, with the text of its `t` and `v` elements. */
function eachElement(
  xml: string,
  fail: Fail,
  visit: (name: string, attributes: Record<string, string>, text: string) => void,
): void {
  const open: { name: string; attributes: Record<string, string>; text: string }[] = []
  const handler: Partial<Handler> = {
    onopentag(tag, attributes) {
      if (open.push({ name: tag.replace(/.*:/, ''), attributes, text: '' }) > MOST_NESTED)
        fail('not-text', 'This workbook is damaged.')
    },
    ontext(run) {
      const element = open.at(-1)
      if (element?.name === 't' || element?.name === 'v') element.text += run
    },
    onclosetag() {
      const [element, parent] = [open.pop(), open.at(-1)]
      if (!element) return
      // `rPh` is the reading of Japanese text, and no part of it.
      if (parent && ['t', 'v', 'r', 'is'].includes(element.name)) parent.text += element.text
      visit(element.name, element.attributes, element.text)
    },
  }
  new Parser(handler, { xmlMode: true }).end(xml)
}

/** `C12` is column 2 of row 12. */
function cellAt(reference: string): [column: number, row: number] {
  const [, letters = '', row] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? []
  return [[...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1, Number(row)]
}

function rowsOf(xml: string, strings: string[], fail: Fail): Sheet['rows'] {
  const rows: Sheet['rows'] = new Map()
  let [cells, column, number, filled] = [[] as string[], -1, 0, 0]
  eachElement(xml, fail, (name, { r, t, ref = '' }, text) => {
    if (name === 'c') {
      column = r ? cellAt(r)[0] : column + 1
      const value = t === 's' && text ? strings[Number(text)] : text
      if (value === undefined) fail('not-text', 'This workbook is damaged: a text is missing.')
      if (value && column >= MAX_TABLE_COLUMNS) fail('too-many-items', `A sheet has over ${MAX_TABLE_COLUMNS} columns.`)
      if (value && column >= 0) cells[column] = value.replaceAll('_x000D_', '')
    } else if (name === 'row') {
      number = Number(r) || number + 1
      if (cells.length) rows.set(number, cells)
      if (rows.size > MAX_TABLE_ROWS) fail('too-many-items', 'A sheet has over 200,000 rows.')
      ;[cells, column] = [[], -1]
    } else if (name === 'mergeCell') {
      // A role that is merged down several rows is meant for each of them.
      const [[left, top] = [0, 0], [, bottom] = [0, 0]] = ref.split(':').map(cellAt)
      const value = rows.get(top)?.[left]
      for (let at = top + 1; value && at <= Math.min(bottom, number); at++) {
        if (++filled > 10 * MAX_TABLE_ROWS) fail('too-many-items', 'A sheet has too many merged cells.')
        const below = rows.get(at)
        if (below) below[left] = value
      }
    }
  })
  return rows
}

/** The sheets of an `.xlsx`. A formula gives the value that was saved with it. */
export function readWorkbook(bytes: Uint8Array, most: number, file: string, report: Report): Sheet[] {
  const fail: Fail = (code, message) => report.fail(code, message, { file, line: 1 })
  const parts = unzip(bytes, most, fail)
  const book = parts.get('xl/workbook.xml') ?? fail('not-text', 'This is an archive, and no .xlsx workbook.')
  const [strings, targets, sheets] = [[] as string[], new Map<string, string>(), [] as Sheet[]]
  eachElement(parts.get('xl/sharedstrings.xml') ?? '', fail, (name, _, text) => name === 'si' && strings.push(text))
  eachElement(parts.get('xl/_rels/workbook.xml.rels') ?? '', fail, (_, { Id = '', Target = '' }) =>
    targets.set(Id, `xl/${Target.toLowerCase().replace(/^\/?xl\//, '')}`),
  )
  const epoch = /date1904="(1|true)"/.test(book) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)
  eachElement(book, fail, (tag, { name = '', ...others }) => {
    const target = targets.get(Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1] ?? '') ?? ''
    if (tag !== 'sheet' || !target.includes('worksheets/')) return
    const xml = parts.get(target) ?? fail('not-text', 'This workbook is damaged: a sheet is missing.')
    parts.delete(target)
    sheets.push({ name, rows: rowsOf(xml, strings, fail), epoch })
  })
  return sheets
}
