import { Hono, type MiddlewareHandler } from 'hono'
import { type AdminEnv, signedIn } from './editors.ts'
import { menuRoutes } from './menu-routes.ts'
import { tokenRoutes } from './token-routes.ts'
import { discardRest } from './upload.ts'

const unstored: MiddlewareHandler = async (c, next) => {
  await next()
  c.header('cache-control', 'no-store')
  if (c.error) await discardRest(c.req.raw)
}

const guarded = (routes: Hono<AdminEnv>): Hono<AdminEnv> =>
  new Hono<AdminEnv>().use(unstored, signedIn).route('/', routes)

/** The admin API, under `/admin`. */
export const adminRoutes = new Hono()
  .route('/menus', guarded(menuRoutes))
  .route('/tokens', guarded(tokenRoutes))
  .route('/me', guarded(new Hono<AdminEnv>().get('/', (c) => c.json(c.get('editor')))))
