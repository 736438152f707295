// The `sys_menu` of RuoYi and its relatives, in which pages and button permissions share a table.
import { getScheme } from '../../../menu/links/url.ts'
import { URL_NAMES } from '../../fields/names.ts'
import type { Cells, Column } from '../cells.ts'
import type { Row } from '../table.ts'

/** Where the kinds are numbers, buttons have the highest, and none of them has a link. */
function buttonsAmong(cells: Cells, type: Column): Row[] {
  const { rows } = cells.table
  const hasPerms = cells.has('perms')
  const named = rows.filter((row) => /^(button|btn|按钮)$/i.test(type(row)) || (type(row) === 'F' && hasPerms))
  if (named.length || !cells.keys.some((key) => /^(perms?|permission\w*|authmark|authority)$/.test(key))) {
    // In a site's header a "button" is a link that looks like one.
    const links = URL_NAMES.map((key) => cells.read(key))
    return named.filter((row) => type(row) === 'F' || !links.some((link) => link(row).replace('#', '')))
  }
  const highest = rows.reduce((most, row) => Math.max(most, Number(type(row))), 0)
  const last = rows.filter((row) => Number(type(row)) === highest)
  const link = cells.read('path', ...URL_NAMES)
  return highest > 1 && last.length < rows.length && !last.some((row) => link(row).replace('#', '')) ? last : []
}

const isOff =
  (column: Column): Column =>
  (row) =>
    String(!['0', ''].includes(column(row)))

/** Its flags count 0 as on, and its administrator sees all that there is. */
function fromRuoYi(cells: Cells, type: Column): void {
  const [path, icon, target] = [cells.read('path'), cells.take('icon'), cells.take('target')]
  cells.add('hidden', isOff(cells.take('visible')))
  cells.add('disabled', isOff(cells.take('status')))
  cells.add('icon', (row) => icon(row).replace(/^#$/, ''))
  cells.add('target', (row) => (target(row) === 'menuBlank' || getScheme(path(row)) ? '_blank' : ''))
  if (cells.has('path')) cells.add('fp:folder', (row) => (type(row) === 'M' && !getScheme(path(row)) ? 'true' : ''))
  for (const key of ['isframe', 'menutype']) cells.take(key)
  cells.table.administrator = 'admin'
}

export function sysMenu(cells: Cells): void {
  const { table } = cells
  const [type, status] = [cells.read('menutype', 'type'), cells.read('status')]
  const isRuoYi = cells.has('menutype', 'ordernum', 'perms') && table.rows.every((row) => /^[MCF]$/.test(type(row)))
  const buttons = buttonsAmong(cells, type)
  for (const row of buttons) row.omission = 'it is the permission for a button, and no link'
  table.needsGrants = isRuoYi || buttons.length > 0 || /^sys(tem)?_?menus?$/i.test(table.name ?? '')
  if (isRuoYi) fromRuoYi(cells, type)
  // Its relatives differ on whether 0 is on, and no menu has most of its rows off.
  else if (table.needsGrants && table.rows.filter((row) => status(row) === '0').length * 2 > table.rows.length)
    cells.add('disabled', isOff(cells.take('status')))
  // gin-admin puts the highest first.
  if (cells.has('code', 'sequence') && table.rows.every((row) => /^(page|button)$/.test(type(row)))) {
    const sequence = cells.take('sequence')
    cells.add('order', (row) => String(-Number(sequence(row))))
  }
}
