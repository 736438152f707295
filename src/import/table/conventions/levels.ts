// A column for each level, as people lay out a site in a spreadsheet, and as Pickles 2 does.
import { levelsAmong } from '../../fields/likely-names.ts'
import { isLinkText, TITLE_NAMES, URL_NAMES } from '../../fields/names.ts'
import type { Cells } from '../cells.ts'
import type { Row } from '../table.ts'

/** Columns that are named as levels, or a title whose header is merged over those to its right. */
function levelsOf({ keys, table: { columns, rows } }: Cells): number[] {
  const named = levelsAmong(keys)
  const numberOf = (at: number): number => Number(/\d+/.exec(keys[at] ?? '')?.[0])
  if (named.length > 1)
    return named.every(numberOf) ? named.sort((one, other) => numberOf(one) - numberOf(other)) : named
  const title = keys.findIndex((key) => TITLE_NAMES.includes(key))
  const levels = [title]
  while (title >= 0 && columns[title + levels.length] === '') levels.push(title + levels.length)
  return rows.some(({ cells }) => !cells[title] && levels.some((at) => cells[at])) ? levels : []
}

function fromPickles(cells: Cells): void {
  const { rows } = cells.table
  const [path, id, trail] = [cells.take('path'), cells.read('id'), cells.take('logicalpath')]
  const byName = new Map(
    rows.flatMap((row): [string, Row][] => [
      [path(row), row],
      [id(row), row],
    ]),
  )
  for (const row of rows.filter(trail)) {
    row.holder = byName.get(trail(row).split('>').at(-1) ?? '')
    if (!row.holder) row.omission = 'the parent in its logical_path is not in the table'
  }
  cells.add('url', (row) => path(row).replace(/^alias\d*:/, ''))
  if (!cells.has('listflg')) return
  const listed = cells.take('listflg')
  cells.add('visible', (row) => listed(row) || (path(row) ? '0' : ''))
}

export function levelColumns(cells: Cells): void {
  const { table } = cells
  const end = table.rows.findIndex((row) => row.cells[0] === 'EndOfData')
  if (end >= 0) table.rows.length = end
  const levels = levelsOf(cells).map((at) => cells.takeAt(at))
  if (levels.length) {
    const hasLinks = cells.keys.some((key) => URL_NAMES.includes(key))
    const [titles, links] = [new Map<Row, string>(), new Map<Row, string>()]
    const trail: (Row | undefined)[] = []
    table.rows = table.rows.flatMap((row) => {
      const texts = levels.map((level) => level(row))
      const linkAt = hasLinks ? -1 : texts.findLastIndex(isLinkText)
      if (linkAt >= 0) links.set(row, texts.splice(linkAt)[0] ?? '')
      const last = texts.findLastIndex(Boolean)
      if (last < 0) return { ...row, omission: 'it has no title in any level' }
      // A row may repeat its ancestors, or bring in a parent along with its first child.
      return texts.flatMap((title, level) => {
        const open = trail[level]
        if (!title || (level < last && open && titles.get(open) === title)) return []
        const own: Row = level === last ? row : { cells: [], place: row.place }
        trail.length = level
        own.holder = trail.findLast(Boolean)
        titles.set(own, title)
        trail[level] = own
        return own
      })
    })
    cells.add('title', (row) => titles.get(row) ?? '')
    if (links.size) cells.add('url', (row) => links.get(row) ?? '')
    table.isOutline = true
  }
  if (cells.has('path') && (end >= 0 || cells.has('logicalpath') || cells.has('listflg'))) fromPickles(cells)
}
