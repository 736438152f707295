// A three-way merge of menus. As in Git, `base` is the common ancestor, `ours` has the local edits, and `theirs` is
// what someone else has published since.
import { EVERYONE, type ItemAudience } from '../access/audience.ts'
import { getDefaultLocale, getItemName, type Item, type Menu } from '../model.ts'
import { findMergeAudiences, keepRestrictions } from './merge/access.ts'
import { type Entry, lineUp } from './merge/entries.ts'
import { mergeItemFields, mergeSettings } from './merge/fields.ts'
import { assignMergedIds } from './merge/ids.ts'
import { noteLookalikes } from './merge/lookalikes.ts'
import { placeEntries } from './merge/places.ts'

/** A place where a merge had to choose. `message` is one or more sentences for a person to check. */
export interface MergeConflict {
  /** The item's id in the merged menu. The menu's own fields and a deleted item have none. */
  id?: string
  title: string
  message: string
}

export interface MergeResult {
  menu: Menu
  conflicts: MergeConflict[]
}

/**
 * Applies our edits on top of their menu. The result is complete even if there are conflicts: where the sides disagree
 * about access the stricter wins, and otherwise ours does. An item that either side edited is kept, even if the other
 * side deleted it.
 */
export function mergeMenus(base: Menu, ours: Menu, theirs: Menu): MergeResult {
  const lineup = lineUp({ base, ours, theirs })
  noteLookalikes(lineup)
  const locale = getDefaultLocale(base)
  const audiences = findMergeAudiences(lineup)
  const fields = new Map(lineup.entries.map((entry) => [entry, mergeItemFields(entry, locale)]))
  const children = placeEntries(lineup, fields, audiences)

  const mergedItems = new Map<Entry, Item>()
  const buildChildren = (parent: Entry, inherited: ItemAudience | undefined): Item[] =>
    (children.get(parent) ?? []).map((entry) => {
      // The id is filled in last, and this keeps it the first field.
      const item: Item = { id: undefined, ...fields.get(entry) }
      mergedItems.set(entry, item)
      const audience = keepRestrictions(entry, item, inherited, audiences)
      if (children.has(entry)) item.items = buildChildren(entry, audience)
      else if ((entry.ours ?? entry.theirs)?.item.items?.length === 0) item.items = []
      return item
    })
  const [home] = buildChildren(lineup.homeSlot, EVERYONE)
  const menu: Menu = { ...mergeSettings(lineup), ...(home && { home }), items: buildChildren(lineup.top, EVERYONE) }
  assignMergedIds(menu, mergedItems, lineup.menus)

  const conflicts: MergeConflict[] = []
  for (const entry of new Set([lineup.top, ...mergedItems.keys(), ...lineup.entries])) {
    if (!entry.conflicts.length) continue
    const item = mergedItems.get(entry) ?? fields.get(entry)
    const title = item ? getItemName(item, locale) : 'Menu settings'
    conflicts.push({ id: item?.id, title, message: [...new Set(entry.conflicts)].join(' ') })
  }
  return { menu, conflicts }
}
