import { isWithinLocale } from '../locale.ts'
import type { Access, Item } from '../model.ts'
import { isRecord } from '../record.ts'

export interface Visitor {
  signedIn: boolean
  /** In the form that `roleName` gives. */
  roles: readonly string[]
  /** Those of a verified token. */
  claims?: object
}

export const ANONYMOUS: Visitor = { signedIn: false, roles: [] }

export const normalizeRole = (role: string): string => role.trim().normalize().toLowerCase()

export const createSignedInVisitor = (roles: readonly string[]): Visitor => ({
  signedIn: true,
  roles: [...new Set(roles.map(normalizeRole))].filter(Boolean).sort(),
})

/** Why a visitor does not see an item, leaving its ancestors aside; nothing when they do. */
export function findBlockingRule(item: Access, visitor: Visitor): keyof Access | undefined {
  if (item.enabled === false) return 'enabled'
  if (item.access && (item.access === 'signed-in') !== visitor.signedIn) return 'access'
  if (item.roles && !holdsAny(visitor, item.roles)) return 'roles'
  if (item.exceptRoles && holdsAny(visitor, item.exceptRoles)) return 'exceptRoles'
  return undefined
}

const holdsAny = (visitor: Visitor, roles: string[]): boolean =>
  visitor.roles.length > 0 && roles.some((role) => visitor.roles.includes(normalizeRole(role)))

export const isInLocale = ({ locales }: Item, locale: string): boolean =>
  !locales || locales.some((wider) => isWithinLocale(locale, wider))

/** A date that cannot be read hides the item. */
export const isShownAt = ({ showFrom, showUntil }: Item, time: number): boolean =>
  (!showFrom || Date.parse(showFrom) <= time) && (!showUntil || time < Date.parse(showUntil))

/** Follows a dotted path whose steps may themselves hold dots, as `https://example.com/roles` does. */
export function getClaim(claims: unknown, path: string): unknown {
  if (!isRecord(claims)) return undefined
  if (Object.hasOwn(claims, path)) return claims[path]
  const step = Object.keys(claims).find((name) => path.startsWith(`${name}.`))
  return step === undefined ? undefined : getClaim(claims[step], path.slice(step.length + 1))
}
