import { existsSync, readFileSync } from 'node:fs'
import { parseEnv } from 'node:util'

/** The command keeps its own files in this folder, within the current one. */
export const PROJECT_DATA_FOLDER = '.fingerpost'

/** Wrangler reads local settings from the same file. */
const SETTINGS_FILE = '.dev.vars'
const BYTE_ORDER_MARK = /^\ufeff/

const SETTING_NAMES = [
  'ADMIN_TOKEN',
  'BACKEND_TOKEN',
  'JWT_SECRET',
  'JWKS_URL',
  'JWT_ISSUER',
  'JWT_AUDIENCE',
  'JWT_COOKIE',
  'ROLES_CLAIM',
  'LOCALE_COOKIE',
  'LINK_ORIGINS',
  'EDITORS',
  'CORS_ORIGINS',
  'MAX_AGE',
  'REFRESH_AFTER',
  'MENU_TABLES',
]

function readSettingsFile(): Record<string, string | undefined> {
  if (!existsSync(SETTINGS_FILE)) return {}
  return parseEnv(readFileSync(SETTINGS_FILE, 'utf8').replace(BYTE_ORDER_MARK, ''))
}

/** Reads each of the Worker's settings from the environment, or else from `.dev.vars` in the current folder. */
export function readSettings(): Record<string, string> {
  const fileSettings = readSettingsFile()
  const settings: Record<string, string> = {}
  for (const name of SETTING_NAMES) {
    const value = process.env[name] || fileSettings[name]
    if (value) settings[name] = value
  }
  return settings
}
