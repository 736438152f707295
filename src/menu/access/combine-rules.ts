import { isWithinLocale } from '../locale.ts'
import type { Rules } from './audience.ts'
import { normalizeRole } from './visitor.ts'

function combine<Value>(
  one: Value | undefined,
  other: Value | undefined,
  pick: (one: Value, other: Value) => Value,
): Value | undefined {
  return one === undefined || other === undefined ? (one ?? other) : pick(one, other)
}

function filterRoles(roles: string[], others: string[], isInOthers: boolean): string[] {
  const normalized = new Set(others.map(normalizeRole))
  return roles.filter((role) => normalized.has(normalizeRole(role)) === isInOthers)
}

const listLocalesWithin = (locales: string[], wider: string[]): string[] =>
  locales.filter((locale) => wider.some((other) => isWithinLocale(locale, other)))

/**
 * Returns rules that let in nobody whom either of two sets of rules keeps out. An item has only one list of roles, so
 * two lists give the roles that are in both.
 */
export function combineRules(one: Rules, other: Rules): Rules {
  const hasOppositeAccess = one.access && other.access && one.access !== other.access
  const rules: Rules = {
    enabled: hasOppositeAccess ? false : combine(one.enabled, other.enabled, (first, second) => first && second),
    access: one.access ?? other.access,
    roles: combine(one.roles, other.roles, (first, second) => filterRoles(first, second, true)),
    exceptRoles: combine(one.exceptRoles, other.exceptRoles, (first, second) => [
      ...first,
      ...filterRoles(second, first, false),
    ]),
    locales: combine(one.locales, other.locales, (first, second) => [
      ...new Set([...listLocalesWithin(first, second), ...listLocalesWithin(second, first)]),
    ]),
    showFrom: combine(one.showFrom, other.showFrom, (first, second) =>
      Date.parse(first) < Date.parse(second) ? second : first,
    ),
    showUntil: combine(one.showUntil, other.showUntil, (first, second) =>
      Date.parse(first) > Date.parse(second) ? second : first,
    ),
  }
  return Object.fromEntries(Object.entries(rules).filter(([, value]) => value !== undefined))
}
