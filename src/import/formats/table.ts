import type { Format } from '../context.ts'
import { withConventions } from '../table/conventions/index.ts'
import { menuFromTable } from '../table/menu.ts'
import { readRows } from '../table/rows.ts'

export const table: Format = {
  name: 'table',
  read(parsed, context) {
    const rows = parsed.xml || parsed.html ? undefined : readRows(parsed, context)
    return rows && menuFromTable(withConventions(rows, context), context)
  },
}
