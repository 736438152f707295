import { defaultLocale, forEachItem, type Item, type Menu } from './model.ts'
import { roleName, type Visitor } from './visitor.ts'

/** A menu with what one pass over it tells, so that no request needs such a pass. */
export interface MenuFacts {
  menu: Menu
  /** The default comes first. */
  locales: string[]
  /** The locales that a path may start with: none without `localePrefix`. */
  prefixes: string[]
  /** The roles that the menu names, each with its first spelling. */
  roles: Map<string, string>
  /** Whether visitors can see different things. */
  isRestricted: boolean
  itemCount: number
}

/** The locales that one item has a text in. */
export function addLocalesOf({ title, description, url, image }: Item, locales: Set<string>): void {
  for (const text of [title, description, url, image?.alt])
    if (typeof text === 'object') for (const locale in text) locales.add(locale)
}

export function factsOf(menu: Menu): MenuFacts {
  const locales = new Set([defaultLocale(menu)])
  const roles = new Map<string, string>()
  let hasAccess = false
  let itemCount = 0
  const addRole = (role: string): void => {
    if (!roles.has(roleName(role))) roles.set(roleName(role), role)
  }
  addLocalesOf({ title: menu.title }, locales)
  forEachItem(menu, (item) => {
    itemCount++
    addLocalesOf(item, locales)
    item.roles?.forEach(addRole)
    item.exceptRoles?.forEach(addRole)
    if (item.access) hasAccess = true
  })
  const prefixes = menu.localePrefix ? [...locales] : []
  return { menu, locales: [...locales], prefixes, roles, isRestricted: hasAccess || roles.size > 0, itemCount }
}

/** Equal for all visitors who see the same tree, so that thousands of them share a few. */
export function roleKey(facts: MenuFacts, visitor: Visitor): string {
  if (!visitor.signedIn || !facts.isRestricted) return ''
  return JSON.stringify(visitor.roles.filter((role) => facts.roles.has(role)))
}
