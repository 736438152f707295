import type { SourceFile } from '../import/index.ts'
import { FingerpostError, getErrorMessage, quote } from '../menu/error.ts'
import { MAX_TABLE_ROWS } from '../menu/limits.ts'
import { isRecord } from '../menu/record.ts'

/** A menu's entry in `MENU_TABLES`: `table`, `joinTable`, `roleTable`, and any key of `import.json`. */
type Tables = Record<string, unknown>

const STARTER = { table: 'menu_items', joinTable: 'menu_item_roles', roleTable: 'roles' }
// One more than the importer reads, so that it refuses a table that was cut short here.
const MAX_ROWS = MAX_TABLE_ROWS + 1

function tablesOf(name: string, setting: unknown): Tables {
  if (setting === undefined || setting === '') return { ...STARTER, where: { menu: name } }
  let all = setting
  try {
    if (typeof setting === 'string') all = JSON.parse(setting)
  } catch {
    throw new FingerpostError('not-configured', 'MENU_TABLES is not JSON.')
  }
  const tables = isRecord(all) && Object.hasOwn(all, name) ? all[name] : undefined
  if (isRecord(tables) && tables.table) return tables
  throw new FingerpostError('not-configured', `MENU_TABLES has no "table" for the menu "${name}".`)
}

function checkedName(table: unknown): string {
  if (typeof table === 'string' && /^[A-Za-z_]\w{0,127}$/.test(table)) return table
  throw new FingerpostError(
    'not-configured',
    `${quote(String(table))} in MENU_TABLES is not a table name: use letters, digits and _.`,
  )
}

/** A menu's tables as files for the importer. One batch reads them, so they agree with one another. */
export async function readTables(
  database: D1Database | undefined,
  name: string,
  setting: unknown,
): Promise<SourceFile[]> {
  if (!database) throw new FingerpostError('not-configured', 'No D1 database is bound as MENU_DB.')
  const { table, joinTable, roleTable, ...settings } = tablesOf(name, setting)
  const tables = [table, joinTable, roleTable].filter((given) => given !== undefined).map(checkedName)
  const results = await database
    .batch(tables.map((checked) => database.prepare(`SELECT * FROM "${checked}" LIMIT ${MAX_ROWS}`)))
    .catch((error: unknown) => {
      const code = /no such table/.test(getErrorMessage(error)) ? 'not-configured' : 'unavailable'
      throw new FingerpostError(code, `The tables cannot be read: ${getErrorMessage(error)}`)
    })
  const file = (path: string, content: unknown): SourceFile => ({
    path,
    bytes: new TextEncoder().encode(JSON.stringify(content)),
  })
  return [
    ...tables.map((checked, at) => file(`${checked}.json`, results[at]?.results)),
    file('import.json', { ...settings, definition: `${tables[0]}.json` }),
  ]
}
