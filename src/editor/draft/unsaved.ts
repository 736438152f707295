// Unpublished work, kept in this browser. Each tab has its own copy, so two tabs never overwrite each other.
import { del, entries, set } from 'idb-keyval'
import type { Menu } from '../../menu/model.ts'

export interface Unsaved {
  name: string
  tab: string
  /** The revision that the edits build on, or 0. */
  base: number
  menu: Menu
  savedAt: number
}

const TAB_KEY = 'fingerpost-tab'

export const thisTab = sessionStorage.getItem(TAB_KEY) ?? Math.random().toString(36).slice(2)
sessionStorage.setItem(TAB_KEY, thisTab)

/** Newest first. Empty where the browser offers no storage. */
export async function allUnsaved(): Promise<Unsaved[]> {
  const found = await entries<string, Unsaved>().catch(() => [])
  return found
    .flatMap(([key, value]) => (String(key).startsWith('fingerpost ') ? value : []))
    .sort((one, other) => other.savedAt - one.savedAt)
}

export const keepUnsaved = (name: string, base: number, menu: Menu): Promise<void> =>
  set(`fingerpost ${name} ${thisTab}`, { name, tab: thisTab, base, menu, savedAt: Date.now() } satisfies Unsaved)

export const dropUnsaved = (name: string, tab = thisTab): Promise<void> => del(`fingerpost ${name} ${tab}`)
