import type { RenderSettings } from '../engine/prepared-menu.ts'
import { normalizeRole } from '../menu/access/visitor.ts'
import type { LinkOrigins } from '../menu/links/origins.ts'
import { isRecord } from '../menu/record.ts'
import { GRANT_RULE, type Grant, isGrant } from '../menu/rights.ts'
import type { Env } from './env.ts'

/** How a visitor's token is found and verified. */
export interface TokenSettings {
  secret?: string
  keysUrl?: string
  issuers: string[]
  audiences: string[]
  cookie?: string
  rolesClaims: string[]
}

/** The Worker's environment variables, read and checked once for each isolate. */
export interface Settings {
  adminToken?: string
  backendToken?: string
  /** What each role or e-mail address may do in the admin API. The keys are in lower case. */
  editors: [roleOrAddress: string, Grant][]
  tokens: TokenSettings
  render: RenderSettings
  corsOrigins: string[]
  maxAgeSeconds: number
  refreshAfterSeconds: number
  /** One message for each invalid setting. Such a setting is ignored, since a typo must not take the menus down. */
  errors: string[]
}

type SettingName = Exclude<keyof Env, 'MENUS' | 'PUBLISHER' | 'MENU_DB'>

const COOKIE_NAME = /^[^\s;=,"]+$/
const CORS_ORIGIN = /^([a-z][a-z\d+.-]*:\/\/[^/?#\s*]+|null)$/
const MAX_SECONDS = 1e10

const isHttpOrigin = (url: unknown): boolean =>
  typeof url === 'string' && /^https?:\/\/[^/?#@]+\/?$/i.test(url) && URL.canParse(url)

/** Reads settings one at a time, and collects a message for each that is invalid. */
class SettingsReader {
  readonly errors: string[] = []
  private readonly env: Partial<Pick<Env, SettingName>>

  constructor(env: SettingsReader['env']) {
    this.env = env
  }

  readText(name: SettingName): string | undefined {
    const value = this.env[name]
    return value === undefined || value === '' ? undefined : String(value)
  }

  readList(name: SettingName, separator: RegExp = /,/): string[] {
    const entries = this.readText(name)?.split(separator) ?? []
    return entries.map((entry) => entry.trim()).filter(Boolean)
  }

  readMatching(name: SettingName, pattern: RegExp, expected: string): string | undefined {
    const text = this.readText(name)
    if (text === undefined || pattern.test(text)) return text
    this.reject(name, expected)
    return undefined
  }

  readSeconds(name: SettingName, fallback: number): number {
    const seconds = Number(this.readText(name) ?? fallback)
    if (seconds >= 0 && seconds < MAX_SECONDS) return Math.floor(seconds)
    this.reject(name, 'a number of seconds')
    return fallback
  }

  readCorsOrigins(): string[] {
    const origins: string[] = []
    for (const entry of this.readList('CORS_ORIGINS', /[\s,]+/)) {
      const origin = entry.replace(/\/$/, '').toLowerCase()
      if (CORS_ORIGIN.test(origin)) origins.push(origin)
      else this.reject('CORS_ORIGINS', 'origins such as https://www.example.com')
    }
    return origins
  }

  readLinkOrigins(): LinkOrigins | undefined {
    if (!this.env.LINK_ORIGINS) return undefined
    const pairs = this.readEntries('LINK_ORIGINS')
    if (pairs?.flat().every(isHttpOrigin)) {
      return Object.fromEntries(pairs.map(([from, to]) => [new URL(from).origin, new URL(String(to)).origin]))
    }
    this.reject('LINK_ORIGINS', 'JSON from one origin to another')
    return undefined
  }

  /** The valid entries still count when another is invalid. */
  readEditors(): Settings['editors'] {
    if (!this.env.EDITORS) return []
    const entries = this.readEntries('EDITORS')
    const editors: Settings['editors'] = []
    for (const [key, grant] of entries ?? []) {
      if (isGrant(grant)) editors.push([normalizeRole(key), grant])
    }
    if (editors.length !== entries?.length) this.reject('EDITORS', `JSON from a role or an address to ${GRANT_RULE}`)
    return editors
  }

  /** An object arrives as JSON text from a secret, and already parsed from wrangler.toml. */
  private readEntries(name: SettingName): [string, unknown][] | undefined {
    const setting = this.env[name]
    try {
      const value: unknown = typeof setting === 'string' ? JSON.parse(setting) : setting
      return isRecord(value) ? Object.entries(value) : undefined
    } catch {
      return undefined
    }
  }

  private reject(name: SettingName, expected: string): void {
    this.errors.push(`The setting ${name} must be ${expected}.`)
  }
}

export function readSettings(env: Partial<Pick<Env, SettingName>>): Settings {
  const reader = new SettingsReader(env)
  const linkOrigins = reader.readLinkOrigins()
  return {
    editors: reader.readEditors(),
    adminToken: reader.readText('ADMIN_TOKEN'),
    backendToken: reader.readText('BACKEND_TOKEN'),
    tokens: {
      secret: reader.readText('JWT_SECRET'),
      keysUrl: reader.readMatching('JWKS_URL', /^\s*https?:\/\/./i, 'a URL that starts with https://'),
      issuers: reader.readList('JWT_ISSUER'),
      audiences: reader.readList('JWT_AUDIENCE'),
      cookie: reader.readMatching('JWT_COOKIE', COOKIE_NAME, "one cookie's name"),
      rolesClaims: reader.readList('ROLES_CLAIM'),
    },
    render: { localeCookie: reader.readMatching('LOCALE_COOKIE', COOKIE_NAME, "one cookie's name"), linkOrigins },
    corsOrigins: reader.readCorsOrigins(),
    maxAgeSeconds: reader.readSeconds('MAX_AGE', 60),
    refreshAfterSeconds: reader.readSeconds('REFRESH_AFTER', 30),
    errors: reader.errors,
  }
}
