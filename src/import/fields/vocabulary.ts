import { appendToList } from '../../menu/lists.ts'
import type { ImportSettings } from '../settings.ts'
import { type AccessKind, accessKindOf } from './access-names.ts'
import { dateKindOf } from './dates.ts'
import { findIntendedAccessName } from './misspellings.ts'
import { fieldKey } from './names.ts'
import { type SwitchKind, switchKindOf } from './switches.ts'

/** What one name means in one definition. */
export interface Meaning {
  key: string
  access: AccessKind | undefined
  /** The access field that this name is probably a misspelling of. */
  intendedName: string | undefined
  switch: SwitchKind | undefined
  date: 'showFrom' | 'showUntil' | undefined
  /** The names under which import.json wants it read. */
  readAs: string[] | undefined
  /** import.json calls it harmless, so it goes to `data` unread. */
  isData: boolean
  /** Something else has accounted for it, such as a filter on its values. */
  isExplained: boolean
}

/** Whether it must be read even where it is nested in another field. */
export const isRule = (meaning: Meaning): boolean =>
  Boolean(meaning.access || meaning.switch || meaning.date || meaning.readAs)

// Names of their own, since a field called `public` or `signedIn` says less than these settings do.
const COLUMN_NAMES = new Map(Object.entries({ parentId: 'parent', signedIn: 'requiresLogin', public: 'fp:public' }))

/** The `columns` of import.json, each with the name that it is read under. */
export const statedColumns = ({ columns = {} }: ImportSettings): [name: string, column: string][] =>
  Object.entries(columns).flatMap(([role, column]): [string, string][] =>
    typeof column === 'string'
      ? [[COLUMN_NAMES.get(role) ?? role, column]]
      : Object.entries(column).map(([locale, name]) => [`${role}_${locale}`, name]),
  )

/** The meanings of a definition's field names, each worked out once. */
export class Vocabulary {
  private readonly meanings = new Map<string, Meaning>()
  private readonly stated = new Map<string, string[]>()
  private readonly data: Set<string>
  private readonly explained: Set<string>
  private readonly met = new Set<string>()

  constructor(settings: ImportSettings) {
    for (const [name, column] of statedColumns(settings))
      if (name !== 'parent') appendToList(this.stated, fieldKey(column), name)
    this.data = new Set(settings.data?.map(fieldKey))
    this.explained = new Set(Object.keys(settings.where ?? {}).map(fieldKey))
  }

  of(name: string): Meaning {
    let meaning = this.meanings.get(name)
    if (!meaning) {
      const key = fieldKey(name)
      const [readAs, isData] = [this.stated.get(key), this.data.has(key)]
      const intendedName = findIntendedAccessName(name)
      const access = accessKindOf(key) ?? (intendedName ? 'unknown' : undefined)
      const isExplained = this.explained.has(key)
      const isUnread = isData || (isExplained && access === 'unknown')
      meaning = {
        key,
        access: isUnread ? undefined : access,
        intendedName: access === 'unknown' ? intendedName : undefined,
        switch: isData ? undefined : switchKindOf(key),
        date: isData ? undefined : dateKindOf(key),
        readAs,
        isData,
        isExplained,
      }
      this.meanings.set(name, meaning)
      this.met.add(key)
    }
    return meaning
  }

  explain(name: string): void {
    this.explained.add(fieldKey(name))
    this.meanings.clear()
  }

  hasMet(name: string): boolean {
    return this.met.has(fieldKey(name))
  }
}

/** Whether a field such as `Level` only counts how deep its items are, and so says nothing of who may see them. */
export function countsDepth<T>(
  roots: T[],
  childrenOf: (node: T) => T[],
  levelOf: (node: T) => string | undefined,
): boolean {
  const fits = (node: T, level: number): boolean => {
    const own = levelOf(node)
    if (own && Number(own) !== level) return false
    return level > 64 || childrenOf(node).every((child) => fits(child, own ? level + 1 : level))
  }
  return [0, 1].some((first) => roots.every((root) => fits(root, first)))
}
