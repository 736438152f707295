import type { Context } from '../../context.ts'
import { Cells } from '../cells.ts'
import type { Table } from '../table.ts'
import { joomla } from './joomla.ts'
import { levelColumns } from './levels.ts'
import { numberedOutlines } from './outlines.ts'
import { parentsByTitle } from './parents-by-title.ts'
import { activeFlags, routerFlags, routerPaths, translationKeys } from './router.ts'
import { sysMenu } from './sys-menu.ts'
import { textsAsJson } from './texts-as-json.ts'
import { wordpressPosts } from './wordpress-posts.ts'

/** Each restates the tables that follow it in usual names, and leaves any other alone. */
const CONVENTIONS = [
  levelColumns,
  joomla,
  wordpressPosts,
  sysMenu,
  textsAsJson,
  translationKeys,
  parentsByTitle,
  numberedOutlines,
  activeFlags,
  routerFlags,
  routerPaths,
]

export function withConventions(table: Table, context: Context): Table {
  if (table.rows.length) for (const apply of CONVENTIONS) apply(new Cells(table, context), context)
  return table
}
