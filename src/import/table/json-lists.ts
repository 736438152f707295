// Where the rows are in JSON or YAML, whatever is wrapped around them.
import { isRecord } from '../../menu/record.ts'
import { pointerTo, suggestion } from '../../menu/schema/fields.ts'
import { fieldKey, isParentKey } from '../fields/names.ts'
import { hasLink, hasTitle } from '../fields/nested.ts'
import { pairsOf } from './entries.ts'
import { respelt } from './spellings.ts'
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

function isMenuList(value: unknown): boolean {
  const records = Array.isArray(value) ? value.slice(0, 200).filter(isRecord).map(respelt) : []
  const hasPlace = (record: object): boolean =>
    hasLink(record) ||
    Object.entries(record).some(
      ([key, member]) =>
        isParentKey(fieldKey(key)) || (isRecords(member) && member.some((child) => hasLink(child) || hasTitle(child))),
    )
  return records.some(hasTitle) && records.some(hasPlace)
}

/** A menu document, even a misspelt one, must meet its own stricter reader. */
function isDocument(value: Record<string, unknown>): boolean {
  const key = Object.keys(value).find((name) => Array.isArray(value[name]) && suggestion(name, ['items']))
  const list = key ? (value[key] as unknown[]) : []
  if (list.length && list.every(isRow)) return false
  if (isRecord(value.home) || 'defaults' in value) return true
  const isOwn = (item: unknown): boolean => isRecord(item) && 'title' in item && !/^gid:/.test(String(item.id))
  return key !== undefined && (!isMenuList(list) || list.some(isOwn))
}

function search(value: unknown, path: string[]): List[] {
  if (typeof value !== 'object' || !value || path.length > DEEPEST) return []
  const members = Object.entries(value)
  const isKeyed = members.length > 1 && members.every(([, member]) => hasTitle(member) && hasLink(member))
  if (isMenuList(value) || isKeyed) return [{ path, records: members, around: [] }]
  // Beside other menus, one may have links alone.
  const areMenus =
    members.every(([, member]) => isRecords(member) && member.some(hasLink)) &&
    members.some(([, member]) => isMenuList(member))
  const found = members.map(([key, member]): List[] => {
    if (areMenus) return [{ path: [...path, key], records: Object.entries(member), around: [] }]
    return 'data' in value && PAGING.test(key) ? [] : search(member, [...path, key])
  })
  if (!found.some(({ length }) => length)) return []
  const around = Array.isArray(value) ? [] : pairsOf(Object.fromEntries(members.filter((_, at) => !found[at]?.length)))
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
  return lists.length ? lists : soleList(value)
}

export const pointerOf = ({ path }: List, key: string): string =>
  (key ? [...path, key] : path).reduce<string>(pointerTo, '')

/** A name for each list, from the keys that not all of them share. */
export function namesOf(lists: List[]): string[] {
  const shared = lists[0]?.path.filter((key) => lists.every(({ path }) => path.includes(key))) ?? []
  return lists.map(({ path }) => path.filter((key) => !shared.includes(key)).join('-') || path.join('-'))
}
