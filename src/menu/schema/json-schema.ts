import { toJsonSchema } from '@valibot/to-json-schema'
import * as v from 'valibot'
import { itemFields, menuFields } from './schema.ts'

/** Builds the JSON Schema of a menu document, for code editors and the OpenAPI description. */
export function buildMenuJsonSchema(): Record<string, unknown> {
  const item: v.GenericSchema = v.strictObject({ ...itemFields, items: v.optional(v.array(v.lazy(() => item))) })
  const menu = v.strictObject({ ...menuFields, home: v.optional(v.strictObject(itemFields)), items: v.array(item) })
  return {
    title: 'Fingerpost menu document',
    ...toJsonSchema(menu, { target: 'draft-2020-12', definitions: { item } }),
  }
}
