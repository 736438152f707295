// Finds the items that a change shows to visitors who could not see them.
import { listTargets } from '../changes/item-nodes.ts'
import { matchItems } from '../changes/match-items.ts'
import { appendToList } from '../lists.ts'
import { analyzeMenu } from '../menu-info.ts'
import { forEachItem, getDefaultLocale, getItemName, type Item, type Menu } from '../model.ts'
import type { ExposedItem } from '../revision.ts'
import { type Audiences, contains, createAudienceFinder, EVERYONE, type ItemAudience, subtract } from './audience.ts'
import { describeGains, type Gain } from './describe-gains.ts'
import { joinWords } from './describe-rules.ts'

/** Comparing an audience with many at once can take exponential time. After this much work, doubt counts as a gain. */
const MAX_STEPS = 2_000_000
/** This many gains are enough to describe who gains sight of one item. */
const MAX_GAINS = 50

/** The ways in which something is seen: each audience, with an item that has it. */
type Sightings = Map<ItemAudience, Item>

const NO_SIGHTINGS: Sightings = new Map()

/** A group with no link is seen only together with one of its children. */
function createSightingFinder(audiences: Audiences): (item: Item) => Sightings {
  const sightingsByGroup = new Map<Item, Sightings>()
  const findSightings = (item: Item): Sightings => {
    const audience = audiences.get(item)
    if (!audience || item.separator) return NO_SIGHTINGS
    if (item.url || item.include || !item.items?.length) return new Map([[audience, item]])
    const sightings = sightingsByGroup.get(item) ?? new Map(item.items.flatMap((child) => [...findSightings(child)]))
    sightingsByGroup.set(item, sightings)
    return sightings
  }
  return findSightings
}

const isListed = (item: Item): boolean => Boolean(item.title || item.image) && !item.hiddenIn?.includes('menu')

/** Finds who sees each link, form and included menu through any item. */
function indexTargets(menu: Menu, findSightings: (item: Item) => Sightings): Map<string, Sightings> {
  const itemsByTarget = new Map<string, Item[]>()
  forEachItem(menu, (item) => {
    for (const target of listTargets(item, menu)) appendToList(itemsByTarget, target, item)
  })
  const sightingsByTarget = new Map<string, Sightings>()
  for (const [target, items] of itemsByTarget) {
    // An item that menus leave out does not make a restricted item's link public.
    const listed = items.filter((item) => item.include || isListed(item))
    const sightings = (listed.length ? listed : items).flatMap((item) => [...findSightings(item)])
    sightingsByTarget.set(target, new Map(sightings))
  }
  return sightingsByTarget
}

/** Creates a function that returns the parts of an audience that did not see something. `likeliest` is tried first. */
function createSubtractor(
  locales: string[],
  now: number,
): (audience: ItemAudience, seen: Sightings, likeliest: ItemAudience | undefined) => ItemAudience[] {
  let steps = 0
  // Whoever sees an item now gains nothing when it stays for longer.
  const extend = (seen: ItemAudience): ItemAudience => (seen.from > now ? seen : { ...seen, until: EVERYONE.until })
  return (audience, seen, likeliest) => {
    if (seen.has(audience)) return []
    let parts = likeliest && seen.has(likeliest) ? subtract(audience, extend(likeliest), locales) : [audience]
    for (const other of seen.keys()) {
      if (!parts.length || steps++ > MAX_STEPS) return parts
      if (contains(other, audience)) return []
    }
    for (const other of seen.keys()) {
      if (other === likeliest) continue
      for (const part of parts) steps += 10 + part.excludedRoles.size + part.roleLists.length ** 2
      if (!parts.length || (steps > MAX_STEPS && seen.size > 1)) break
      parts = parts.flatMap((part) => subtract(part, extend(other), locales))
    }
    return parts
  }
}

