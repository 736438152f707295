// Chooses the ids of a merged menu.
import { assignIds, hasChosenId } from '../../ids.ts'
import type { Item, Menu } from '../../model.ts'
import { isTemporaryId } from '../edits.ts'
import type { Entry, Menus, Side } from './entries.ts'

export function isIdChosen(entry: Entry, side: Side, menus: Menus): boolean {
  const version = entry[side]
  return version !== undefined && hasChosenId(version.item, version.parent[side]?.item, menus[side])
}

/** Takes the id from the side that changed it. If both did, one that a person chose wins over one from a title. */
function chooseId(entry: Entry, merged: Item, menus: Menus): string | undefined {
  const { base, ours, theirs, conflicts } = entry
  if (!ours || !theirs) return (ours ?? theirs)?.item.id
  const [baseId, ourId, theirId] = [base?.item.id, ours.item.id, theirs.item.id]
  if (ourId === undefined || ourId === baseId || ourId === theirId || isTemporaryId(ourId)) return theirId ?? ourId
  if (theirId === undefined || theirId === baseId) return ourId
  const isOursChosen = isIdChosen(entry, 'ours', menus)
  const isTheirsChosen = isIdChosen(entry, 'theirs', menus)
  if (isOursChosen && isTheirsChosen)
    conflicts.push(`Both sides changed id. It is now "${ourId}", and not "${theirId}".`)
  if (isOursChosen || isTheirsChosen) return isOursChosen ? ourId : theirId
  return merged.title === ours.item.title ? ourId : theirId
}

/** Gives each item of the merged menu a unique id. Of two that want one id, the item that has it in theirs keeps it. */
export function assignMergedIds(menu: Menu, items: Map<Entry, Item>, menus: Menus): void {
  const holders = new Map<string, Entry>()
  const wantedIds = new Map<Entry, string>()
  for (const [entry, item] of items) {
    const id = chooseId(entry, item, menus)
    if (id === undefined) continue
    wantedIds.set(entry, id)
    if (!holders.has(id) || entry.theirs?.item.id === id) holders.set(id, entry)
  }
  for (const [entry, item] of items) {
    const id = wantedIds.get(entry)
    if (id === undefined) continue
    if (holders.get(id) === entry) item.id = id
    else if (isIdChosen(entry, 'ours', menus)) {
      entry.conflicts.push(`The other side gave its id "${id}" to another item, so it has a new one.`)
    }
  }
  if (holders.size < items.size) assignIds(menu)
}
