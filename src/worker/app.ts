import { type Context, Hono } from 'hono'
import { FingerpostError } from '../menu/error.ts'
import type { BackgroundTasks } from '../store/menu-cache.ts'
import { adminRoutes } from './admin/routes.ts'
import type { AppEnv } from './env.ts'
import { getIsolate } from './isolate.ts'
import { problem } from './problems.ts'
import { preflight } from './read/cors.ts'
import { readDefinition } from './read/definition-route.ts'
import { readMenu } from './read/menu-route.ts'
import { readParts } from './read/parts-route.ts'
import { readSitemap } from './read/sitemap-route.ts'
import { staticRoutes } from './static-routes.ts'

// Asked for only when needed, since Hono throws if an app that mounts ours passes no context on.
const backgroundOf = (c: Context): BackgroundTasks => ({ waitUntil: (work) => c.executionCtx.waitUntil(work) })

/** Every route. Mount it in a Hono app of your own with `yours.route('/nav', app)`. */
export const app: Hono<AppEnv> = new Hono<AppEnv>()

app.get('/menus/', (c) => readParts(c.req.raw, getIsolate(c.env), backgroundOf(c)))
app.get('/menus/:file', (c) => readMenu(c.req.param('file'), c.req.raw, getIsolate(c.env), backgroundOf(c)))
app.get('/menus/:name/sitemap.xml', (c) =>
  readSitemap(c.req.param('name'), c.req.raw, getIsolate(c.env), backgroundOf(c)),
)
app.get('/menus/:name/definition', (c) =>
  readDefinition(c.req.param('name'), c.req.raw, getIsolate(c.env), backgroundOf(c)),
)
app.on('OPTIONS', ['/menus/', '/menus/:file'], (c) => preflight(c.req.raw.headers, getIsolate(c.env).settings))
app.get('/health', (c) => {
  const { faults } = getIsolate(c.env).settings
  return c.json({ status: 'ok', errors: faults.length ? faults : undefined }, 200, { 'cache-control': 'no-store' })
})
app.route('/admin', adminRoutes)
app.route('/', staticRoutes)

app.notFound(() =>
  problem(new FingerpostError('route-not-found', 'There is no such route. See /openapi.json.'), 'json'),
)
app.onError((error) => problem(error, 'json'))
