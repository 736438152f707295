import { isWithinLocale } from '../locale.ts'
import type { Access, Item } from '../model.ts'
import { isRecord } from '../record.ts'

export interface Visitor {
  signedIn: boolean
  /** The visitor's roles, as `normalizeRole` gives them. */
  roles: readonly string[]
  /** The claims of the visitor's verified token. */
  claims?: object
}

export const ANONYMOUS: Visitor = { signedIn: false, roles: [] }

export const normalizeRole = (role: string): string => role.trim().normalize().toLowerCase()

export const createSignedInVisitor = (roles: readonly string[]): Visitor => ({
  signedIn: true,
  roles: [...new Set(roles.map(normalizeRole))].filter(Boolean).sort(),
})

const hasAnyRole = (visitor: Visitor, roles: string[]): boolean =>
  visitor.roles.length > 0 && roles.some((role) => visitor.roles.includes(normalizeRole(role)))

/** Returns the field that hides an item from a visitor, if any does. It does not look at the item's ancestors. */
export function findBlockingRule(item: Access, visitor: Visitor): keyof Access | undefined {
  if (item.enabled === false) return 'enabled'
  if (item.access && (item.access === 'signed-in') !== visitor.signedIn) return 'access'
  if (item.roles && !hasAnyRole(visitor, item.roles)) return 'roles'
  if (item.exceptRoles && hasAnyRole(visitor, item.exceptRoles)) return 'exceptRoles'
  return undefined
}

export const isInLocale = ({ locales }: Item, locale: string): boolean =>
  !locales || locales.some((wider) => isWithinLocale(locale, wider))

/** Whether a time is between an item's `showFrom` and `showUntil`. A date that cannot be parsed hides the item. */
export function isShownAt({ showFrom, showUntil }: Item, time: number): boolean {
  const hasStarted = !showFrom || Date.parse(showFrom) <= time
  return hasStarted && (!showUntil || time < Date.parse(showUntil))
}

/** Reads a claim by a dotted path. A claim's own name may have dots in it, as `https://example.com/roles` does. */
export function getClaim(claims: unknown, path: string): unknown {
  if (!isRecord(claims)) return undefined
  if (Object.hasOwn(claims, path)) return claims[path]
  const outerName = Object.keys(claims).find((name) => path.startsWith(`${name}.`))
  if (outerName === undefined) return undefined
  return getClaim(claims[outerName], path.slice(outerName.length + 1))
}
