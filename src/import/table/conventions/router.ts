// The menus of single-page applications, which double as their routes.

import { MAX_DEPTH } from '../../../menu/limits.ts'
import { getScheme } from '../../../menu/links/url.ts'
import type { Context } from '../../context.ts'
import { isParentKey } from '../../fields/likely-names.ts'
import { parseFlag } from '../../fields/values.ts'
import type { Cells } from '../cells.ts'
import { parentsIn } from '../columns.ts'
import type { Row } from '../table.ts'

/** A `path` continues its parent's. A `url` never does. */
export function routerPaths(cells: Cells, context: Context): void {
  const { table } = cells
  const isRouted = ['component', 'uirouterkey', 'fpfolder'].some((key) => cells.has(key))
  if (!cells.has('path') || !(isRouted || table.rows.some(({ holder }) => holder))) return
  const parents = parentsIn(table, context)
  const [path, isFolder] = [cells.take('path'), cells.take('fpfolder')]
  const pathOf = (row: Row | undefined, depth: number): string => {
    if (!row || depth > MAX_DEPTH) return ''
    const own = path(row)
    if (/^[/~#?]/.test(own) || getScheme(own)) return own
    const above = pathOf(parents.get(row), depth + 1)
      .replace(/[?#].*/, '')
      .replace(/\/$/, '')
    const isWhole =
      !above || getScheme(above) || /\.\w+$/.test(above) || `/${own}`.startsWith(`${above.replace(/^~?\/?/, '/')}/`)
    return own ? (isWhole ? own : `${above}/${own}`) : above
  }
  cells.add('path', (row) => (path(row) && !isFolder(row) ? pathOf(row, 0) : ''))
}

/** Ant Design Pro's flags, which act on a row's children. */
export function routerFlags(cells: Cells): void {
  if (cells.has('hidechildreninmenu')) {
    const hides = cells.take('hidechildreninmenu')
    cells.add('hiddenFromNav', ({ holder }) => (holder && parseFlag(hides(holder)) ? 'true' : ''))
  }
  if (!cells.has('flatmenu')) return
  const [isFlat, name] = [cells.take('flatmenu'), cells.take('title', 'name')]
  cells.add('title', (row) => (parseFlag(isFlat(row)) ? '' : name(row)))
}

/** A page's script has `active: false` on the items that it is not at, and a database on those that are off. */
export function activeFlags(cells: Cells, { report }: Context): void {
  const { rows, isNested, place } = cells.table
  const key = ['active', 'isactive'].find((name) => cells.has(name))
  const active = cells.read(key ?? '')
  const [on = 0, off = 0] = ['true', 'false'].map((flag) => rows.filter((row) => active(row) === flag).length)
  if (!key || off <= on || off < 2 || cells.keys.some((name) => isParentKey(name) || (name === 'id' && !isNested)))
    return
  const message = `Most items are turned off by "${key}". If it only marks the current page, list it under "data" in import.json.`
  report.warn('unclear-flag', message, place)
}

const KEY = /^[a-z][\w-]*(\.[\w-]+)+$/

/** Titles such as `menus.system.user` are looked up in files that are not here. */
export function translationKeys(cells: Cells, { report }: Context): void {
  const [title, name] = [cells.read('title'), cells.read('name')]
  const isKey = (row: Row): boolean => KEY.test(title(row)) && name(row) !== ''
  const rows = cells.table.rows.filter(({ omission }) => !omission)
  const keyed = rows.filter(isKey)
  if (!keyed[0] || keyed.length * 2 < rows.length) return
  report.warn(
    'translation-keys',
    'The titles are translation keys, so each item shows its name. Its key goes to "data".',
    keyed[0].place,
  )
  cells.take('title')
  cells.add('title', (row) => (isKey(row) ? '' : title(row)))
  cells.add('translation', (row) => (isKey(row) ? title(row) : ''))
}
