import type { Publisher } from '../store/publisher/publisher.ts'
import { callPublisher } from '../store/publisher-calls.ts'

/**
 * The Worker's bindings and settings.
 *
 * @example
 * const site = new Hono<{ Bindings: Env & { SHOP: D1Database } }>().route('/nav', app)
 */
export interface Env {
  MENUS: KVNamespace
  PUBLISHER: DurableObjectNamespace<Publisher>
  MENU_DB?: D1Database
  MENU_TABLES?: string | Record<string, unknown>
  ADMIN_TOKEN?: string
  /** JSON from a role or an e-mail address in a verified JWT to `{ menus, may }`. */
  EDITORS?: string | Record<string, unknown>
  BACKEND_TOKEN?: string
  JWT_SECRET?: string
  JWKS_URL?: string
  JWT_ISSUER?: string
  JWT_AUDIENCE?: string
  JWT_COOKIE?: string
  ROLES_CLAIM?: string
  LOCALE_COOKIE?: string
  /** JSON from an origin in the menus to the one that this deployment uses. */
  LINK_ORIGINS?: string | Record<string, string>
  CORS_ORIGINS?: string
  /** Seconds for which browsers and proxies may keep an anonymous response. */
  MAX_AGE?: string | number
  /** Seconds after which an isolate asks KV for a menu again. */
  REFRESH_AFTER?: string | number
}

export type AppEnv = { Bindings: Env }

export const withPublisher = <T>(env: Env, call: Parameters<typeof callPublisher<T>>[1]): Promise<T> =>
  callPublisher(env.PUBLISHER, call)

/** Gets the value that KV has for a menu, or soon will. */
export const fetchKvValueFromPublisher = (
  name: string,
  env: Env,
  isMissingFromKv = false,
): Promise<Uint8Array | undefined> =>
  withPublisher<Uint8Array | undefined>(env, (publisher) => publisher.getKvValue(name, isMissingFromKv))
