// Decides which items a merge keeps, under which parents, and in what order.
import { contains } from '../../access/audience.ts'
import { appendToList } from '../../lists.ts'
import { getDefaultLocale, getItemName, type Item } from '../../model.ts'
import type { MergeAudiences } from './access.ts'
import { type Entry, type Lineup, SIDES } from './entries.ts'
import { isEdited } from './fields.ts'

/** The parent of each entry in the merged menu. */
type Parents = Map<Entry, Entry>

function describePlace(parent: Entry, { menus, top, homeSlot }: Lineup): string {
  if (parent === top) return 'at the top level'
  if (parent === homeSlot) return 'the home item'
  return `under "${getItemName((parent.ours ?? parent.theirs)?.item ?? {}, getDefaultLocale(menus.ours))}"`
}

/** An item goes where either side moved it. If both did, our place wins, unless theirs shows it to fewer people. */
function chooseParent(entry: Entry, lineup: Lineup, audiences: MergeAudiences): Entry | undefined {
  const { base, ours, theirs } = entry
  if (!ours || !theirs) return (ours ?? theirs)?.parent
  if (ours.parent === theirs.parent) {
    const isOrderDisputed = ours.isMoved && theirs.isMoved && ours.previous !== theirs.previous
    if (isOrderDisputed) entry.conflicts.push('Both sides moved it within one list. Check its position.')
    return ours.parent
  }
  if (ours.parent === base?.parent) return theirs.parent
  if (theirs.parent === base?.parent) return ours.parent

  const ourAudience = audiences.find(ours.parent, 'ours')
  const theirAudience = audiences.find(theirs.parent, 'theirs')
  const isTheirsStricter = contains(ourAudience, theirAudience) && !contains(theirAudience, ourAudience)
  const [used, dropped] = isTheirsStricter ? [theirs.parent, ours.parent] : [ours.parent, theirs.parent]
  const places = `${describePlace(used, lineup)}, and not ${describePlace(dropped, lineup)}`
  entry.conflicts.push(`The two sides put it in different places. It is now ${places}.`)
  return used
}

/** Each side may have moved an item into the other's. Our menu has no circle, so our places end each one. */
function breakCircles(parents: Parents, lineup: Lineup): void {
  const rooted = new Set([lineup.top, lineup.homeSlot])
  for (const start of parents.keys()) {
    const path = new Set<Entry>()
    let entry: Entry | undefined = start
    while (entry && !rooted.has(entry)) {
      if (path.has(entry)) {
        const circle = [...path].slice([...path].indexOf(entry))
        for (const member of circle) {
          if (!member.ours || parents.get(member) === member.ours.parent) continue
          parents.set(member, member.ours.parent)
          const place = describePlace(member.ours.parent, lineup)
          member.conflicts.push(`The moves of both sides would put it inside itself. It is now ${place}.`)
        }
        path.clear()
        entry = start
      }
      path.add(entry)
      entry = parents.get(entry)
    }
    for (const member of path) rooted.add(member)
  }
}

/** Whether an item stays for its own sake. One that a side deleted does so if the other edited it, or we moved it. */
function isWanted(entry: Entry): boolean {
  const { base, conflicts } = entry
  if (!base || (entry.ours && entry.theirs)) return true
  const side = entry.ours ? 'ours' : 'theirs'
  if (isEdited(entry, side)) {
    conflicts.push('One side deleted it, and the other changed it. It is kept.')
    return true
  }
  // Whoever deletes a group and keeps its children has not chosen to move each of them.
  const hadToMove = base.parent.base && !base.parent[side]
  if (entry[side]?.parent === base.parent || hadToMove) return false
  conflicts.push(`One side deleted it, and the other moved it. It is ${side === 'ours' ? 'kept' : 'deleted'}.`)
  return side === 'ours'
}

/** Removes the deleted items, except those that still hold an item. */
function applyDeletions(parents: Parents): void {
  const kept = new Set([...parents.keys()].filter(isWanted))
  // The loop also visits the parents that it adds.
  for (const entry of kept) {
    const parent = parents.get(entry)
    if (!parent || kept.has(parent) || !parents.has(parent)) continue
    kept.add(parent)
    parent.conflicts = ['One side deleted it, and the other added or changed an item in it. It is kept.']
  }
  for (const entry of parents.keys()) if (!kept.has(entry)) parents.delete(entry)
}

/** A menu has one home, and neither home nor a button can have children. */
function repairParents(parents: Parents, fields: Map<Entry, Item>, lineup: Lineup): void {
  const { top, homeSlot } = lineup
  const usedParents = new Set(parents.values())
  const homes = [...parents.keys()].filter((entry) => parents.get(entry) === homeSlot)
  const possibleHomes = homes.filter((entry) => !usedParents.has(entry) && !fields.get(entry)?.include)
  const home = possibleHomes.find(({ ours }) => ours?.parent === homeSlot) ?? possibleHomes[0]
  for (const entry of homes) {
    if (entry === home) continue
    parents.set(entry, top)
    entry.conflicts.push('It cannot be the home item after the edits of the other side. It is now at the top level.')
  }
  for (const [entry, wanted] of parents) {
    let parent = wanted
    while (fields.get(parent)?.form) parent = parents.get(parent) ?? top
    if (parent === wanted) continue
    parents.set(entry, parent)
    entry.conflicts.push(`Its parent has become a button. It is now ${describePlace(parent, lineup)}.`)
  }
}

/** Starts from their order, and puts each item that we added or moved after the sibling that it follows in ours. */
function orderChildren(parents: Parents, { order }: Lineup): Map<Entry, Entry[]> {
  const isPlacedByUs = (entry: Entry): boolean => {
    const parent = parents.get(entry)
    if (!entry.ours || entry.ours.parent !== parent) return false
    return entry.ours.isMoved || entry.theirs?.parent !== parent
  }

  // A run of our items follows a sibling, or else starts its parent's list.
  const runsBySibling = new Map<Entry, Entry[]>()
  const children = new Map<Entry, Entry[]>()
  const lastSiblings = new Map<Entry, Entry>()
  for (const entry of order.ours) {
    const parent = parents.get(entry)
    if (!parent || parent !== entry.ours?.parent) continue
    const sibling = lastSiblings.get(parent)
    if (!isPlacedByUs(entry)) lastSiblings.set(parent, entry)
    else if (sibling) appendToList(runsBySibling, sibling, entry)
    else appendToList(children, parent, entry)
  }
  for (const entry of new Set(SIDES.toReversed().flatMap((side) => order[side]))) {
    const parent = parents.get(entry)
    if (!parent || isPlacedByUs(entry)) continue
    for (const child of [entry, ...(runsBySibling.get(entry) ?? [])]) appendToList(children, parent, child)
  }
  return children
}

/** Returns the children of each entry in the merged menu. */
export function placeEntries(lineup: Lineup, fields: Map<Entry, Item>, audiences: MergeAudiences): Map<Entry, Entry[]> {
  const parents: Parents = new Map()
  for (const entry of lineup.entries) {
    const parent = chooseParent(entry, lineup, audiences)
    if (parent) parents.set(entry, parent)
  }
  breakCircles(parents, lineup)
  applyDeletions(parents)
  repairParents(parents, fields, lineup)
  return orderChildren(parents, lineup)
}
