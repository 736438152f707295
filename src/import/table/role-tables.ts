import { quote } from '../../menu/error.ts'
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
import { glanceAt, isItemKey, kindOf } from '../find/glance.ts'
import { partsOf, type SideTables, sideTablesAmong, sideTablesIn } from '../find/side-files.ts'
import { ById } from './ids.ts'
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
function grantColumn(keys: string[], item: number, { name }: File): [at: number, kind: AccessKind | 'ids'] {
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

  constructor(table: Table, idAt: number, context: Context) {
    this.context = context
    const { joins, roles, names, unknown } = sideTablesOf(table, context)
    const rows = new ById<Row>()
    for (const row of joins.length ? table.rows : []) rows.add(row.cells[idAt] ?? '', row)
    for (const file of unknown) if (file !== table.source) this.refuse(file)
    for (const file of joins) if (file !== table.source) this.readJoin(file, fieldKey(table.columns[idAt] ?? ''), rows)
    const lists = roles.flatMap((file) => (file === table.source ? [] : (this.read(file, isRoleList) ?? [])))
    this.roles = lists.length
      ? new RoleList(lists, context)
      : this.listAmong(names.filter((file) => file !== table.source))
  }

  /** The rules from join tables, and from role ids in the row itself. An item with no role at all is for everyone. */
  takeRules(row: Row, fields: Fields): Access[] {
    const cell = fields.take('roleid', 'roleids')
    const direct = (namesIn(cell ?? '') ?? ['']).map((role): Grant => ({ role, isName: false, effect: 'allows' }))
    const grants = [...(this.grants.get(row) ?? []), ...direct]
    if (!grants.length) return []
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
    const [roles, exceptRoles] = [rolesThat('allows'), rolesThat('denies')]
    if (grants.every(({ effect }) => effect === 'denies')) return [{ exceptRoles }]
    return [roles.length ? { roles, exceptRoles } : hide(fields, 'All of its roles are disabled or unknown.')]
  }

  /** It may hold restrictions, so leaving it out could show what should be hidden. */
  private refuse({ path }: File): void {
    const message =
      'This is neither a join table (menu id, role id) nor a role table (id, name). Rename its columns, or remove it.'
    this.context.report.error('unknown-table', message, { file: path, line: 1 })
  }

  private read(file: File, isHeader: (keys: string[]) => boolean): Table | undefined {
    const table = readRows(this.context.sources.parse(file), this.context, (names) => isHeader(names.map(fieldKey)))
    if (!table) this.refuse(file)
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

  private readJoin(file: File, ownId: string, rows: ById<Row>): void {
    const { context } = this
    const itemColumn = (keys: string[]): number =>
      ownId !== 'id' && keys.includes(ownId) ? keys.indexOf(ownId) : keys.findLastIndex(isItemKey)
    const join = this.read(file, (keys) => itemColumn(keys) >= 0 && grantColumn(keys, itemColumn(keys), file)[0] >= 0)
    if (!join?.rows.length) return
    const keys = join.columns.map(fieldKey)
    const item = itemColumn(keys)
    const [role, kind] = grantColumn(keys, item, file)
    if (kind === 'permissions')
      context.report.warn('read-as-roles', `${join.columns[role]} is read as roles.`, join.place)
    for (const joinRow of join.rows) {
      const fields = fieldsOfRow(joinRow, join, context)
      const denies = kind === 'except-roles' || fields.takeFlag(['deny', 'denied', 'isdeny', 'isdenied'], true)
      const isOff = takeIsOff(fields) || fields.takeFlag(MAY_VIEW, false) === false
      const names = namesIn(joinRow.cells[role] ?? '')
      const effect = kind === 'unknown' || !names ? 'unknown' : denies ? 'denies' : isOff ? 'none' : 'allows'
      for (const id of namesIn(joinRow.cells[item] ?? '') ?? [joinRow.cells[item] ?? '']) {
        const row = rows.get(id)
        if (!row)
          fields.warn(
            'unmatched-join',
            `The menu has no row with the id ${quote(id)}, so this rule applies to nothing.`,
          )
        else
          for (const name of names?.length ? names : [''])
            addTo(this.grants, row, { role: name, isName: kind !== 'ids', effect })
      }
    }
  }
}
