import type { SourceLocation } from '../../menu/error.ts'
import { MAX_TABLE_COLUMNS, MAX_TABLE_ROWS } from '../../menu/limits.ts'
import type { Context } from '../context.ts'
import type { File } from '../find/folder.ts'
import type { NamedTable } from './named.ts'

export type Pair = [name: string, value: string]

export interface Row {
  /** By column; empty for NULL. */
  cells: string[]
  place: SourceLocation
  /** Its parent, where no id names that. */
  holder?: Row
  /** Fields of what is around it, of which only the access rules count. */
  around?: Pair[]
  /** Which of a file's menus it is in. */
  group?: string
  /** Why it is no item, to follow "because". */
  omission?: string
}

export interface Table {
  source: File
  columns: string[]
  rows: Row[]
  /** The header's place. */
  place: SourceLocation
  /** In a dump or a workbook, its name and the tables beside it. */
  name?: string
  siblings?: NamedTable[]
  /** Where each level of the menu has a table, all of them from the top down. */
  stack?: NamedTable[]
  /** The columns that a convention has read, and that are therefore no fields. */
  taken?: Set<number>
  mainGroup?: string
  /** Ids link no rows here, so they may repeat. */
  isNested?: boolean
  /** It lays out a whole site, so a lone root at `/` is home. */
  isOutline?: boolean
  /** Where there is a join table, a row that it does not name is for nobody. */
  needsGrants?: boolean
  /** The role that sees every row without a grant. */
  administrator?: string
}

export const clean = (cell: string): string => (/^\s*(null|\\N)\s*$/i.test(cell) ? '' : cell.trim())

export function addRow(table: Table, row: Row, { report }: Context): void {
  if (table.rows.length >= MAX_TABLE_ROWS || table.columns.length > MAX_TABLE_COLUMNS) {
    const message = `The table has over 200,000 rows or 500 columns. A menu has at most 25,000 items.`
    report.fail('too-many-items', message, row.place)
  }
  table.rows.push(row)
}

/** Writes cells by their column's name, and adds each column as it comes up. */
export function cellWriter(table: Table): (row: Row, name: string, text: string) => void {
  const positions = new Map(table.columns.map((name, at) => [name, at]))
  return (row, name, text) => {
    if (!positions.has(name)) positions.set(name, table.columns.push(name) - 1)
    row.cells[positions.get(name) as number] = clean(text)
  }
}
