// The Worker under `fingerpost serve`: the deployed one, with the example site on every other path.
import { Hono } from 'hono'
import { app } from '../app.ts'
import type { AppEnv } from '../env.ts'
import { site } from './site.ts'

export { Navigation, Publisher } from '../main.ts'

export default new Hono<AppEnv>().route('/', app).notFound((c) => {
  const isForSite = ['GET', 'HEAD'].includes(c.req.method) || c.req.path.startsWith('/example/')
  return (isForSite ? site : app).fetch(c.req.raw, c.env, c.executionCtx)
})
