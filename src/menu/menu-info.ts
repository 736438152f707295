import { normalizeRole, type Visitor } from './access/visitor.ts'
import { type ComposedMenu, isIncluded, OWN_LOCALES } from './includes/marker.ts'
import { buildSiteRoots, type SiteRoots } from './links/roots.ts'
import { createFallbackOrders, type FallbackOrder, listWiderLocales } from './locale.ts'
import { forEachItem, getDefaultLocale, type Item, type Menu, type Text } from './model.ts'
import { findPlaceholders } from './placeholders.ts'

/** A menu with the facts that take a walk over all its items to find, so that no request needs that walk. */
export interface MenuInfo {
  menu: Menu
  /** Every locale that the menu uses, without those that only included menus have. The default comes first. */
  locales: string[]
  getFallbackOrder: (locale: string) => FallbackOrder
  site: SiteRoots
  /** The roles that the menu names: from each normalized name to the spelling that the menu first uses. */
  roles: Map<string, string>
  /** Whether any item has access rules, so that visitors can see different items. */
  isRestricted: boolean
  /** Whether a title or badge takes something from the visitor's token. */
  usesClaims: boolean
  /** The times at which an item appears or disappears, in ascending order. */
  transitionTimes: number[]
  /** The names of the included menus. */
  includes: string[]
  /** Whether this is a composed menu with items from other menus. */
  hasIncludedItems: boolean
  itemCount: number
}

/** Adds the locales in which an item has a text to `locales`. */
export function collectLocales({ title, description, url, badge, image }: Item, locales: Set<string>): void {
  // Most items have no translations, and this check saves them the array below.
  const mayBeTranslated = typeof title === 'object' || typeof url === 'object' || description || badge || image
  if (!mayBeTranslated) return
  for (const text of [title, description, url, badge, image?.alt]) {
    if (typeof text !== 'object') continue
    for (const locale in text) locales.add(locale)
  }
}

function hasClaimPlaceholder(text: Text | undefined): boolean {
  if (!text) return false
  if (typeof text === 'object') return Object.values(text).some(hasClaimPlaceholder)
  return text.includes('{visitor.') && findPlaceholders(text).length > 0
}

/** An item that is only for `en` does not add that locale to a menu that already has `en-GB`. */
function addRestrictingLocales(locales: Set<string>, restrictingLocales: Set<string>): void {
  const covered = new Set([...locales].flatMap(listWiderLocales))
  for (const locale of restrictingLocales) {
    if (covered.has(locale)) continue
    locales.add(locale)
    for (const wider of listWiderLocales(locale)) covered.add(wider)
  }
}

export function analyzeMenu(menu: ComposedMenu): MenuInfo {
  const locales = new Set(menu[OWN_LOCALES] ?? [getDefaultLocale(menu)])
  const includedLocales = new Set<string>()
  const restrictingLocales = new Set<string>()
  const roles = new Map<string, string>()
  const includes = new Set<string>()
  const transitionTimes = new Set<number>()
  let hasAccessRule = false
  let usesClaims = false
  let hasIncludedItems = false
  let itemCount = 0

  const addRole = (role: string): void => {
    const normalized = normalizeRole(role)
    if (!roles.has(normalized)) roles.set(normalized, role)
  }

  collectLocales({ title: menu.title }, locales)
  forEachItem(menu, (item) => {
    itemCount++
    if (isIncluded(item)) {
      hasIncludedItems = true
      collectLocales(item, includedLocales)
    } else {
      collectLocales(item, locales)
      if (item.locales) for (const locale of item.locales) restrictingLocales.add(locale)
    }
    item.roles?.forEach(addRole)
    item.exceptRoles?.forEach(addRole)
    if (item.include) includes.add(item.include)
    if (item.access) hasAccessRule = true
    if (item.showFrom) transitionTimes.add(Date.parse(item.showFrom))
    if (item.showUntil) transitionTimes.add(Date.parse(item.showUntil))
    usesClaims ||= hasClaimPlaceholder(item.title) || hasClaimPlaceholder(item.badge)
  })
  for (const locale in menu.localeRoots) locales.add(locale)
  if (restrictingLocales.size) addRestrictingLocales(locales, restrictingLocales)

  return {
    menu,
    locales: [...locales],
    getFallbackOrder: createFallbackOrders([...new Set([...locales, ...includedLocales])]),
    site: buildSiteRoots(menu, [...locales]),
    roles,
    isRestricted: hasAccessRule || roles.size > 0,
    usesClaims,
    transitionTimes: [...transitionTimes].filter(Number.isFinite).sort((one, other) => one - other),
    includes: [...includes],
    hasIncludedItems,
    itemCount,
  }
}

/** Returns a cache key that is equal for all visitors who see the same items, so that they can share one tree. */
export function getRoleKey(info: MenuInfo, visitor: Visitor): string {
  if (!visitor.signedIn || !info.isRestricted) return ''
  return JSON.stringify(visitor.roles.filter((role) => info.roles.has(role)))
}
