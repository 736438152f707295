// Finds the items of the base that a changed item may really be, so that a wrong guess is reported and shows nothing.
import { appendToList } from '../../lists.ts'
import { getDefaultLocale, getItemName } from '../../model.ts'
import { listTargets } from '../item-nodes.ts'
import { type Entry, getOtherSide, type Lineup, type Menus, SIDES, type Side } from './entries.ts'
import { isEdited } from './fields.ts'

/** Where more items than this could have replaced each other, they are compared in their order. */
const MAX_REPLACEMENT_PAIRS = 16
const MAX_LINK_HOLDERS = 50

/** An item that stands where the side removed one may be that item, with a new title and a new link. */
function noteReplacements({ entries, order }: Lineup, side: Side): void {
  const indexPlaces = (list: Entry[], name: keyof Menus): Map<string, Entry[]> => {
    const entriesByPlace = new Map<string, Entry[]>()
    const keptBefore = new Map<Entry | undefined, Entry | undefined>()
    for (const entry of list) {
      const version = entry[name]
      if (!version) continue
      const isInBoth = entry.base !== undefined && entry[side] !== undefined
      const staysInPlace = isInBoth && !entry[side]?.isMoved
      const anchor = keptBefore.get(version.previous)
      keptBefore.set(entry, staysInPlace ? entry : anchor)
      if (isInBoth || version.item.separator) continue
      appendToList(entriesByPlace, `${version.parent.serial} ${anchor?.serial}`, entry)
    }
    return entriesByPlace
  }
  const removedByPlace = indexPlaces(entries, 'base')
  for (const [place, added] of indexPlaces(order[side], side)) {
    const removed = removedByPlace.get(place) ?? []
    for (const [index, entry] of added.entries()) {
      const isFew = added.length * removed.length <= MAX_REPLACEMENT_PAIRS
      entry[side]?.lookalikes.push(...(isFew ? removed : removed.slice(index, index + 1)))
    }
  }
}

/** An item that has a link of the base for the first time may be the item that had it. */
function noteTakenLinks({ menus, order }: Lineup, side: Side, entriesByTarget: Map<string, Entry[]>): void {
  for (const entry of order[side]) {
    const version = entry[side]
    if (!version) continue
    const { url, form, include } = entry.base?.item ?? {}
    if (version.item.url === url && version.item.form === form && version.item.include === include) continue
    const otherSide = getOtherSide(side)
    const knownTargets = (['base', otherSide] as const).flatMap((name) =>
      listTargets(entry[name]?.item ?? {}, menus[name]),
    )
    const takenTargets = listTargets(version.item, menus[side]).filter((target) => !knownTargets.includes(target))
    for (const target of takenTargets)
      version.lookalikes.push(...(entriesByTarget.get(target) ?? []).slice(0, MAX_LINK_HOLDERS))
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
  const entriesByTarget = new Map<string, Entry[]>()
  for (const entry of lineup.entries) {
    for (const target of listTargets(entry.base?.item ?? {}, lineup.menus.base))
      appendToList(entriesByTarget, target, entry)
  }
  for (const side of SIDES) {
    noteReplacements(lineup, side)
    noteTakenLinks(lineup, side, entriesByTarget)
    reportDoubts(lineup, side)
  }
  reportDoubleAdditions(lineup)
}
