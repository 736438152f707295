import { quote } from '../../menu/error.ts'
import { settle } from '../access.ts'
import type { Context, Format } from '../context.ts'
import { isDump } from '../find/glance.ts'
import {
  holderColumn,
  isNamedMenu,
  isNesting,
  isTranslation,
  menuTables,
  referenceIn,
  stackOf,
} from '../find/tables.ts'
import type { Parsed } from '../sources.ts'
import { columnAt } from '../table/cells.ts'
import { isMenuHeader, nameColumns } from '../table/columns.ts'
import { withConventions } from '../table/conventions/index.ts'
import { isRootId } from '../table/ids.ts'
import { menuFromTable } from '../table/menu.ts'
import { type NamedTable, namedTables } from '../table/named.ts'
import { placed, readStack, separateMenus, translate } from '../table/related.ts'
import type { Table } from '../table/table.ts'

const MOST_LISTED = 40

function choose(tables: NamedTable[], { file, dump }: Parsed, context: Context): NamedTable {
  const { settings, report } = context
  const candidates = settings.table
    ? tables.filter(({ name }) => name.toLowerCase() === settings.table?.toLowerCase())
    : dump && (tables.length > 1 || !settings.columns)
      ? menuTables(tables)
      : tables.filter(({ columns }) => isMenuHeader(columns, context))
  const [first = candidates[0], ...others] = candidates.filter(({ hasRows }) => hasRows)
  const own = first ? stackOf(first, tables) : []
  for (const { name, place } of others.filter((other) => !own.includes(other))) {
    const message = `The menu is read from ${quote(first?.name ?? '')}. To read ${quote(name)}, name it as "table" in import.json.`
    report.warn('other-table', message, place)
  }
  const unnamed = (first ? [first] : tables.filter(isNamedMenu)).find(({ columns }) => !columns.length)
  if (unnamed?.hasRows) {
    const message = `The rows of ${quote(unnamed.name)} have no column names. Put its CREATE TABLE in the same file.`
    report.fail('missing-column', message, unnamed.place)
  }
  if (first) return first
  const names =
    tables
      .slice(0, MOST_LISTED)
      .map(({ name }) => quote(name))
      .join(', ') + (tables.length > MOST_LISTED ? ' and more' : '')
  const lack = settings.table ? `is called ${quote(settings.table)}` : 'has a title with a link or a parent'
  const remedy = 'Name the "table" and its "columns" in import.json.'
  return report.fail(
    'not-a-menu',
    `No ${dump ? 'table' : 'sheet'} here ${lack}. There are: ${names || 'none'}. ${remedy}`,
    { file, line: 1 },
  )
}

/** A database gives such rows their ids, which their children can only guess at. */
function checkIds(table: Table, context: Context): void {
  const { id, parent } = nameColumns(table, context)
  const bare = id < 0 ? undefined : table.rows.find((row) => !columnAt(id)(row))
  if (bare && table.rows.some((row) => !isRootId(columnAt(parent)(row)))) {
    const message = 'This row leaves its id to the database. Run the script, and export its tables.'
    context.report.fail('not-a-literal', message, bare.place)
  }
}

/** One of the menu's tables, with what those beside it add. */
function open(chosen: NamedTable, tables: NamedTable[], context: Context): Table {
  const nesting = tables.find((other) => other.hasRows && isNesting(other, chosen))
  const texts = tables.find((other) => other.hasRows && isTranslation(other, chosen))
  const own = chosen.read()
  if (texts) translate(own, texts.read(false), referenceIn(texts, chosen), context)
  const table = nesting ? placed(own, nesting.read(false), referenceIn(nesting, chosen), context) : own
  table.siblings = tables.filter((other) => ![chosen, nesting, texts].includes(other))
  withConventions(table, context)
  if (!nesting && isDump(table.source)) checkIds(table, context)
  return table
}

const formatOf = (name: string, syntax: 'dump' | 'sheets'): Format => ({
  name,
  read(parsed, context) {
    const tables = parsed[syntax] && namedTables(parsed, context)
    if (!tables) return undefined
    const filled = tables.filter(({ hasRows }) => hasRows)
    const chosen = choose(tables, parsed, context)
    const stack = stackOf(chosen, filled)
    if (stack.length > 1)
      return {
        items: settle(
          readStack(stack, (level) => open(level, tables, context), context),
          context,
        ),
      }
    const table = open(chosen, tables, context)
    if (parsed.dump) separateMenus(table, filled.find((other) => holderColumn(chosen, other) >= 0)?.read(), context)
    return menuFromTable(table, context)
  },
})

export const sqlDump = formatOf('SQL dump', 'dump')
export const workbook = formatOf('workbook', 'sheets')
