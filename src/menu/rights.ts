import { MENU_NAME } from './model.ts'
import { isRecord } from './record.ts'

/** The right to publish includes the right to draft, and both include the right to read. */
export type Right = 'draft' | 'publish'

export interface Grant {
  /** The names of menus, or `*` for all of them. */
  menus: string[]
  may: Right
}

/** The person or program that is using the admin API. */
export interface Editor {
  /** The name that is recorded as the author of their revisions. */
  name: string
  grants: Grant[]
  /** Whether they authenticated with `ADMIN_TOKEN` itself. */
  isAdmin: boolean
}

/** A token as it is listed. Its secret is shown only once. */
export interface AccessToken extends Grant {
  name: string
  createdAt: string
}

/** The fields of a valid grant, in words for an error message. */
export const GRANT_RULE = '"menus", a list of names or ["*"], and "may", which is "draft" or "publish"'

const isMenuNameOrWildcard = (name: unknown): boolean =>
  name === '*' || (typeof name === 'string' && MENU_NAME.test(name))

export function isGrant(value: unknown): value is Grant {
  if (!isRecord(value)) return false
  const { may, menus } = value
  if (may !== 'draft' && may !== 'publish') return false
  return Array.isArray(menus) && menus.length > 0 && menus.every(isMenuNameOrWildcard)
}

export function hasRight({ grants }: Editor, right: Right, menuName: string): boolean {
  return grants.some(({ may, menus }) => {
    const coversRight = may === 'publish' || right === 'draft'
    const coversMenu = menus.includes('*') || menus.includes(menuName)
    return coversRight && coversMenu
  })
}
