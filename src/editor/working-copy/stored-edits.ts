// Unpublished work, kept in this browser. Each tab has its own copy, so two tabs never overwrite each other.
import { del, entries, set } from 'idb-keyval'
import type { Menu } from '../../menu/model.ts'

export interface StoredEdits {
  name: string
  tab: string
  /** The revision that the edits build on, or 0. */
  base: number
  menu: Menu
  savedAt: number
}

const TAB_KEY = 'fingerpost-tab'

export const currentTabId = sessionStorage.getItem(TAB_KEY) ?? Math.random().toString(36).slice(2)
sessionStorage.setItem(TAB_KEY, currentTabId)

/** Newest first. Empty where the browser offers no storage. */
export async function loadStoredEdits(): Promise<StoredEdits[]> {
  const found = await entries<string, StoredEdits>().catch(() => [])
  return found
    .flatMap(([key, value]) => (String(key).startsWith('fingerpost ') ? value : []))
    .sort((one, other) => other.savedAt - one.savedAt)
}

export const storeEdits = (name: string, base: number, menu: Menu): Promise<void> =>
  set(`fingerpost ${name} ${currentTabId}`, {
    name,
    tab: currentTabId,
    base,
    menu,
    savedAt: Date.now(),
  } satisfies StoredEdits)

export const deleteStoredEdits = (name: string, tab = currentTabId): Promise<void> => del(`fingerpost ${name} ${tab}`)
