import { settle, under } from '../access.ts'
import type { Format } from '../context.ts'
import { fieldKey } from '../fields/names.ts'
import { readTable } from '../table/items.ts'
import { readRows } from '../table/rows.ts'
import { rulesOn } from '../xml-items.ts'

/** A parent-id table with an element for each row, as a .NET DataSet or SQL Server's FOR XML writes it. */
export const xmlTable: Format = {
  name: 'table',
  read(parsed, context) {
    const { xml } = parsed
    const { parent, parentId } = context.settings.columns ?? {}
    const table = xml && (parent || parentId || /pid|parent/i.test(parsed.text)) ? readRows(parsed, context) : undefined
    const hasParent =
      parent || parentId || table?.columns.some((column) => /^(pid|parent\w*id)$/.test(fieldKey(column)))
    if (!xml || !table || !hasParent) return undefined
    return { items: settle(under(rulesOn(xml, context), readTable(table, context)), context) }
  },
}
