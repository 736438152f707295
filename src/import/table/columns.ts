import { quote, type SourceLocation } from '../../menu/error.ts'
import { suggestName } from '../../menu/schema/fields.ts'
import type { Context } from '../context.ts'
import { accessKindOf } from '../fields/access-names.ts'
import { isLikely, isParentKey, type Likely, levelsAmong, mayBeTitle, mayBeUrl } from '../fields/likely-names.ts'
import { DESCRIPTION_NAMES, fieldKey, ICON_NAMES, ORDER_NAMES, URL_NAMES } from '../fields/names.ts'
import { isTitleName, translationIn } from '../fields/usual-item.ts'
import { statedColumns } from '../fields/vocabulary.ts'
import { ById, idKey, isRootId } from './ids.ts'
import { parentColumn } from './parent-column.ts'
import type { Row, Table } from './table.ts'

/** `meta.title` is in the column `meta`. */
const columnOf = (name: string, keys: string[]): string =>
  keys.includes(fieldKey(name)) ? name : (name.split('.')[0] ?? name)

/** Tells a table's header from a title row above it: it names a title and something more. */
export function isMenuHeader(names: string[], context: Context): boolean {
  const keys = names.map(fieldKey)
  if (levelsAmong(keys).length > 1) return true
  const stated = statedColumns(context.settings).filter(([, column]) => keys.includes(fieldKey(columnOf(column, keys))))
  const hasTitle = names.some(isTitleName) || keys.some(mayBeTitle) || stated.some(([role]) => role.startsWith('title'))
  const hasPlace = keys.some(
    (key) =>
      isParentKey(key) ||
      URL_NAMES.includes(key) ||
      mayBeUrl(key) ||
      isLikely('controller', key) ||
      /^(controller|route)(name)?$/.test(key),
  )
  const hasRouteValues = keys.includes('routevalues') || keys.includes('action')
  const hasTranslatedLink = names.some((name) => translationIn(name)?.field === 'url')
  const isProvided = context.settings.providers !== undefined
  return (
    keys.length > 1 &&
    (stated.length > 1 ||
      (hasTitle && (hasPlace || hasRouteValues || hasTranslatedLink || isProvided || stated.length > 0)))
  )
}

/** The column of a table's own key: `Id`, or the `<Table>Id` that fits best. */
function idColumn(keys: string[], tableName: string): number {
  const parentStem = keys.find(isParentKey)?.replace('parent', '')
  const tableStem = fieldKey(tableName).replace(/s$/, '')
  const preferred = ['id', parentStem, `${tableStem}id`, 'menuitemid', 'itemid', 'nodeid', 'menuid', 'pageid']
  const found = preferred.find((key) => key && keys.includes(key) && !isParentKey(key))
  if (found) return keys.indexOf(found)
  const likely = keys.findIndex((key) => isLikely('id', key) || key === `id${tableStem}`)
  if (likely >= 0) return likely
  const others = keys.filter(
    (key) => key.endsWith('id') && !isParentKey(key) && !ORDER_NAMES.includes(key) && key !== 'roleid',
  )
  // `GroupId` is a rule, unless the rows have nothing else that their parents could be known by.
  const other =
    others.find((key) => !accessKindOf(key)) ??
    keys.find((key) => ['key', 'code', 'no'].includes(key)) ??
    (keys.some(isParentKey) ? others[0] : undefined)
  return other === undefined ? -1 : keys.indexOf(other)
}

export function findColumn(name: string, columns: string[], place: SourceLocation, { report }: Context): number {
  const at = columns.findIndex((column) => fieldKey(column) === fieldKey(name))
  if (at >= 0) return at
  return report.fail(
    'unknown-column',
    `import.json names the column ${quote(name)}, which is not here.${suggestName(name, columns)}`,
    place,
  )
}

/** The columns that hold a row's texts, each -1 where there is none. */
export function textColumns(columns: string[]): Record<'title' | 'url' | 'description', number> {
  const keys = columns.map(fieldKey)
  return {
    title: keys.findIndex(mayBeTitle),
    url: keys.findIndex(mayBeUrl),
    description: keys.findIndex((key) => DESCRIPTION_NAMES.includes(key)),
  }
}

