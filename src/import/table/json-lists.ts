// Where the rows are in JSON or YAML, whatever is wrapped around them.
import { distance } from 'fastest-levenshtein'
import { isRecord } from '../../menu/record.ts'
import { appendToPointer } from '../../menu/schema/fields.ts'
import { menuFields } from '../../menu/schema/schema.ts'
import { accessKindOf } from '../fields/access-names.ts'
import { isParentKey } from '../fields/likely-names.ts'
import { fieldKey } from '../fields/names.ts'
import { hasLink, hasTitle, isHolder } from '../fields/nested.ts'
import { isDocumentItem } from '../formats/document.ts'
import { pairsOf } from './entries.ts'
import { respelt, rowsOfLinkMap } from './spellings.ts'
import type { Pair } from './table.ts'

export interface List {
  /** The keys that lead to it. */
  path: string[]
  /** Each with its key in the list. */
  records: [key: string, record: unknown][]
  /** The other members of its wrappers. */
  around: Pair[]
}

const DEEPEST = 8
const PAGING = /^(meta|_?links|pagination|included)$/

const isRow = (value: unknown): boolean =>
  isRecord(value) && Object.keys(value).some((key) => /^(parent_?id|pid|\w*role_?id)$/i.test(key))

const isRecords = (value: unknown): value is Record<string, unknown>[] =>
  Array.isArray(value) && value.length > 0 && value.every(isRecord)

/** Whether a record has a link, or any that it holds has. */
export const leadsAnywhere = (record: unknown, depth = 0): boolean =>
  isRecord(record) &&
  (hasLink(respelt(record)) ||
    (depth < DEEPEST &&
      Object.values(record).some(
        (member) => Array.isArray(member) && member.slice(0, 20).some((child) => leadsAnywhere(child, depth + 1)),
      )))

function hasPlace(record: object): boolean {
  const holdsItems = (member: unknown): boolean => Array.isArray(member) && member.some(hasTitle)
  return (
    leadsAnywhere(record) ||
    Object.entries(record).some(([key, member]) => isParentKey(fieldKey(key)) || holdsItems(member))
  )
}

function isMenuList(value: unknown): boolean {
  const records = Array.isArray(value) ? value.slice(0, 200).filter(isRecord).map(respelt) : []
  return records.some(hasTitle) && records.some(hasPlace)
}

const isNear = (name: string, names: string[]): boolean =>
  names.some((known) => distance(name.slice(0, 64).toLowerCase(), known.toLowerCase()) <= 2)

/** A menu document, even a misspelt one, must meet its own stricter reader. Another system's wrapper has keys of its own. */
function isDocument(value: Record<string, unknown>): boolean {
  const key = Object.keys(value).find((name) => Array.isArray(value[name]) && isNear(name, ['items']))
  const list = key ? (value[key] as unknown[]) : []
  if (list.length && list.every(isRow)) return false
  if ('defaults' in value || (isRecord(value.home) && (key || Object.keys(value).length === 1))) return true
  const strangers = Object.keys(value).filter((name) => name !== key && !isNear(name, Object.keys(menuFields)))
  return key !== undefined && (!isMenuList(list) || (list.some(isDocumentItem) && strangers.length < 2))
}

/** A settings file has objects about other things beside its menu. WordPress gives every menu a `term_group`. */
const isAboutWrapper = (key: string, member: unknown): boolean =>
  key !== 'term_group' && (!isRecord(member) || isHolder(key) || accessKindOf(fieldKey(key)) !== undefined)

function search(value: unknown, path: string[]): List[] {
  if (typeof value !== 'object' || !value || path.length > DEEPEST) return []
  const members = Object.entries(value)
  const isKeyed =
    members.length > 1 &&
    members.every(([, member]) => hasTitle(member) && hasPlace(member)) &&
    members.some(([, member]) => hasLink(member))
  if (isMenuList(value) || isKeyed) return [{ path, records: members, around: [] }]
  const mapped = /menu|nav/i.test(path.at(-1) ?? '') && rowsOfLinkMap(value)
  if (mapped) return [{ path, records: mapped, around: [] }]
  // Beside other menus, one may have links alone.
  const areMenus =
    members.every(([, member]) => isRecords(member) && member.some(hasLink)) &&
    members.some(([, member]) => isMenuList(member))
  const found = members.map(([key, member]): List[] => {
    if (areMenus) return [{ path: [...path, key], records: Object.entries(member), around: [] }]
    return ('data' in value || 'items' in value) && PAGING.test(key) ? [] : search(member, [...path, key])
  })
  if (!found.some(({ length }) => length)) return []
  const others = Array.isArray(value)
    ? []
    : members.filter(([key, member], at) => !found[at]?.length && isAboutWrapper(key, member))
  const around = pairsOf(Object.fromEntries(others))
  return found.flat().map((list) => ({ ...list, around: [...around, ...list.around] }))
}

/** An export's one list, whose columns import.json may yet explain. */
function soleList(value: Record<string, unknown>): List[] {
  const [[key, list] = [], other] = Object.entries(value).filter(([, member]) => Array.isArray(member))
  if (!key || other || !Array.isArray(list) || !list.length) return []
  const { [key]: _list, ...rest } = value
  return [{ path: [key], records: Object.entries(list), around: pairsOf(rest) }]
}

export function listsIn(value: unknown): List[] {
  // phpMyAdmin puts a header and the database before its tables.
  const isExport = Array.isArray(value) && value[0]?.type === 'header' && 'version' in value[0]
  if (isExport) return value.flatMap((part, at) => search(part?.data, [String(at), 'data']))
  if (Array.isArray(value)) return [{ path: [], records: Object.entries(value), around: [] }]
  if (!isRecord(value)) return []
  if (isRow(value) || (hasTitle(value) && hasLink(value) && isRecords(value.children)))
    return [{ path: [], records: [['', value]], around: [] }]
  if (isDocument(value)) return []
  const lists = search(value, [])
  if (lists.length) return lists
  const mapped = Object.values(value).includes('/') && rowsOfLinkMap(value)
  return mapped ? [{ path: [], records: mapped, around: [] }] : soleList(value)
}

export const pointerOf = ({ path }: List, key: string): string =>
  (key ? [...path, key] : path).reduce<string>(appendToPointer, '')

/** A name for each list, from the keys that not all of them share. */
export function namesOf(lists: List[]): string[] {
  const shared = lists[0]?.path.filter((key) => lists.every(({ path }) => path.includes(key))) ?? []
  return lists.map(({ path }) => path.filter((key) => !shared.includes(key)).join('-') || path.join('-'))
}
