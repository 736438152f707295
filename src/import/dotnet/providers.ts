import { quote } from '../../menu/error.ts'
import type { Draft } from '../access.ts'
import type { Context } from '../context.ts'
import type { Fields } from '../fields/fields.ts'
import { type File, once } from '../find/folder.ts'
import { type RowHooks, readTable } from '../table/items.ts'
import { readRows } from '../table/rows.ts'
import type { Table } from '../table/table.ts'

const className = (provider: string): string => provider.split(',')[0]?.trim().toLowerCase() ?? ''

const tablesOf = once((_: Context) => new Map<File, Table>())

/** The rows that take the place of a node which code used to fill. Without a table for it there are none. */
export function providedItems(
  provider: string,
  fields: Fields,
  context: Context,
  hooks?: RowHooks,
): Draft[] | undefined {
  const { settings, sources, report, root, settingsFile } = context
  const path = Object.entries(settings.providers ?? {}).find(([name]) => className(name) === className(provider))?.[1]
  if (!path) {
    const remedy = 'Export its items as a table, and name that under "providers" in import.json.'
    fields.warn('dynamic-node', `The dynamic items of ${quote(provider)} come from code, and are left out. ${remedy}`)
    return undefined
  }
  const file =
    settingsFile?.folder.file(path) ??
    root.file(path) ??
    report.fail('missing-file', `The table ${quote(path)} was not given.`, fields.place)
  const known = tablesOf(context)
  const table = known.get(file) ?? readRows(sources.parse(file), context)
  if (!table) return report.fail('not-a-menu', 'This is not a table with a title column.', { file: file.path, line: 1 })
  known.set(file, table)
  return readTable(table, context, hooks)
}
