import { type Context, Hono, type MiddlewareHandler } from 'hono'
import type { SourceFile } from '../../import/index.ts'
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
import { withPublisher } from '../env.ts'
import { fetchDocument, fetchRevisions, parseDocument, type StoredDocument } from './documents.ts'
import { type AdminEnv, requireRight } from './editors.ts'
import { AdminParameters, parseMenuName, parseWholeNumber, readPreconditions } from './parameters.ts'
import { publish, refreshThisIsolate } from './publishing.ts'
import { listNamesInKv, readRawDocument, rescueRawMenu } from './raw-menus.ts'
import { restoreRevision } from './restoring.ts'
import { readUploadedFiles } from './upload.ts'

const DEFAULT_PAGE_SIZE = 50
const MAX_PAGE_SIZE = 500

type AdminContext = Context<AdminEnv>

const getMenuName = (c: AdminContext): string => parseMenuName(c.req.param('name'))
const getRevisionNumber = (c: AdminContext): number => parseWholeNumber('revision', c.req.param('revision'))

const requireRightTo =
  (right: Right): MiddlewareHandler<AdminEnv> =>
  (c, next) => {
    requireRight(c.get('editor'), right, getMenuName(c))
    return next()
  }

const buildCommand = async (c: AdminContext): Promise<Omit<Command, 'id'>> => ({
  name: getMenuName(c),
  raw: await rescueRawMenu(getMenuName(c), c.env),
  ...readPreconditions(c.req.raw),
})

function sendDocument(stored: StoredDocument | undefined, name: string): Response {
  if (!stored) throw createMenuNotFoundError(name)
  // A raw menu has no ETag, because the publisher has no revision 0 for `If-Match` to match.
  const tag: Record<string, string> = stored.revision ? { etag: formatRevisionTag(stored.revision) } : {}
  return new Response(stored.document, {
    headers: { 'content-type': 'application/json', [REVISION_HEADER]: String(stored.revision), ...tag },
  })
}

function sendResult(c: AdminContext, result: PublishResult | (PublishReceipt & { menu: string })): Response {
  const isLive = result.status === 'live' || result.status === 'unchanged'
  if (result.revision && isLive) c.header('etag', formatRevisionTag(result.revision))
  return c.json(result)
}

async function publishFiles(
  c: AdminContext,
  defaultSource: string,
  readFiles: () => Promise<SourceFile[]>,
): Promise<Response> {
  const name = getMenuName(c)
  const result = await publish({
    name,
    request: c.req.raw,
    env: c.env,
    editor: c.get('editor'),
    readFiles,
    defaultSource,
  })
  return sendResult(c, result)
}

/** The routes under `/admin/menus`. */
export const menuRoutes = new Hono<AdminEnv>()
  .get('/', async (c) => {
    const published = await withPublisher<MenuSummary[]>(c.env, (publisher) => publisher.list())
    const raw = (await listNamesInKv(c.env)).filter((name) => !published.some((menu) => menu.name === name))
    const menus = [...published, ...raw.map((name) => ({ name, raw: true, pending: [] }))]
    return c.json({ menus: menus.filter(({ name }) => hasRight(c.get('editor'), 'draft', name)) })
  })
  .use('/:name/*', requireRightTo('draft'))
  .get('/:name', async (c) => {
    const name = getMenuName(c)
    return sendDocument((await fetchDocument(name, c.env)) ?? (await readRawDocument(name, c.env)), name)
  })
  .put('/:name', (c) => {
    const fileName = new AdminParameters(c.req.raw).getText('filename') || getMenuName(c)
    return publishFiles(c, 'api', () => readUploadedFiles(c.req.raw, fileName))
  })
  .post('/:name/sync', (c) =>
    publishFiles(c, 'sync', () => readTables(c.env.MENU_DB, getMenuName(c), c.env.MENU_TABLES)),
  )
  .get('/:name/revisions', async (c) => {
    const name = getMenuName(c)
    const parameters = new AdminParameters(c.req.raw)
    const before = parameters.getNumber('before')
    const limit = Math.min(parameters.getNumber('limit') ?? DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE)
    // Fetching one more than the limit shows whether there is a next page.
    const found = await fetchRevisions(name, c.env, limit + 1, before)
    if (!found.length && !before) throw createMenuNotFoundError(name)
    return c.json({ revisions: found.slice(0, limit), next: found.length > limit ? found[limit - 1]?.revision : null })
  })
  .get('/:name/revisions/:revision', async (c) =>
    sendDocument(await fetchDocument(getMenuName(c), c.env, getRevisionNumber(c)), getMenuName(c)),
  )
  .get('/:name/revisions/:revision/difference', async (c) => {
    const name = getMenuName(c)
    const revision = getRevisionNumber(c)
    const from = new AdminParameters(c.req.raw).getNumber('from') ?? revision - 1
    const after = parseDocument(await fetchDocument(name, c.env, revision))
    const before = parseDocument(from ? await fetchDocument(name, c.env, from) : undefined)
    return c.json({ from, to: revision, difference: compareMenus(before, after) })
  })
  .delete('/:name/revisions/:revision/request', async (c) => {
    const name = getMenuName(c)
    const revision = getRevisionNumber(c)
    const [draft] = await fetchRevisions(name, c.env, 1, revision + 1)
    // An author may take back their own request.
    if (draft?.author !== c.get('editor').name) requireRight(c.get('editor'), 'publish', name)
    await withPublisher<void>(c.env, (publisher, id) => publisher.decline({ id, name }, revision))
    return c.body(null, 204)
  })
  // Every route below this line needs the right to publish.
  .use('/:name/*', requireRightTo('publish'))
  .delete('/:name', async (c) => {
    const name = getMenuName(c)
    const history = await fetchRevisions(name, c.env, 1)
    if (!history.length && !(await c.env.MENUS.get(KEY_PREFIX + name, 'arrayBuffer')))
      throw createMenuNotFoundError(name)
    const command = await buildCommand(c)
    await withPublisher<void>(c.env, (publisher, id) => publisher.withdraw({ id, ...command }))
    await refreshThisIsolate(name, c.env)
    return c.body(null, 204)
  })
  .post('/:name/revisions', async (c) =>
    c.json(await restoreRevision(getMenuName(c), c.req.raw, c.env, c.get('editor'))),
  )
  .post('/:name/revisions/:revision/activate', async (c) => {
    const name = getMenuName(c)
    const at = new AdminParameters(c.req.raw).getTime('at')
    const revision = getRevisionNumber(c)
    const command = await buildCommand(c)
    const receipt = await withPublisher<PublishReceipt>(c.env, (publisher, id) =>
      publisher.activate({ id, ...command }, revision, at),
    )
    await refreshThisIsolate(name, c.env)
    return sendResult(c, { menu: name, ...receipt })
  })
  .delete('/:name/revisions/:revision/schedule', async (c) => {
    await withPublisher<void>(c.env, (publisher, id) =>
      publisher.cancel({ id, name: getMenuName(c) }, getRevisionNumber(c)),
    )
    await refreshThisIsolate(getMenuName(c), c.env)
    return c.body(null, 204)
  })
