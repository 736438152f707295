import { Hono, type MiddlewareHandler } from 'hono'
import { findExposedItems } from '../../menu/access/exposed.ts'
import { compareMenus } from '../../menu/changes/difference.ts'
import { createMenuNotFoundError } from '../../menu/error.ts'
import {
  formatRevisionTag,
  type MenuSummary,
  type PublishReceipt,
  type PublishResult,
  REVISION_HEADER,
  type RevisionDifference,
} from '../../menu/revision.ts'
import { hasRight, type Right } from '../../menu/rights.ts'
import { readTables } from '../../store/d1-tables.ts'
import { KEY_PREFIX } from '../../store/kv-value.ts'
import { withPublisher } from '../env.ts'
import { type AdminContext, buildCommand, buildGuardedCommand, getMenuName } from './command.ts'
import { fetchDocument, fetchRevisions, parseDocument, type StoredDocument } from './documents.ts'
import { type AdminEnv, requireRight } from './editors.ts'
import { AdminParameters, parseWholeNumber } from './parameters.ts'
import { activate, publish, refreshThisIsolate } from './publishing.ts'
import { inspectKv, listNamesInKv, readRawDocument } from './raw-menus.ts'
import { restoreRevision } from './restoring.ts'
import { readUploadedFiles } from './upload.ts'

const DEFAULT_PAGE_SIZE = 50
const MAX_PAGE_SIZE = 500

const getRevisionNumber = (c: AdminContext): number => parseWholeNumber('revision', c.req.param('revision'))

const requireRightTo =
  (right: Right): MiddlewareHandler<AdminEnv> =>
  (c, next) => {
    requireRight(c.get('editor'), right, getMenuName(c))
    return next()
  }

function sendDocument(stored: StoredDocument | undefined, name: string): Response {
  if (!stored) throw createMenuNotFoundError(name)
  // A raw menu has no ETag, because the publisher has no revision 0 for `If-Match` to match.
  const tag: Record<string, string> = stored.revision ? { etag: formatRevisionTag(stored.revision) } : {}
  return new Response(stored.document, {
    headers: { 'content-type': 'application/json', [REVISION_HEADER]: String(stored.revision), ...tag },
  })
}

function sendResult(c: AdminContext, result: PublishResult | PublishReceipt): Response {
  const isLive = result.status === 'live' || result.status === 'unchanged'
  if (result.revision && isLive) c.header('etag', formatRevisionTag(result.revision))
  return c.json(result)
}

async function listMenus(c: AdminContext): Promise<MenuSummary[]> {
  const namesInKv = await listNamesInKv(c.env)
  const menus = await withPublisher<MenuSummary[]>(c.env, (publisher) => publisher.list(namesInKv))
  const rawNames = (namesInKv ?? []).filter((name) => !menus.some((menu) => menu.name === name))
  const all = [...menus, ...rawNames.map((name) => ({ name, raw: true, pending: [] }))]
  return all.filter(({ name }) => hasRight(c.get('editor'), 'draft', name))
}

async function compareRevisions(c: AdminContext): Promise<RevisionDifference> {
  const name = getMenuName(c)
  const to = getRevisionNumber(c)
  const givenFrom = new AdminParameters(c.req.raw).getNumber('from')
  const from = givenFrom ?? to - 1
  const after = parseDocument(await fetchDocument(name, c.env, to))
  const before = parseDocument(from ? await fetchDocument(name, c.env, from) : undefined)
  // Without `from`, what matters about a revision that is not live is what it would expose if it went live.
  const live = givenFrom ? undefined : await fetchDocument(name, c.env)
  const visibleNow = live && live.revision !== to ? parseDocument(live) : before
  return { from, to, difference: compareMenus(before, after), exposed: findExposedItems(visibleNow, after, Date.now()) }
}

/** An author withdraws their own request. Anyone who may publish declines one, and can say why. */
async function closeRequest(c: AdminContext): Promise<void> {
  const command = buildCommand(c)
  const { name, editor } = command
  const revision = getRevisionNumber(c)
  const reason = new AdminParameters(c.req.raw).getText('reason') || undefined
  const [draft] = await fetchRevisions(name, c.env, 1, revision + 1)
  const isAuthor = draft?.author === editor.name
  if (!isAuthor) requireRight(editor, 'publish', name)
  const isDeclining = !isAuthor || (reason !== undefined && hasRight(editor, 'publish', name))
  const declined = isDeclining ? { by: editor.name, reason } : undefined
  await withPublisher<void>(c.env, (publisher, id) => publisher.closeRequest({ id, ...command }, revision, declined))
}

/** The routes under `/admin/menus`. */
export const menuRoutes = new Hono<AdminEnv>()
  .get('/', async (c) => c.json({ menus: await listMenus(c) }))
  .use('/:name/*', requireRightTo('draft'))
  .get('/:name', async (c) => {
    const name = getMenuName(c)
    return sendDocument((await fetchDocument(name, c.env)) ?? (await readRawDocument(name, c.env)), name)
  })
  .put('/:name', async (c) => {
    const fileName = new AdminParameters(c.req.raw).getText('filename') || getMenuName(c)
    return sendResult(c, await publish(c, { name: 'api', read: () => readUploadedFiles(c.req.raw, fileName) }))
  })
  .post('/:name/sync', async (c) => {
    const { MENU_DB, MENU_TABLES } = c.env
    return sendResult(
      c,
      await publish(c, { name: 'sync', read: () => readTables(MENU_DB, getMenuName(c), MENU_TABLES) }),
    )
  })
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
  .get('/:name/revisions/:revision/difference', async (c) => c.json(await compareRevisions(c)))
  .delete('/:name/revisions/:revision/request', async (c) => {
    await closeRequest(c)
    return c.body(null, 204)
  })
  // Every route below this line needs the right to publish.
  .use('/:name/*', requireRightTo('publish'))
  .delete('/:name', async (c) => {
    const name = getMenuName(c)
    const history = await fetchRevisions(name, c.env, 1)
    if (!history.length && !(await c.env.MENUS.get(KEY_PREFIX + name, 'arrayBuffer')))
      throw createMenuNotFoundError(name)
    const command = { ...buildGuardedCommand(c), ...(await inspectKv(name, c.env)) }
    await withPublisher<void>(c.env, (publisher, id) => publisher.withdraw({ id, ...command }))
    await refreshThisIsolate(name, c.env)
    return c.body(null, 204)
  })
  .post('/:name/revisions', async (c) => c.json({ revision: await restoreRevision(c) }))
  .post('/:name/revisions/:revision/activate', async (c) => sendResult(c, await activate(c, getRevisionNumber(c))))
  .delete('/:name/revisions/:revision/schedule', async (c) => {
    const command = buildCommand(c)
    await withPublisher<void>(c.env, (publisher, id) => publisher.cancel({ id, ...command }, getRevisionNumber(c)))
    await refreshThisIsolate(command.name, c.env)
    return c.body(null, 204)
  })
