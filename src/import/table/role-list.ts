import { quote, type SourceLocation } from '../../menu/error.ts'
import type { Context } from '../context.ts'
import { isRoleIdKey } from '../fields/access-names.ts'
import { Fields } from '../fields/fields.ts'
import { isLikely } from '../fields/likely-names.ts'
import { fieldKey } from '../fields/names.ts'
import { takeIsOff } from '../fields/rules.ts'
import { ById } from './ids.ts'
import type { Row, Table } from './table.ts'

export const nameColumn = (keys: string[]): number => {
  const own = keys.findIndex((key) => /^(\w*role)?name$|^role$/.test(key))
  const other = (): number => keys.findIndex((key) => /(name|title)$/.test(key) || isLikely('title', key))
  return [own, other(), keys.findIndex((key) => isLikely('description', key))].find((at) => at >= 0) ?? -1
}

export const isRoleList = (keys: string[]): boolean => nameColumn(keys) >= 0 && roleIdColumn(keys) >= 0

const roleIdColumn = (keys: string[]): number => {
  const own = keys.findIndex((key) => key === 'id' || isRoleIdKey(key))
  return own >= 0 ? own : keys.findIndex((key) => /(id|key|code|no)$/.test(key))
}

export const fieldsOfRow = ({ cells, place }: Row, { columns }: Table, context: Context): Fields =>
  new Fields(
    columns.map((column, at) => [column, cells[at] ?? '']),
    place,
    context,
  )

interface Role {
  name: string
  isEnabled: boolean
}

/** The roles that role tables list, by id and by name. */
export class RoleList {
  private readonly byId = new ById<Role>()
  private readonly byName = new Map<string, Role>()
  private readonly context: Context

  constructor(tables: Table[], context: Context) {
    this.context = context
    for (const table of tables) {
      const keys = table.columns.map(fieldKey)
      // RuoYi knows a role by its key, and counts 0 as on.
      const isRuoYi = keys.includes('rolekey') && keys.includes('rolesort')
      const [idAt, nameAt] = [roleIdColumn(keys), isRuoYi ? keys.indexOf('rolekey') : nameColumn(keys)]
      const isOff = (row: Row): boolean =>
        isRuoYi
          ? ['status', 'delflag'].some((key) => (row.cells[keys.indexOf(key)] || '0') !== '0')
          : takeIsOff(fieldsOfRow(row, table, context))
      for (const row of table.rows) {
        const name = row.cells[nameAt] ?? ''
        const role = { name, isEnabled: name !== '' && !isOff(row) }
        this.byId.add(row.cells[idAt] ?? '', role)
        this.byName.set(name.toLowerCase(), role)
      }
    }
  }

  has(id: string): boolean {
    return this.byId.get(id) !== undefined
  }

  /** Nothing for a role that the tables should have and do not. */
  find(role: string, isName: boolean, place: SourceLocation): Role | undefined {
    const { report } = this.context
    const known = isName
      ? (this.byName.get(role.toLowerCase()) ?? this.byId.get(role))
      : (this.byId.get(role) ?? this.byName.get(role.toLowerCase()))
    if (known) return known
    if (!isName && this.byName.size)
      return void report.warnOnce('unknown-role', `The role table has no role ${quote(role)}.`, place)
    if (!isName) report.warnOnce('no-role-table', 'No role table was given, so role ids stand for role names.', place)
    return { name: role, isEnabled: true }
  }
}
