import { strToU8, zipSync } from 'fflate'

const cell = (text, column, row) =>
  text ? `<c r="${'ABCDEFGH'[column]}${row}" t="inlineStr"><is><t>${text}</t></is></c>` : ''

/** An `.xlsx` from `{ sheet: 'rows of, cells' }`. `more` is added to the first sheet. */
export function workbookOf(sheets, more = '') {
  const names = Object.keys(sheets)
  const each = (write) => names.map(write).join('')
  const rows = (text) =>
    text
      .split('\n')
      .map(
        (line, at) =>
          `<row r="${at + 1}">${line
            .split(',')
            .map((one, column) => cell(one, column, at + 1))
            .join('')}</row>`,
      )
      .join('')
  const files = {
    'xl/workbook.xml': `<workbook>${each((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<R>${each((_, at) => `<Relationship Id="r${at}" Target="worksheets/${at}.xml"/>`)}</R>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/${at}.xml`,
        `<worksheet>${rows(sheets[name])}${at ? '' : more}</worksheet>`,
      ]),
    ),
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])))
}
