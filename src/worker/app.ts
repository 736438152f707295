import { Hono } from 'hono'
import { FingerpostError } from '../menu/error.ts'
import { adminRoutes } from './admin-routes.ts'
import { preflight } from './cors.ts'
import type { AppEnv } from './env.ts'
import { problem } from './problems.ts'
import { readMenu, readSitemap } from './read-routes.ts'
import { staticRoutes } from './static-routes.ts'

/** Every route. Mount it in a Hono app of your own with `yours.route('/nav', app)`. */
export const app: Hono<AppEnv> = new Hono<AppEnv>()

// No middleware covers the read routes, so Hono calls their handlers directly.
app.get('/menus/:file', readMenu)
app.get('/menus/:name/sitemap.xml', readSitemap)
app.options('/menus/:file', (c) => preflight(c.req.raw.headers, c.env))
app.route('/admin/menus', adminRoutes)
app.route('/', staticRoutes)

app.notFound(() =>
  problem(new FingerpostError('route-not-found', 'There is no such route. See /openapi.json.'), 'json'),
)
app.onError((error) => problem(error, 'json'))
