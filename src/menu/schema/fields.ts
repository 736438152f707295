import { closest, distance } from 'fastest-levenshtein'
import * as v from 'valibot'
import { type Diagnostic, quote } from '../error.ts'
import { isRecord } from '../record.ts'

export const appendToPointer = (parent: string, key: unknown): string =>
  `${parent}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`

// Other menu systems' names for our fields, which spelling alone would not find.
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

/** ` Did you mean "roles"?`, or nothing when no name is near. */
export function suggestName(word: string, names: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase()
  const lowered = names.map((name) => name.toLowerCase())
  const nearest = SYNONYMS.get(typed)?.toLowerCase() ?? closest(typed, lowered)
  const name = names[lowered.indexOf(nearest)]
  const isNear = SYNONYMS.has(typed) || distance(typed, nearest ?? '') <= Math.max(2, typed.length / 2)
  return name && isNear ? ` Did you mean "${name}"?` : ''
}

// More than any object has fields, so one with more keys is refused whatever the rest are.
const MAX_KEYS = 100

type Entries = Record<string, v.GenericSchema>

function unwrap(schema: v.GenericSchema): v.GenericSchema {
  return 'wrapped' in schema ? (schema.wrapped as v.GenericSchema) : schema
}

function describeIssue(issue: v.BaseIssue<unknown>, key: string, pointer: string): Diagnostic {
  // A union's own issue says little; the branch that got furthest knows the cause.
  const cause = issue.issues?.find((inner) => inner.path || inner.kind === 'validation') ?? issue
  const path = [...(issue.path ?? []), ...(cause === issue ? [] : (cause.path ?? []))]
  const expected = cause.message.startsWith('Invalid') ? (cause.expected ?? '').replace(/^\(|\)$/g, '') : cause.message
  const choices = cause.type === 'picklist' ? expected.replaceAll('"', '').split(' | ') : []
  const hint = typeof cause.input === 'string' && choices.length ? suggestName(cause.input, choices) : ''
  const found = typeof cause.input === 'string' ? quote(cause.input) : cause.received
  return {
    code: 'invalid-value',
    message: `"${key}" expects ${expected}, not ${found}.${hint}`,
    pointer: path.reduce((at, step) => appendToPointer(at, step.key), pointer),
  }
}

/**
 * Every fault in an object's fields. The schema library stops at an object's first unknown key and
 * skips keys such as `constructor`, so the keys are walked here and only the values are left to it.
 */
export function checkFields(value: unknown, entries: Entries, pointer: string): Diagnostic[] {
  if (!isRecord(value)) return [{ code: 'invalid-value', message: 'An object was expected here.', pointer }]
  const faults: Diagnostic[] = []
  for (const key of Object.keys(value).slice(0, MAX_KEYS)) {
    const schema = Object.hasOwn(entries, key) ? entries[key] : undefined
    if (!schema) {
      const message = `Unknown field ${quote(key)}.${suggestName(key, Object.keys(entries))}`
      faults.push({ code: 'unknown-field', message, pointer: appendToPointer(pointer, key) })
    } else for (const fault of checkValue(value[key], schema, key, pointer)) faults.push(fault)
  }
  return faults
}

function checkValue(value: unknown, schema: v.GenericSchema, key: string, parent: string): Diagnostic[] {
  const inner = unwrap(schema)
  if (value !== undefined && 'entries' in inner) {
    const entries = inner.entries as Entries
    const missing = Object.keys(entries).filter((name) => entries[name]?.type !== 'optional')
    const pointer = appendToPointer(parent, key)
    return checkFields(value, entries, pointer).concat(
      missing
        .filter((name) => isRecord(value) && !(name in value))
        .map((name) => ({ code: 'missing-field', message: `"${key}" needs "${name}".`, pointer })),
    )
  }
  const { issues } = v.safeParse(schema, value)
  if (issues) return issues.map((issue) => describeIssue(issue, key, appendToPointer(parent, key)))
  // The library's records take an array for an object.
  const isListForRecord = Array.isArray(value) && !/Array|unknown/.test(inner.expects)
  const reserved =
    isRecord(value) && Object.keys(value).find((name) => /^(__proto__|constructor|prototype)$/.test(name))
  if (!isListForRecord && !reserved) return []
  const message = reserved ? `"${key}" cannot have the key "${reserved}".` : `"${key}" cannot be a list.`
  return [{ code: 'invalid-value', message, pointer: appendToPointer(parent, key) }]
}
