import type { Context, Env as HonoEnv, MiddlewareHandler } from 'hono'
import { OPTION_NAMES } from '../../match/options.ts'
import { logFailure } from '../../store/log.ts'
import type { NavigationService, RpcQuestion } from './rpc.ts'

export interface FillMenusOptions<E extends HonoEnv> {
  /** Usually a service binding to the `Navigation` entrypoint. */
  service(c: Context<E>): Pick<NavigationService, 'html' | 'audience'>
  /** What the app knows of the visitor or page, such as `roles` and `locale`. Without `roles`, a JWT decides. */
  question?(c: Context<E>): RpcQuestion | Promise<RpcQuestion>
}

const FORWARDED = ['accept-language', 'cookie', 'authorization', 'cf-access-jwt-assertion']
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }

// HTMLRewriter hands over attribute values as they were written.
const unescapeAttribute = (value: string): string =>
  value.replace(/&(?:#(\d{1,6}|x[0-9a-f]{1,5})|(amp|lt|gt|quot|apos));/gi, (written, number?: string, name?: string) =>
    number ? String.fromCodePoint(Number(`0${number}`)) : (ENTITIES[name ?? ''] ?? written),
  )

function parametersOn(element: Element): RpcQuestion {
  const given = [...OPTION_NAMES, 'locale', 'path'].flatMap((name) => {
    const value = element.getAttribute(`data-${name.replace(/[A-Z]/, '-$&').toLowerCase()}`)
    return value === null ? [] : [[name, unescapeAttribute(value)]]
  })
  return Object.fromEntries(given)
}

function fill(element: Element, fragment: string): void {
  const [, attributes, inner] = (element.tagName === 'nav' && /^<nav([^>]*)>(.*)<\/nav>$/s.exec(fragment)) || []
  if (attributes === undefined || inner === undefined) {
    element.replace(fragment, { html: true })
    return
  }
  // The placeholder becomes the fragment's own nav, and what the page set on it stays.
  for (const [, name = '', value = ''] of attributes.matchAll(/([\w-]+)="([^"]*)"/g)) {
    const own = element.getAttribute(name)
    if (own === null) element.setAttribute(name, value)
    else if (name === 'class' || name === 'style')
      element.setAttribute(name, `${value}${name === 'class' ? ' ' : ';'}${own}`)
  }
  element.setInnerContent(inner, { html: true })
}

function makePrivate(headers: Headers): void {
  const directives = (headers.get('cache-control') ?? '').split(',').map((directive) => directive.trim())
  const kept = directives.filter((directive) => directive && !/^(public|private|s-maxage)/i.test(directive))
  headers.set('cache-control', ['private', ...kept].join(', '))
  for (const name of ['cdn-cache-control', 'cloudflare-cdn-cache-control', 'surrogate-control']) headers.delete(name)
}

/**
 * Fills each `<nav data-menu="main">` of an HTML response as it streams. Other `data-` attributes are
 * parameters. Where a menu cannot be had, its placeholder stays as it is.
 */
export function fillMenus<E extends HonoEnv>(options: FillMenusOptions<E>): MiddlewareHandler<E> {
  return async (c, next) => {
    await next()
    if (!c.res.body || !c.res.headers.get('content-type')?.includes('text/html')) return
    const service = options.service(c)
    const headers = Object.fromEntries(Object.entries(c.req.header()).filter(([name]) => FORWARDED.includes(name)))
    const question: RpcQuestion = { path: c.req.url, headers, ...(await options.question?.(c)) }
    // Headers leave before the first placeholder is seen, so privacy is settled from the request.
    const audience = await service
      .audience(question.headers ?? {})
      .catch((error: unknown) => logFailure('menu-service-failed', error))
    if (!audience) return
    const rewriter = new HTMLRewriter().on('nav[data-menu], template[data-menu]', {
      async element(element) {
        const menu = element.getAttribute('data-menu') ?? ''
        try {
          fill(element, await service.html(menu, { ...question, ...parametersOn(element) }))
        } catch (error) {
          logFailure('menu-fill-failed', error, { menu })
        }
      },
    })
    const page = rewriter.transform(new Response(c.res.body, c.res))
    for (const name of ['etag', 'last-modified', 'content-length']) page.headers.delete(name)
    page.headers.append('vary', audience.vary)
    if (audience.isPrivate || question.roles) makePrivate(page.headers)
    // Cleared first, or Hono would copy the old headers back.
    c.res = undefined
    c.res = page
  }
}
