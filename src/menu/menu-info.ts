import { normalizeRole, type Visitor } from './access/visitor.ts'
import { buildSiteRoots, type SiteRoots } from './links/roots.ts'
import { isWithinLocale } from './locale.ts'
import { forEachItem, getDefaultLocale, type Item, type Menu, type Text } from './model.ts'
import { findPlaceholders } from './placeholders.ts'

/** A menu with what one pass over it tells, so that no request needs such a pass. */
export interface MenuInfo {
  menu: Menu
  /** The default comes first. */
  locales: string[]
  site: SiteRoots
  /** The roles that the menu names, each with its first spelling. */
  roles: Map<string, string>
  /** Whether visitors can see different items. */
  isRestricted: boolean
  /** Whether a title or badge takes something from the visitor's token. */
  usesClaims: boolean
  /** The times at which items come or go, in order. */
  transitionTimes: number[]
  /** The menus that its items include. */
  includes: string[]
  itemCount: number
}

/** The locales that one item has a text in. */
export function collectLocales({ title, description, url, badge, image }: Item, locales: Set<string>): void {
  if (typeof title !== 'object' && typeof url !== 'object' && !description && !badge && !image) return
  for (const text of [title, description, url, badge, image?.alt])
    if (typeof text === 'object') for (const locale in text) locales.add(locale)
}

const hasClaim = (text: Text | undefined): boolean =>
  typeof text === 'object'
    ? Object.values(text).some(hasClaim)
    : (text?.includes('{visitor.') ?? false) && findPlaceholders(text ?? '').length > 0

export function analyzeMenu(menu: Menu): MenuInfo {
  const locales = new Set([getDefaultLocale(menu)])
  const named = new Set<string>()
  const roles = new Map<string, string>()
  const includes = new Set<string>()
  const switches = new Set<number>()
  let [hasAccess, takesClaims, itemCount] = [false, false, 0]
  const addRole = (role: string): void => {
    if (!roles.has(normalizeRole(role))) roles.set(normalizeRole(role), role)
  }
  collectLocales({ title: menu.title }, locales)
  forEachItem(menu, (item) => {
    itemCount++
    collectLocales(item, locales)
    item.roles?.forEach(addRole)
    item.exceptRoles?.forEach(addRole)
    if (item.locales) for (const locale of item.locales) named.add(locale)
    if (item.include) includes.add(item.include)
    if (item.access) hasAccess = true
    if (item.showFrom) switches.add(Date.parse(item.showFrom))
    if (item.showUntil) switches.add(Date.parse(item.showUntil))
    takesClaims ||= hasClaim(item.title) || hasClaim(item.badge)
  })
  for (const locale in menu.localeRoots) locales.add(locale)
  for (const locale of named) if (![...locales].some((known) => isWithinLocale(known, locale))) locales.add(locale)
  return {
    menu,
    locales: [...locales],
    site: buildSiteRoots(menu, [...locales]),
    roles,
    isRestricted: hasAccess || roles.size > 0,
    usesClaims: takesClaims,
    transitionTimes: [...switches].filter(Number.isFinite).sort((one, other) => one - other),
    includes: [...includes],
    itemCount,
  }
}

/** Equal for all visitors who see the same tree, so that thousands of them share a few. */
export function getRoleKey(facts: MenuInfo, visitor: Visitor): string {
  if (!visitor.signedIn || !facts.isRestricted) return ''
  return JSON.stringify(visitor.roles.filter((role) => facts.roles.has(role)))
}
