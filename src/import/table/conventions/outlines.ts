// Tables that give their nesting by numbers, and have no parent column.
import type { Context } from '../../context.ts'
import { mayBeUrl } from '../../fields/likely-names.ts'
import { type Cells, columnAt } from '../cells.ts'
import { nameColumns } from '../columns.ts'
import type { Row } from '../table.ts'

type Holders = Map<Row, Row | undefined>

/** Each row under the nearest before it that `holds` it. */
function nested(rows: Row[], holds: (above: Row, row: Row) => boolean): Holders {
  const trail: Row[] = []
  return new Map(
    rows.map((row) => {
      while (trail.length && !holds(trail.at(-1) as Row, row)) trail.pop()
      const holder = trail.at(-1)
      trail.push(row)
      return [row, holder]
    }),
  )
}

/** A nested set, in which a row's `lft` and `rgt` lie between its parent's. */
function byRanges(cells: Cells): Holders | undefined {
  if (!cells.has('lft', 'rgt')) return undefined
  const [left, right] = [cells.take('lft'), cells.take('rgt')]
  cells.table.rows.sort((one, other) => Number(left(one)) - Number(left(other)))
  return nested(cells.table.rows, (above, row) => Number(right(above)) > Number(right(row)))
}

/** `2.1` under `2`. */
function byNumbering(cells: Cells): Holders | undefined {
  const { rows } = cells.table
  const at = cells.keys.findIndex((key) => /^(id|no|nr|num|number|ref|wbs|outline|section|编号)$/.test(key))
  const numberOf = (row: Row): string => columnAt(at)(row).replace(/\.0?$/, '')
  if (!rows.every((row) => /^\d+(\.\d+)*$/.test(numberOf(row)))) return undefined
  const byNumber = new Map(rows.map((row) => [numberOf(row), row]))
  const holders: Holders = new Map(rows.map((row) => [row, byNumber.get(numberOf(row).replace(/\.?\d+$/, ''))]))
  return rows.every((row) => holders.get(row) || !numberOf(row).includes('.')) ? holders : undefined
}

/** A depth for each row. `Level` may be a visitor's instead, so there the links must bear the nesting out. */
function byDepth(cells: Cells): Holders | undefined {
  const { keys, table } = cells
  const at = keys.findIndex((key) => /^(menu|nav|item|tree)?(level|depth|indent)$/.test(key))
  const depthOf = (row: Row): number => Number(columnAt(at)(row) || Number.NaN)
  const [first] = table.rows
  const holders = nested(table.rows, (above, row) => depthOf(above) < depthOf(row))
  const isOutline = [...holders].every(
    ([row, holder]) => depthOf(row) === (holder ? depthOf(holder) + 1 : first && depthOf(first)),
  )
  const link = columnAt(keys.findIndex(mayBeUrl))
  const folderOf = (row: Row): string => link(row).replace(/^#$|\/(index\.\w+|default\.aspx)?$|\.\w+$/i, '')
  const pairs = [...holders].flatMap(([row, holder]) => (holder && link(holder) !== '/' ? { row, holder } : []))
  const agreeing = pairs.filter(({ row, holder }) => !folderOf(holder) || link(row).startsWith(`${folderOf(holder)}/`))
  if (!isOutline || (keys[at] === 'level' && agreeing.length * 2 <= pairs.length)) return undefined
  cells.takeAt(at)
  return holders
}

export function numberedOutlines(cells: Cells, context: Context): void {
  const { table } = cells
  if (table.rows.some(({ holder }) => holder) || nameColumns(table, context).parent >= 0) return
  for (const read of [byRanges, byNumbering, byDepth]) {
    const holders = [...(read(cells) ?? [])].filter(([, holder]) => holder)
    for (const [row, holder] of holders) row.holder = holder
    if (holders.length) return
  }
}
