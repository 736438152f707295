import { type Place, quote } from '../../menu/error.ts'
import { suggestion } from '../../menu/fields.ts'
import type { Context } from '../context.ts'
import { fieldKey } from '../fields.ts'
import { fileNameOf } from '../sources.ts'
import { isTitleName, ORDER_NAMES, translationIn, URL_NAMES } from '../usual-names.ts'

const isParent = (key: string): boolean =>
  /^(pid|parent|parent\w*(id|key|code|no)|\w+parent(id)?|\w*(menu|nav|item|node|page)pid)$/.test(key)
const endsAsTitle = (key: string): boolean =>
  /(title|name|text|label|caption)$/.test(key) &&
  !/^(controller|action|area|role|permission|parent|icon|class)/.test(key)
const endsAsUrl = (key: string): boolean => /(url|href|link|path)$/.test(key) && !/^(icon|im(a)?g)/.test(key)

const statedColumns = ({ settings }: Context): [role: string, column: string][] =>
  Object.entries(settings.columns ?? {}).flatMap(([role, column]): [string, string][] =>
    typeof column === 'string'
      ? [[role, column]]
      : Object.entries(column).map(([locale, name]) => [`${role}_${locale}`, name]),
  )

/** Tells a table's header from a title row above it: it names a title and something more. */
export function isMenuHeader(names: string[], context: Context): boolean {
  const keys = names.map(fieldKey)
  const stated = statedColumns(context).filter(([, column]) => keys.includes(fieldKey(column)))
  const hasTitle =
    names.some(isTitleName) || keys.some(endsAsTitle) || stated.some(([role]) => role.startsWith('title'))
  const hasPlace = keys.some(
    (key) => isParent(key) || URL_NAMES.includes(key) || endsAsUrl(key) || /^controller(name)?$/.test(key),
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
export function idColumn(keys: string[], file: string): number {
  const parentStem = keys.find(isParent)?.replace('parent', '')
  const tableStem = fieldKey(fileNameOf(file).replace(/s?\.\w+$/, ''))
  const preferred = ['id', parentStem, `${tableStem}id`, 'menuitemid', 'itemid', 'nodeid', 'menuid', 'pageid']
  const found = preferred.find((key) => key && keys.includes(key) && !isParent(key))
  if (found) return keys.indexOf(found)
  const other = keys.findIndex(
    (key) => key.endsWith('id') && !isParent(key) && !ORDER_NAMES.includes(key) && key !== 'roleid',
  )
  return other >= 0 ? other : keys.findIndex((key) => ['key', 'code', 'no'].includes(key))
}

export function findColumn(name: string, columns: string[], place: Place, { report }: Context): number {
  const at = columns.findIndex((column) => fieldKey(column) === fieldKey(name))
  if (at >= 0) return at
  return report.fail(
    'unknown-column',
    `import.json names the column ${quote(name)}, which is not here.${suggestion(name, columns)}`,
    place,
  )
}

/** The name under which each column is read: `id`, `parent` and the usual names. A column may have two. */
export function nameColumns(columns: string[], place: Place, context: Context): [name: string, column: number][] {
  const named = statedColumns(context).map(([role, column]): [string, number] => [
    role === 'parentId' ? 'parent' : role,
    findColumn(column, columns, place, context),
  ])
  const keys = columns.map((column, at) => (named.some(([, used]) => used === at) ? '' : fieldKey(column)))
  const guess = (name: string, at: number): void => {
    if (at < 0 || named.some(([role]) => role.split('_')[0] === name)) return
    named.push([name, at])
    keys[at] = ''
  }
  guess('id', idColumn(keys, place.file ?? ''))
  const parentId = keys.findIndex((key) => isParent(key) && key.endsWith('id'))
  guess('parent', parentId >= 0 ? parentId : keys.findIndex(isParent))
  if (!columns.some(isTitleName)) guess('title', keys.findIndex(endsAsTitle))
  if (!keys.some((key) => URL_NAMES.includes(key))) guess('url', keys.findIndex(endsAsUrl))
  if (!keys.some((key) => ORDER_NAMES.includes(key)))
    guess(
      'order',
      keys.findIndex((key) => /(?<!b)order$|sort$/.test(key)),
    )
  guess('enabled', keys.some((key) => /enabled?$/.test(key)) ? -1 : keys.indexOf('active'))

  const taken = new Set(named.map(([name]) => fieldKey(name)))
  for (const [at, column] of columns.entries()) {
    if (named.some(([, used]) => used === at)) continue
    // A column that lost its name to another, or has none, is still kept as data.
    named.push([keys[at] && !taken.has(keys[at]) ? column : `column${at + 1}`, at])
  }
  return named
}
