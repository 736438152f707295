import { settle } from '../access.ts'
import type { Format } from '../context.ts'
import { readTable } from '../table/items.ts'
import { readRows } from '../table/rows.ts'

export const table: Format = {
  name: 'table',
  read(parsed, context) {
    const rows = parsed.xml ? undefined : readRows(parsed, context)
    if (!rows) return undefined
    if (!rows.rows.length) context.report.fail('no-rows', 'The table has no rows.', rows.place)
    return { items: settle(readTable(rows, context), context) }
  },
}
