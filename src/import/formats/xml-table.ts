import { settle, under } from '../access.ts'
import { type Format, placeOf } from '../context.ts'
import { fieldKey } from '../fields.ts'
import type { XmlElement } from '../syntax/xml.ts'
import { isMenuHeader } from '../table/columns.ts'
import { readTable } from '../table/items.ts'
import { rulesOn } from '../xml-items.ts'

const isFlat = ({ children }: XmlElement): boolean =>
  children.every((cell) => !cell.children.length && !cell.attributes.length)

const cellsOf = ({ attributes, children }: XmlElement): Map<string, string> =>
  new Map([...attributes, ...children.map(({ tag, text }): [string, string] => [tag, text])])

/** A parent-id table with an element for each row, as a .NET DataSet or SQL Server's FOR XML writes it. */
export const xmlTable: Format = {
  name: 'table',
  read({ xml }, context) {
    const elements = xml?.children.filter(({ name }) => name !== 'schema') ?? []
    if (!xml || !elements.every(isFlat)) return undefined
    const columns = [...new Set(elements.flatMap((element) => [...cellsOf(element).keys()]))]
    const hasParent = columns.some((column) => /^(pid|parent\w*id)$/.test(fieldKey(column)))
    if (!hasParent || !isMenuHeader(columns, context)) return undefined
    const rows = elements.map((element) => {
      const cells = cellsOf(element)
      return { cells: columns.map((column) => cells.get(column)?.trim() ?? ''), place: placeOf(element) }
    })
    const drafts = readTable({ columns, rows, place: placeOf(xml) }, context)
    return { items: settle(under(rulesOn(xml, context), drafts), context) }
  },
}
