// The tables of a dump and the sheets of a workbook, as one kind of thing.
import { quote, type SourceLocation } from '../../menu/error.ts'
import type { Context } from '../context.ts'
import { isParentKey, mayBeParentKey, mayBeTitle, mayBeUrl } from '../fields/likely-names.ts'
import { isLinkText } from '../fields/names.ts'
import { HEADER_WITHIN, isItemKey } from '../find/glance.ts'
import type { Header } from '../find/tables.ts'
import type { Parsed } from '../sources.ts'
import { lineCounter } from '../syntax/lines.ts'
import type { Dump, DumpTable } from '../syntax/sql/dump.ts'
import { rowsOf } from '../syntax/sql/rows.ts'
import type { Sheet } from '../syntax/workbook.ts'
import { isMenuHeader } from './columns.ts'
import { addRow, clean, type Table } from './table.ts'

export interface NamedTable extends Header {
  place: SourceLocation
  hasRows: boolean
  /** `needsIds` is false for a table that nothing refers to. */
  read(needsIds?: boolean): Table
}

const RUN_IT = 'Nothing is evaluated: run the script, and export its tables.'

function fromDump(dump: Dump, dumped: DumpTable, { source, file, text }: Parsed, context: Context): NamedTable {
  const { name, columns, inserts, changes, start } = dumped
  const { report, vocabulary } = context
  const read = (needsIds = true): Table => {
    const lineAt = lineCounter(text)
    const table: Table = { source, name, columns: [...columns], rows: [], place: { file, line: lineAt(start) } }
    const decides = (column: string): boolean => {
      const { key, access, switch: kind, date, readAs } = vocabulary.of(column)
      return Boolean(access || kind || date === 'showUntil' || readAs || isParentKey(key) || mayBeParentKey(key))
    }
    const isNeeded = columns.map((column, at) => {
      const { key } = vocabulary.of(column)
      return (
        decides(column) || isItemKey(key) || mayBeTitle(key) || mayBeUrl(key) || (needsIds && (!at || key === 'id'))
      )
    })
    for (const [offset, values] of rowsOf(dump, dumped)) {
      const place = { file, line: lineAt(offset) }
      const unknown = columns.find((_, at) => isNeeded[at] && values[at] === undefined)
      if (unknown) report.error('not-a-literal', `${quote(unknown)} in ${name} is not a plain value. ${RUN_IT}`, place)
      else addRow(table, { cells: values.map((value) => clean(value ?? '')), place }, context)
    }
    for (const change of changes) {
      const tell = !change.columns || change.columns.some(decides) ? 'error' : 'warn'
      report[tell]('unread-statement', `This statement changes ${name}. ${RUN_IT}`, {
        file,
        line: lineAt(change.start),
      })
    }
    if (report.errors.length) throw report.refusal()
    return table
  }
  return {
    name,
    columns,
    get place() {
      return { file, line: lineCounter(text)(start) }
    },
    hasRows: inserts.length > 0,
    read,
  }
}

/** Without a header, each column up to the links is a level. */
function assumedHeader(rows: string[][]): string[] | undefined {
  const [first = []] = rows
  const width = rows.reduce((most, cells) => Math.max(most, cells.findIndex(isLinkText)), 0)
  const isOutline = rows.filter((cells) => cells.some(isLinkText)).length * 2 > rows.length
  if (!isOutline || !width || (first.filter(Boolean).length > 1 && !first.some(isLinkText))) return undefined
  return Array.from({ length: width + 1 }, (_, at) => `Level ${at + 1}`)
}

function fromSheet({ name, rows, epoch }: Sheet, { source, file }: Parsed, context: Context): NamedTable {
  const lines = Array.from(rows, ([line, cells]) => ({ line, cells: Array.from(cells, (cell = '') => clean(cell)) }))
  const found = lines.slice(0, HEADER_WITHIN).findIndex(({ cells }) => isMenuHeader(cells, context))
  const assumed = found < 0 ? assumedHeader(lines.map(({ cells }) => cells)) : undefined
  const body = lines.slice(assumed ? 0 : Math.max(found, 0) + 1).filter(({ cells }) => cells.some(Boolean))
  const header = assumed ? { line: 1, cells: assumed } : (lines[Math.max(found, 0)] ?? { line: 1, cells: [] })
  const width = body.reduce((most, { cells }) => Math.max(most, cells.length), header.cells.length)
  const columns = Array.from({ length: width }, (_, at) => header.cells[at] ?? '')
  const place = { file, line: header.line }
  const read = (): Table => {
    if (assumed)
      context.report.warn(
        'no-header',
        'The sheet has no header row, so only its titles and links are understood.',
        place,
      )
    const table: Table = { source, name, columns: [...columns], rows: [], place }
    const isDate = columns.map((column) => context.vocabulary.of(column).date)
    const dated = (cell: string, at: number): string =>
      isDate[at] && /^\d{5}(\.\d+)?$/.test(cell)
        ? new Date(epoch + Math.round(Number(cell) * 86_400) * 1000).toISOString().replace('T00:00:00.000Z', '')
        : cell
    for (const { line, cells } of body) addRow(table, { cells: cells.map(dated), place: { file, line } }, context)
    return table
  }
  return { name, columns, place, hasRows: body.length > 0, read }
}

export function namedTables(parsed: Parsed, context: Context): NamedTable[] | undefined {
  const { dump, sheets } = parsed
  return dump
    ? dump.tables.map((table) => fromDump(dump, table, parsed, context))
    : sheets?.map((sheet) => fromSheet(sheet, parsed, context))
}
