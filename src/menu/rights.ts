import { MENU_NAME } from './model.ts'
import { isRecord } from './record.ts'

/** Whoever may publish may draft, and whoever may draft may read. */
export type Right = 'draft' | 'publish'

export interface Grant {
  /** Names, or `*` for all. */
  menus: string[]
  may: Right
}

/** Whoever is using the admin API. */
export interface Editor {
  /** The author of their revisions. */
  name: string
  grants: Grant[]
  /** Has `ADMIN_TOKEN` itself. */
  isAdmin: boolean
}

/** A token as it is listed. Its secret is shown only once. */
export interface AccessToken extends Grant {
  name: string
  createdAt: string
}

export const GRANT_RULE = '"menus", a list of names or ["*"], and "may", which is "draft" or "publish"'

export const isGrant = (value: unknown): value is Grant =>
  isRecord(value) &&
  (value.may === 'draft' || value.may === 'publish') &&
  Array.isArray(value.menus) &&
  value.menus.length > 0 &&
  value.menus.every((name) => name === '*' || (typeof name === 'string' && MENU_NAME.test(name)))

export const hasRight = ({ grants }: Editor, right: Right, name: string): boolean =>
  grants.some(
    (grant) =>
      (grant.may === 'publish' || right === 'draft') && (grant.menus.includes('*') || grant.menus.includes(name)),
  )
