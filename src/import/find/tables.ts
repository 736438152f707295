// Which of the tables in a dump or a workbook have to do with a menu. Only names and columns are looked at.
import { accessKindOf, isRoleIdKey } from '../fields/access-names.ts'
import { isLikely, isParentKey, mayBeTitle, mayBeUrl } from '../fields/likely-names.ts'
import { fieldKey } from '../fields/names.ts'
import { once } from './folder.ts'

export interface Header {
  name: string
  columns: string[]
}

/** Stands for a menu table that is in another file. */
export const ANY_MENU: Header = { name: 'menu', columns: [] }

// Each of these is compared with every other table, and a dump may have thousands.
const MOST_MENUS = 40
const MOST_LEVELS = 6

const keysOf = once(({ columns }: Header): string[] => columns.map(fieldKey))
const hasColumn = (test: (key: string) => boolean): ((table: Header) => boolean) =>
  once((table: Header) => keysOf(table).some(test))

const isPersonal = hasColumn((key) => /passw|pass$|pwd|secret|token|email/.test(key))
const hasParent = hasColumn(isParentKey)
const hasTitle = hasColumn((key) => mayBeTitle(key) || /^(title|name)\w\w$/.test(key))
const hasLink = hasColumn(
  (key) => mayBeUrl(key) || isLikely('controller', key) || /^(uri|route|controller)(name)?$/.test(key),
)

export const isNamedMenu = ({ name }: Header): boolean => /menu|nav|site_?map/i.test(name)

/** The tables that could be the menu, the likeliest first. */
export function menuTables<T extends Header>(tables: T[]): T[] {
  const texts = tables.filter(mayBeTranslation)
  const titled = tables.filter(
    (table) =>
      (hasTitle(table) || texts.some((other) => isTranslation(other, table))) &&
      !(texts.includes(table) && tables.some((other) => isTranslation(table, other))) &&
      !isPersonal(table) &&
      !/role|log(s|$)/i.test(table.name),
  )
  const named = titled.filter(
    (table) =>
      isNamedMenu(table) && (hasLink(table) || hasParent(table) || keysOf(table).some((key) => isLikely('slug', key))),
  )
  // Departments and comments have parents too, and logs have links.
  const others = titled.filter((table) => hasLink(table) && (hasParent(table) || tables.length === 1))
  const rank = (table: T): number => 2 * Number(hasLink(table)) + Number(hasParent(table))
  return (named.length ? named : others)
    .sort((one, other) => rank(other) - rank(one) || one.name.length - other.name.length)
    .slice(0, MOST_MENUS)
}

/** The names that a column has in other tables, when it holds the ids of this one's rows. */
const foreignKeysOf = once((menu: Header): string[] => {
  const words = menu.name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .map((word) => word.replace(/s$/, ''))
  const stems = words.flatMap((word, at) => (word ? words.slice(at).join('') : []))
  const own = keysOf(menu)
    .slice(0, 1)
    .filter((key) => key.length > 3 && /(id|no|code|key)$/.test(key))
  const names = [...own, ...stems.flatMap((stem) => [`${stem}id`, `${stem}sid`, `${stem}ids`, `id${stem}`])]
  return names.map((name) => name.replace(/^(sys|tbl)(?=.{4})/, ''))
})

const bareKeysOf = once((table: Header): string[] =>
  keysOf(table).map((key) => key.replace(/^(fk|sys|tbl)(?=.{4})|^f(?=item|menu|module)/, '')),
)

function columnAmong(table: Header, names: string[], from = 0): number {
  const keys = bareKeysOf(table)
  const name = names.find((one) => keys.includes(one, from))
  return name ? keys.indexOf(name, from) : -1
}

/** The column in which another table names a row of the menu's. */
export const referenceIn = (table: Header, menu: Header): number =>
  columnAmong(table, [
    ...foreignKeysOf(menu),
    'menuitemid',
    'menuid',
    ...(isNamedMenu(menu) ? [] : ['itemid', 'pageid']),
  ])

const isNamedLower = ({ name }: Header): boolean => /sub|child/i.test(name)
const mayBeLevel = once(
  (table: Header): boolean => isNamedMenu(table) && hasTitle(table) && !isNamedJoin(table) && !isPersonal(table),
)

