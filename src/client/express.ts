import type { HeaderRecord } from '../engine/headers.ts'
import { makePrivate } from '../engine/private-page.ts'
import type { RenderOptions } from '../engine/render-options.ts'
import type { Client } from './client.ts'

// As much of Express as is used here, so that the client does not depend on it.
interface ExpressRequest {
  originalUrl: string
  protocol: string
  host?: string
  headers: HeaderRecord
}

interface ExpressResponse {
  locals: Record<string, unknown>
  headersSent: boolean
  getHeader(name: string): unknown
  setHeader(name: string, value: string): unknown
  removeHeader(name: string): unknown
  vary(names: string): unknown
}

export interface ExpressMenusOptions<Request> {
  /** The menus that templates may draw: `main`. */
  menus?: string[]
  /** What the app knows of the visitor, such as `roles` and `locale`. */
  question?(request: Request): RenderOptions | Promise<RenderOptions>
}

/** Gives every template `menu(name, parameters)`, which is that fragment for the page and visitor at hand. */
export function expressMenus<Request extends ExpressRequest>(
  client: Client,
  { menus: names = ['main'], question: questionOf }: ExpressMenusOptions<Request> = {},
): (request: Request, response: ExpressResponse, next: (error?: unknown) => void) => void {
  const prepare = async (request: Request, response: ExpressResponse): Promise<void> => {
    const { originalUrl, protocol, host, headers } = request
    const path = host && originalUrl.startsWith('/') ? `${protocol}://${host}${originalUrl}` : originalUrl
    const page: RenderOptions = { path, headers, ...(await questionOf?.(request)) }
    const menus = await Promise.all(names.map((name) => client.menu(name)))
    response.locals.menu = (name: string, own?: RenderOptions): string => {
      const menu = menus[names.indexOf(name)]
      if (!menu) throw new Error(`Add "${name}" to the option "menus" of expressMenus.`)
      const question = { ...page, ...own, values: { ...page.values, ...own?.values } }
      // Only now, so that an answer without a menu keeps its headers.
      if (!response.headersSent) markPage(response, question)
      return menu.html(question)
    }
  }
  return (request, response, next) => void prepare(request, response).then(() => next(), next)
}

function markPage(response: ExpressResponse, { roles }: RenderOptions): void {
  response.vary('Accept-Language, Cookie, Authorization')
  if (!roles) return
  makePrivate({
    get: (name) => String(response.getHeader(name) ?? ''),
    set: (name, value) => response.setHeader(name, value),
    delete: (name) => response.removeHeader(name),
  })
}