export interface Columns {
  id: number
  parent: number
  /** The other columns, each under the name that it is read by. */
  fields: [name: string, at: number][]
}

/** Finds the id and the parent, and gives a usual name to what is plainly a title, a link or an order. */
export function nameColumns(
  { columns, rows, place, source, name: tableName, taken, stack }: Table,
  context: Context,
): Columns {
  const all = columns.map(fieldKey)
  const stated = statedColumns(context.settings)
    .filter(([name, column]) => name !== 'children' && !(stack && !all.includes(fieldKey(column))))
    .map(([name, column]): [string, number] => [name, findColumn(columnOf(column, all), columns, place, context)])
  const isFree = (key: string, at: number): boolean =>
    !taken?.has(at) && !stated.some(([, used]) => used === at) && !context.vocabulary.of(key).isData
  const keys = all.map((key, at) => (isFree(key, at) ? key : ''))
  const guessed = new Map<number, string>()
  const guess = (name: string, at: number): number => {
    const known = stated.find(([role]) => role.split('_')[0] === name)?.[1]
    if (known !== undefined || at < 0) return known ?? -1
    guessed.set(at, name)
    keys[at] = ''
    return at
  }
  const harmless = (test: (key: string) => boolean): number => keys.findIndex((key) => test(key) && !accessKindOf(key))
  /** Gives a name to the first column that passes the first test that any passes, unless one has a usual name. */
  const guessUnless = (usual: string[], name: string, ...tests: ((key: string) => boolean)[]): void => {
    if (!keys.some((key) => usual.includes(key))) guess(name, tests.map(harmless).find((at) => at >= 0) ?? -1)
  }
  const likely = (what: Likely) => (key: string) => isLikely(what, key)
  const id = guess('id', idColumn(keys, tableName ?? source.name.replace(/\.\w+$/, '')))
  const parent = guess('parent', parentColumn(keys, id, rows))
  if (!columns.some((column, at) => isTitleName(column) && !taken?.has(at))) {
    const found = [harmless(likely('title')), harmless(mayBeTitle), keys.findIndex(mayBeTitle)]
    guess('title', found.find((at) => at >= 0) ?? -1)
  }
  const isRouted = keys.some((key) => /^(controller|route)(name)?$/.test(key))
  guessUnless(URL_NAMES, 'url', likely('url'), mayBeUrl, (key) => !isRouted && isLikely('slug', key))
  guessUnless(['controller', 'controllername'], 'controller', likely('controller'))
  // Beside an order, a position is rather a place on the page.
  const orders = ORDER_NAMES.filter((name) => name !== 'position')
  guessUnless(orders, 'order', (key) => /(?<!b)order$|sort$/.test(key), likely('order'))
  guessUnless(ICON_NAMES, 'icon', likely('icon'))
  guessUnless(DESCRIPTION_NAMES, 'description', likely('description'))
  guess('enabled', keys.indexOf('active'))
  const isField = (at: number): boolean =>
    (at !== id && at !== parent && !taken?.has(at)) ||
    stated.some(([name, used]) => used === at && name !== 'id' && name !== 'parent')
  // A column without a name is still kept as data.
  const fields = columns.map((column, at): [string, number] => [
    guessed.get(at) ?? (all[at] ? column : `column${at + 1}`),
    at,
  ])
  return { id, parent: taken?.has(parent) ? -1 : parent, fields: fields.filter(([, at]) => isField(at)) }
}

/** The parent of each row that has one. */
export function parentsIn(table: Table, context: Context): Map<Row, Row> {
  const { id, parent } = nameColumns(table, context)
  const byId = new ById<Row>()
  for (const row of table.rows) byId.add(row.cells[id] ?? '', row)
  return new Map(
    table.rows.flatMap((row): [Row, Row][] => {
      const parentId = row.cells[parent] ?? ''
      const above = row.holder ?? (isRootId(idKey(parentId)) ? undefined : byId.get(parentId))
      return above ? [[row, above]] : []
    }),
  )
}
