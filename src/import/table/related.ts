// A menu that a database spreads over several tables.
import { quote } from '../../menu/error.ts'
import { appendToList } from '../../menu/lists.ts'
import type { Draft } from '../access.ts'
import type { Context } from '../context.ts'
import { fieldKey } from '../fields/names.ts'
import { takeIsOff } from '../fields/rules.ts'
import { takeUsualItem } from '../fields/usual-item.ts'
import { holderColumn, localeColumn } from '../find/tables.ts'
import { asLocale } from '../translations.ts'
import { Cells, columnAt } from './cells.ts'
import { nameColumns, parentsIn, textColumns } from './columns.ts'
import { idKey } from './ids.ts'
import { readTable } from './items.ts'
import type { NamedTable } from './named.ts'
import { fieldsOfRow } from './role-list.ts'
import { cellWriter, type Row, type Table } from './table.ts'

function rowsById(table: Table, context: Context): Map<string, Row> {
  const id = columnAt(nameColumns(table, context).id)
  return new Map(table.rows.map((row) => [idKey(id(row)), row]))
}

/** One table of links, and another that places them. */
export function placed(links: Table, nesting: Table, reference: number, context: Context): Table {
  const byId = rowsById(links, context)
  const extra = nesting.columns.flatMap((name, at) => (at === reference || fieldKey(name) === 'id' ? [] : at))
  const unplaced = new Set(links.rows)
  const rows = nesting.rows.map((row): Row => {
    const link = byId.get(idKey(columnAt(reference)(row)))
    if (!link) return { ...row, cells: [], omission: `its link is not in ${links.name}` }
    unplaced.delete(link)
    return { ...row, cells: [...link.cells, ...extra.map((at) => columnAt(at)(row))] }
  })
  const omitted = Array.from(unplaced, (row) => ({ ...row, omission: `${nesting.name} gives it no place` }))
  return {
    ...links,
    columns: [...links.columns, ...extra.map((at) => nesting.columns[at] ?? '')],
    rows: [...rows, ...omitted],
  }
}

/** Gives a table a column for each text in each language, from one that has a row for each. */
export function translate(table: Table, texts: Table, reference: number, context: Context): void {
  const [byId, write] = [rowsById(table, context), cellWriter(table)]
  const [id, language] = [columnAt(reference), columnAt(localeColumn({ name: '', columns: texts.columns }))]
  const columns = Object.entries(textColumns(texts.columns))
  for (const text of texts.rows) {
    const [row, locale] = [byId.get(idKey(id(text))), asLocale(language(text).replace('_', '-'))]
    if (!locale) context.report.warn('unknown-locale', `${quote(language(text))} is no language's code.`, text.place)
    if (!row || !locale || takeIsOff(fieldsOfRow(text, texts, context))) continue
    for (const [name, at] of columns) if (at >= 0) write(row, `${name}_${locale}`, columnAt(at)(text))
  }
}

/** A column such as `menu_id` parts several menus, unless it is a row's kind, which differs from its parent's. */
export function separateMenus(table: Table, menus: Table | undefined, context: Context): void {
  const cells = new Cells(table, context)
  const { id } = nameColumns(table, context)
  const hasOtherTitle = (at: number): boolean => textColumns(cells.keys.with(at, '')).title >= 0
  const at = cells.keys.findIndex(
    (key, index) =>
      index !== id &&
      (/^(menu(id|type|location)|location)$/.test(key) || (/^menu(name|title)?$/.test(key) && hasOtherTitle(index))),
  )
  if (at < 0 || table.rows.some(({ group }) => group)) return
  const menu = columnAt(at)
  const pairs = [...parentsIn(table, context)]
  const rows = table.rows.filter(({ omission }) => !omission)
  const [isKind, count] = [!/id$|location/.test(cells.keys[at] ?? ''), new Set(rows.map(menu)).size]
  if (count === rows.length || (isKind && (!pairs.length || pairs.some(([row, parent]) => menu(row) !== menu(parent)))))
    return
  cells.takeAt(at)
  const [byId, name] = [menus && rowsById(menus, context), columnAt(textColumns(menus?.columns ?? []).title)]
  for (const row of rows) {
    const holder = byId?.get(idKey(menu(row)))
    row.group = (holder && name(holder)) || menu(row).replace(/^\d+$/, 'menu-$&')
  }
}

/** The top level's items, from a table for each level. The rows of each lie under those of the one before. */
export function readStack(stack: NamedTable[], open: (level: NamedTable) => Table, context: Context): Draft[] {
  return stack.reduceRight((lower: Draft[], level, depth) => {
    const [table, holder] = [{ ...open(level), stack }, stack[depth - 1]]
    const above = holder && new Cells(table, context).takeAt(holderColumn(level, holder))
    if (above) for (const row of table.rows) row.group = idKey(above(row))
    const waiting = new Map<string, Draft[]>()
    for (const draft of lower) appendToList(waiting, draft.group ?? '', draft)
    const children = ({ rowId = '' }: Draft): Draft[] => {
      const own = waiting.get(idKey(rowId)) ?? []
      waiting.delete(idKey(rowId))
      return own
    }
    const drafts = readTable(table, context, { read: (fields) => takeUsualItem(fields, context), children })
    for (const { item, group = '' } of [...waiting.values()].flat()) {
      const message = `The row is left out, because its parent ${quote(group)} is not in ${level.name}.`
      context.report.warn('orphan', message, context.places.get(item) ?? table.place)
    }
    return drafts
  }, [])
}
