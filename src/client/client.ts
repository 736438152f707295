import type { MenuJson, PreparedMenu } from '../engine/prepared-menu.ts'
import type { RenderOptions } from '../engine/render-options.ts'
import { createMenuNotFoundError, FingerpostError, formatErrorComment, getErrorMessage, quote } from '../menu/error.ts'
import { MENU_NAME } from '../menu/model.ts'
import { ClientMenuCache } from './menu-cache.ts'
import { createRequestHeaders } from './request-headers.ts'
import type { Snapshot } from './snapshot.ts'

const DEFAULT_REFRESH_AFTER_SECONDS = 30
const DEFAULT_TIMEOUT_SECONDS = 2

/**
 * The options of `createClient`.
 *
 * @example
 * const options: ClientOptions = {
 *   url: 'https://nav.example.com',
 *   token: process.env.BACKEND_TOKEN ?? '',
 *   refreshAfter: 60,
 *   onError: (error) => console.warn(error.code, error.message),
 * }
 */
export interface ClientOptions {
  /** The Worker's URL. */
  url: string
  /** The Worker's `BACKEND_TOKEN`. */
  token: string
  /** Extra headers for every request to the Worker, such as Cloudflare Access's service token. */
  headers?: Record<string, string>
  /** Keeps the menus across a restart, so that the app can start while the Worker is down. */
  snapshot?: Snapshot
  /** The age in seconds at which a cached menu is fetched again in the background. The default is 30. */
  refreshAfter?: number
  /** The most seconds that a call waits in all, for the snapshot, the menu and its included menus. The default is 2. */
  timeout?: number
  /** Called when a menu cannot be fetched, or the snapshot cannot be used. The default logs to the console. */
  onError?(error: FingerpostError): void
}

/**
 * A menu that renders synchronously, for templates that cannot await.
 *
 * @example
 * const menu = await nav.menu('main')
 * const header = menu.html({ path: '/about' })
 * const breadcrumb = menu.html({ path: '/about', view: 'breadcrumb' })
 */
export interface LoadedMenu {
  /** Renders an HTML fragment. On an error it returns an HTML comment, so that the rest of the page still renders. */
  html(options?: RenderOptions): string
  /** Renders the menu as JSON, or throws a `FingerpostError`. */
  json(options?: RenderOptions): MenuJson
}

/**
 * Renders a Worker's menus in this process.
 *
 * @example
 * const header = await nav.html('main', { path: '/about', roles: ['staff'] })
 * const { items } = await nav.json('main', { path: '/about' })
 */
export interface Client {
  /** Renders an HTML fragment. On an error it returns an HTML comment, so that the rest of the page still renders. */
  html(name: string, options?: RenderOptions): Promise<string>
  /** Renders the menu as JSON, or rejects with a `FingerpostError`. */
  json(name: string, options?: RenderOptions): Promise<MenuJson>
  /** Loads a menu for one page. The result stays at the revision that is live now, so do not keep it for longer. */
  menu(name: string): Promise<LoadedMenu>
}

function parseSecondsToMs(optionName: string, seconds: number): number {
  if (Number(seconds) >= 0) return seconds * 1000
  throw new FingerpostError('not-configured', `The option "${optionName}" must be a number of seconds.`)
}

function parseWorkerUrl(url: string): string {
  if (/^https?:\/\/./.test(url)) return String(url).replace(/\/+$/, '')
  const message = `The option "url" must start with https:// or http://, not ${quote(String(url))}.`
  throw new FingerpostError('not-configured', message)
}

const logError = (error: FingerpostError): void => console.error(`fingerpost: ${error.message}`)

const toFingerpostError = (error: unknown): FingerpostError =>
  error instanceof FingerpostError ? error : new FingerpostError('internal', getErrorMessage(error))

/** An error in loading is held back until the menu is rendered, because `html` and `json` report it differently. */
function createLoadedMenu(menuOrError: PreparedMenu | FingerpostError): LoadedMenu {
  const getMenu = (): PreparedMenu => {
    if (menuOrError instanceof FingerpostError) throw menuOrError
    return menuOrError
  }
  return {
    json: (options) => getMenu().json(options),
    html(options) {
      try {
        return getMenu().html(options)
      } catch (error) {
        return formatErrorComment(toFingerpostError(error))
      }
    },
  }
}

/**
 * Creates a client that fetches each menu from a Worker, caches it and renders it in this process.
 * Create one for the whole app, since each client has its own cache.
 *
 * @example
 * const nav = createClient({ url: 'https://nav.example.com', token: process.env.BACKEND_TOKEN ?? '' })
 * const header = await nav.html('main', { path: '/about' })
 */
export function createClient({
  url,
  token,
  headers,
  snapshot,
  refreshAfter = DEFAULT_REFRESH_AFTER_SECONDS,
  timeout = DEFAULT_TIMEOUT_SECONDS,
  onError,
}: ClientOptions): Client {
  const cache = new ClientMenuCache({
    url: parseWorkerUrl(url),
    headers: createRequestHeaders(token, headers ?? {}),
    snapshot,
    refreshAfterMs: parseSecondsToMs('refreshAfter', refreshAfter),
    timeoutMs: parseSecondsToMs('timeout', timeout),
    onError: onError ?? logError,
  })
  const loadMenu = async (name: string): Promise<LoadedMenu> =>
    createLoadedMenu(MENU_NAME.test(name) ? await cache.find(name) : createMenuNotFoundError(name))

  return {
    menu: loadMenu,
    html: async (name, options) => (await loadMenu(name)).html(options),
    json: async (name, options) => (await loadMenu(name)).json(options),
  }
}
