import { type Place, quote } from '../../menu/error.ts'
import { addTo } from '../../menu/lists.ts'
import type { Access } from '../../menu/model.ts'
import { hide } from '../access.ts'
import type { Context } from '../context.ts'
import { type AccessKind, accessKindOf } from '../fields/access-names.ts'
import type { Fields } from '../fields/fields.ts'
import { fieldKey } from '../fields/names.ts'
import { takeIsOff } from '../fields/rules.ts'
import { namesIn } from '../fields/values.ts'
import { walk } from '../find/application.ts'
import type { File } from '../find/folder.ts'
import { glanceAt, isDump, isItemKey, kindOf } from '../find/glance.ts'
import { partsOf, type SideTables, sideTablesAmong, sideTablesIn } from '../find/side-files.ts'
import { isJoin, isNamedJoin, isRoleTable, referenceIn } from '../find/tables.ts'
import { ById } from './ids.ts'
import { type NamedTable, namedTables } from './named.ts'
import { fieldsOfRow, isRoleList, nameColumn, RoleList } from './role-list.ts'
import { readRows } from './rows.ts'
import type { Row, Table } from './table.ts'

/** What one row of a join table says of one item. */
interface Grant {
  role: string
  isName: boolean
  /** `none` is a row that is turned off: it admits nobody, and still makes the item a restricted one. */
  effect: 'allows' | 'denies' | 'none' | 'unknown'
}

const MAY_VIEW = ['view', 'read', 'access', 'select', 'allow', 'allowed', 'granted', 'visible'].flatMap((word) =>
  ['', 'can', 'is', 'has', 'allow'].map((start) => start + word),
)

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

/** The column that says who: a role's id for choice, and at worst something else about access. */
function grantColumn(keys: string[], item: number, name: string): [at: number, kind: AccessKind | 'ids'] {
  const kinds = keys.map((key, at) =>
    at === item || isItemKey(key) || MAY_VIEW.includes(key) ? undefined : accessKindOf(key),
  )
  const byId = keys.findIndex(
    (key, at) =>
      /role(id|key)s?$/.test(key) &&
      !/deny|denied|except|exclud/.test(key) &&
      at !== item &&
      !/(menu|page|item)roleid$/.test(key),
  )
  if (byId >= 0) return [byId, /key$/.test(keys[byId] ?? '') ? 'roles' : 'ids']
  for (const kind of ['roles', 'except-roles', 'permissions'] as const)
    if (kinds.includes(kind)) return [kinds.indexOf(kind), kind]
  if (/role/i.test(name) && nameColumn(keys) >= 0 && !/menu|page|item|user/.test(keys[nameColumn(keys)] ?? ''))
    return [nameColumn(keys), 'roles']
  return [kinds.findIndex(Boolean), 'unknown']
}

/** The roles that join tables give to a table's rows. */
export class RoleTables {
  private readonly grants = new Map<Row, Grant[]>()
  private readonly roles: RoleList
  private readonly context: Context

  private readonly table: Table
  private hasJoin = false

  constructor(table: Table, idAt: number, context: Context) {
    this.context = context
    this.table = table
    const sides = sideTablesOf(table, context)
    const others = (files: File[]): File[] => files.filter((file) => file !== table.source)
    const dumps = others([...sides.joins, ...sides.roles]).filter(isDump)
    const plain = (files: File[]): File[] => others(files).filter((file) => !dumps.includes(file))
    const named = [
      ...(table.siblings ?? []),
      ...dumps.flatMap((file) => namedTables(context.sources.parse(file), context) ?? []),
    ]
    const rows = new ById<Row[]>()
    for (const row of sides.joins.length || named.length ? table.rows : [])
      rows.add(row.cells[idAt] ?? '', [row])?.push(row)
    for (const file of others(sides.unknown)) this.refuse({ file: file.path, line: 1 })
    for (const file of plain(sides.joins)) this.readJoinFile(file, fieldKey(table.columns[idAt] ?? ''), rows)
    const lists = [
      ...plain(sides.roles).flatMap((file) => this.read(file, isRoleList) ?? []),
      ...this.readNamed(named, idAt, rows),
    ]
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
    const direct = (namesIn(cell ?? '') ?? ['']).map((role): Grant => ({ role, isName: false, effect: 'allows' }))
    const grants = [...(this.grants.get(row) ?? []), ...direct]
    if (!grants.length && !isByGrant) return []
    if (!grants.length && !administrator) return [hide(fields, 'No role is granted it.')]
    if (grants.some(({ effect }) => effect === 'unknown')) {
      return [hide(fields, 'A join table gives it to something that is not known to be a role.')]
    }
    const rolesThat = (wanted: Grant['effect']): string[] => [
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
  private refuse(place: Place): void {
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
  private readNamed(tables: NamedTable[], idAt: number, rows: ById<Row[]>): Table[] {
    const menu = { name: this.table.name ?? 'menu', columns: [this.table.columns[idAt] ?? ''] }
    const isSheet = this.table.siblings && !isDump(this.table.source)
    const others = tables.filter((table) => !isJoin(table, menu))
    for (const table of tables) {
      const isNamed = isNamedJoin(table) || (isSheet && /role|permission|rights/i.test(table.name))
      if (!others.includes(table)) this.readJoin(table.read(false), referenceIn(table, menu), rows)
      else if (isNamed && table.hasRows && !isRoleTable(table)) this.refuse(table.place)
    }
    const hasIds = this.hasJoin || this.table.columns.some((column) => /^roleids?$/.test(fieldKey(column)))
    return hasIds ? others.filter((table) => table.hasRows && isRoleTable(table)).map((table) => table.read()) : []
  }

  private readJoinFile(file: File, ownId: string, rows: ById<Row[]>): void {
    const itemColumn = (keys: string[]): number =>
      ownId !== 'id' && keys.includes(ownId) ? keys.indexOf(ownId) : keys.findLastIndex(isItemKey)
    const join = this.read(
      file,
      (keys) => itemColumn(keys) >= 0 && grantColumn(keys, itemColumn(keys), file.name)[0] >= 0,
    )
    if (join) this.readJoin(join, itemColumn(join.columns.map(fieldKey)), rows)
  }

  private readJoin(join: Table, item: number, rows: ById<Row[]>): void {
    const { context } = this
    this.hasJoin = true
    if (!join.rows.length) return
    const [role, kind] = grantColumn(join.columns.map(fieldKey), item, join.name ?? join.source.name)
    if (kind === 'permissions')
      context.report.warn('read-as-roles', `${join.columns[role]} is read as roles.`, join.place)
    for (const joinRow of join.rows) {
      const fields = fieldsOfRow(joinRow, join, context)
      const denies = kind === 'except-roles' || fields.takeFlag(['deny', 'denied', 'isdeny', 'isdenied'], true)
      const isOff = takeIsOff(fields) || fields.takeFlag(MAY_VIEW, false) === false
      const names = namesIn(joinRow.cells[role] ?? '')
      const effect = kind === 'unknown' || !names ? 'unknown' : denies ? 'denies' : isOff ? 'none' : 'allows'
      for (const id of namesIn(joinRow.cells[item] ?? '') ?? [joinRow.cells[item] ?? '']) {
        const granted = rows.get(id)
        if (!granted)
          fields.warn(
            'unmatched-join',
            `The menu has no row with the id ${quote(id)}, so this rule applies to nothing.`,
          )
        for (const row of granted ?? [])
          for (const name of names?.length ? names : [''])
            addTo(this.grants, row, { role: name, isName: kind !== 'ids', effect })
      }
    }
  }
}
