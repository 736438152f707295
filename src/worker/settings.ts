import type { RenderSettings } from '../engine/prepared-menu.ts'
import { normalizeRole } from '../menu/access/visitor.ts'
import type { LinkOrigins } from '../menu/links/origins.ts'
import { isRecord } from '../menu/record.ts'
import { GRANT_RULE, type Grant, isGrant } from '../menu/rights.ts'
import type { Env } from './env.ts'

/** How a visitor's token is found and checked. */
export interface TokenSettings {
  secret?: string
  keysUrl?: string
  issuers: string[]
  audiences: string[]
  cookie?: string
  rolesClaims: string[]
}

/** The Worker's settings, read and checked once. */
export interface Settings {
  adminToken?: string
  backendToken?: string
  /** By role or address, in small letters. */
  editors: [string, Grant][]
  tokens: TokenSettings
  draw: RenderSettings
  corsOrigins: string[]
  /** Both in seconds. */
  maxAge: number
  refreshAfter: number
  /** What is wrong. Each such setting is left out, since a slip in one must not take the menus down. */
  faults: string[]
}

type Name = Exclude<keyof Env, 'MENUS' | 'PUBLISHER' | 'MENU_DB'>

const COOKIE_NAME = /^[^\s;=,"]+$/
const ORIGIN = /^([a-z][a-z\d+.-]*:\/\/[^/?#\s*]+|null)$/

/** A setting that is an object, as JSON or as wrangler.toml can write it. */
function recordIn(setting: unknown): Record<string, unknown> | undefined {
  try {
    const value: unknown = typeof setting === 'string' ? JSON.parse(setting) : setting
    return isRecord(value) ? value : undefined
  } catch {
    return undefined
  }
}

function originsIn(setting: unknown): LinkOrigins | undefined {
  const pairs = Object.entries(recordIn(setting) ?? { '': '' })
  const isOrigin = (url: unknown): boolean =>
    typeof url === 'string' && /^https?:\/\/[^/?#@]+\/?$/i.test(url) && URL.canParse(url)
  return pairs.flat().every(isOrigin)
    ? Object.fromEntries(pairs.map((pair) => pair.map((url) => new URL(String(url)).origin)))
    : undefined
}

export function readSettings(env: Partial<Pick<Env, Name>>): Settings {
  const faults: string[] = []
  const text = (name: Name): string | undefined =>
    env[name] === undefined ? undefined : String(env[name]) || undefined
  const list = (name: Name, separator: RegExp = /,/): string[] =>
    (text(name) ?? '').split(separator).flatMap((entry) => entry.trim() || [])
  const checked = (
    name: Name,
    value: string | undefined,
    isRight: (value: string) => boolean,
    expected: string,
  ): string | undefined => {
    if (value === undefined || isRight(value)) return value
    faults.push(`The setting ${name} must be ${expected}.`)
    return undefined
  }
  const seconds = (name: Name, usual: number): number =>
    Math.floor(
      Number(
        checked(name, text(name), (value) => Number(value) >= 0 && Number(value) < 1e10, 'a number of seconds') ??
          usual,
      ),
    )
  const cookie = (name: Name): string | undefined =>
    checked(name, text(name), (value) => COOKIE_NAME.test(value), "one cookie's name")
  const origin = (entry: string): string | [] =>
    checked(
      'CORS_ORIGINS',
      entry.replace(/\/$/, '').toLowerCase(),
      (value) => ORIGIN.test(value),
      'origins such as https://www.example.com',
    ) ?? []

  const linkOrigins = env.LINK_ORIGINS ? originsIn(env.LINK_ORIGINS) : undefined
  checked('LINK_ORIGINS', text('LINK_ORIGINS'), () => linkOrigins !== undefined, 'JSON from one origin to another')

  const listed = Object.entries((env.EDITORS ? recordIn(env.EDITORS) : {}) ?? { '': undefined })
  const editors = listed.flatMap(([key, grant]): Settings['editors'] =>
    isGrant(grant) ? [[normalizeRole(key), grant]] : [],
  )
  checked(
    'EDITORS',
    text('EDITORS'),
    () => editors.length === listed.length,
    `JSON from a role or an address to ${GRANT_RULE}`,
  )

  return {
    editors,
    adminToken: text('ADMIN_TOKEN'),
    backendToken: text('BACKEND_TOKEN'),
    tokens: {
      secret: text('JWT_SECRET'),
      keysUrl: checked(
        'JWKS_URL',
        text('JWKS_URL'),
        (value) => /^\s*https?:\/\/./i.test(value),
        'a URL that starts with https://',
      ),
      issuers: list('JWT_ISSUER'),
      audiences: list('JWT_AUDIENCE'),
      cookie: cookie('JWT_COOKIE'),
      rolesClaims: list('ROLES_CLAIM'),
    },
    draw: { localeCookie: cookie('LOCALE_COOKIE'), linkOrigins },
    corsOrigins: list('CORS_ORIGINS', /[\s,]+/).flatMap(origin),
    maxAge: seconds('MAX_AGE', 60),
    refreshAfter: seconds('REFRESH_AFTER', 30),
    faults,
  }
}