/** Says by which new way visitors reach a menu that had `includedBy`, in words that follow an audience. */
function describeNewRoute({ includedBy: before }: Menu, { includedBy: after }: Menu): string | undefined {
  if (!before) return undefined
  if (!after) return ''
  const oldNames = new Set(before)
  const names = after.filter((name) => !oldNames.has(name))
  if (!names.length) return undefined
  return `, through the ${names.length === 1 ? 'menu' : 'menus'} ${joinWords(names, 'and')}`
}

/**
 * Lists the items that some visitor cannot see now, and would see at some time from `now` on because `after` replaces
 * `before`. They have the ids and titles of `after`. An item is not listed if both it and its link are new.
 *
 * @example
 * const payroll = { id: 'payroll', title: 'Payroll', url: '/pay' }
 * const before = { items: [{ title: 'Staff', roles: ['staff'], items: [payroll] }] }
 * findExposedItems(before, { items: [payroll] }, Date.now())
 * // [{ id: 'payroll', title: 'Payroll', to: 'everyone' }]
 */
export function findExposedItems(before: Menu, after: Menu, now: number): ExposedItem[] {
  if (after.includedBy?.length === 0) return []
  const [oldInfo, newInfo] = [analyzeMenu(before), analyzeMenu(after)]
  const locales = [...new Set([...newInfo.locales, ...oldInfo.locales])]
  const everyone = { ...EVERYONE, from: now }
  const findAudiences = createAudienceFinder(everyone, locales)
  const oldAudiences = findAudiences(before)
  const newRoute = describeNewRoute(before, after)
  const wasPublic = [...oldAudiences.values()].every((audience) => contains(audience, everyone))
  if (wasPublic && newRoute === undefined) return []

  const matches = matchItems(before, after)
  const findOldSightings = createSightingFinder(oldAudiences)
  const findNewSightings = createSightingFinder(findAudiences(after))
  const sightingsByTarget = indexTargets(before, findOldSightings)
  const findUnseenParts = createSubtractor(locales, now)
  const context = { now, roleNames: new Map([...oldInfo.roles, ...newInfo.roles]) }

  /** Lists who saw each thing that an item shows. The list is empty for a new item. */
  const listOldSightings = (item: Item): Sightings[] => {
    const oldItem = matches.get(item)?.item
    const own = oldItem && findOldSightings(oldItem)
    const targets = listTargets(item, after)
    if (!targets.length) return own ? [own] : []
    // The index may leave out an item that is not listed in menus, so such an item is compared with itself.
    const ownTargets = new Set(oldItem && !oldItem.include && !isListed(oldItem) ? listTargets(oldItem, before) : [])
    return targets.flatMap((target) => (ownTargets.has(target) ? own : (sightingsByTarget.get(target) ?? own)) ?? [])
  }

  const findGains = (item: Item, oldSightings: Sightings[]): Gain[] => {
    const gains: Gain[] = []
    for (const [whole, shownItem] of findNewSightings(item)) {
      const oldItem = matches.get(shownItem)?.item
      const likeliest = oldItem && oldAudiences.get(oldItem)
      const parts = oldSightings.flatMap((seen) => findUnseenParts(whole, seen, likeliest))
      for (const gained of parts.slice(0, MAX_GAINS)) gains.push({ gained, whole })
      if (gains.length > MAX_GAINS) break
    }
    return gains
  }

  const exposed: ExposedItem[] = []
  forEachItem(after, (item) => {
    const hasContent = item.title || item.image || item.url || item.include
    const oldSightings = hasContent ? listOldSightings(item) : []
    if (!oldSightings.length) return
    // The home of an included menu is not used.
    if (item === after.home && after.includedBy) return
    const describe = (seen: Sightings[], route = ''): string[] => {
      const gains = findGains(item, seen)
      return gains.length ? [describeGains(gains, context) + route] : []
    }
    const byRoute = newRoute === undefined ? [] : describe([NO_SIGHTINGS], newRoute)
    const byRules = newRoute === '' ? [] : describe(oldSightings)
    const to = [...byRules, ...byRoute].join(', and to ')
    if (to) exposed.push({ id: item.id, title: getItemName(item, getDefaultLocale(after)), to })
  })
  return exposed
}
