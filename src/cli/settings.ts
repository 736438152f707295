import { existsSync, readFileSync } from 'node:fs'
import { parseEnv } from 'node:util'

const NAMES = [
  ...[
    'ADMIN_TOKEN',
    'BACKEND_TOKEN',
    'JWT_SECRET',
    'JWKS_URL',
    'JWT_ISSUER',
    'JWT_AUDIENCE',
    'JWT_COOKIE',
    'ROLES_CLAIM',
  ],
  ...['LOCALE_COOKIE', 'LINK_ORIGINS', 'EDITORS', 'CORS_ORIGINS', 'MAX_AGE', 'REFRESH_AFTER', 'MENU_TABLES'],
]

/** The Worker's settings: from the environment, or else from `.dev.vars` in the current folder. */
export function readSettings(): Record<string, string> {
  const file = existsSync('.dev.vars') ? parseEnv(readFileSync('.dev.vars', 'utf8').replace(/^\ufeff/, '')) : {}
  return Object.fromEntries(NAMES.map((name) => [name, process.env[name] || file[name]]).filter(([, value]) => value))
}
