import { type Context, Hono, type MiddlewareHandler } from 'hono'
import { compareMenus } from '../../menu/changes/difference.ts'
import { createMenuNotFoundError } from '../../menu/error.ts'
import {
  formatRevisionTag,
  type MenuSummary,
  type PublishReceipt,
  type PublishResult,
  REVISION_HEADER,
} from '../../menu/revision.ts'
import { hasRight, type Right } from '../../menu/rights.ts'
import type { Command } from '../../store/commands.ts'
import { readTables } from '../../store/d1-tables.ts'
import { KEY_PREFIX } from '../../store/kv-value.ts'
import { logFailure } from '../../store/log.ts'
import { type Env, withPublisher } from '../env.ts'
import { type AdminEnv, requireRight } from './editors.ts'
import { AdminParameters, conditionsOf, menuName, wholeNumber } from './parameters.ts'
import {
  historyOf,
  parseDocument,
  publish,
  rawDocument,
  rawRevision,
  type StoredDocument,
  showAtOnce,
  storedDocument,
} from './publishing.ts'
import { restoreRevision } from './restoring.ts'
import { uploadedFiles } from './upload.ts'

const PAGE_SIZE = 50
const MAX_PAGE = 500

type AdminContext = Context<AdminEnv>

const nameIn = (c: AdminContext): string => menuName(c.req.param('name'))
const revisionIn = (c: AdminContext): number => wholeNumber('revision', c.req.param('revision'))

const requiring =
  (right: Right): MiddlewareHandler<AdminEnv> =>
  (c, next) => {
    requireRight(c.get('editor'), right, nameIn(c))
    return next()
  }

const orderIn = async (c: AdminContext): Promise<Omit<Command, 'id'>> => ({
  name: nameIn(c),
  raw: await rawRevision(nameIn(c), c.env),
  ...conditionsOf(c.req.raw),
})

function sendDocument(stored: StoredDocument | undefined, name: string): Response {
  if (!stored) throw createMenuNotFoundError(name)
  // Revision 0 is no state of the publisher's, so there is no tag for it to match.
  const tag: Record<string, string> = stored.revision ? { etag: formatRevisionTag(stored.revision) } : {}
  return new Response(stored.document, {
    headers: { 'content-type': 'application/json', [REVISION_HEADER]: String(stored.revision), ...tag },
  })
}

function sendResult(c: AdminContext, result: PublishResult | (PublishReceipt & { menu: string })): Response {
  if (result.revision && (result.status === 'live' || result.status === 'unchanged'))
    c.header('etag', formatRevisionTag(result.revision))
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
export const menuRoutes = new Hono<AdminEnv>()
  .get('/', async (c) => {
    const published = await withPublisher<MenuSummary[]>(c.env, (publisher) => publisher.list())
    const raw = (await namesInKv(c.env)).filter((name) => !published.some((menu) => menu.name === name))
    const menus = [...published, ...raw.map((name) => ({ name, raw: true, pending: [] }))]
    return c.json({ menus: menus.filter(({ name }) => hasRight(c.get('editor'), 'draft', name)) })
  })
  .use('/:name/*', requiring('draft'))
  .get('/:name', async (c) => {
    const name = nameIn(c)
    return sendDocument((await storedDocument(name, c.env)) ?? (await rawDocument(name, c.env)), name)
  })
  .put('/:name', async (c) => {
    const name = nameIn(c)
    const fileName = new AdminParameters(c.req.raw).text('filename') || name
    return sendResult(
      c,
      await publish(name, () => uploadedFiles(c.req.raw, fileName), 'api', c.req.raw, c.env, c.get('editor')),
    )
  })
  .post('/:name/sync', async (c) => {
    const name = nameIn(c)
    return sendResult(
      c,
      await publish(
        name,
        () => readTables(c.env.MENU_DB, name, c.env.MENU_TABLES),
        'sync',
        c.req.raw,
        c.env,
        c.get('editor'),
      ),
    )
  })
  .get('/:name/revisions', async (c) => {
    const name = nameIn(c)
    const parameters = new AdminParameters(c.req.raw)
    const [before, limit] = [parameters.number('before'), Math.min(parameters.number('limit') ?? PAGE_SIZE, MAX_PAGE)]
    const found = await historyOf(name, c.env, limit + 1, before)
    if (!found.length && !before) throw createMenuNotFoundError(name)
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
  .delete('/:name/revisions/:revision/request', async (c) => {
    const [name, revision] = [nameIn(c), revisionIn(c)]
    const [draft] = await historyOf(name, c.env, 1, revision + 1)
    // Authors may take back their own.
    if (draft?.author !== c.get('editor').name) requireRight(c.get('editor'), 'publish', name)
    await withPublisher<void>(c.env, (publisher, id) => publisher.decline({ id, name }, revision))
    return c.body(null, 204)
  })
  // Whatever is added from here on needs the right to publish.
  .use('/:name/*', requiring('publish'))
  .delete('/:name', async (c) => {
    const name = nameIn(c)
    const history = await historyOf(name, c.env, 1)
    if (!history.length && !(await c.env.MENUS.get(KEY_PREFIX + name, 'arrayBuffer')))
      throw createMenuNotFoundError(name)
    const order = await orderIn(c)
    await withPublisher<void>(c.env, (publisher, id) => publisher.withdraw({ id, ...order }))
    await showAtOnce(name, c.env)
    return c.body(null, 204)
  })
  .post('/:name/revisions', async (c) => c.json(await restoreRevision(nameIn(c), c.req.raw, c.env, c.get('editor'))))
  .post('/:name/revisions/:revision/activate', async (c) => {
    const name = nameIn(c)
    const at = new AdminParameters(c.req.raw).time('at')
    const [revision, order] = [revisionIn(c), await orderIn(c)]
    const receipt = await withPublisher<PublishReceipt>(c.env, (publisher, id) =>
      publisher.activate({ id, ...order }, revision, at),
    )
    await showAtOnce(name, c.env)
    return sendResult(c, { menu: name, ...receipt })
  })
  .delete('/:name/revisions/:revision/schedule', async (c) => {
    await withPublisher<void>(c.env, (publisher, id) => publisher.cancel({ id, name: nameIn(c) }, revisionIn(c)))
    await showAtOnce(nameIn(c), c.env)
    return c.body(null, 204)
  })
