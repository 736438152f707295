// A join table's rows, as what each says of an item.
import { quote } from '../../menu/error.ts'
import type { Context } from '../context.ts'
import { type AccessKind, accessKindOf, isRoleIdKey } from '../fields/access-names.ts'
import { fieldKey } from '../fields/names.ts'
import { takeIsOff } from '../fields/rules.ts'
import { namesIn } from '../fields/values.ts'
import { isItemKey } from '../find/glance.ts'
import type { ById } from './ids.ts'
import { fieldsOfRow, nameColumn } from './role-list.ts'
import type { Row, Table } from './table.ts'

/** What one row of a join table says of one item. */
export interface RoleAssignment {
  role: string
  isName: boolean
  /** `none` is a row that is turned off: it admits nobody, and still makes the item a restricted one. */
  effect: 'allows' | 'denies' | 'none' | 'unknown'
}

const MAY_VIEW = ['view', 'read', 'access', 'select', 'allow', 'allowed', 'granted', 'visible'].flatMap((word) =>
  ['', 'can', 'is', 'has', 'allow'].map((start) => start + word),
)

/** The column that says who: a role's id for choice, and at worst something else about access. */
export function grantColumn(keys: string[], item: number, name: string): [at: number, kind: AccessKind | 'ids'] {
  const kinds = keys.map((key, at) =>
    at === item || isItemKey(key) || MAY_VIEW.includes(key) ? undefined : accessKindOf(key),
  )
  const byId = keys.findIndex(
    (key, at) =>
      (isRoleIdKey(key) || /rolekeys?$/.test(key)) &&
      !/deny|denied|except|exclud/.test(key) &&
      at !== item &&
      !/(menu|page|item)role?id$/.test(key),
  )
  if (byId >= 0) return [byId, /key$/.test(keys[byId] ?? '') ? 'roles' : 'ids']
  for (const kind of ['roles', 'except-roles', 'permissions'] as const)
    if (kinds.includes(kind)) return [kinds.indexOf(kind), kind]
  if (/role/i.test(name) && nameColumn(keys) >= 0 && !/menu|page|item|user/.test(keys[nameColumn(keys)] ?? ''))
    return [nameColumn(keys), 'roles']
  return [kinds.findIndex(Boolean), 'unknown']
}

/** `item` is the column that names the menu's rows. */
export function* grantsIn(
  join: Table,
  item: number,
  rows: ById<Row[]>,
  context: Context,
): Generator<[Row, RoleAssignment]> {
  const [role, kind] = grantColumn(join.columns.map(fieldKey), item, join.name ?? join.source.name)
  if (kind === 'permissions')
    context.report.warn('read-as-roles', `${join.columns[role]} is read as roles.`, join.place)
  const { intendedName } = context.vocabulary.of(join.columns[role] ?? '')
  if (kind === 'unknown' && intendedName) {
    const message = `The column ${join.columns[role]} looks like a misspelling of "${intendedName}". Correct its name.`
    context.report.warn('unknown-access', message, join.place)
  }
  for (const joinRow of join.rows) {
    const fields = fieldsOfRow(joinRow, join, context)
    const denies = kind === 'except-roles' || fields.takeFlag(['deny', 'denied', 'isdeny', 'isdenied'], true)
    const isOff = takeIsOff(fields) || fields.takeFlag(MAY_VIEW, false) === false
    const names = namesIn(joinRow.cells[role] ?? '')
    const effect = kind === 'unknown' || !names ? 'unknown' : denies ? 'denies' : isOff ? 'none' : 'allows'
    for (const id of namesIn(joinRow.cells[item] ?? '') ?? [joinRow.cells[item] ?? '']) {
      const granted = rows.get(id)
      if (!granted)
        fields.warn('unmatched-join', `The menu has no row with the id ${quote(id)}, so this rule applies to nothing.`)
      for (const row of granted ?? [])
        for (const name of names?.length ? names : ['']) yield [row, { role: name, isName: kind !== 'ids', effect }]
    }
  }
}
