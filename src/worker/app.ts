import { type Context, Hono } from 'hono'
import { TrieRouter } from 'hono/router/trie-router'
import { FingerpostError } from '../menu/error.ts'
import type { BackgroundTasks } from '../store/menu-cache.ts'
import { adminRoutes } from './admin/routes.ts'
import type { AppEnv } from './env.ts'
import { getIsolate } from './isolate.ts'
import { createErrorResponse } from './problems.ts'
import { servePreflight } from './read/cors.ts'
import { serveDefinition } from './read/definition-route.ts'
import { serveMenu } from './read/menu-route.ts'
import { serveParts } from './read/parts-route.ts'
import { serveSitemap } from './read/sitemap-route.ts'
import { staticRoutes } from './static-routes.ts'

// `executionCtx` is read only when it is needed, because Hono throws if an app that mounts this one passes none on.
const toBackgroundTasks = (c: Context): BackgroundTasks => ({ waitUntil: (work) => c.executionCtx.waitUntil(work) })

/**
 * The Hono app with every route, to mount in a Worker of your own.
 *
 * @example
 * export { Publisher } from 'fingerpost/worker'
 * export default new Hono<{ Bindings: Env }>().route('/nav', app)
 */
export const app: Hono<AppEnv> = new Hono<AppEnv>({
  // The default router first compiles all routes into one expression, which costs the first request milliseconds.
  router: new TrieRouter(),
})

app.get('/menus/', (c) => serveParts(c.req.raw, getIsolate(c.env), toBackgroundTasks(c)))
app.get('/menus/:file', (c) => serveMenu(c.req.param('file'), c.req.raw, getIsolate(c.env), toBackgroundTasks(c)))
app.get('/menus/:name/sitemap.xml', (c) =>
  serveSitemap(c.req.param('name'), c.req.raw, getIsolate(c.env), toBackgroundTasks(c)),
)
app.get('/menus/:name/definition', (c) =>
  serveDefinition(c.req.param('name'), c.req.raw, getIsolate(c.env), toBackgroundTasks(c)),
)
app.on('OPTIONS', ['/menus/', '/menus/:file'], (c) => servePreflight(c.req.raw.headers, getIsolate(c.env).settings))
app.get('/health', (c) => {
  const { errors } = getIsolate(c.env).settings
  return c.json({ status: 'ok', errors: errors.length ? errors : undefined }, 200, { 'cache-control': 'no-store' })
})
app.route('/admin', adminRoutes)
app.route('/', staticRoutes)

app.notFound(() =>
  createErrorResponse(new FingerpostError('route-not-found', 'There is no such route. See /openapi.json.'), 'json'),
)
app.onError((error) => createErrorResponse(error, 'json'))
