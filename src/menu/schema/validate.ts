import * as v from 'valibot'
import { type Diagnostic, quote } from '../error.ts'
import { MAX_DEPTH, MAX_ITEMS } from '../limits.ts'
import { isRecord } from '../record.ts'
import { checkFields } from './fields.ts'
import { itemFields, menuFields } from './schema.ts'

const children = v.optional(v.array(v.unknown()))
const itemEntries = { ...itemFields, items: children }
const menuEntries = { ...menuFields, home: v.unknown(), items: children }

export const TOO_MANY_ITEMS_MESSAGE = `The menu has more than ${MAX_ITEMS / 1000},000 items. Split it into several menus.`
export const TOO_DEEP_MESSAGE = `Items nest more than ${MAX_DEPTH} levels deep.`

/** Every reason why a value is not a menu document; none when it is one. */
export function validateMenu(document: unknown): Diagnostic[] {
  const errors = checkFields(document, menuEntries, '')
  if (!isRecord(document)) return errors
  const firstUse = new Map<unknown, string>()
  let count = 0

  const checkItem = (item: unknown, pointer: string, entries: typeof itemFields): void => {
    for (const error of checkFields(item, entries, pointer)) errors.push(error)
    if (!isRecord(item)) return
    if (item.separator === true && Array.isArray(item.items) && item.items.length) {
      errors.push({ code: 'invalid-value', message: 'A separator cannot have items.', pointer: `${pointer}/items` })
    }
    if (item.form && (item.url || (Array.isArray(item.items) && item.items.length))) {
      errors.push({
        code: 'invalid-value',
        message: 'An item that submits a form cannot have a link or items.',
        pointer: `${pointer}/form`,
      })
    }
    if (item.include && (item.separator === true || item.form || pointer === '/home')) {
      errors.push({
        code: 'invalid-value',
        message: 'Home, a separator and a button cannot include a menu.',
        pointer: `${pointer}/include`,
      })
    }
    if (typeof item.id !== 'string') return
    const first = firstUse.get(item.id)
    if (first === undefined) firstUse.set(item.id, pointer)
    else {
      const message = `The id ${quote(item.id)} is already used at ${first}.`
      errors.push({ code: 'duplicate-id', message, pointer: `${pointer}/id` })
    }
  }

  const checkList = (items: unknown, parent: string, depth: number): void => {
    if (!Array.isArray(items) || !items.length) return
    if (depth > MAX_DEPTH) {
      errors.push({ code: 'too-deep', message: TOO_DEEP_MESSAGE, pointer: `${parent}/items` })
      return
    }
    for (let index = 0; index < items.length && count <= MAX_ITEMS; index++) {
      const item: unknown = items[index]
      const pointer = `${parent}/items/${index}`
      if (++count > MAX_ITEMS) errors.push({ code: 'too-many-items', message: TOO_MANY_ITEMS_MESSAGE, pointer })
      checkItem(item, pointer, itemEntries)
      if (isRecord(item)) checkList(item.items, pointer, depth + 1)
    }
  }

  if (document.items === undefined) {
    errors.push({ code: 'missing-field', message: 'A menu document needs "items".', pointer: '' })
  }
  if (document.home !== undefined) checkItem(document.home, '/home', itemFields)
  checkList(document.items, '', 1)
  return errors
}
