// Which column names a row's parent. Where the names leave a doubt, the values settle it.
import { isParentKey, mayBeParentKey } from '../fields/likely-names.ts'
import { parseFlag } from '../fields/values.ts'
import { idKey, isRootId } from './ids.ts'
import type { Row } from './table.ts'

/** The rows that a column makes parents. None unless it makes every row a root or another's child. */
export function parentsNamedIn(at: number, idAt: number, rows: Row[]): Set<string> {
  const ids = new Set(rows.map(({ cells }) => idKey(cells[idAt] ?? '')))
  const pairs = rows.map(({ cells }) => [idKey(cells[idAt] ?? ''), idKey(cells[at] ?? '')] as const)
  const children = pairs.filter(([, parent]) => !isRootId(parent))
  const isTree = children.length < rows.length && children.every(([id, parent]) => id !== parent && ids.has(parent))
  return new Set(isTree ? children.map(([, parent]) => parent) : [])
}

export function parentColumn(keys: string[], idAt: number, rows: Row[]): number {
  const isFlag = (key: string, at: number): boolean =>
    /^(is|has)/.test(key) && rows.every(({ cells }) => !cells[at] || parseFlag(cells[at]) !== undefined)
  const among = (test: (key: string) => boolean): number[] =>
    keys.flatMap((key, at) => (test(key) && !isFlag(key, at) ? at : []))
  const isTree = (at: number): boolean => parentsNamedIn(at, idAt, rows).size > 0
  const named = among(isParentKey)
  if (!named.length) return among(mayBeParentKey).find(isTree) ?? -1
  return named.find((at) => keys[at]?.endsWith('id')) ?? (named[1] ? named.find(isTree) : undefined) ?? named[0] ?? -1
}
