import Papa from 'papaparse'
import type { Place } from '../../menu/error.ts'
import { pointerTo, suggestion } from '../../menu/fields.ts'
import { LIMITS } from '../../menu/model.ts'
import { isRecord } from '../../menu/record.ts'
import type { Context } from '../context.ts'
import type { Parsed } from '../sources.ts'
import type { JsonFile } from '../syntax/json.ts'
import { lineCounter } from '../syntax/lines.ts'
import { isMenuHeader } from './columns.ts'

export interface Row {
  /** By column; empty for NULL. */
  cells: string[]
  place: Place
  /** In nested JSON, the row that holds this one. */
  holder?: Row
}

export interface Table {
  columns: string[]
  rows: Row[]
  /** The header's place. */
  place: Place
}

export type HeaderTest = (names: string[], context: Context) => boolean

const MOST_COLUMNS = 500
const DELIMITERS = [',', ';', '\t', '|']
const HEADER_WITHIN = 30

const clean = (cell: string): string => (/^\s*(null|\\N)\s*$/i.test(cell) ? '' : cell.trim())

function addRow(table: Table, row: Row, { report }: Context): void {
  if (table.rows.length >= LIMITS.tableRows || table.columns.length > MOST_COLUMNS) {
    const message = `The table has over 200,000 rows or 500 columns. A menu has at most 25,000 items.`
    report.fail('too-many-items', message, row.place)
  }
  table.rows.push(row)
}

function cellText(value: unknown): string {
  if (value === null || value === undefined) return ''
  if (Array.isArray(value) && value.every((entry) => typeof entry !== 'object')) return value.join(',')
  return typeof value === 'object' ? JSON.stringify(value) : clean(String(value))
}

const isRow = (value: unknown): boolean =>
  isRecord(value) && Object.keys(value).some((key) => /^(parent_?id|pid|\w*role_?id)$/i.test(key))

/** An array of rows, bare or as the one list in an export's wrapper. */
function recordsIn({ value }: JsonFile): [records: unknown[], pointer: string] | undefined {
  if (Array.isArray(value)) return [value, '']
  if (!isRecord(value)) return undefined
  if (isRow(value)) return [[value], '']
  const [[key, list] = [], other] = Object.entries(value).filter(([, member]) => Array.isArray(member))
  if (!key || other || !Array.isArray(list) || !list.length) return undefined
  // A menu document, even one whose `items` is misspelt, must meet its own stricter reader.
  const isDocument = suggestion(key, ['items']) !== '' || 'home' in value || 'defaults' in value
  return isDocument && !list.every(isRow) ? undefined : [list, pointerTo('', key)]
}

function jsonTable(json: JsonFile, file: string, context: Context): Table | undefined {
  const [records, pointer = ''] = recordsIn(json) ?? []
  if (!records) return undefined
  const table: Table = { columns: [], rows: [], place: { file, line: 1 } }
  const positions = new Map<string, number>()
  const read = (record: unknown, place: Place, depth: number, holder?: Row): void => {
    if (!isRecord(record)) context.report.fail('not-a-menu', 'This is not a menu: a row must be an object.', place)
    context.checkDepth(depth, place)
    const row: Row = { cells: [], place, holder }
    const set = (name: string, value: unknown): void => {
      if (!positions.has(name)) positions.set(name, table.columns.push(name) - 1)
      row.cells[positions.get(name) as number] = cellText(value)
    }
    addRow(table, row, context)
    for (const [name, value] of Object.entries(record)) {
      if (Array.isArray(value) && /^(children|items|submenu|subitems|pages|nodes)$/i.test(name)) {
        for (const [at, child] of value.entries()) {
          read(
            child,
            place.line ? place : { file, pointer: `${pointerTo(place.pointer ?? '', name)}/${at}` },
            depth + 1,
            row,
          )
        }
      } else if (isRecord(value) && /^(title|description|url)$/i.test(name)) {
        for (const [locale, text] of Object.entries(value)) set(`${name}_${locale}`, text)
      } else set(name, value)
    }
  }
  for (const [at, record] of records.entries()) {
    read(record, json.lines ? { file, line: json.lines[at] } : { file, pointer: `${pointer}/${at}` }, 1)
  }
  return table
}

/** The separator under which one of the first rows is a header, and that row's number. */
function findHeader(
  text: string,
  isHeader: HeaderTest,
  context: Context,
): { delimiter: string; at: number } | undefined {
  const start = text.slice(0, 65_536)
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const rows = Papa.parse<string[]>(start, { delimiter, newline: '\n', preview: HEADER_WITHIN }).data
    const at = rows.findIndex((names) => isHeader(names.map(unquote), context))
    return at < 0 ? [] : { delimiter, at, width: rows[at]?.length ?? 0 }
  })
  return candidates.sort((one, other) => other.width - one.width)[0]
}

// A space after the separator keeps the parser from seeing the quotes.
const unquote = (cell: string): string =>
  (/^\s+".*"\s*$/s.test(cell) ? cell.trim().slice(1, -1).replaceAll('""', '"') : cell).trim()

// What database consoles print around their results.
const isDecoration = (cells: string[]): boolean =>
  cells.every((cell) => cell === '') ||
  (cells.length > 1 && cells.every((cell) => /^:?-*:?$/.test(cell)) && cells.filter(Boolean).length > 1) ||
  (cells.length === 1 && /^(\(\d+ rows?( affected|\(s\) affected)?\)|Completion time: .*)$/.test(cells[0] ?? ''))

function delimitedTable(text: string, file: string, isHeader: HeaderTest, context: Context): Table | undefined {
  const header = findHeader(text, isHeader, context)
  if (!header) return undefined
  const table: Table = { columns: [], rows: [], place: { file } }
  const lineAt = lineCounter(text)
  let [start, number] = [0, 0]
  const step = ({ data, errors, meta }: Papa.ParseStepResult<string[]>): void => {
    const place = { file, line: lineAt(start) }
    const cells = data.map((cell) => clean(unquote(cell)))
    start = meta.cursor
    if (errors.length)
      context.report.fail('malformed-table', 'A quoted cell is not closed, or has a quote that is not doubled.', place)
    if (number++ === header.at) Object.assign(table, { columns: data.map(unquote), place })
    else if (number <= header.at || isDecoration(cells)) return
    else if (cells.slice(table.columns.length).some(Boolean)) {
      const message = `The row has more cells than the header has columns. Put quotes around a cell with ${JSON.stringify(header.delimiter)} in it.`
      context.report.error('malformed-table', message, place)
    } else addRow(table, { cells, place }, context)
  }
  Papa.parse<string[]>(text, { delimiter: header.delimiter, newline: '\n', step })
  return table
}

/** CSV, TSV, a JSON array or JSON Lines as a table; nothing when no header passes the test. */
export function readRows(
  { file, text, json, xml }: Parsed,
  context: Context,
  isHeader: HeaderTest = isMenuHeader,
): Table | undefined {
  if (xml) return undefined
  if (!json) return delimitedTable(text, file, isHeader, context)
  const table = jsonTable(json, file, context)
  return table && (!table.rows.length || isHeader(table.columns, context)) ? table : undefined
}
