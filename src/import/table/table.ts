import type { Place } from '../../menu/error.ts'
import { LIMITS } from '../../menu/model.ts'
import type { Context } from '../context.ts'
import type { File } from '../find/folder.ts'

export interface Row {
  /** By column; empty for NULL. */
  cells: string[]
  place: Place
  /** In nested JSON, the row that holds this one. */
  holder?: Row
}

export interface Table {
  source: File
  columns: string[]
  rows: Row[]
  /** The header's place. */
  place: Place
  /** The other members of a JSON wrapper, whose rules cover every row. */
  around?: [name: string, value: string][]
}

const MOST_COLUMNS = 500

export const clean = (cell: string): string => (/^\s*(null|\\N)\s*$/i.test(cell) ? '' : cell.trim())

export function addRow(table: Table, row: Row, { report }: Context): void {
  if (table.rows.length >= LIMITS.tableRows || table.columns.length > MOST_COLUMNS) {
    const message = `The table has over 200,000 rows or 500 columns. A menu has at most 25,000 items.`
    report.fail('too-many-items', message, row.place)
  }
  table.rows.push(row)
}
