import type { Place } from '../../menu/error.ts'
import { isRecord } from '../../menu/record.ts'
import { pointerTo, suggestion } from '../../menu/schema/fields.ts'
import type { Context } from '../context.ts'
import { hasLink, hasTitle } from '../fields/nested.ts'
import { cellText } from '../fields/values.ts'
import type { File } from '../find/folder.ts'
import type { JsonFile } from '../syntax/json.ts'
import { addRow, clean, type Row, type Table } from './table.ts'

const isRow = (value: unknown): boolean =>
  isRecord(value) && Object.keys(value).some((key) => /^(parent_?id|pid|\w*role_?id)$/i.test(key))

/** An array of rows, bare or as the one list in an export's wrapper. */
function recordsIn({ value }: JsonFile): [records: unknown[], pointer: string] | undefined {
  if (Array.isArray(value)) return [value, '']
  if (!isRecord(value)) return undefined
  if (isRow(value)) return [[value], '']
  const [[key, list] = [], other] = Object.entries(value).filter(([, member]) => Array.isArray(member))
  if (!key || other || !Array.isArray(list) || !list.length) return undefined
  // A menu document, even one whose `items` is misspelt, must meet its own stricter reader.
  const isDocument = suggestion(key, ['items']) !== '' || 'home' in value || 'defaults' in value
  return isDocument && !list.every(isRow) ? undefined : [list, pointerTo('', key)]
}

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
  const areRows = members.every(([, member]) => isRecord(member)) && members.some(([, member]) => hasTitle(member))
  const areLinked = members.some(([, member]) => hasLink(member))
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
  const [records, pointer = ''] = recordsIn(json) ?? []
  if (!records) return undefined
  const members = pointer ? Object.entries(json.value ?? {}).filter(([, member]) => member !== records) : []
  const around = members.map(([name, member]): [string, string] => [name, cellText(member)])
  const table: Table = { source, columns: [], rows: [], place: { file, line: 1 }, around }
  const positions = new Map<string, number>()
  const read = (record: unknown, place: Place, depth: number, holder?: Row): void => {
    if (!isRecord(record)) context.report.fail('not-a-menu', 'This is not a menu: a row must be an object.', place)
    context.checkDepth(depth, place)
    const row: Row = { cells: [], place, holder }
    const set = (name: string, value: unknown): void => {
      if (!positions.has(name)) positions.set(name, table.columns.push(name) - 1)
      row.cells[positions.get(name) as number] = clean(cellText(value))
    }
    addRow(table, row, context)
    for (const [name, value] of Object.entries(record)) {
      const children = childrenIn(name, value, context)
      if (children) {
        for (const [at, child] of children) {
          read(child, place.line ? place : { file, pointer: pointerTo(place.pointer ?? '', name) + at }, depth + 1, row)
        }
      } else if (isRecord(value) && /^(title|description|url)$/i.test(name)) {
        for (const [locale, text] of Object.entries(value)) set(`${name}_${locale}`, text)
      } else set(name, value)
    }
  }
  for (const [at, record] of records.entries()) {
    read(record, json.lines ? { file, line: json.lines[at] } : { file, pointer: `${pointer}/${at}` }, 1)
  }
  return table
}
