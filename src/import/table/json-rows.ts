import type { SourceLocation } from '../../menu/error.ts'
import { isRecord } from '../../menu/record.ts'
import { appendToPointer } from '../../menu/schema/fields.ts'
import type { Context } from '../context.ts'
import { isParentKey } from '../fields/likely-names.ts'
import { DESCRIPTION_NAMES, fieldKey, TITLE_NAMES, URL_NAMES } from '../fields/names.ts'
import { hasLink, hasTitle } from '../fields/nested.ts'
import { isTitleName } from '../fields/usual-item.ts'
import { cellText } from '../fields/values.ts'
import type { File } from '../find/folder.ts'
import type { JsonFile } from '../syntax/json.ts'
import { asLocale } from '../translations.ts'
import { titleFromLink } from './entries.ts'
import { leadsAnywhere, listsIn, namesOf, pointerOf } from './json-lists.ts'
import { respelt } from './spellings.ts'
import { addRow, cellWriter, type Row, type Table } from './table.ts'

const TEXT_NAMES = [...TITLE_NAMES, ...URL_NAMES, ...DESCRIPTION_NAMES]
const CHILDREN = /^(children|items|submenu|subitems|pages|nodes)$/
const MAY_BE_CHILDREN = /child|^sub|item|menu|route|page|node|link|nav|entr(y|ies)|section|dropdown/

/** The rows under a key that are a row's children, each with its pointer from that key. */
function childrenIn(name: string, value: unknown, { vocabulary }: Context): [string, unknown][] | undefined {
  if (typeof value !== 'object' || !value) return undefined
  const { key, readAs, isData, access } = vocabulary.of(name)
  const members = Object.entries(value).map(([at, member]): [string, unknown] => [appendToPointer('', at), member])
  const isNamed = readAs ? readAs.includes('children') : CHILDREN.test(key) && !isData
  if (Array.isArray(value) && isNamed) return members
  if ((!isNamed && (isData || readAs || key === 'routevalues')) || !members.length) return undefined
  const mayBe = isNamed || (MAY_BE_CHILDREN.test(key) && !/parent/.test(key))
  const records = members.flatMap(([, member]) => (isRecord(member) ? [respelt(member)] : []))
  const areLinked = records.some((record) => leadsAnywhere(record))
  const areRows =
    members.every(([, member]) => isRecord(member) || (typeof member === 'string' && Array.isArray(value))) &&
    (records.some(hasTitle) || (areLinked && /child|^sub|^routes$/.test(key)))
  if (
    areRows &&
    ((mayBe && !access) ||
      (Array.isArray(value) && areLinked && !/parent|ancestor|crumb|translat|local|lang/.test(key)))
  )
    return members
  return mayBe && hasTitle(value) && hasLink(value) ? [['', value]] : undefined
}

/** A list may give a page by its link alone, and a separator by a word. */
function recordOf(given: unknown, place: SourceLocation, context: Context): Record<string, unknown> {
  if (typeof given === 'string' && /^(-+|separator|divider)$/i.test(given)) return { separator: true }
  if (typeof given === 'string' && /^\S+$/.test(given))
    return { title: titleFromLink(given, place, context), url: given }
  if (!isRecord(given)) context.report.fail('not-a-menu', 'This is not a menu: a row must be an object.', place)
  // What import.json names is read under that name.
  const isStated = ([name]: [string, unknown]): boolean => {
    const { readAs, isData } = context.vocabulary.of(name)
    return isData || (readAs !== undefined && !readAs.includes('children'))
  }
  const members = Object.entries(given)
  if (!members.some(isStated)) return respelt(given)
  const stated = Object.fromEntries(members.filter(isStated))
  return { ...respelt(Object.fromEntries(members.filter((member) => !isStated(member)))), ...stated }
}

const isByLocale = (name: string, value: object): boolean =>
  /^(title|description|url)$/i.test(name) || (TEXT_NAMES.includes(fieldKey(name)) && Object.keys(value).some(asLocale))

const hasParentKey = (record: object): boolean => Object.keys(record).some((name) => isParentKey(fieldKey(name)))

/** GraphQL lists an item both under its parent and beside it. The two become one row. */
function mergeRepeats(table: Table): void {
  const [id, parent] = [table.columns.indexOf('id'), table.columns.findIndex((name) => isParentKey(fieldKey(name)))]
  const listed = new Map(table.rows.flatMap((row) => (!row.holder && row.cells[parent] ? [[row.cells[id], row]] : [])))
  const twinOf = (row: Row | undefined): Row | undefined =>
    row?.holder && row.cells[id] ? listed.get(row.cells[id]) : undefined
  for (const row of table.rows) {
    const twin = twinOf(row)
    if (twin) for (const [at, cell] of row.cells.entries()) twin.cells[at] ||= cell
    row.holder = twinOf(row.holder) ?? row.holder
  }
  table.rows = table.rows.filter((row) => !twinOf(row))
}

export function jsonTable(json: JsonFile, source: File, context: Context): Table | undefined {
  const file = source.path
  const lists = listsIn(json.value)
  if (!lists.length) return undefined
  const table: Table = { source, columns: [], rows: [], place: { file, line: 1 } }
  const write = cellWriter(table)
  const read = (record: Record<string, unknown>, row: Row, depth: number): void => {
    const { place, group } = row
    context.checkDepth(depth, place)
    addRow(table, row, context)
    const link = record.url ?? record.href ?? record.link
    const isTitled = Object.keys(record).some((name) => isTitleName(name) || context.vocabulary.of(name).readAs)
    // Jekyll's templates take a missing title from the page.
    if (json.syntax && typeof link === 'string' && !isTitled) record.title = titleFromLink(link, place, context)
    for (const [name, value] of Object.entries(record)) {
      const children = childrenIn(name, value, context)
      // MongoDB's rows may list their children's ids as well as their parent's.
      const areIds = children?.length && children.every(([, child]) => !isRecord(child) || '$oid' in child)
      if (areIds && hasParentKey(record)) continue
      if (children) {
        table.isNested ||= children.length > 0
        for (const [at, child] of children) {
          const own = place.line ? place : { file, pointer: appendToPointer(place.pointer ?? '', name) + at }
          read(recordOf(child, own, context), { cells: [], place: own, holder: row, group }, depth + 1)
        }
      } else if (isRecord(value) && isByLocale(name, value)) {
        for (const [locale, text] of Object.entries(value)) write(row, `${name}_${locale}`, cellText(text))
      } else if (value !== false || !CHILDREN.test(fieldKey(name))) write(row, name, cellText(value))
    }
  }
  const names = lists.length > 1 ? namesOf(lists) : []
  for (const [at, list] of lists.entries()) {
    const hasObjects = list.records.some(([, given]) => isRecord(given))
    for (const [key, given] of list.records) {
      const place = json.lines ? { file, line: json.lines[Number(key)] } : { file, pointer: pointerOf(list, key) }
      const record = recordOf(hasObjects ? given : undefined, place, context)
      // Rows that are filed under names go by those as parents.
      if (!/^\d*$/.test(key)) record.id ??= key
      read(record, { cells: [], place, around: list.around, group: names[at] }, 1)
    }
  }
  mergeRepeats(table)
  return table
}
