// The shared way in for formats that work their items out: entries in usual names become a table.
import type { SourceLocation } from '../../menu/error.ts'
import type { Context } from '../context.ts'
import { cellText } from '../fields/values.ts'
import { addRow, cellWriter, type Pair, type Row, type Table } from './table.ts'

export interface Entry extends Pick<Row, 'around' | 'group' | 'omission'> {
  fields: Record<string, unknown>
  place: SourceLocation
  children?: Entry[]
}

export function tableOf(entries: Entry[], context: Context): Table {
  const { definition: source } = context
  const table: Table = { source, columns: [], rows: [], place: { file: source.path, line: 1 } }
  const write = cellWriter(table)
  const add = ({ fields, children = [], place, around, group, omission }: Entry, depth: number, holder?: Row): void => {
    context.checkDepth(depth, place)
    const row: Row = { cells: [], place, holder, around, group, omission }
    addRow(table, row, context)
    for (const [name, value] of Object.entries(fields)) write(row, name, cellText(value))
    for (const child of children) add(child, depth + 1, row)
  }
  for (const entry of entries) add(entry, 1)
  return table
}

export const pairsOf = (record: object): Pair[] =>
  Object.entries(record).map(([name, value]) => [name, cellText(value)])

/** A site generator takes a missing title from the page, which is not at hand. */
export function titleFromLink(link: string, place: SourceLocation, { report }: Context): string {
  report.warn('guessed-title', 'The entry has no title, so one is made from its link.', place)
  const name = link
    .replace(/[?#].*|\.\w+$/g, '')
    .split('/')
    .findLast((part) => part && !/^(_?index|readme)$/i.test(part))
  return (name ?? 'Home').replace(/[-_]+/g, ' ').replace(/^./u, (first) => first.toUpperCase())
}
