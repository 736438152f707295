import { closest, distance } from 'fastest-levenshtein'
import * as v from 'valibot'
import { type Diagnostic, quote } from '../error.ts'
import { isRecord } from '../record.ts'

/** Adds a key to a JSON Pointer, escaped as RFC 6901 requires. */
export const appendToPointer = (parent: string, key: unknown): string =>
  `${parent}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`

// These are other menu systems' names for our fields. A search for a similar spelling would not find them.
const SYNONYMS = new Map(
  Object.entries({
    children: 'items',
    href: 'url',
    link: 'url',
    path: 'url',
    label: 'title',
    name: 'title',
    text: 'title',
    permissions: 'roles',
    hidden: 'hiddenIn',
  }),
)

/** The cost of comparing spellings grows with their length, so only the start of a long word is compared. */
const MAX_COMPARED_LENGTH = 64

/** This is more than any object has fields, so an object with more keys is refused whatever the rest of them are. */
const MAX_CHECKED_KEYS = 100

const RESERVED_KEY = /^(__proto__|constructor|prototype)$/

type SchemasByField = Record<string, v.GenericSchema>

/** Returns a sentence such as ` Did you mean "roles"?` with its leading space, or nothing if no name is close. */
export function suggestName(word: string, names: readonly string[]): string {
  const typed = word.slice(0, MAX_COMPARED_LENGTH).toLowerCase()
  const lowerCaseNames = names.map((name) => name.toLowerCase())
  const nearest = SYNONYMS.get(typed)?.toLowerCase() ?? closest(typed, lowerCaseNames)
  const name = names[lowerCaseNames.indexOf(nearest)]
  if (!name) return ''
  const maxDistance = Math.max(2, typed.length / 2)
  const isClose = SYNONYMS.has(typed) || distance(typed, nearest) <= maxDistance
  return isClose ? ` Did you mean "${name}"?` : ''
}

function unwrapOptional(schema: v.GenericSchema): v.GenericSchema {
  return 'wrapped' in schema ? (schema.wrapped as v.GenericSchema) : schema
}

/** Our schemas give what they expect as their message. Valibot's default messages start with "Invalid". */
function describeExpected({ message, expected }: v.BaseIssue<unknown>): string {
  if (!message.startsWith('Invalid')) return message
  return (expected ?? '').replace(/^\(|\)$/g, '')
}

function describeIssue(issue: v.BaseIssue<unknown>, key: string, pointer: string): Diagnostic {
  // A union's own issue says little. The cause is in the branch whose type matched and that failed later.
  const branchIssue = issue.issues?.find((inner) => inner.path || inner.kind === 'validation')
  const cause = branchIssue ?? issue
  const path = [...(issue.path ?? []), ...(branchIssue?.path ?? [])]
  const expected = describeExpected(cause)
  const choices = cause.type === 'picklist' ? expected.replaceAll('"', '').split(' | ') : []
  const hint = typeof cause.input === 'string' && choices.length ? suggestName(cause.input, choices) : ''
  const received = typeof cause.input === 'string' ? quote(cause.input) : cause.received
  return {
    code: 'invalid-value',
    message: `"${key}" expects ${expected}, not ${received}.${hint}`,
    pointer: path.reduce((parent, step) => appendToPointer(parent, step.key), pointer),
  }
}

/**
 * Finds every error in an object's fields. Valibot stops at an object's first unknown key, and skips keys such as
 * `constructor`. So this walks the keys itself, and leaves only the values to Valibot.
 */
export function checkFields(value: unknown, schemas: SchemasByField, pointer: string): Diagnostic[] {
  if (!isRecord(value)) return [{ code: 'invalid-value', message: 'An object was expected here.', pointer }]
  const errors: Diagnostic[] = []
  for (const key of Object.keys(value).slice(0, MAX_CHECKED_KEYS)) {
    const schema = Object.hasOwn(schemas, key) ? schemas[key] : undefined
    if (schema) {
      for (const error of checkValue(value[key], schema, key, pointer)) errors.push(error)
    } else {
      const message = `Unknown field ${quote(key)}.${suggestName(key, Object.keys(schemas))}`
      errors.push({ code: 'unknown-field', message, pointer: appendToPointer(pointer, key) })
    }
  }
  return errors
}

function checkNestedObject(value: unknown, schemas: SchemasByField, key: string, pointer: string): Diagnostic[] {
  const errors = checkFields(value, schemas, pointer)
  if (!isRecord(value)) return errors
  for (const [name, schema] of Object.entries(schemas)) {
    const isMissing = schema.type !== 'optional' && !(name in value)
    if (isMissing) errors.push({ code: 'missing-field', message: `"${key}" needs "${name}".`, pointer })
  }
  return errors
}

/** Describes the two mistakes that Valibot's `record` accepts: a reserved key, and an array in place of an object. */
function describeInvalidRecord(value: unknown, schema: v.GenericSchema, key: string): string | undefined {
  if (Array.isArray(value)) {
    const allowsArray = /Array|unknown/.test(schema.expects)
    return allowsArray ? undefined : `"${key}" cannot be a list.`
  }
  if (!isRecord(value)) return undefined
  const reservedKey = Object.keys(value).find((name) => RESERVED_KEY.test(name))
  return reservedKey && `"${key}" cannot have the key "${reservedKey}".`
}

function checkValue(value: unknown, schema: v.GenericSchema, key: string, parentPointer: string): Diagnostic[] {
  const innerSchema = unwrapOptional(schema)
  if (value !== undefined && 'entries' in innerSchema) {
    return checkNestedObject(value, innerSchema.entries as SchemasByField, key, appendToPointer(parentPointer, key))
  }
  const { issues } = v.safeParse(schema, value)
  if (issues) return issues.map((issue) => describeIssue(issue, key, appendToPointer(parentPointer, key)))
  const message = describeInvalidRecord(value, innerSchema, key)
  return message ? [{ code: 'invalid-value', message, pointer: appendToPointer(parentPointer, key) }] : []
}
