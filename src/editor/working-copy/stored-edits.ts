// Unpublished edits are stored in IndexedDB. Each tab has its own record, so two tabs never overwrite each other.
// Users' browsers hold records from earlier releases, so the keys and the field names must not change.

import { del, entries, set } from 'idb-keyval'
import type { MergeConflict } from '../../menu/changes/merge.ts'
import type { Menu } from '../../menu/model.ts'

export interface StoredEdits {
  /** The name of the menu. */
  name: string
  /** The id of the tab that made the edits. */
  tab: string
  /** The revision that the edits are based on, or 0 if none was live. */
  base: number
  menu: Menu
  savedAt: number
  /** Where merging the edits with their base had to choose. */
  conflicts?: MergeConflict[]
}

const TAB_ID_KEY = 'fingerpost-tab'
const KEY_PREFIX = 'fingerpost '

export const currentTabId = sessionStorage.getItem(TAB_ID_KEY) ?? Math.random().toString(36).slice(2)
sessionStorage.setItem(TAB_ID_KEY, currentTabId)

const buildKey = (menuName: string, tabId: string): string => `${KEY_PREFIX}${menuName} ${tabId}`

/** Returns the edits of every menu and tab, newest first. The list is empty if the browser offers no storage. */
export async function loadStoredEdits(): Promise<StoredEdits[]> {
  const records = await entries<string, StoredEdits>().catch(() => [])
  return records
    .filter(([key]) => String(key).startsWith(KEY_PREFIX))
    .map(([, edits]) => edits)
    .sort((a, b) => b.savedAt - a.savedAt)
}

export function storeEdits(name: string, base: number, menu: Menu, conflicts?: MergeConflict[]): Promise<void> {
  const edits: StoredEdits = { name, tab: currentTabId, base, menu, savedAt: Date.now(), conflicts }
  return set(buildKey(name, currentTabId), edits)
}

export const deleteStoredEdits = (name: string, tabId = currentTabId): Promise<void> => del(buildKey(name, tabId))
