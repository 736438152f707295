import { quote } from '../../../menu/error.ts'
import { appendToList } from '../../../menu/lists.ts'
import type { Context } from '../../context.ts'
import { TITLE_NAMES, URL_NAMES } from '../../fields/names.ts'
import { type Cells, columnAt } from '../cells.ts'
import { nameColumns } from '../columns.ts'
import { idKey, isRootId } from '../ids.ts'
import type { Row } from '../table.ts'

/** A parent column that holds titles, links or codes, and no ids. */
export function parentsByTitle(cells: Cells, context: Context): void {
  const { table, keys } = cells
  const { id, parent } = nameColumns(table, context)
  const at =
    parent >= 0 ? parent : keys.findIndex((key) => /^parent(title|name|label|page|menu|item|url|link)$/.test(key))
  if (at < 0 || table.rows.some(({ holder }) => holder)) return
  const named = (row: Row): string => idKey(columnAt(at)(row))
  const children = table.rows.filter((row) => !isRootId(named(row)))
  const ids = new Set(table.rows.map((row) => idKey(columnAt(id)(row))))
  if (parent >= 0 && children.some((row) => ids.has(named(row)))) return
  const names = [cells.read(...TITLE_NAMES), cells.read(...URL_NAMES), cells.read('code', 'menucode', 'key', 'slug')]
  const byName = new Map<string, Row[]>()
  for (const row of table.rows)
    for (const name of new Set(names.map((read) => idKey(read(row))))) appendToList(byName, name, row)
  if (
    !children.some((row) => byName.has(named(row))) &&
    (children.length || id >= 0 || !table.rows.some(cells.read(...URL_NAMES)))
  )
    return
  const written = cells.takeAt(at)
  const latest = new Map<string, Row>()
  for (const row of table.rows) {
    if (!isRootId(named(row))) {
      const namesakes = byName.get(named(row)) ?? []
      row.holder = latest.get(named(row)) ?? namesakes.find((other) => other !== row)
      if (!row.holder) row.omission = `its parent ${quote(written(row))} is not in the table`
      else if (namesakes.length > (names.some((read) => idKey(read(row)) === named(row)) ? 2 : 1))
        context.report.warn(
          'unclear-parent',
          `Several rows are called ${quote(written(row))}. The nearest above is taken as the parent.`,
          row.place,
        )
    }
    for (const read of names) latest.set(idKey(read(row)), row)
  }
}
