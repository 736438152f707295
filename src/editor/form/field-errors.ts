import type { Item, Menu } from '../../menu/model.ts'
import { checkFields } from '../../menu/schema/fields.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

/** Returns the error of a field or of anything inside it, given a path such as `image` or `title/fr`. */
export type ErrorLookup = (path: string) => string | undefined

/**
 * Combines the errors that the schema finds now with those that the Worker last returned.
 * `itemId` is undefined when `value` is the menu itself.
 */
export function createErrorLookup(
  workingCopy: WorkingCopy,
  itemId: string | undefined,
  value: Item | Menu,
  schemas: Parameters<typeof checkFields>[1],
): ErrorLookup {
  const fieldsWithSchema = Object.fromEntries(Object.entries(value).filter(([field]) => field in schemas))
  const schemaErrors = checkFields(fieldsWithSchema, schemas, '').map(({ pointer = '', message }) => ({
    field: pointer.slice(1),
    message,
  }))
  const serverErrors = workingCopy.serverErrors.value.filter(({ id }) => id === itemId)
  const errors = [...schemaErrors, ...serverErrors]
  return (path) => errors.find(({ field }) => field === path || field.startsWith(`${path}/`))?.message
}
