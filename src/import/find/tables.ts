// Which of the tables in a dump or a workbook have to do with a menu. Only names and columns are looked at.
import { accessKindOf } from '../fields/access-names.ts'
import { endsAsTitle, endsAsUrl, fieldKey, isParentKey } from '../fields/names.ts'

export interface Header {
  name: string
  columns: string[]
}

/** Stands for a menu table that is in another file. */
export const ANY_MENU: Header = { name: 'menu', columns: [] }

const keysOf = ({ columns }: Header): string[] => columns.map(fieldKey)
const isPersonal = (table: Header): boolean =>
  keysOf(table).some((key) => /passw|pass$|pwd|secret|token|email/.test(key))
const hasParent = (table: Header): boolean => keysOf(table).some(isParentKey)
const hasLink = (table: Header): boolean =>
  keysOf(table).some((key) => endsAsUrl(key) || /^(uri|route|controller)(name)?$/.test(key))

export const isNamedMenu = ({ name }: Header): boolean => /menu|nav|site_?map/i.test(name)

/** The tables that could be the menu, the likeliest first. */
export function menuTables<T extends Header>(tables: T[]): T[] {
  const titled = tables.filter(
    (table) =>
      keysOf(table).some((key) => endsAsTitle(key) || /^(title|name)\w\w$/.test(key)) &&
      !isPersonal(table) &&
      !/role|log(s|$)/i.test(table.name),
  )
  const named = titled.filter((table) => isNamedMenu(table) && (hasLink(table) || hasParent(table)))
  // Departments and comments have parents too, and logs have links.
  const others = titled.filter((table) => hasLink(table) && (hasParent(table) || tables.length === 1))
  const rank = (table: T): number => 2 * Number(hasLink(table)) + Number(hasParent(table))
  return (named.length ? named : others).sort(
    (one, other) => rank(other) - rank(one) || one.name.length - other.name.length,
  )
}

/** The column in which another table names a row of the menu's. */
export function referenceIn(table: Header, menu: Header): number {
  const words = menu.name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .map((word) => word.replace(/s$/, ''))
  const stems = words.flatMap((word, at) => (word ? words.slice(at).join('') : []))
  const own = keysOf(menu)
    .slice(0, 1)
    .filter((key) => key !== 'id' && /(id|no|code|key)$/.test(key))
  const usual = ['menuitemid', 'menuid', ...(isNamedMenu(menu) ? [] : ['itemid', 'pageid'])]
  const names = [...own, ...stems.flatMap((stem) => [`${stem}id`, `${stem}sid`, `id${stem}`]), ...usual]
  const keys = keysOf(table).map((key) => key.replace(/^(fk|sys|tbl)(?=.{4})/, ''))
  return names.map((name) => keys.indexOf(name.replace(/^(sys|tbl)(?=.{4})/, ''))).find((at) => at >= 0) ?? -1
}

/** It gives the menu's rows to roles, or to something else that is about access. */
export function isJoin(table: Header, menu: Header): boolean {
  const item = referenceIn(table, menu)
  const grants = keysOf(table).some((key, at) => at !== item && accessKindOf(key))
  return item >= 0 && grants && !isPersonal(table) && !hasLink(table) && !hasParent(table)
}

/** It says where the rows of a table of links go. */
export const isNesting = (table: Header, menu: Header): boolean =>
  !hasParent(menu) && hasParent(table) && !hasLink(table) && referenceIn(table, menu) >= 0

export const isRoleTable = (table: Header): boolean =>
  /roles?(master|info|list)?$/.test(fieldKey(table.name)) &&
  keysOf(table).some((key) => /name|title|^role$/.test(key)) &&
  !keysOf(table).some((key) => /^(user|account|member|menu)(id|name)$/.test(key)) &&
  !isPersonal(table)

/** By its name it restricts the menu, whatever its columns are. */
export const isNamedJoin = (table: Header): boolean =>
  isNamedMenu(table) && /role|permission|rights|access|acl/i.test(table.name)

/** All that reading one of these menus can use. */
export const tablesInUse = <T extends Header>(tables: T[], menus: Header[]): T[] =>
  tables.filter(
    (table) =>
      isRoleTable(table) ||
      (isNamedJoin(table) && !isPersonal(table)) ||
      menus.some((menu) => table === menu || isJoin(table, menu) || isNesting(table, menu)),
  )
