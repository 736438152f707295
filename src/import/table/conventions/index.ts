import type { Context } from '../../context.ts'
import { Cells } from '../cells.ts'
import type { Table } from '../table.ts'
import { joomla } from './joomla.ts'
import { levelColumns } from './levels.ts'
import { parentsByTitle } from './parents-by-title.ts'
import { routerFlags, routerPaths, translationKeys } from './router.ts'
import { sysMenu } from './sys-menu.ts'

/** Each restates the tables that follow it in usual names, and leaves any other alone. */
const CONVENTIONS = [levelColumns, joomla, sysMenu, translationKeys, parentsByTitle, routerFlags, routerPaths]

export function withConventions(table: Table, context: Context): Table {
  if (table.rows.length) for (const apply of CONVENTIONS) apply(new Cells(table, context), context)
  return table
}
