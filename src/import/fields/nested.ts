// Objects and lists inside a field: a JSON key's value, or JSON in a cell.
import { isRecord } from '../../menu/record.ts'
import { fieldKey, HOLDERS, TITLE_NAMES, URL_NAMES } from './names.ts'
import { cellText, structureIn } from './values.ts'

const DEEPEST = 8
const HOLDER = new RegExp(`^(${HOLDERS})$`)

const hasKeyAmong = (value: unknown, names: string[]): boolean =>
  isRecord(value) && Object.keys(value).some((name) => names.includes(fieldKey(name)))

export const isHolder = (name: string): boolean => HOLDER.test(fieldKey(name))

export const hasTitle = (value: unknown): boolean => hasKeyAmong(value, TITLE_NAMES)
export const hasLink = (value: unknown): boolean => hasKeyAmong(value, [...URL_NAMES, 'controller', 'route'])

/** Whether a value is, or has somewhere inside it, a list of objects or an object that looks like an item. */
export function holdsRows(name: string, value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || !value) return false
  if (depth > DEEPEST || (Array.isArray(value) && value.some(isRecord))) return true
  if (hasTitle(value) && hasLink(value) && !isHolder(name)) return true
  return Object.entries(value).some(([key, member]) => holdsRows(key, member, depth + 1))
}

/** Every key in a value, at any depth. */
export function keysIn(value: unknown, depth = 0): string[] {
  if (typeof value !== 'object' || !value || depth > DEEPEST) return []
  return Object.entries(value).flatMap(([key, member]) => [fieldKey(key), ...keysIn(member, depth + 1)])
}

/** A field as several: the members that `isWanted` picks, named as in `meta.roles`, and then what is left of it. */
export function unpack(name: string, text: string, isWanted: (name: string) => boolean): [string, string][] {
  const structure = text[0] === '{' ? structureIn(text) : undefined
  if (!isRecord(structure)) return [[name, text]]
  const members: [string, string][] = []
  const pick = (record: Record<string, unknown>, path: string, depth: number): void => {
    for (const [key, value] of Object.entries(record)) {
      const inner = `${path}.${key}`
      if (isRecord(value) && Object.keys(value).length && depth < DEEPEST) {
        pick(value, inner, depth + 1)
        if (!Object.keys(value).length) delete record[key]
      } else if (isWanted(inner)) {
        members.push([inner, cellText(value)])
        delete record[key]
      }
    }
  }
  pick(structure, name, 0)
  if (!members.length) return [[name, text]]
  return Object.keys(structure).length ? [...members, [name, JSON.stringify(structure)]] : members
}
