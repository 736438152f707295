// `{"en": "Home", "fr": "Accueil"}` in a cell, as Laravel, Django and Odoo keep translations.
import { isRecord } from '../../../menu/record.ts'
import { cellText, structureIn } from '../../fields/values.ts'
import { asLocale } from '../../translations.ts'
import { type Cells, columnAt } from '../cells.ts'
import { textColumns } from '../columns.ts'
import { cellWriter } from '../table.ts'

export function textsAsJson({ table, keys }: Cells): void {
  const write = cellWriter(table)
  for (const [name, at] of Object.entries(textColumns(keys))) {
    for (const row of table.rows) {
      const texts = structureIn(columnAt(at)(row))
      if (!isRecord(texts) || !Object.keys(texts).every((tag) => asLocale(tag.replace('_', '-')))) continue
      row.cells[at] = ''
      for (const [tag, text] of Object.entries(texts)) write(row, `${name}_${tag}`, cellText(text))
    }
  }
}
