import type { Access } from './model.ts'

export interface Visitor {
  signedIn: boolean
  /** In the form that `roleName` gives. */
  roles: readonly string[]
}

export const ANONYMOUS: Visitor = { signedIn: false, roles: [] }

export const roleName = (role: string): string => role.trim().normalize().toLowerCase()

export const signedInWith = (roles: readonly string[]): Visitor => ({
  signedIn: true,
  roles: [...new Set(roles.map(roleName))].filter(Boolean).sort(),
})

/** Why a visitor does not see an item, leaving its ancestors aside; nothing when they do. */
export function refusal(item: Access, visitor: Visitor): keyof Access | undefined {
  if (item.enabled === false) return 'enabled'
  if (item.access && (item.access === 'signed-in') !== visitor.signedIn) return 'access'
  if (item.roles && !holdsAny(visitor, item.roles)) return 'roles'
  if (item.exceptRoles && holdsAny(visitor, item.exceptRoles)) return 'exceptRoles'
  return undefined
}

const holdsAny = (visitor: Visitor, roles: string[]): boolean =>
  visitor.roles.length > 0 && roles.some((role) => visitor.roles.includes(roleName(role)))
