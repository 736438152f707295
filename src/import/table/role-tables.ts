import type { SourceLocation } from '../../menu/error.ts'
import { appendToList } from '../../menu/lists.ts'
import type { Access } from '../../menu/model.ts'
import { hide } from '../access.ts'
import type { Context } from '../context.ts'
import type { Fields } from '../fields/fields.ts'
import { fieldKey } from '../fields/names.ts'
import { namesIn } from '../fields/values.ts'
import { walk } from '../find/application.ts'
import type { File } from '../find/folder.ts'
import { glanceAt, isDump, isItemKey, kindOf } from '../find/glance.ts'
import { partsOf, type SideTables, sideTablesAmong, sideTablesIn } from '../find/side-files.ts'
import { isJoin, isNamedJoin, isRoleTable, looseReferenceIn, referenceIn } from '../find/tables.ts'
import { grantColumn, grantsIn, type RoleAssignment } from './grants.ts'
import { ById } from './ids.ts'
import { type NamedTable, namedTables } from './named.ts'
import { isRoleList, RoleList } from './role-list.ts'
import { readRows } from './rows.ts'
import type { Row, Table } from './table.ts'

/** The side tables beside a table. In an upload they may be anywhere, and every other table must be one. */
function sideTablesOf({ source }: Table, { definition }: Context): SideTables {
  if (!source.isGiven) return sideTablesIn(source.folder)
  const used = [definition, source, ...partsOf(definition)]
  const files = walk(source.folder.ancestry.at(-1) ?? source.folder)
    .flatMap((folder) => folder.files)
    .filter((file) => (file.isGiven || file.folder === source.folder) && !used.includes(file))
  const found = sideTablesAmong(files)
  const known = new Set(Object.values(found).flat())
  const isStray = (file: File): boolean =>
    Boolean(file.isGiven) && !known.has(file) && /(?<!^import)\.(csv|tsv|txt|json|jsonl|ndjson)$/i.test(file.name)
  const strays = files.filter(isStray)
  const isNames = (file: File): boolean => kindOf(file) === 'names'
  // A table without rows, as an empty one in D1 is, has no columns to be known by.
  const hasRows = (file: File): boolean => !/^\[\s*\]\s*$/.test(glanceAt(file, 100))
  return {
    ...found,
    names: [...found.names, ...strays.filter(isNames)],
    unknown: [...found.unknown, ...strays.filter((file) => !isNames(file))].filter(hasRows),
  }
}

/** Where each level has a table, `menu_id` in a join table means the highest of them that it can. */
function isForOtherLevel(join: NamedTable, { stack = [], name }: Table): boolean {
  const columns = stack.map((level) => (isJoin(join, level) ? referenceIn(join, level) : -1))
  const own = stack.findIndex((level) => level.name === name)
  return columns.some((at) => at >= 0) && (columns[own] === -1 || columns.indexOf(columns[own] ?? -1) < own)
}

/** The roles that join tables give to a table's rows. */
export class RoleTables {
  private readonly grants = new Map<Row, RoleAssignment[]>()
  private readonly rows = new ById<Row[]>()
  private readonly roles: RoleList
  private readonly context: Context
  private readonly table: Table
  private readonly idAt: number
  private hasJoin = false

  constructor(table: Table, idAt: number, context: Context) {
    this.context = context
    this.table = table
    this.idAt = idAt
    const sides = sideTablesOf(table, context)
    const others = (files: File[]): File[] => files.filter((file) => file !== table.source)
    const dumps = others([...sides.joins, ...sides.roles]).filter(isDump)
    const plain = (files: File[]): File[] => others(files).filter((file) => !dumps.includes(file))
    const named = [
      ...(table.siblings ?? []),
      ...dumps.flatMap((file) => namedTables(context.sources.parse(file), context) ?? []),
    ]
    for (const row of sides.joins.length || named.length ? table.rows : [])
      this.rows.add(row.cells[idAt] ?? '', [row])?.push(row)
    for (const file of others(sides.unknown)) this.refuse({ file: file.path, line: 1 })
    for (const file of plain(sides.joins)) this.readJoinFile(file)
    const lists = [...plain(sides.roles).flatMap((file) => this.read(file, isRoleList) ?? []), ...this.readNamed(named)]
    this.roles = lists.length ? new RoleList(lists, context) : this.listAmong(others(sides.names))
    if (table.administrator && !this.hasJoin) {
      const message = `No table gives the rows to roles, so only the role "${table.administrator}" sees them. Add sys_role_menu and sys_role.`
      context.report.warn('no-role-table', message, table.place)
    }
  }

