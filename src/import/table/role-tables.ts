import { type Place, quote } from '../../menu/error.ts'
import { addTo } from '../../menu/lists.ts'
import type { Access } from '../../menu/model.ts'
import { hide } from '../access.ts'
import type { Context } from '../context.ts'
import { looksLikeMenu, TABLE_FILE } from '../definitions.ts'
import { Fields, fieldKey } from '../fields.ts'
import { fileNameOf, folderOf } from '../sources.ts'
import { idColumn } from './columns.ts'
import { readRows, type Table } from './rows.ts'

/** Without the decimals that a spreadsheet gives a whole number. */
export const plainId = (id: string): string => id.replace(/^(\d+)[.,]0+$/, '$1')

/** Ids are equal whatever a spreadsheet or a database did to their spelling. */
export const idKey = (id: string): string => plainId(id).toLowerCase()

const roleColumn = (keys: string[]): number => keys.findIndex((key) => /role(id|name|key|code|s)?$/.test(key))
const nameColumn = (keys: string[]): number => keys.findIndex((key) => /^(\w*role)?(name|title)$|^role$/.test(key))

function itemColumn(keys: string[], ownId: string): number {
  const fits = (key: string): boolean =>
    !key.includes('role') && /(menu|item|node|page|nav\w*|module)(id|key)$/.test(key)
  return keys.findIndex((key) => (key === ownId && key !== 'id') || fits(key))
}

const isJoin = (keys: string[], ownId: string): boolean => roleColumn(keys) >= 0 && itemColumn(keys, ownId) >= 0
const isRoleList = (keys: string[]): boolean => nameColumn(keys) >= 0 && idColumn(keys, 'role.csv') >= 0

/** The roles that join tables give to a table's rows. */
export class RoleTables {
  /** Role ids, or names where the join table has those, by item id. */
  private readonly links = new Map<string, { role: string; isName: boolean }[]>()
  private roles: Map<string, { name: string; isEnabled: boolean }> | undefined
  private readonly context: Context

  constructor(table: Table, ownId: string, context: Context) {
    this.context = context
    const { sources, settings, root, report } = context
    const provided = Object.values(settings.providers ?? {}).map((path) => sources.find(root + path))
    const { file = '' } = table.place
    const isSideTable = (path: string): boolean =>
      TABLE_FILE.test(path) &&
      ![file, ...provided].includes(path) &&
      !/^import\.json$/i.test(fileNameOf(path)) &&
      (!sources.isNearby(path) || (folderOf(path) === folderOf(file) && /role/i.test(fileNameOf(path))))
    for (const path of sources.paths.filter(isSideTable)) {
      const parsed = sources.parse(path)
      // A neighbour may be a menu of its own, whatever its name.
      if (sources.isNearby(path) && looksLikeMenu(parsed.text)) continue
      const side = readRows(parsed, context, (names) => {
        const keys = names.map(fieldKey)
        return isJoin(keys, ownId) || isRoleList(keys)
      })
      // It may hold restrictions, so leaving it out could show what should be hidden.
      const message =
        'This is neither a join table (menu id, role id) nor a role table (id, name). Rename its columns, or remove it.'
      if (!side) report.error('unknown-table', message, { file: path, line: 1 })
      else if (isJoin(side.columns.map(fieldKey), ownId)) this.readJoin(side, ownId)
      else if (side.rows.length) this.readRoles(side)
    }
  }

  /** `direct` is a role id in the row itself. An item with no role at all is for everyone. */
  accessOf(id: string | undefined, direct: string | undefined, fields: Fields): Access {
    const links = [...(this.links.get(idKey(id ?? '')) ?? []), ...(direct ? [{ role: direct, isName: false }] : [])]
    if (!links.length) return {}
    const roles = links.flatMap(({ role, isName }) => this.usableName(role, isName, fields.place) ?? [])
    return roles.length ? { roles: [...new Set(roles)] } : hide(fields, 'All of its roles are disabled or unknown.')
  }

  private usableName(role: string, isName: boolean, place: Place): string | undefined {
    const { report } = this.context
    const known = this.roles?.get(idKey(role)) ?? this.roles?.get(`name ${role.toLowerCase()}`)
    if (known) return known.isEnabled ? known.name : undefined
    if (isName) return role
    if (!this.roles) {
      report.warnOnce('no-role-table', 'No role table was given, so role ids stand for role names.', place)
      return role
    }
    report.warnOnce('unknown-role', `The role table has no role ${quote(role)}.`, place)
    return undefined
  }

  private readJoin({ columns, rows }: Table, ownId: string): void {
    const keys = columns.map(fieldKey)
    const byId = keys.findIndex((key) => key.endsWith('roleid'))
    // In `RoleMenuId, RoleId, MenuId` the first is the join table's own key.
    const [role, item] = [byId >= 0 ? byId : roleColumn(keys), itemColumn(keys, ownId)]
    for (const { cells } of rows) {
      const key = idKey(cells[item] ?? '')
      if (key) addTo(this.links, key, { role: cells[role] ?? '', isName: byId < 0 && Boolean(cells[role]) })
    }
  }

  private readRoles({ columns, rows }: Table): void {
    const keys = columns.map(fieldKey)
    const [idAt, nameAt] = [idColumn(keys, 'role.csv'), nameColumn(keys)]
    this.roles ??= new Map()
    for (const { cells, place } of rows) {
      const fields = new Fields(
        columns.map((column, at) => [column, cells[at] ?? '']),
        place,
        this.context.report,
      )
      const name = cells[nameAt] ?? ''
      const isOn = fields.takeFlag(['isenabled', 'enabled', 'isactive', 'active'], false) !== false
      const role = {
        name,
        isEnabled: name !== '' && isOn && !fields.takeFlag(['disabled', 'isdisabled', 'isdeleted'], true),
      }
      this.roles.set(idKey(cells[idAt] ?? ''), role).set(`name ${name.toLowerCase()}`, role)
    }
  }
}
