import type { SourceFile } from '../import/index.ts'
import { FingerpostError, getErrorMessage, quote } from '../menu/error.ts'
import { MAX_TABLE_ROWS } from '../menu/limits.ts'
import { isRecord } from '../menu/record.ts'

/** A menu's entry in `MENU_TABLES`: `table`, `joinTable`, `roleTable`, and any key of `import.json`. */
type TableSettings = Record<string, unknown>

const STARTER_TABLES = { table: 'menu_items', joinTable: 'menu_item_roles', roleTable: 'roles' }
// This is one row more than the importer accepts, so that it refuses a table that was cut short here.
const MAX_ROWS = MAX_TABLE_ROWS + 1

function findTableSettings(name: string, setting: unknown): TableSettings {
  if (setting === undefined || setting === '') return { ...STARTER_TABLES, where: { menu: name } }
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

function validateTableName(table: unknown): string {
  if (typeof table === 'string' && /^[A-Za-z_]\w{0,127}$/.test(table)) return table
  throw new FingerpostError(
    'not-configured',
    `${quote(String(table))} in MENU_TABLES is not a table name: use letters, digits and _.`,
  )
}

/** Reads a menu's D1 tables as files for the importer. One batch reads them, so they agree with one another. */
export async function readTables(
  database: D1Database | undefined,
  name: string,
  setting: unknown,
): Promise<SourceFile[]> {
  if (!database) throw new FingerpostError('not-configured', 'No D1 database is bound as MENU_DB.')
  const { table, joinTable, roleTable, ...settings } = findTableSettings(name, setting)
  const tables = [table, joinTable, roleTable].filter((given) => given !== undefined).map(validateTableName)
  const results = await database
    .batch(tables.map((tableName) => database.prepare(`SELECT * FROM "${tableName}" LIMIT ${MAX_ROWS}`)))
    .catch((error: unknown) => {
      const code = /no such table/.test(getErrorMessage(error)) ? 'not-configured' : 'unavailable'
      throw new FingerpostError(code, `The tables cannot be read: ${getErrorMessage(error)}`)
    })
  const toFile = (path: string, content: unknown): SourceFile => ({
    path,
    bytes: new TextEncoder().encode(JSON.stringify(content)),
  })
  return [
    ...tables.map((tableName, index) => toFile(`${tableName}.json`, results[index]?.results)),
    toFile('import.json', { ...settings, definition: `${tables[0]}.json` }),
  ]
}
