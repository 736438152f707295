import type { Context } from '../context.ts'
import { fieldKey } from '../fields/names.ts'
import type { Row, Table } from './table.ts'

export type Column = (row: Row) => string

/** How a convention restates a table in usual names. What import.json has named is out of its reach. */
export class Cells {
  readonly table: Table
  private readonly context: Context

  constructor(table: Table, context: Context) {
    this.table = table
    this.context = context
  }

  /** Empty for a column that is taken. */
  get keys(): string[] {
    return this.table.columns.map((name, at) => {
      const { readAs, isData } = this.context.vocabulary.of(name)
      return readAs || isData || this.table.taken?.has(at) ? '' : fieldKey(name)
    })
  }

  has(...keys: string[]): boolean {
    return keys.every((key) => this.keys.includes(key))
  }

  /** The first of these columns that the table has. */
  read(...keys: string[]): Column {
    return columnAt(this.find(keys))
  }

  /** The same, and the column is then no field of any item. */
  take(...keys: string[]): Column {
    return this.takeAt(this.find(keys))
  }

  takeAt(at: number): Column {
    this.table.taken = (this.table.taken ?? new Set()).add(at)
    return columnAt(at)
  }

  add(name: string, column: Column): void {
    const values = this.table.rows.map(column)
    const at = this.table.columns.push(name) - 1
    for (const [index, row] of this.table.rows.entries()) row.cells[at] = values[index] ?? ''
  }

  private find(keys: string[]): number {
    return keys.map((key) => this.keys.indexOf(key)).find((at) => at >= 0) ?? -1
  }
}

export const columnAt =
  (at: number): Column =>
  ({ cells }) =>
    cells[at] ?? ''
