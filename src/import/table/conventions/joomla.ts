// Joomla's `#__menu`, which holds all of a site's menus and the administrator's too.
import { isRecord } from '../../../menu/record.ts'
import type { Context } from '../../context.ts'
import { structureIn } from '../../fields/values.ts'
import { asLocale } from '../../translations.ts'
import type { Cells } from '../cells.ts'
import type { Row } from '../table.ts'

const BOOKKEEPING =
  /^(alias|note|level|sublevel|rgt|componentid|checkedout(time)?|img|templatestyleid|pollid|utaccess|ordering)$/

export function joomla(cells: Cells, { report }: Context): void {
  if (!cells.has('menutype', 'link', 'id') || !(cells.has('browsernav') || cells.has('lft', 'clientid'))) return
  const { table } = cells
  // Before 1.6 there was no root row, and view levels counted from 0.
  const [publicLevel, isRooted] = cells.has('parentid') ? [1, true] : [0, false]
  const [id, parent, menu] = [cells.read('id'), cells.take('parentid', 'parent'), cells.take('menutype')]
  const [type, link, path, home] = [cells.take('type'), cells.take('link'), cells.take('path'), cells.take('home')]
  const [access, client, language] = [cells.take('access'), cells.take('clientid'), cells.take('language')]
  const [published, opens, params] = [cells.take('published'), cells.take('browsernav'), cells.take('params')]
  const order = isRooted ? cells.take('lft') : cells.read('ordering')
  for (const [at, key] of cells.keys.entries()) if (BOOKKEEPING.test(key) || key === 'lft') cells.takeAt(at)

  const root = isRooted ? table.rows.find((row) => !menu(row)) : undefined
  table.rows = table.rows.filter((row) => row !== root)
  const byId = new Map(table.rows.map((row) => [id(row), row]))
  const option = (row: Row, name: string): string => {
    const options = structureIn(params(row))
    return String((isRecord(options) ? options[name] : undefined) ?? '')
  }
  const addressOf = (row: Row | undefined): string => {
    if (!row || /^(heading|separator|alias)$/.test(type(row))) return ''
    if (type(row) === 'url') return link(row)
    if (home(row) === '1') return '/'
    return path(row) ? `/${path(row)}` : `/${link(row) || 'index.php?'}&Itemid=${id(row)}`.replace('?&', '?')
  }
  const levelOf = (row: Row): number => (access(row) ? Number(access(row)) - publicLevel : 0)
  const roleOf = (row: Row): string => {
    if (levelOf(row) === 0 || levelOf(row) === 1) return ''
    const role = `level-${access(row)}`
    report.warnOnce('read-as-roles', `The view level ${access(row)} is read as the role "${role}".`, row.place)
    return role
  }
  for (const row of table.rows) {
    row.group = menu(row)
    if (client(row) === '1') row.omission = "it belongs to the administrator's own menu"
    else if (home(row) === '1') table.mainGroup ??= row.group
  }
  cells.add('parentId', (row) =>
    parent(row) === (root ? id(root) : isRooted && !byId.has('1') ? '1' : '0') ? '' : parent(row),
  )
  cells.add('url', (row) => addressOf(type(row) === 'alias' ? byId.get(option(row, 'aliasoptions')) : row))
  cells.add('order', order)
  cells.add('enabled', (row) => String(['1', ''].includes(published(row))))
  cells.add('hidden', (row) => String(option(row, 'menu_show') === '0'))
  cells.add('target', (row) => (Number(opens(row)) ? '_blank' : ''))
  cells.add('requiresLogin', (row) => String(levelOf(row) === 1))
  cells.add('roles', (row) => (row.omission ? '' : roleOf(row)))
  cells.add('fp:locales', (row) => asLocale(language(row)) ?? '')
}
