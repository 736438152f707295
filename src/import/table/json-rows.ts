import { isRecord } from '../../menu/record.ts'
import { pointerTo } from '../../menu/schema/fields.ts'
import type { Context } from '../context.ts'
import { fieldKey, isParentKey } from '../fields/names.ts'
import { hasLink, hasTitle } from '../fields/nested.ts'
import { isTitleName } from '../fields/usual-item.ts'
import { cellText } from '../fields/values.ts'
import type { File } from '../find/folder.ts'
import type { JsonFile } from '../syntax/json.ts'
import { titleFromLink } from './entries.ts'
import { listsIn, namesOf, pointerOf } from './json-lists.ts'
import { respelt } from './spellings.ts'
import { addRow, cellWriter, type Row, type Table } from './table.ts'

const CHILDREN = /^(children|items|submenu|subitems|pages|nodes)$/
const MAY_BE_CHILDREN = /child|^sub|item|menu|route|page|node|link|nav|entr(y|ies)|section|dropdown/

/** The rows under a key that are a row's children, each with its pointer from that key. */
function childrenIn(name: string, value: unknown, { vocabulary }: Context): [string, unknown][] | undefined {
  if (typeof value !== 'object' || !value) return undefined
  const { key, readAs, isData, access } = vocabulary.of(name)
  const members = Object.entries(value).map(([at, member]): [string, unknown] => [pointerTo('', at), member])
  const isNamed = readAs ? readAs.includes('children') : CHILDREN.test(key) && !isData
  if (Array.isArray(value) && isNamed) return members
  if ((!isNamed && (isData || readAs || key === 'routevalues')) || !members.length) return undefined
  const mayBe = isNamed || (MAY_BE_CHILDREN.test(key) && !/parent/.test(key))
  const records = members.flatMap(([, member]) => (isRecord(member) ? [respelt(member)] : []))
  const areLinked = records.some(hasLink)
  const areRows =
    records.length === members.length && (records.some(hasTitle) || (areLinked && /child|^sub|^routes$/.test(key)))
  if (
    areRows &&
    ((mayBe && !access) ||
      (Array.isArray(value) && areLinked && !/parent|ancestor|crumb|translat|local|lang/.test(key)))
  )
    return members
  return mayBe && hasTitle(value) && hasLink(value) ? [['', value]] : undefined
}

export function jsonTable(json: JsonFile, source: File, context: Context): Table | undefined {
  const file = source.path
  const lists = listsIn(json.value)
  if (!lists.length) return undefined
  const table: Table = { source, columns: [], rows: [], place: { file, line: 1 } }
  const write = cellWriter(table)
  const read = (given: unknown, row: Row, depth: number): void => {
    const { place, group } = row
    if (!isRecord(given)) context.report.fail('not-a-menu', 'This is not a menu: a row must be an object.', place)
    context.checkDepth(depth, place)
    addRow(table, row, context)
    const record = respelt(given)
    const link = record.url ?? record.href ?? record.link
    // Jekyll's templates take a missing title from the page.
    if (
      json.syntax &&
      typeof link === 'string' &&
      !Object.keys(record).some((name) => isTitleName(name) || context.vocabulary.of(name).readAs)
    )
      record.title = titleFromLink(link, place, context)
    const hasParent = Object.keys(record).some((name) => isParentKey(fieldKey(name)))
    for (const [name, value] of Object.entries(record)) {
      const children = childrenIn(name, value, context)
      // MongoDB's rows may list their children's ids as well as their parent's.
      if (hasParent && children?.length && children.every(([, child]) => !isRecord(child) || '$oid' in child)) continue
      if (children) {
        table.isNested ||= children.length > 0
        for (const [at, child] of children) {
          const own = place.line ? place : { file, pointer: pointerTo(place.pointer ?? '', name) + at }
          read(child, { cells: [], place: own, holder: row, group }, depth + 1)
        }
      } else if (isRecord(value) && /^(title|description|url)$/i.test(name)) {
        for (const [locale, text] of Object.entries(value)) write(row, `${name}_${locale}`, cellText(text))
      } else write(row, name, cellText(value))
    }
  }
  const names = lists.length > 1 ? namesOf(lists) : []
  for (const [at, list] of lists.entries()) {
    for (const [key, record] of list.records) {
      const place = json.lines ? { file, line: json.lines[Number(key)] } : { file, pointer: pointerOf(list, key) }
      read(record, { cells: [], place, around: list.around, group: names[at] }, 1)
    }
  }
  return table
}
