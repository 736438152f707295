// Lines up the three menus of a merge, so that each item has one entry with its version in each.
import { getRulesKey } from '../../access/audience.ts'
import { hasChosenId } from '../../ids.ts'
import { appendToList } from '../../lists.ts'
import type { Item, Menu } from '../../model.ts'
import { listTargets } from '../item-nodes.ts'
import { matchItems } from '../match-items.ts'
import { findMovedItems } from '../moves.ts'

export const SIDES = ['ours', 'theirs'] as const
export type Side = (typeof SIDES)[number]
export type Menus = Record<Side | 'base', Menu>

export const getOtherSide = (side: Side): Side => (side === 'ours' ? 'theirs' : 'ours')

/** An item as one of the three menus has it. */
export interface Version {
  item: Item
  parent: Entry
  previous: Entry | undefined
  /** Whether this side gave the item another parent, or another place among its siblings. */
  isMoved: boolean
  /** Other items of the base that this one may really be. */
  lookalikes: Entry[]
}

export interface Entry {
  /** A number that is unique in the merge. */
  serial: number
  base?: Version
  ours?: Version
  theirs?: Version
  /** If a side seems to have deleted the item, the items of that side that it may have become. */
  successors?: Partial<Record<Side, Entry[]>>
  /** What the merge had to choose for this item, in sentences. */
  conflicts: string[]
}

export interface Lineup {
  menus: Menus
  /** The parent of the top level, which also takes the conflicts of the menu's own fields. */
  top: Entry
  /** The parent of home. */
  homeSlot: Entry
  entries: Entry[]
  /** The entries of each side, in that side's reading order. */
  order: Record<Side, Entry[]>
}

/** Adds a menu's items to the entries that `findEntry` gives, or to new ones. */
function addVersions(
  lineup: Lineup,
  name: keyof Menus,
  findEntry: (version: Version) => Entry | undefined,
): Map<Item, Entry> {
  const entriesByItem = new Map<Item, Entry>()
  const addItems = (items: Item[], parent: Entry): void => {
    let previous: Entry | undefined
    for (const item of items) {
      const version: Version = { item, parent, previous, isMoved: false, lookalikes: [] }
      const known = findEntry(version)
      const entry = known ?? { serial: lineup.entries.length, conflicts: [] }
      if (!known) lineup.entries.push(entry)
      entry[name] = version
      entriesByItem.set(item, entry)
      if (item.items) addItems(item.items, entry)
      previous = entry
    }
  }
  const { home, items } = lineup.menus[name]
  addItems(home ? [home] : [], lineup.homeSlot)
  addItems(items, lineup.top)
  return entriesByItem
}

/** Lists keys of which two items that the sides added must share one, to count as the same item. */
function listAdditionKeys({ item, parent, previous }: Version, side: Side, menu: Menu): string[] {
  if (item.separator) return [`separator ${parent.serial} ${previous?.serial}`]
  const title = JSON.stringify(item.title)
  const targets = listTargets(item, menu).join('\n')
  // Groups with one title and different rules are meant for different people.
  const content = `${parent.serial} ${title} ${targets || getRulesKey(item)}`
  const keys = [`all ${content} ${getRulesKey(item)}`, `content ${content}`]
  if (item === menu.home) keys.push(`home ${targets}`)
  if (hasChosenId(item, parent[side]?.item, menu)) keys.push(`id ${item.id} ${targets || title}`)
  return keys
}

/**
 * Creates a function that finds our entry for an item of theirs that the base does not explain. Both sides may have
 * added it, or they may have our new link for an item of the base. `theirOldItems` are the items that they have kept.
 */
function createAdditionFinder(
  { menus, order }: Lineup,
  theirOldItems: Set<Item>,
): (version: Version) => Entry | undefined {
  const entriesByKey = new Map<string, Entry[]>()
  const getLinkKey = ({ item, parent }: Version): string => `link ${parent.serial} ${JSON.stringify(item.url)}`
  for (const entry of order.ours.toReversed()) {
    if (!entry.ours) continue
    if (entry.base) {
      const isUnclaimed = entry.ours.item.url && !theirOldItems.has(entry.base.item)
      if (isUnclaimed) appendToList(entriesByKey, getLinkKey(entry.ours), entry)
      continue
    }
    for (const key of listAdditionKeys(entry.ours, 'ours', menus.ours)) appendToList(entriesByKey, key, entry)
  }
  return (version) => {
    for (const key of [...listAdditionKeys(version, 'theirs', menus.theirs), getLinkKey(version)]) {
      const entries = entriesByKey.get(key) ?? []
      while (entries.at(-1)?.theirs) entries.pop()
      if (entries.length) return entries.pop()
    }
    return undefined
  }
}

export function lineUp(menus: Menus): Lineup {
  const top = { serial: -1, conflicts: [] }
  const homeSlot = { serial: -2, conflicts: [] }
  const lineup: Lineup = { menus, top, homeSlot, entries: [], order: { ours: [], theirs: [] } }
  const baseEntries = addVersions(lineup, 'base', () => undefined)

  for (const side of SIDES) {
    const matches = matchItems(menus.base, menus[side])
    // A weak match is not merged, because that could fuse unrelated items.
    const oldItems = new Map([...matches].flatMap(([item, match]) => (match.isWeak ? [] : [[item, match.item]])))
    const movedItems = findMovedItems(menus.base, menus[side], oldItems)
    const findAddition = createAdditionFinder(lineup, new Set(oldItems.values()))
    const entriesByItem = addVersions(lineup, side, (version) => {
      const match = matches.get(version.item)
      const lookalikes = match?.isWeak ? [match.item, ...match.rivals] : (match?.rivals ?? [])
      version.lookalikes = lookalikes.flatMap((item) => baseEntries.get(item) ?? [])
      version.isMoved = movedItems.has(version.item)
      return match && !match.isWeak ? baseEntries.get(match.item) : findAddition(version)
    })
    lineup.order[side] = [...entriesByItem.values()]
  }

  return lineup
}
