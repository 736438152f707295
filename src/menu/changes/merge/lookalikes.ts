// Finds the items of the base that a changed item may really be, so that a wrong guess is reported and shows nothing.
import { appendToList } from '../../lists.ts'
import { getDefaultLocale, getItemName, type Item, type Menu } from '../../model.ts'
import { isTemporaryId } from '../edits.ts'
import { listTargets, listTitles } from '../item-nodes.ts'
import { type Entry, getOtherSide, type Lineup, type Menus, SIDES, type Side } from './entries.ts'
import { hasSameFields, isEdited } from './fields.ts'
import { isIdChosen } from './ids.ts'

/** Where more items than this could have replaced each other, they are compared in their order. */
const MAX_REPLACEMENT_PAIRS = 16
/** The number of items with one link or title that an item is checked against. */
const MAX_LOOKALIKES = 16

const hasSameTargets = (one: Item, other: Item = {}): boolean =>
  JSON.stringify(one.url) === JSON.stringify(other.url) && one.form === other.form && one.include === other.include

/**
 * An item that stands where the side removed one may be that item, with a new title and a new link. A place is a
 * parent and the last sibling that stayed, and what is inside an added or removed group has the place of that group.
 */
function noteReplacements({ menus, entries, order }: Lineup, side: Side): void {
  const indexPlaces = (list: Entry[], name: keyof Menus): Map<string, Entry[]> => {
    const entriesByPlace = new Map<string, Entry[]>()
    const placesAfter = new Map<Entry | undefined, string>()
    const placesInside = new Map<Entry, string>()
    for (const entry of list) {
      const version = entry[name]
      if (!version) continue
      const { previous, parent, item } = version
      const place = placesAfter.get(previous) ?? placesInside.get(parent) ?? `inside ${parent.serial}`
      const isInBoth = entry.base !== undefined && entry[side] !== undefined
      placesAfter.set(entry, isInBoth && !entry[side]?.isMoved ? `after ${entry.serial}` : place)
      if (isInBoth || item.separator) continue
      placesInside.set(entry, place)
      appendToList(entriesByPlace, place, entry)
    }
    return entriesByPlace
  }
  const removedByPlace = indexPlaces(entries, 'base')
  for (const [place, added] of indexPlaces(order[side], side)) {
    const removed = removedByPlace.get(place) ?? []
    for (const [index, entry] of added.entries()) {
      // The editor keeps an item's id through every edit, as does someone who chooses ids.
      if (isTemporaryId(entry[side]?.item.id) || isIdChosen(entry, side, menus)) continue
      const isFew = added.length * removed.length <= MAX_REPLACEMENT_PAIRS
      entry[side]?.lookalikes.push(...(isFew ? removed : removed.slice(index, index + 1)))
    }
  }
}

const listMarks = (item: Item, menu: Menu): string[] => [...listTargets(item, menu), ...listTitles(item)]

/**
 * An item with a new link may be the one that had this link in the base. It may also be one with its title that the
 * side seems to have removed.
 */
function noteSharedMarks({ menus, entries, order }: Lineup, side: Side): void {
  const relinked = order[side].filter((entry) => !entry.base || !hasSameTargets(entry.base.item, entry[side]?.item))
  if (!relinked.length) return
  const entriesByMark = new Map<string, Entry[]>()
  for (const entry of entries) {
    if (!entry.base || entry.base.item.separator) continue
    const marks = (entry[side] ? listTargets : listMarks)(entry.base.item, menus.base)
    for (const mark of marks) appendToList(entriesByMark, mark, entry)
  }
  for (const entry of relinked) {
    const version = entry[side]
    if (!version) continue
    const names = ['base', getOtherSide(side)] as const
    const knownTargets = names.flatMap((name) => listTargets(entry[name]?.item ?? {}, menus[name]))
    const marks = listMarks(version.item, menus[side]).filter((mark) => !knownTargets.includes(mark))
    version.lookalikes.push(...marks.flatMap((mark) => entriesByMark.get(mark)?.slice(0, MAX_LOOKALIKES) ?? []))
  }
}

/** It does not matter where an item came from if both sides have it alike. */
function forgetSettledDoubts({ order }: Lineup, side: Side): void {
  for (const entry of order[side]) {
    const { ours, theirs, [side]: version } = entry
    if (!version?.lookalikes.length || ours?.parent !== theirs?.parent) continue
    if (hasSameFields(ours?.item, theirs?.item)) version.lookalikes = []
  }
}

function noteSuccessors({ order }: Lineup, side: Side): void {
  for (const entry of order[side]) {
    for (const lookalike of new Set(entry[side]?.lookalikes)) {
      const successors = lookalike.successors?.[side] ?? []
      if (lookalike[side] || successors.length >= MAX_LOOKALIKES) continue
      lookalike.successors = { ...lookalike.successors, [side]: [...successors, entry] }
    }
  }
}

/** Reports the lookalikes whose edits by the other side may have been meant for this item. */
function reportDoubts({ menus, order }: Lineup, side: Side): void {
  const locale = getDefaultLocale(menus.base)
  const otherSide = getOtherSide(side)
  for (const entry of order[side]) {
    if (entry[side]?.item.separator) continue
    for (const lookalike of entry[side]?.lookalikes ?? []) {
      // A lookalike that is still there, beside an added item, is not in doubt.
      if (!lookalike.base || (lookalike[side] && !entry.base)) continue
      if (!isEdited(lookalike, otherSide) && !isEdited(entry, otherSide)) continue
      const name = getItemName(lookalike.base.item, locale)
      entry.conflicts.push(`It may be the item that was "${name}". Check that the edits are on the right item.`)
      break
    }
  }
}

/** Two added items with one link are both kept, because their titles or places differ. */
function reportDoubleAdditions({ menus, order }: Lineup): void {
  const listAddedTargets = (entry: Entry, side: Side): string[] =>
    entry.base || entry[getOtherSide(side)] ? [] : listTargets(entry[side]?.item ?? {}, menus[side])
  const theirTargets = new Set(order.theirs.flatMap((entry) => listAddedTargets(entry, 'theirs')))
  for (const entry of order.ours) {
    if (!listAddedTargets(entry, 'ours').some((target) => theirTargets.has(target))) continue
    entry.conflicts.push('Each side added an item with this link. Both are kept.')
  }
}

/** Completes the `lookalikes` of each version, and reports where they matter. */
export function noteLookalikes(lineup: Lineup): void {
  for (const side of SIDES) {
    noteReplacements(lineup, side)
    noteSharedMarks(lineup, side)
    forgetSettledDoubts(lineup, side)
    noteSuccessors(lineup, side)
    reportDoubts(lineup, side)
  }
  reportDoubleAdditions(lineup)
}