/** The column in which a table's rows name the rows of another that they are in. Its first is its own id. */
export function holderColumn(table: Header, holder: Header): number {
  if (table === holder || !mayBeLevel(table) || !mayBeLevel(holder) || !hasLink(table)) return -1
  const named = columnAmong(table, foreignKeysOf(holder), 1)
  if (named >= 0) return keysOf(table)[named] === keysOf(table)[0] ? -1 : named
  const isItsLower =
    isNamedLower(table) &&
    fieldKey(table.name).replace(/sub|child|s$/g, '') === fieldKey(holder.name).replace(/main|s$/g, '')
  return isItsLower ? keysOf(table).findIndex(isParentKey) : -1
}

/** Whether a holder's rows are items, as in `MainMenu` above `SubMenu`, and not the names of whole menus. */
export const isLevelAbove = (holder: Header, table: Header): boolean =>
  holderColumn(table, holder) >= 0 && (isNamedLower(table) || (hasLink(holder) && !hasParent(table)))

/** A menu's tables from the top level down, where it has one for each level. */
export function stackOf<T extends Header>(menu: T, tables: T[]): T[] {
  const stack = [menu]
  const next = (test: (table: T) => boolean): T | undefined =>
    stack.length < MOST_LEVELS ? tables.find((one) => !stack.includes(one) && test(one)) : undefined
  const above = (): T | undefined => next((table) => isLevelAbove(table, stack[0] ?? menu))
  const below = (): T | undefined => next((table) => isLevelAbove(stack.at(-1) ?? menu, table))
  for (let table = above(); table; table = above()) stack.unshift(table)
  for (let table = below(); table; table = below()) stack.push(table)
  return stack
}

export const localeColumn = (table: Header): number =>
  keysOf(table).findIndex((key) => /^(locale|lang|language|culture)(code|name|tag)?$/.test(key))

const mayBeTranslation = once(
  (table: Header): boolean =>
    /transl|lang|local|i18n|text/i.test(table.name) && localeColumn(table) >= 0 && hasTitle(table),
)

/** It has the menu's texts, in a row for each language. */
export const isTranslation = (table: Header, menu: Header): boolean =>
  table !== menu && mayBeTranslation(table) && columnAmong(table, foreignKeysOf(menu)) >= 0

/** It gives the menu's rows to roles, or to something else that is about access. */
export function isJoin(table: Header, menu: Header): boolean {
  const item = referenceIn(table, menu)
  const grants = /role/i.test(table.name) || keysOf(table).some((key, at) => at !== item && accessKindOf(key))
  return item >= 0 && grants && !isPersonal(table) && !hasLink(table) && !hasParent(table)
}

/**
 * The column in which a join table gives roles something that has no table of its own, such as `resource_id`.
 * That can only be the menu's rows.
 */
export function looseReferenceIn(table: Header, tables: Header[]): number {
  const keys = keysOf(table)
  if (!keys.some(isRoleIdKey) || hasTitle(table) || isPersonal(table)) return -1
  const hasTable = (stem: string): boolean =>
    tables.some((other) => other.name.toLowerCase().includes(stem) && !keysOf(other).some(isRoleIdKey))
  return keys.findIndex((key) => {
    const stem = /^(resource|module|function|permission|privilege|right|form|screen)s?id$/.exec(key)?.[1]
    return stem && !hasTable(stem)
  })
}

/** It says where the rows of a table of links go. */
export const isNesting = (table: Header, menu: Header): boolean =>
  !hasParent(menu) && hasParent(table) && !hasLink(table) && referenceIn(table, menu) >= 0

export const isRoleTable = (table: Header): boolean =>
  /(roles?|^(tbl)?rol)(master|info|list)?$/.test(fieldKey(table.name)) &&
  keysOf(table).some(
    (key) => /name|title|^role$/.test(key) || isLikely('title', key) || isLikely('description', key),
  ) &&
  !keysOf(table).some((key) => /^(user|account|member|menu)(id|name)$/.test(key)) &&
  !isPersonal(table)

/** By its name it restricts the menu, whatever its columns are. */
export const isNamedJoin = (table: Header): boolean =>
  isNamedMenu(table) && /role|permission|rights|access|acl/i.test(table.name)

/** All that reading one of these menus can use. */
export function tablesInUse<T extends Header>(tables: T[], menus: Header[]): T[] {
  const levels = [...new Set(menus.flatMap((menu) => stackOf<Header>(menu, tables)))]
  const serves = (table: T, menu: Header): boolean =>
    table === menu ||
    isJoin(table, menu) ||
    isNesting(table, menu) ||
    isTranslation(table, menu) ||
    holderColumn(menu, table) >= 0
  return tables.filter(
    (table) =>
      isRoleTable(table) ||
      looseReferenceIn(table, tables) >= 0 ||
      (isNamedJoin(table) && !isPersonal(table)) ||
      levels.some((menu) => serves(table, menu)),
  )
}
