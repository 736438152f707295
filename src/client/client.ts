import type { MenuJson, MenuJsonItem } from '../engine/prepared-menu.ts'
import type { RenderOptions } from '../engine/render-options.ts'
import { createMenuNotFoundError, FingerpostError, formatErrorComment, getErrorMessage, quote } from '../menu/error.ts'
import { MENU_NAME } from '../menu/model.ts'
import { ClientMenuCache, type CopyOptions } from './menu-cache.ts'

export type { MenuJson, MenuJsonItem }

export interface ClientOptions extends Pick<CopyOptions, 'url' | 'token' | 'snapshot'> {
  /** Seconds after which a menu is asked for again, behind an answer: 30. */
  refreshAfter?: number
  /** Seconds for which a page waits for a menu of which there is no copy yet: 2. */
  timeout?: number
  /** Hears of each failure to fetch or to save. By default it is logged. */
  onError?(error: FingerpostError): void
}

/** A menu that is at hand, so that a template need not await it. */
export interface LoadedMenu {
  html(question?: RenderOptions): string
  json(question?: RenderOptions): MenuJson
}

/** Draws menus in this process. Where that fails, `html` gives a comment and `json` rejects. */
export interface Client {
  html(name: string, question?: RenderOptions): Promise<string>
  json(name: string, question?: RenderOptions): Promise<MenuJson>
  /** For one page: it stays at the revision that is live now. */
  menu(name: string): Promise<LoadedMenu>
}

function checkedSeconds(name: string, value: number): number {
  if (Number(value) >= 0) return value * 1000
  throw new FingerpostError('not-configured', `The option "${name}" must be a number of seconds.`)
}

export function createClient({ url, token, snapshot, refreshAfter = 30, timeout = 2, onError }: ClientOptions): Client {
  if (!/^https?:\/\/./.test(url)) {
    throw new FingerpostError(
      'not-configured',
      `The option "url" must start with https:// or http://, not ${quote(String(url))}.`,
    )
  }
  if (!token) throw new FingerpostError('not-configured', 'The option "token" must be the Worker\'s BACKEND_TOKEN.')
  const copies = new ClientMenuCache({
    url: String(url).replace(/\/+$/, ''),
    token: token.trim(),
    snapshot,
    refreshAfter: checkedSeconds('refreshAfter', refreshAfter),
    timeout: checkedSeconds('timeout', timeout),
    onError: onError ?? ((error) => console.error(`fingerpost: ${error.message}`)),
  })

  const menu = async (name: string): Promise<LoadedMenu> => {
    const found = MENU_NAME.test(name) ? await copies.find(name) : createMenuNotFoundError(name)
    const prepared = (): Exclude<typeof found, Error> => {
      if (found instanceof FingerpostError) throw found
      return found
    }
    return {
      json: (question) => prepared().json(question),
      html(question) {
        try {
          return prepared().html(question)
        } catch (error) {
          return formatErrorComment(
            error instanceof FingerpostError ? error : new FingerpostError('internal', getErrorMessage(error)),
          )
        }
      },
    }
  }
  return {
    menu,
    html: async (name, question) => (await menu(name)).html(question),
    json: async (name, question) => (await menu(name)).json(question),
  }
}
