import { normalizeRole } from '../menu/access/visitor.ts'
import type { Access, Item, Menu } from '../menu/model.ts'
import type { Context } from './context.ts'
import type { Fields } from './fields/fields.ts'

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
    return roles.length ? [...new Map(roles.map((role) => [normalizeRole(role), role])).values()] : undefined
  }
  const [roles, exceptRoles] = [rolesOf(true), rolesOf(false)]
  if (allowsOthers) return { exceptRoles, access: allowsAnonymous ? undefined : 'signed-in' }
  if (allowsAnonymous) return roles ? undefined : { access: 'anonymous' }
  return roles ? { roles, exceptRoles } : NOBODY
}

export function hide(fields: Fields, reason: string): Access {
  fields.warn('hidden-item', `${reason} The item is hidden from everyone.`)
  return NOBODY
}

function isSubset(some: string[], all: string[]): boolean {
  const names = new Set(all.map(normalizeRole))
  return some.every((role) => names.has(normalizeRole(role)))
}

/** Narrows who sees an item. One item has one list of roles, so a second goes on an untitled parent. */
export function restrict(item: Item, rules: Access[], context: Context): Item {
  const holders = [item]
  for (const { enabled, access, roles, exceptRoles } of rules) {
    if (enabled === false || (access && item.access && access !== item.access)) item.enabled = false
    else if (access) item.access = access
    if (exceptRoles?.length) item.exceptRoles = [...new Set([...(item.exceptRoles ?? []), ...exceptRoles])]
    if (!roles || holders.some((holder) => holder.roles && isSubset(holder.roles, roles))) continue
    if (!item.roles || isSubset(roles, item.roles)) item.roles = roles
    else holders.push(context.item({ roles, items: holders.slice(-1) }, context.places.get(item) ?? {}))
  }
  return holders.at(-1) ?? item
}

/** An item before its access rules are applied, since those of a root go elsewhere. */
export interface Draft {
  item: Item
  rules: Access[]
  order?: number
  /** Which of a file's menus it is in. */
  group?: string
  /** Its id in its table. */
  rowId?: string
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
