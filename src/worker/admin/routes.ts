import { Hono, type MiddlewareHandler } from 'hono'
import { type AdminEnv, authenticate } from './editors.ts'
import { menuRoutes } from './menu-routes.ts'
import { tokenRoutes } from './token-routes.ts'
import { discardRest } from './upload.ts'

const finishAdminResponse: MiddlewareHandler = async (c, next) => {
  await next()
  c.header('cache-control', 'no-store')
  if (c.error) await discardRest(c.req.raw)
}

const protect = (routes: Hono<AdminEnv>): Hono<AdminEnv> =>
  new Hono<AdminEnv>().use(finishAdminResponse, authenticate).route('/', routes)

/** The admin API, under `/admin`. */
export const adminRoutes = new Hono()
  .route('/menus', protect(menuRoutes))
  .route('/tokens', protect(tokenRoutes))
  .route('/me', protect(new Hono<AdminEnv>().get('/', (c) => c.json(c.get('editor')))))
