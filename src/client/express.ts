import type { HeaderRecord } from '../engine/headers.ts'
import { makePrivate } from '../engine/private-page.ts'
import type { RenderOptions } from '../engine/render-options.ts'
import type { Client } from './client.ts'

// These types declare only the members that the middleware uses, so that the package does not depend on Express.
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

/**
 * The options of `expressMenus`.
 *
 * @example
 * const options: ExpressMenusOptions<express.Request> = {
 *   menus: ['main', 'footer'],
 *   renderOptions: (request) => ({ locale: request.cookies.language }),
 * }
 */
export interface ExpressMenusOptions<Request> {
  /** The names of the menus that templates may render. The default is `['main']`. */
  menus?: string[]
  /** Returns what the app knows about the visitor, such as `roles` and `locale`. */
  renderOptions?(request: Request): RenderOptions | Promise<RenderOptions>
  /** @deprecated Use `renderOptions`. */
  question?(request: Request): RenderOptions | Promise<RenderOptions>
}

function getPageUrl({ originalUrl, protocol, host }: ExpressRequest): string {
  return host && originalUrl.startsWith('/') ? `${protocol}://${host}${originalUrl}` : originalUrl
}

/** A menu depends on the visitor, so a shared cache must not give this page to a different one. */
function setCacheHeaders(response: ExpressResponse, { roles }: RenderOptions): void {
  response.vary('Accept-Language, Cookie, Authorization')
  if (!roles) return
  makePrivate({
    get: (name) => String(response.getHeader(name) ?? ''),
    set: (name, value) => response.setHeader(name, value),
    delete: (name) => response.removeHeader(name),
  })
}

/**
 * Creates Express middleware that gives every template a function `menu(name, options)`, which renders a menu for the
 * current page and visitor.
 *
 * @example
 * app.use(expressMenus(nav, { renderOptions: (request) => ({ roles: request.user?.roles }) }))
 * // In an EJS template: <%- menu('main', { view: 'breadcrumb' }) %>
 */
export function expressMenus<Request extends ExpressRequest>(
  client: Client,
  { menus: names = ['main'], renderOptions, question }: ExpressMenusOptions<Request> = {},
): (request: Request, response: ExpressResponse, next: (error?: unknown) => void) => void {
  const getAppOptions = renderOptions ?? question

  async function addMenuHelper(request: Request, response: ExpressResponse): Promise<void> {
    const [appOptions, menus] = await Promise.all([
      getAppOptions?.(request),
      Promise.all(names.map((name) => client.menu(name))),
    ])
    const pageOptions: RenderOptions = { path: getPageUrl(request), headers: request.headers, ...appOptions }

    response.locals.menu = (name: string, overrides?: RenderOptions): string => {
      const menu = menus[names.indexOf(name)]
      if (!menu) throw new Error(`Add "${name}" to the option "menus" of expressMenus.`)
      const values = { ...pageOptions.values, ...overrides?.values }
      const options = { ...pageOptions, ...overrides, values }
      // The headers are set this late so that a response with no menu in it keeps its own.
      if (!response.headersSent) setCacheHeaders(response, options)
      return menu.html(options)
    }
  }

  return (request, response, next) => {
    addMenuHelper(request, response).then(() => next(), next)
  }
}
