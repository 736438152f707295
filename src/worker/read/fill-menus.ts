import type { Context, Env as HonoEnv, MiddlewareHandler } from 'hono'
import { makePrivate } from '../../engine/private-page.ts'
import type { RenderOptions } from '../../engine/render-options.ts'
import { PARAMETERS, toKebabCase } from '../../menu/parameters.ts'
import { PartBatches, type Service } from './part-batches.ts'
import type { Part } from './rpc.ts'

export interface FillMenusOptions<E extends HonoEnv> {
  /** Usually a service binding to the `Navigation` entrypoint. */
  service(c: Context<E>): Service
  /** What the app knows of the visitor or page, such as `roles` and `locale`. Without `roles`, a JWT decides. */
  question?(c: Context<E>): RenderOptions | Promise<RenderOptions>
}

const PLACEHOLDERS = 'nav[data-menu], template[data-menu]'
/** In milliseconds, for a page that is still on its way. */
const MAX_SCAN = 10
const FORWARDED = ['accept-language', 'cookie', 'authorization', 'cf-access-jwt-assertion']
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }

// HTMLRewriter hands over attribute values as they were written.
const unescapeAttribute = (value: string): string =>
  value.replace(/&(?:#(\d{1,6}|x[0-9a-f]{1,5})|(amp|lt|gt|quot|apos));/gi, (written, number?: string, name?: string) =>
    number ? String.fromCodePoint(Number(`0${number}`)) : (ENTITIES[name ?? ''] ?? written),
  )

function partOf(element: Element): Part {
  const given = Object.keys(PARAMETERS).flatMap((name) => {
    const value = element.getAttribute(`data-${toKebabCase(name)}`)
    return value === null ? [] : [[name, unescapeAttribute(value)]]
  })
  const values = [...element.attributes].flatMap(([name = '', value = '']) =>
    name.startsWith('data-value-') ? [[name.slice('data-value-'.length), unescapeAttribute(value)]] : [],
  )
  return {
    ...Object.fromEntries(given),
    ...(values.length && { values: Object.fromEntries(values) }),
    menu: element.getAttribute('data-menu') ?? '',
  }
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

/**
 * Fills each `<nav data-menu="main">` of an HTML response as it streams. Other `data-` attributes are
 * parameters. Where a menu cannot be had, its placeholder stays as it is.
 */
export function fillMenus<E extends HonoEnv>(options: FillMenusOptions<E>): MiddlewareHandler<E> {
  return async (c, next) => {
    await next()
    if (!c.res.body || !c.res.headers.get('content-type')?.includes('text/html')) return
    const headers = Object.fromEntries(Object.entries(c.req.header()).filter(([name]) => FORWARDED.includes(name)))
    const question: RenderOptions = { path: c.req.url, headers, ...(await options.question?.(c)) }
    const batches = new PartBatches(options.service(c), question)
    // One copy is read ahead for placeholders, so that a single call serves all that have arrived.
    const [ahead, body] = c.res.body.tee()
    const scanner = new HTMLRewriter().on(PLACEHOLDERS, { element: (element) => batches.add(partOf(element)) })
    const scan = scanner.transform(new Response(ahead, c.res)).body?.pipeTo(new WritableStream())
    // A failure of the page shows in the other copy.
    await Promise.race([scan?.catch(() => undefined), scheduler.wait(MAX_SCAN)])
    // Headers leave before the last placeholder is seen, so privacy is settled from the request.
    const audience = await batches.send()
    let page = new Response(body, c.res)
    if (audience) {
      const filler = new HTMLRewriter().on(PLACEHOLDERS, {
        async element(element) {
          const fragment = await batches.fragmentOf(partOf(element))
          if (fragment !== undefined) fill(element, fragment)
        },
      })
      page = filler.transform(page)
      for (const name of ['etag', 'last-modified', 'content-length']) page.headers.delete(name)
      page.headers.append('vary', audience.vary)
      if (audience.isPrivate || question.roles) makePrivate(page.headers)
    }
    // Cleared first, or Hono would copy the old headers back.
    c.res = undefined
    c.res = page
  }
}
