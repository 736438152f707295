import { quote } from '../../menu/error.ts'
import type { Context, Format } from '../context.ts'
import { fieldKey } from '../fields/names.ts'
import { isNamedMenu, isNesting, menuTables, referenceIn } from '../find/tables.ts'
import type { Parsed } from '../sources.ts'
import { Cells, columnAt } from '../table/cells.ts'
import { isMenuHeader, nameColumns, parentsIn } from '../table/columns.ts'
import { withConventions } from '../table/conventions/index.ts'
import { idKey, isRootId } from '../table/ids.ts'
import { menuFromTable } from '../table/menu.ts'
import { type NamedTable, namedTables } from '../table/named.ts'
import type { Row, Table } from '../table/table.ts'

const MOST_LISTED = 40

function choose(tables: NamedTable[], { file, dump }: Parsed, context: Context): NamedTable {
  const { settings, report } = context
  const candidates = settings.table
    ? tables.filter(({ name }) => name.toLowerCase() === settings.table?.toLowerCase())
    : dump && (tables.length > 1 || !settings.columns)
      ? menuTables(tables)
      : tables.filter(({ columns }) => isMenuHeader(columns, context))
  const [first = candidates[0], ...others] = candidates.filter(({ hasRows }) => hasRows)
  for (const { name, place } of others) {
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

/** One table of links, and another that places them. */
function placed(links: Table, nesting: Table, reference: number, context: Context): Table {
  const id = columnAt(nameColumns(links, context).id)
  const byId = new Map(links.rows.map((row) => [idKey(id(row)), row]))
  const extra = nesting.columns.flatMap((name, at) => (at === reference || fieldKey(name) === 'id' ? [] : at))
  const unplaced = new Set(links.rows)
  const rows = nesting.rows.map((row): Row => {
    const link = byId.get(idKey(columnAt(reference)(row)))
    if (!link) return { ...row, cells: [], omission: `its link is not in ${links.name}` }
    unplaced.delete(link)
    return { ...row, cells: [...link.cells, ...extra.map((at) => columnAt(at)(row))] }
  })
  const omitted = Array.from(unplaced, (row) => ({ ...row, omission: `${nesting.name} gives it no place` }))
  return {
    ...links,
    columns: [...links.columns, ...extra.map((at) => nesting.columns[at] ?? '')],
    rows: [...rows, ...omitted],
  }
}

/** A column such as `menu_id` parts several menus, unless it is a row's kind, which differs from its parent's. */
function separateMenus(table: Table, context: Context): void {
  const cells = new Cells(table, context)
  const { id } = nameColumns(table, context)
  const at = cells.keys.findIndex((key, index) => index !== id && /^(menu(id|type|location)?|location)$/.test(key))
  if (at < 0 || table.rows.some(({ group }) => group)) return
  const [menu, isType] = [columnAt(at), cells.keys[at] === 'menutype']
  const pairs = [...parentsIn(table, context)]
  if (isType && (!pairs.length || pairs.some(([row, parent]) => menu(row) !== menu(parent)))) return
  const rows = table.rows.filter(({ omission }) => !omission)
  if (new Set(rows.map(menu)).size === rows.length) return
  for (const row of rows) row.group = menu(row).replace(/^\d+$/, 'menu-$&')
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

const formatOf = (name: string, syntax: 'dump' | 'sheets'): Format => ({
  name,
  read(parsed, context) {
    const tables = parsed[syntax] && namedTables(parsed, context)
    if (!tables) return undefined
    const chosen = choose(tables, parsed, context)
    const nesting = tables.find((other) => other.hasRows && isNesting(other, chosen))
    const table = nesting
      ? placed(chosen.read(), nesting.read(false), referenceIn(nesting, chosen), context)
      : chosen.read()
    table.siblings = tables.filter((other) => other !== chosen && other !== nesting)
    withConventions(table, context)
    if (parsed.dump && !nesting) checkIds(table, context)
    if (parsed.dump) separateMenus(table, context)
    return menuFromTable(table, context)
  },
})

export const sqlDump = formatOf('SQL dump', 'dump')
export const workbook = formatOf('workbook', 'sheets')
