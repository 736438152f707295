import * as v from 'valibot'
import { type Diagnostic, quote } from '../error.ts'
import { MAX_DEPTH, MAX_ITEMS } from '../limits.ts'
import { isRecord } from '../record.ts'
import { checkFields } from './fields.ts'
import { itemFields, menuFields } from './schema.ts'

// Nested items pass these schemas unchecked. `validateMenu` walks them itself, so that it can stop at the limits.
const uncheckedItems = v.optional(v.array(v.unknown()))
const itemSchemas = { ...itemFields, items: uncheckedItems }
const menuSchemas = { ...menuFields, home: v.unknown(), items: uncheckedItems }

export const TOO_MANY_ITEMS_MESSAGE = `The menu has more than ${MAX_ITEMS / 1000},000 items. Split it into several menus.`
export const TOO_DEEP_MESSAGE = `Items nest more than ${MAX_DEPTH} levels deep.`

const HOME_POINTER = '/home'

/** Reports fields that are each valid, but that one item cannot have together. */
function checkFieldCombinations(item: Record<string, unknown>, pointer: string, errors: Diagnostic[]): void {
  const isSeparator = item.separator === true
  const hasChildren = Array.isArray(item.items) && item.items.length > 0
  if (isSeparator && hasChildren) {
    errors.push({ code: 'invalid-value', message: 'A separator cannot have items.', pointer: `${pointer}/items` })
  }
  if (item.form && (item.url || hasChildren)) {
    const message = 'An item that submits a form cannot have a link or items.'
    errors.push({ code: 'invalid-value', message, pointer: `${pointer}/form` })
  }
  const canInclude = !isSeparator && !item.form && pointer !== HOME_POINTER
  if (item.include && !canInclude) {
    const message = 'Home, a separator and a button cannot include a menu.'
    errors.push({ code: 'invalid-value', message, pointer: `${pointer}/include` })
  }
  if (item.trusted !== undefined && item.include === undefined) {
    const message = '"trusted" is about an included menu. Add "include" to this item, or remove "trusted".'
    errors.push({ code: 'invalid-value', message, pointer: `${pointer}/trusted` })
  }
}

/** Lists every reason why a value is not a menu document. The list is empty if it is one. */
export function validateMenu(document: unknown): Diagnostic[] {
  const errors = checkFields(document, menuSchemas, '')
  if (!isRecord(document)) return errors
  const pointersById = new Map<string, string>()
  let itemCount = 0

  const checkUniqueId = (id: string, pointer: string): void => {
    const firstPointer = pointersById.get(id)
    if (firstPointer === undefined) {
      pointersById.set(id, pointer)
    } else {
      const message = `The id ${quote(id)} is already used at ${firstPointer}.`
      errors.push({ code: 'duplicate-id', message, pointer: `${pointer}/id` })
    }
  }

  const checkItem = (item: unknown, pointer: string, schemas: typeof itemFields): void => {
    for (const error of checkFields(item, schemas, pointer)) errors.push(error)
    if (!isRecord(item)) return
    checkFieldCombinations(item, pointer, errors)
    if (typeof item.id === 'string') checkUniqueId(item.id, pointer)
  }

  const checkList = (items: unknown, parentPointer: string, depth: number): void => {
    if (!Array.isArray(items) || !items.length) return
    if (depth > MAX_DEPTH) {
      errors.push({ code: 'too-deep', message: TOO_DEEP_MESSAGE, pointer: `${parentPointer}/items` })
      return
    }
    for (let index = 0; index < items.length && itemCount <= MAX_ITEMS; index++) {
      const item: unknown = items[index]
      const pointer = `${parentPointer}/items/${index}`
      itemCount++
      if (itemCount > MAX_ITEMS) errors.push({ code: 'too-many-items', message: TOO_MANY_ITEMS_MESSAGE, pointer })
      checkItem(item, pointer, itemSchemas)
      if (isRecord(item)) checkList(item.items, pointer, depth + 1)
    }
  }

  if (document.items === undefined) {
    errors.push({ code: 'missing-field', message: 'A menu document needs "items".', pointer: '' })
  }
  // Home cannot have children, so its schemas do not include `items`.
  if (document.home !== undefined) checkItem(document.home, HOME_POINTER, itemFields)
  checkList(document.items, '', 1)
  return errors
}
