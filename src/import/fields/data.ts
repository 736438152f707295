import { quote } from '../../menu/error.ts'
import type { Field, Fields } from './fields.ts'
import { fieldKey, TITLE_NAMES } from './names.ts'
import { holdsRows } from './nested.ts'
import { structureIn } from './values.ts'

/** `NameCn` or `title_jp`: a title's name with a country, or with a language that nothing else says. */
const mayBeTranslation = (name: string): boolean =>
  TITLE_NAMES.includes(fieldKey(name).slice(0, -2)) &&
  /([\s_.-]\w\w|[a-z][A-Z]\w)$/.test(name) &&
  !/(id|no)$/i.test(name)

/** Says what becomes of a field that nothing has read, and whether it may go to `data`. */
function account({ written, value, meaning }: Field, { report, place }: Fields): boolean {
  if (holdsRows(written, structureIn(value))) {
    const remedy = `If they are the item's children, name it as "children" under "columns" in import.json.`
    report.warn('ignored-rows', `The field ${written} holds rows that are not read, and is left out. ${remedy}`, place)
    return false
  }
  if (meaning.isExplained || !report.isFirst(`field ${meaning.key}`)) return true
  if (mayBeTranslation(written)) {
    const example = `{ "title": { "<locale>": ${quote(written)} } }`
    const message = `The field ${written} goes to "data". If it is a translation, name it under "columns" in import.json: ${example}.`
    report.warn('possible-translation', message, place)
  } else report.note('unexplained-field', `The field ${written} is not understood, and goes to "data".`, place)
  return true
}

/** What is left once a format has taken its own fields and the rules. */
export function takeData(fields: Fields): Record<string, string> | undefined {
  const rest = fields.takeAll(() => true).filter((field) => account(field, fields))
  const kept = [...fields.unread.filter(({ value }) => value), ...rest]
  return kept.length ? Object.fromEntries(kept.map(({ written, value }) => [written, value])) : undefined
}
