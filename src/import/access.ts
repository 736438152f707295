import type { Access, Item, Menu } from '../menu/model.ts'
import { roleName } from '../menu/visitor.ts'
import type { Context } from './context.ts'
import { type Fields, splitList } from './fields.ts'

export const NOBODY: Access = { enabled: false }

/** One line of an allow-and-deny list, in which the first line that applies decides. */
export interface Rule {
  allows: boolean
  everyone?: boolean
  anonymous?: boolean
  roles?: string[]
}

/** A rule list as access fields; nothing when they cannot say the same. Whoever is left over is allowed. */
export function expressRules(rules: Rule[]): Access | undefined {
  const last = rules.findIndex((rule) => rule.everyone)
  const allowsOthers = rules[last]?.allows ?? true
  const allowsAnonymous = rules.find((rule) => rule.everyone || rule.anonymous)?.allows ?? true
  const byRole = rules.slice(0, last < 0 ? undefined : last).filter((rule) => rule.roles?.length)
  // Lines at the end that agree with the outcome for everyone else change nothing.
  const deciding = byRole.slice(0, byRole.findLastIndex((rule) => rule.allows !== allowsOthers) + 1)
  const firstAllow = deciding.findIndex((rule) => rule.allows)
  if (firstAllow >= 0 && deciding.slice(firstAllow).some((rule) => !rule.allows)) return undefined
  const rolesOf = (allows: boolean): string[] | undefined => {
    const roles = deciding.flatMap((rule) => (rule.allows === allows ? (rule.roles ?? []) : []))
    return roles.length ? [...new Map(roles.map((role) => [roleName(role), role])).values()] : undefined
  }
  const [roles, exceptRoles] = [rolesOf(true), rolesOf(false)]
  if (allowsOthers) return { exceptRoles, access: allowsAnonymous ? undefined : 'signed-in' }
  if (allowsAnonymous) return roles ? undefined : { access: 'anonymous' }
  return roles ? { roles, exceptRoles } : NOBODY
}

/** What a role list means, in which `?` is an anonymous visitor and `*` is whatever the format says. */
function accessByRoles(list: string | undefined, fields: Fields, star: 'everyone' | 'signed-in'): Access {
  const names = splitList(list)
  const anonymous = names.includes('?')
  if (names.includes('*')) return star === 'everyone' || anonymous ? {} : { access: 'signed-in' }
  if (!names.length) return {}
  if (!anonymous) return { roles: names }
  if (names.every((name) => name === '?')) return { access: 'anonymous' }
  return hide(fields, `An item cannot be for both anonymous visitors and a role, as "${list}" asks.`)
}

export function hide(fields: Fields, reason: string): Access {
  fields.warn('hidden-item', `${reason} The item is hidden from everyone.`)
  return NOBODY
}

const ROLE_NAMES = ['roles', 'role', 'viewroles', 'allowroles', 'allowedroles', 'rolenames', 'rolename', 'userroles']
const PERMISSION_NAMES = [
  ...['rights', 'right', 'permission', 'permissions', 'permissionnames', 'permissionname', 'perms'],
  ...['requiredpermission', 'requiredpermissionname', 'authorizationpolicy', 'privilege'],
]
export const ACCESS_NAMES = [...ROLE_NAMES, ...PERMISSION_NAMES]

/** A field that names something other than roles, which only roles can stand for here. */
export function takeAsRoles(key: string, fields: Fields): Access {
  const [name, list] = [fields.nameOf(key), fields.take(key)]
  if (list)
    fields.warn('read-as-roles', `${name}="${list}" is read as roles: only visitors with such a role see the item.`)
  return accessByRoles(list, fields, 'everyone')
}

/** Every access field under a usual name. A visitor must satisfy them all. */
export function takeAccess(fields: Fields, star: 'everyone' | 'signed-in' = 'everyone'): Access[] {
  const rules: Access[] = []
  for (const key of ROLE_NAMES) if (fields.has(key)) rules.push(accessByRoles(fields.take(key), fields, star))
  for (const key of PERMISSION_NAMES) if (fields.has(key)) rules.push(takeAsRoles(key, fields))
  const exceptRoles = splitList(fields.take('exceptroles', 'denyroles', 'deniedroles', 'excluderoles'))
  if (exceptRoles.length)
    rules.push(exceptRoles.includes('*') ? NOBODY : { exceptRoles: exceptRoles.filter((role) => role !== '?') })
  const needsSignIn = [
    'hidefromanonymous',
    'requiresauthentication',
    'requireauthentication',
    'requiresauth',
    'requirelogin',
  ]
  if (fields.takeFlag(needsSignIn, true) || exceptRoles.includes('?')) rules.push({ access: 'signed-in' })
  if (fields.takeFlag(['hidefromauthenticated'], true)) rules.push({ access: 'anonymous' })
  const stated = fields.peek('access')?.toLowerCase()
  if (stated === 'signed-in' || stated === 'anonymous')
    rules.push({ access: fields.take('access') ? stated : undefined })
  return rules
}

function isSubset(some: string[], all: string[]): boolean {
  const names = new Set(all.map(roleName))
  return some.every((role) => names.has(roleName(role)))
}

/** Narrows who sees an item. One item has one list of roles, so a second goes on an untitled parent. */
export function restrict(item: Item, rules: Access[], context: Context): Item {
  let outer = item
  for (const { enabled, access, roles, exceptRoles } of rules) {
    if (enabled === false || (access && item.access && access !== item.access)) item.enabled = false
    else if (access) item.access = access
    if (exceptRoles?.length) item.exceptRoles = [...new Set([...(item.exceptRoles ?? []), ...exceptRoles])]
    if (!roles || (item.roles && isSubset(item.roles, roles))) continue
    if (!item.roles || isSubset(roles, item.roles)) item.roles = roles
    else outer = context.item({ roles, items: [outer] }, context.places.get(item) ?? {})
  }
  return outer
}

/** An item before its access rules are applied, since those of a root go elsewhere. */
export interface Draft {
  item: Item
  rules: Access[]
  order?: number
}

/** The drafts under more rules, such as those of the element that holds them. */
export const under = (rules: Access[], drafts: Draft[]): Draft[] =>
  drafts.map((draft) => ({ ...draft, rules: [...draft.rules, ...rules] }))

/** Sorts siblings, stably, and applies their rules. `unordered` is the order of those that give none. */
export const settle = (drafts: Draft[], context: Context, unordered = Number.MAX_VALUE): Item[] =>
  drafts
    .toSorted((one, other) => (one.order ?? unordered) - (other.order ?? unordered))
    .map(({ item, rules }) => restrict(item, rules, context))

/** A root with a link is home, and one without is only a container. Either way its rules cover the menu. */
export function menuFromRoot({ item: root, rules }: Draft, context: Context): Menu {
  const all = [...rules, { enabled: root.enabled }]
  const items = (root.items ?? []).map((item) => restrict(item, all, context))
  delete root.items
  if (!root.url) return { title: root.title, items }
  if (restrict(root, rules, context) !== root) {
    root.enabled = false
    context.report.warn(
      'hidden-item',
      'Home cannot have two lists of roles, so it is hidden.',
      context.places.get(root) ?? {},
    )
  }
  return { home: root, items }
}

/** Site maps have one root, but a file with several is read as a top level. */
export const menuFromRoots = (roots: Draft[], context: Context): Menu =>
  roots.length === 1 && roots[0] ? menuFromRoot(roots[0], context) : { items: settle(roots, context, 0) }
