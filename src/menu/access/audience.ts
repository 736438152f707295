// An audience is a set of visitors, locales and times. It is kept as conditions, so role sets are never enumerated.
import { forEachItem, type Item, type Menu } from '../model.ts'
import { isInLocale, normalizeRole } from './visitor.ts'

export const RULE_FIELDS = ['enabled', 'access', 'roles', 'exceptRoles', 'locales', 'showFrom', 'showUntil'] as const

/** The fields of an item that decide who sees it. */
export type Rules = Pick<Item, (typeof RULE_FIELDS)[number]>

type Names = ReadonlySet<string>

/** Someone always meets all of these conditions. Where nobody would, there is `undefined` in place of an audience. */
export interface ItemAudience {
  access: Item['access']
  /** The visitor has a role from each of these lists. No list has an excluded role. */
  roleLists: Names[]
  excludedRoles: Names
  /** If this is undefined, every locale counts. */
  locales: Names | undefined
  from: number
  until: number
}

export const EVERYONE: ItemAudience = {
  access: undefined,
  roleLists: [],
  excludedRoles: new Set(),
  locales: undefined,
  from: Number.NEGATIVE_INFINITY,
  until: Number.POSITIVE_INFINITY,
}

function isSubset(inner: Names, outer: Names): boolean {
  if (inner === outer) return true
  if (inner.size > outer.size) return false
  for (const name of inner) if (!outer.has(name)) return false
  return true
}

const filterNames = (names: Iterable<string>, test: (name: string) => boolean): Names =>
  new Set([...names].filter(test))

function uniteNames(one: Names, other: Names): Names {
  if (isSubset(other, one)) return one
  return one.size ? new Set([...one, ...other]) : other
}

/** Drops each value that another one makes needless. Of two that make each other needless, the first stays. */
export function dropRedundant<Value>(values: Value[], replaces: (one: Value, other: Value) => boolean): Value[] {
  let kept: Value[] = []
  for (const value of values) {
    if (kept.some((other) => replaces(other, value))) continue
    kept = [...kept.filter((other) => !replaces(value, other)), value]
  }
  return kept
}

/** Returns the part of an audience that also meets more conditions. */
export function narrow(
  audience: ItemAudience | undefined,
  conditions: Partial<ItemAudience>,
): ItemAudience | undefined {
  if (!audience) return undefined
  const more = { ...EVERYONE, ...conditions }
  const access = audience.access ?? more.access ?? (more.roleLists.length ? 'signed-in' : undefined)
  if (more.access && more.access !== access) return undefined
  if (more.roleLists.length && access === 'anonymous') return undefined

  const from = Math.max(audience.from, more.from)
  const until = Math.min(audience.until, more.until)
  // A date that cannot be parsed fails this comparison too.
  if (!(from < until)) return undefined

  const locales = more.locales
    ? filterNames(more.locales, (tag) => audience.locales?.has(tag) ?? true)
    : audience.locales
  if (locales?.size === 0) return undefined

  const excludedRoles =
    access === 'anonymous' ? EVERYONE.excludedRoles : uniteNames(audience.excludedRoles, more.excludedRoles)
  const roleLists = [...audience.roleLists, ...more.roleLists].map((roles) =>
    excludedRoles.size ? filterNames(roles, (role) => !excludedRoles.has(role)) : roles,
  )
  if (roleLists.some((roles) => roles.size === 0)) return undefined
  return { access, roleLists: dropRedundant(roleLists, isSubset), excludedRoles, locales, from, until }
}

/** Returns the part of an audience that passes an item's own rules. `locales` are all those that visitors can have. */
export function applyRules(
  audience: ItemAudience | undefined,
  rules: Rules,
  locales: string[],
): ItemAudience | undefined {
  if (rules.enabled === false) return undefined
  const ownLocales = rules.locales && filterNames(locales, (locale) => isInLocale(rules, locale))
  return narrow(audience, {
    access: rules.access,
    roleLists: rules.roles ? [new Set(rules.roles.map(normalizeRole))] : [],
    excludedRoles: new Set(rules.exceptRoles?.map(normalizeRole)),
    locales: ownLocales?.size === locales.length ? undefined : ownLocales,
    from: rules.showFrom ? Date.parse(rules.showFrom) : EVERYONE.from,
    until: rules.showUntil ? Date.parse(rules.showUntil) : EVERYONE.until,
  })
}

/** Whether all of `inner` is in `outer`. */
export function contains(outer: ItemAudience | undefined, inner: ItemAudience | undefined): boolean {
  if (!inner || inner === outer) return true
  if (!outer) return false
  if (outer.access && outer.access !== inner.access) return false
  if (inner.from < outer.from || inner.until > outer.until) return false
  if (outer.locales && !(inner.locales && isSubset(inner.locales, outer.locales))) return false
  if (inner.access !== 'anonymous' && !isSubset(outer.excludedRoles, inner.excludedRoles)) return false
  return outer.roleLists.every((wider) => inner.roleLists.some((roles) => isSubset(roles, wider)))
}

/** Returns what is left of `audience` without `removed`: a part for each condition of `removed` that it can fail. */
export function subtract(audience: ItemAudience, removed: ItemAudience, locales: string[]): ItemAudience[] {
  if (contains(removed, audience)) return []
  if (!narrow(audience, removed)) return [audience]
  const failures: Partial<ItemAudience>[] = removed.roleLists.map((excludedRoles) => ({ excludedRoles }))
  // Failing a list of roles already covers the visitors who are not signed in.
  if (removed.access === 'signed-in' && !removed.roleLists.length) failures.push({ access: 'anonymous' })
  if (removed.access === 'anonymous') failures.push({ access: 'signed-in' })
  if (removed.excludedRoles.size) failures.push({ roleLists: [removed.excludedRoles] })
  if (removed.locales) failures.push({ locales: filterNames(locales, (locale) => !removed.locales?.has(locale)) })
  failures.push({ until: removed.from }, { from: removed.until })
  return failures.flatMap((failure) => narrow(audience, failure) ?? [])
}

/** Returns a text that is equal for items with the same rules of their own, and empty for an item with none. */
export function getRulesKey(item: Rules): string {
  const { enabled, access, roles, exceptRoles, locales, showFrom, showUntil } = item
  const hasRules = enabled === false || access || roles || exceptRoles || locales || showFrom || showUntil
  return hasRules ? JSON.stringify(RULE_FIELDS.map((field) => item[field])) : ''
}

/** Who passes the rules of each item of a menu, together with those of its ancestors. */
export type Audiences = Map<Item, ItemAudience | undefined>

/**
 * Creates a function that finds a menu's audiences. Items with the same chain of rules share one object in all the
 * menus that it is given, so that comparing their unchanged parts costs nothing.
 */
export function createAudienceFinder(root: ItemAudience, locales: string[]): (menu: Menu) => Audiences {
  const cache = new Map<ItemAudience, Map<string, ItemAudience | undefined>>()
  const applyCached = (inherited: ItemAudience | undefined, item: Item): ItemAudience | undefined => {
    const key = getRulesKey(item)
    if (!inherited || !key) return inherited
    const audiencesByRules = cache.get(inherited) ?? new Map<string, ItemAudience | undefined>()
    cache.set(inherited, audiencesByRules)
    if (!audiencesByRules.has(key)) audiencesByRules.set(key, applyRules(inherited, item, locales))
    return audiencesByRules.get(key)
  }
  return (menu) => {
    const audiences: Audiences = new Map()
    forEachItem(menu, (item, parent) => audiences.set(item, applyCached(parent ? audiences.get(parent) : root, item)))
    return audiences
  }
}
