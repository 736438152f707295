import { type Context, Hono } from 'hono'
import { compareMenus } from '../menu/difference.ts'
import { FingerpostError } from '../menu/error.ts'
import { type MenuSummary, type PublishResult, type Receipt, type Revision, revisionTag } from '../menu/revision.ts'
import { readTables } from '../store/database.ts'
import { KEY_PREFIX } from '../store/kv-value.ts'
import { logFailure } from '../store/log.ts'
import { AdminParameters, conditionsOf, menuName, wholeNumber } from './admin-parameters.ts'
import { type AppEnv, type Env, publisherOf } from './env.ts'
import { bearerIn, isSecret } from './headers.ts'
import {
  parseDocument,
  publish,
  rawDocument,
  type StoredDocument,
  settled,
  showAtOnce,
  storedDocument,
} from './publishing.ts'
import { discardRest, uploadedFiles } from './upload.ts'

const PAGE_SIZE = 50
const LARGEST_PAGE = 500

type AdminContext = Context<AppEnv>

const nameIn = (c: AdminContext): string => menuName(c.req.param('name'))
const revisionIn = (c: AdminContext): number => wholeNumber('revision', c.req.param('revision'))
const notFound = (name: string): FingerpostError => new FingerpostError('menu-not-found', `There is no menu "${name}".`)

function sendDocument(stored: StoredDocument | undefined, name: string): Response {
  if (!stored) throw notFound(name)
  // Revision 0 is no state of the publisher's, so there is no tag for it to match.
  const tag: Record<string, string> = stored.revision ? { etag: revisionTag(stored.revision) } : {}
  return new Response(stored.document, { headers: { 'content-type': 'application/json', ...tag } })
}

function sendResult(c: AdminContext, result: PublishResult | (Receipt & { menu: string })): Response {
  if (result.revision && (result.status === 'live' || result.status === 'unchanged'))
    c.header('etag', revisionTag(result.revision))
  return c.json(result)
}

async function namesInKv({ MENUS }: Env): Promise<string[]> {
  const names: string[] = []
  try {
    for (let cursor: string | undefined; ; ) {
      const page = await MENUS.list({ prefix: KEY_PREFIX, cursor })
      names.push(...page.keys.map(({ name }) => name.slice(KEY_PREFIX.length)))
      if (page.list_complete) break
      cursor = page.cursor
    }
  } catch (error) {
    // Lists have a small daily allowance, and only raw definitions are missed without one.
    logFailure('kv-list-failed', error)
  }
  return names
}

/** Everything under `/admin/menus`. */
export const adminRoutes = new Hono<AppEnv>()
  .use(async (c, next) => {
    await next()
    c.header('cache-control', 'no-store')
    if (c.error) await discardRest(c.req.raw)
  })
  .use((c, next) => {
    if (!isSecret(bearerIn(c.req.header('authorization') ?? null), c.env.ADMIN_TOKEN)) {
      const cause = c.env.ADMIN_TOKEN
        ? 'Send the admin token as Authorization: Bearer.'
        : 'Admin routes are closed until ADMIN_TOKEN is set.'
      throw new FingerpostError('unauthorized', cause)
    }
    return next()
  })
  .get('/', async (c) => {
    const published = await settled<MenuSummary[]>(publisherOf(c.env).list())
    const raw = (await namesInKv(c.env)).filter((name) => !published.some((menu) => menu.name === name))
    return c.json({ menus: [...published, ...raw.map((name) => ({ name, raw: true }))] })
  })
  .get('/:name', async (c) => {
    const name = nameIn(c)
    return sendDocument((await storedDocument(name, c.env)) ?? (await rawDocument(name, c.env)), name)
  })
  .put('/:name', async (c) => {
    const name = nameIn(c)
    const fileName = new AdminParameters(c.req.raw).text('filename') || name
    return sendResult(c, await publish(name, () => uploadedFiles(c.req.raw, fileName), 'api', c.req.raw, c.env))
  })
  .delete('/:name', async (c) => {
    const name = nameIn(c)
    const history = await settled<Revision[]>(publisherOf(c.env).history(name, undefined, 1))
    if (!history.length && !(await c.env.MENUS.get(KEY_PREFIX + name, 'arrayBuffer'))) throw notFound(name)
    await settled<void>(publisherOf(c.env).withdraw(name, conditionsOf(c.req.raw)))
    await showAtOnce(name, c.env)
    return c.body(null, 204)
  })
  .post('/:name/sync', async (c) => {
    const name = nameIn(c)
    return sendResult(
      c,
      await publish(name, () => readTables(c.env.MENU_DB, name, c.env.MENU_TABLES), 'sync', c.req.raw, c.env),
    )
  })
  .get('/:name/revisions', async (c) => {
    const name = nameIn(c)
    const parameters = new AdminParameters(c.req.raw)
    const [before, limit] = [
      parameters.number('before'),
      Math.min(parameters.number('limit') ?? PAGE_SIZE, LARGEST_PAGE),
    ]
    const found = await settled<Revision[]>(publisherOf(c.env).history(name, before, limit + 1))
    if (!found.length && !before) throw notFound(name)
    return c.json({ revisions: found.slice(0, limit), next: found.length > limit ? found[limit - 1]?.revision : null })
  })
  .get('/:name/revisions/:revision', async (c) =>
    sendDocument(await storedDocument(nameIn(c), c.env, revisionIn(c)), nameIn(c)),
  )
  .get('/:name/revisions/:revision/difference', async (c) => {
    const [name, revision] = [nameIn(c), revisionIn(c)]
    const from = new AdminParameters(c.req.raw).number('from') ?? revision - 1
    const after = parseDocument(await storedDocument(name, c.env, revision))
    const before = parseDocument(from ? await storedDocument(name, c.env, from) : undefined)
    return c.json({ from, to: revision, difference: compareMenus(before, after) })
  })
  .post('/:name/revisions/:revision/activate', async (c) => {
    const name = nameIn(c)
    const at = new AdminParameters(c.req.raw).time('at')
    const receipt = await settled<Receipt>(
      publisherOf(c.env).activate(name, revisionIn(c), at, conditionsOf(c.req.raw)),
    )
    await showAtOnce(name, c.env)
    return sendResult(c, { menu: name, ...receipt })
  })
  .delete('/:name/revisions/:revision/schedule', async (c) => {
    await settled<void>(publisherOf(c.env).cancel(nameIn(c), revisionIn(c)))
    await showAtOnce(nameIn(c), c.env)
    return c.body(null, 204)
  })
