import Papa from 'papaparse'
import type { Context } from '../context.ts'
import type { File } from '../find/folder.ts'
import { HEADER_WITHIN } from '../find/glance.ts'
import type { Parsed } from '../sources.ts'
import { FOOTER, withoutBorders } from '../syntax/console.ts'
import { lineCounter } from '../syntax/lines.ts'
import { placeOf, type XmlElement } from '../syntax/xml.ts'
import { isMenuHeader } from './columns.ts'
import { jsonTable } from './json-rows.ts'
import { addRow, clean, type Table } from './table.ts'

export type HeaderTest = (names: string[], context: Context) => boolean

const DELIMITERS = [',', ';', '\t', '|']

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
  (cells.length === 1 && [FOOTER, /^```\w*$/].some((pattern) => pattern.test(cells[0] ?? '')))

function delimitedTable(parsed: Parsed, isHeader: HeaderTest, context: Context): Table | undefined {
  const { file, source } = parsed
  const text = withoutBorders(parsed.text, file, context.report)
  const header = findHeader(text, isHeader, context)
  if (!header) return undefined
  const table: Table = { source, columns: [], rows: [], place: { file } }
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

const cellsOf = ({ attributes, children }: XmlElement): Map<string, string> =>
  new Map([...attributes, ...children.map(({ tag, text }): [string, string] => [tag, text])])

/** Elements whose children are all values. */
function xmlTable(xml: XmlElement, source: File): Table | undefined {
  const elements = xml.children.filter(({ name }) => name !== 'schema')
  const isFlat = ({ children }: XmlElement): boolean =>
    children.every((cell) => !cell.children.length && !cell.attributes.length)
  if (!elements.every(isFlat)) return undefined
  const columns = [...new Set(elements.flatMap((element) => [...cellsOf(element).keys()]))]
  const rows = elements.map((element) => {
    const cells = cellsOf(element)
    return { cells: columns.map((column) => cells.get(column)?.trim() ?? ''), place: placeOf(element) }
  })
  return { source, columns, rows, place: placeOf(xml) }
}

/** CSV, TSV, a JSON array, JSON Lines or XML rows as a table; nothing when no header passes the test. */
export function readRows(parsed: Parsed, context: Context, isHeader: HeaderTest = isMenuHeader): Table | undefined {
  const { xml, json, source } = parsed
  const table = xml
    ? xmlTable(xml, source)
    : json
      ? jsonTable(json, source, context)
      : delimitedTable(parsed, isHeader, context)
  return table && (!table.rows.length || isHeader(table.columns, context)) ? table : undefined
}
