import type { Context, Env as HonoEnv, MiddlewareHandler } from 'hono'
import { makePrivate } from '../../engine/private-page.ts'
import type { RenderOptions } from '../../engine/render-options.ts'
import { PARAMETERS, toKebabCase } from '../../menu/parameters.ts'
import { PartBatcher, type PartService } from './part-batcher.ts'
import type { Part } from './rpc.ts'

/**
 * The options of `fillMenus`.
 *
 * @example
 * const options: FillMenusOptions<AppEnv> = { service: (c) => c.env.NAV, renderOptions: () => ({ locale: 'fr' }) }
 */
export interface FillMenusOptions<E extends HonoEnv> {
  /** Usually a service binding to the `Navigation` entrypoint. */
  service(c: Context<E>): PartService
  /** What the app knows of the visitor or page, such as `roles` and `locale`. Without `roles`, a JWT decides. */
  renderOptions?(c: Context<E>): RenderOptions | Promise<RenderOptions>
  /** @deprecated Use `renderOptions`. */
  question?(c: Context<E>): RenderOptions | Promise<RenderOptions>
}

const PLACEHOLDERS = 'nav[data-menu], template[data-menu]'
/** The time for which a page that is still streaming is scanned for placeholders, before its menus are requested. */
const MAX_SCAN_MS = 10
const FORWARDED_HEADERS = ['accept-language', 'cookie', 'authorization', 'cf-access-jwt-assertion']
const VALUE_PREFIX = 'data-value-'
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }

// HTMLRewriter hands over attribute values as they were written.
const unescapeAttribute = (value: string): string =>
  value.replace(/&(?:#(\d{1,6}|x[0-9a-f]{1,5})|(amp|lt|gt|quot|apos));/gi, (written, number?: string, name?: string) =>
    number ? String.fromCodePoint(Number(`0${number}`)) : (ENTITIES[name ?? ''] ?? written),
  )

function readPart(element: Element): Part {
  const parameters: Record<string, string> = {}
  for (const name of Object.keys(PARAMETERS)) {
    const value = element.getAttribute(`data-${toKebabCase(name)}`)
    if (value !== null) parameters[name] = unescapeAttribute(value)
  }
  const values = [...element.attributes]
    .filter(([name = '']) => name.startsWith(VALUE_PREFIX))
    .map(([name = '', value = '']) => [name.slice(VALUE_PREFIX.length), unescapeAttribute(value)])
  const part: Part = { ...parameters, menu: element.getAttribute('data-menu') ?? '' }
  if (values.length) part.values = Object.fromEntries(values)
  return part
}

function fillPlaceholder(element: Element, fragment: string): void {
  const [, attributes, inner] = /^<nav([^>]*)>(.*)<\/nav>$/s.exec(fragment) ?? []
  if (element.tagName !== 'nav' || attributes === undefined || inner === undefined) {
    element.replace(fragment, { html: true })
    return
  }
  // The placeholder becomes the fragment's own nav, and what the page set on it stays.
  for (const [, name = '', value = ''] of attributes.matchAll(/([\w-]+)="([^"]*)"/g)) {
    const own = element.getAttribute(name)
    if (own === null) element.setAttribute(name, value)
    else if (name === 'class') element.setAttribute(name, `${value} ${own}`)
    else if (name === 'style') element.setAttribute(name, `${value};${own}`)
  }
  element.setInnerContent(inner, { html: true })
}

/**
 * Fills each `<nav data-menu="main">` of an HTML response as it streams. Other `data-` attributes are
 * parameters. If a menu cannot be loaded, its placeholder stays as it is.
 *
 * @example
 * site.use(fillMenus({ service: (c) => c.env.NAV }))
 */
export function fillMenus<E extends HonoEnv>(options: FillMenusOptions<E>): MiddlewareHandler<E> {
  return async (c, next) => {
    await next()
    if (!c.res.body || !c.res.headers.get('content-type')?.includes('text/html')) return
    const headers = Object.fromEntries(
      Object.entries(c.req.header()).filter(([name]) => FORWARDED_HEADERS.includes(name)),
    )
    const fromApp = await (options.renderOptions ? options.renderOptions(c) : options.question?.(c))
    const renderOptions: RenderOptions = { path: c.req.url, headers, ...fromApp }
    const batcher = new PartBatcher(options.service(c), renderOptions)
    // One copy is read ahead for placeholders, so that a single call serves all that have arrived.
    const [copyToScan, body] = c.res.body.tee()
    const scanner = new HTMLRewriter().on(PLACEHOLDERS, { element: (element) => batcher.add(readPart(element)) })
    const scan = scanner.transform(new Response(copyToScan, c.res)).body?.pipeTo(new WritableStream())
    // If the page's stream fails, the copy that is sent reports it.
    await Promise.race([scan?.catch(() => undefined), scheduler.wait(MAX_SCAN_MS)])
    // Headers are sent before the last placeholder is seen, so only the request can decide whether the page is private.
    const audience = await batcher.send()
    let page = new Response(body, c.res)
    if (audience) {
      const filler = new HTMLRewriter().on(PLACEHOLDERS, {
        async element(element) {
          const fragment = await batcher.getFragment(readPart(element))
          if (fragment !== undefined) fillPlaceholder(element, fragment)
        },
      })
      page = filler.transform(page)
      for (const name of ['etag', 'last-modified', 'content-length']) page.headers.delete(name)
      page.headers.append('vary', audience.vary)
      if (audience.isPrivate || renderOptions.roles) makePrivate(page.headers)
    }
    // The response is cleared first, or Hono would copy the old headers back.
    c.res = undefined
    c.res = page
  }
}
