import { type Context, Hono } from 'hono'
import { getCookie, setCookie } from 'hono/cookie'
import type { RenderOptions } from '../../engine/render-options.ts'
import type { MenuInfo } from '../../menu/menu-info.ts'
import type { MenuSummary } from '../../menu/revision.ts'
import type { MenuJson } from '../../render/json.ts'
import { type AppEnv, withPublisher } from '../env.ts'
import { getIsolate } from '../isolate.ts'
import { fillMenus } from '../read/fill-menus.ts'
import { localNavigation } from '../read/rpc.ts'
import { renderExamplePage, SIGNED_IN } from './page.ts'
import { renderTile } from './tiles.ts'

const SWITCH_COOKIES = { as: 'fingerpost_as', menu: 'fingerpost_menu', locale: '_culture' }

/** A real site would look this number up for each visitor. */
const LOANS_DUE = 2

// Anyone may pick any role here, which is why this site is never deployed.
function getRenderOptions(c: Context<AppEnv>): RenderOptions {
  const role = getCookie(c, SWITCH_COOKIES.as)
  const page = { path: c.req.url, headers: c.req.header() }
  return role ? { ...page, roles: role === SIGNED_IN ? [] : [role], values: { due: LOANS_DUE } } : page
}

async function loadLiveMenus(c: Context<AppEnv>): Promise<Map<string, MenuInfo>> {
  const menus = new Map<string, MenuInfo>()
  for (const { name, live } of await withPublisher<MenuSummary[]>(c.env, (publisher) => publisher.list())) {
    // A menu with `includedBy` is live, but cannot be found by itself.
    const menu =
      live && (await Promise.resolve(getIsolate(c.env).menus.find(name, c.executionCtx)).catch(() => undefined))
    if (menu) menus.set(name, menu.info)
  }
  return menus
}

/** Returns the JSON of the chosen menu, unless only another menu has an item for this page. */
async function findMenuForPage(c: Context<AppEnv>, names: string[]): Promise<MenuJson | undefined> {
  const service = localNavigation(c.env, c.executionCtx)
  const preferred = [getCookie(c, SWITCH_COOKIES.menu) ?? '', 'main'].filter((name) => names.includes(name))
  const candidates = await Promise.all(
    [...new Set([...preferred, ...names])].map((name) => service.json(name, { ...getRenderOptions(c), depth: 1 })),
  )
  if (c.req.path === '/') return candidates[0]
  return (
    candidates.find(({ active }) => active && active.match !== 'section') ??
    candidates.find(({ active }) => active) ??
    candidates[0]
  )
}

export const site = new Hono<AppEnv>()
  .get('/example/tiles/:file', (c) => c.body(renderTile(c.req.param('file')), 200, { 'content-type': 'image/svg+xml' }))
  .post('/example/:action{sign-in|sign-out}', async (c) => {
    setCookie(c, SWITCH_COOKIES.as, c.req.param('action') === 'sign-in' ? SIGNED_IN : '', { sameSite: 'Lax' })
    const { pathname, search } = new URL(String((await c.req.parseBody()).next ?? '/'), c.req.url)
    return c.redirect(pathname.replace(/^\/+/, '/') + search, 303)
  })
  .use(fillMenus<AppEnv>({ service: (c) => localNavigation(c.env, c.executionCtx), renderOptions: getRenderOptions }))
  .get('*', async (c) => {
    const url = new URL(c.req.url)
    for (const [name, cookie] of Object.entries(SWITCH_COOKIES)) {
      const value = url.searchParams.get(name === 'locale' ? name : `example-${name}`)
      if (value === null) continue
      setCookie(c, cookie, value, { sameSite: 'Lax' })
      url.searchParams.delete(name === 'locale' ? name : `example-${name}`)
      return c.redirect(url.href)
    }
    const menus = await loadLiveMenus(c)
    const menuJson = await findMenuForPage(c, [...menus.keys()])
    const head = menuJson
      ? await localNavigation(c.env, c.executionCtx).html(menuJson.menu, { ...getRenderOptions(c), view: 'head' })
      : ''
    const page = renderExamplePage({ url, menus, menuJson, head, role: getCookie(c, SWITCH_COOKIES.as) ?? '' })
    return c.html(page, menuJson?.active || url.pathname === '/' ? 200 : 404, { 'cache-control': 'no-store' })
  })