  /** The rules from join tables, and from role ids in the row itself. */
  takeRules(row: Row, fields: Fields): Access[] {
    const { administrator, needsGrants } = this.table
    const isByGrant = administrator !== undefined || (needsGrants && this.hasJoin)
    // There they guard the page's actions, and not the link.
    if (isByGrant) fields.takeAll(({ meaning }) => meaning.access === 'permissions' && !/^roleids?$/.test(meaning.key))
    const cell = fields.take('roleid', 'roleids')
    const direct = (namesIn(cell ?? '') ?? ['']).map(
      (role): RoleAssignment => ({ role, isName: false, effect: 'allows' }),
    )
    const grants = [...(this.grants.get(row) ?? []), ...direct]
    if (!grants.length && !isByGrant) return []
    if (!grants.length && !administrator) return [hide(fields, 'No role is granted it.')]
    if (grants.some(({ effect }) => effect === 'unknown')) {
      return [hide(fields, 'A join table gives it to something that is not known to be a role.')]
    }
    const rolesThat = (wanted: RoleAssignment['effect']): string[] => [
      ...new Set(
        grants.flatMap(({ role, isName, effect }) => {
          const found = effect === wanted && role ? this.roles.find(role, isName, fields.place) : undefined
          return wanted === 'denies' && effect === wanted ? (found?.name ?? role) : found?.isEnabled ? found.name : []
        }),
      ),
    ]
    const [roles, exceptRoles] = [
      [...new Set([...rolesThat('allows'), administrator ?? []].flat())],
      rolesThat('denies'),
    ]
    if (!isByGrant && grants.every(({ effect }) => effect === 'denies')) return [{ exceptRoles }]
    return [roles.length ? { roles, exceptRoles } : hide(fields, 'All of its roles are disabled or unknown.')]
  }

  /** It may hold restrictions, so leaving it out could show what should be hidden. */
  private refuse(place: SourceLocation): void {
    const message =
      'This is neither a join table (menu id, role id) nor a role table (id, name). Rename its columns, or remove it.'
    this.context.report.error('unknown-table', message, place)
  }

  private read(file: File, isHeader: (keys: string[]) => boolean): Table | undefined {
    const table = readRows(this.context.sources.parse(file), this.context, (names) => isHeader(names.map(fieldKey)))
    if (!table) this.refuse({ file: file.path, line: 1 })
    return table
  }

  /** Of tables that could list anything, the only one that has the role ids in use. */
  private listAmong(files: File[]): RoleList {
    const ids = [...this.grants.values()].flat().flatMap(({ role, isName }) => (isName ? [] : role))
    const needed = files.filter(({ isGiven }) => isGiven || ids.length)
    const lists = needed.map((file) => new RoleList([this.read(file, isRoleList) ?? []].flat(), this.context))
    const [only, other] = lists.filter((list) => lists.length === 1 || ids.every((id) => list.has(id)))
    return only && !other ? only : new RoleList([], this.context)
  }

  /** Reads the join tables of a dump or a workbook, and gives its role tables. */
  private readNamed(all: NamedTable[]): Table[] {
    const { name = 'menu', columns, siblings, source } = this.table
    const menu = { name, columns: [columns[this.idAt] ?? ''] }
    const isSheet = siblings && !isDump(source)
    const lists: NamedTable[] = []
    const hasJoin = this.hasJoin || all.some((table) => isJoin(table, menu))
    for (const table of all.filter((one) => !isForOtherLevel(one, this.table))) {
      const item = isJoin(table, menu) ? referenceIn(table, menu) : hasJoin ? -1 : looseReferenceIn(table, all)
      const claimsToRestrict = isNamedJoin(table) || (isSheet && /role|permission|rights/i.test(table.name))
      if (item >= 0) this.readJoin(table.read(false), item)
      else if (table.hasRows && isRoleTable(table)) lists.push(table)
      else if (table.hasRows && claimsToRestrict) this.refuse(table.place)
    }
    const hasIds = this.hasJoin || columns.some((column) => /^roleids?$/.test(fieldKey(column)))
    return hasIds ? lists.map((table) => table.read()) : []
  }

  private readJoinFile(file: File): void {
    const ownId = fieldKey(this.table.columns[this.idAt] ?? '')
    const itemColumn = (keys: string[]): number =>
      ownId !== 'id' && keys.includes(ownId) ? keys.indexOf(ownId) : keys.findLastIndex(isItemKey)
    const join = this.read(
      file,
      (keys) => itemColumn(keys) >= 0 && grantColumn(keys, itemColumn(keys), file.name)[0] >= 0,
    )
    if (join) this.readJoin(join, itemColumn(join.columns.map(fieldKey)))
  }

  private readJoin(join: Table, item: number): void {
    this.hasJoin = true
    if (!join.rows.length) return
    if (this.idAt < 0) {
      const message =
        'This table gives rows to roles, but the menu has no id column. Name one under "columns" in import.json.'
      this.context.report.fail('missing-column', message, join.place)
    }
    for (const [row, grant] of grantsIn(join, item, this.rows, this.context)) appendToList(this.grants, row, grant)
  }
}
