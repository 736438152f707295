import type { Miniflare } from 'miniflare'
import { getErrorMessage } from '../../menu/error.ts'
import { CliError } from '../error.ts'

/** D1's own tables start with `_cf`. */
const FIND_USER_TABLE = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name NOT LIKE '\\_cf%' ESCAPE '\\'"
const TRANSACTION_STATEMENTS = /^\s*(BEGIN( TRANSACTION)?|COMMIT)\s*;\s*$/gim

/** Runs the SQL of `serve --sql` in the local D1 database, unless an earlier run has filled it. */
export async function seedDatabase(miniflare: Miniflare, sql: string, file: string): Promise<void> {
  const database = await miniflare.getD1Database('MENU_DB')
  const existingTable = await database.prepare(FIND_USER_TABLE).first()
  if (existingTable) return

  // D1 runs the statements in a transaction of its own, and refuses the one that a dump starts.
  const statements = sql.replace(TRANSACTION_STATEMENTS, '')
  try {
    // D1 also refuses SQL that ends with a comment, so a harmless statement comes last.
    await database.prepare(`${statements}\n;SELECT 1`).run()
  } catch (error) {
    throw new CliError(`${file} cannot be loaded: ${getErrorMessage(error)}`)
  }
}
