import type { SourceFile } from '../../import/index.ts'
import { findExposedItems } from '../../menu/access/exposed.ts'
import { compareMenus } from '../../menu/changes/difference.ts'
import { type Diagnostic, FingerpostError } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import type { PublishReceipt, PublishResult, PublishStatus } from '../../menu/revision.ts'
import { hasRight } from '../../menu/rights.ts'
import { logFailure } from '../../store/log.ts'
import type { Command, PublishTiming } from '../../store/publisher/commands.ts'
import { type Env, fetchKvValueFromPublisher, withPublisher } from '../env.ts'
import { getIsolate } from '../isolate.ts'
import { type AdminContext, buildGuardedCommand } from './command.ts'
import { fetchDocument, importRevision, parseDocument } from './documents.ts'
import { requireRight } from './editors.ts'
import { AdminParameters, readMetadata } from './parameters.ts'
import { inspectKv, readRawDocument } from './raw-menus.ts'

/** Where a publish gets its files. */
export interface FileSource {
  /** What the history names as the revision's source, unless the request says. */
  name: string
  /** It is called only once the editor's rights have been checked. */
  read(): Promise<SourceFile[]>
}

const NOT_IN_KV: Diagnostic = {
  code: 'not-in-kv',
  message: 'KV is refusing writes, so this has not reached visitors yet. It is stored, and is tried again.',
}

/** Shows a change in this isolate at once, without waiting for KV. */
export async function refreshThisIsolate(name: string, env: Env): Promise<void> {
  try {
    const value = await fetchKvValueFromPublisher(name, env)
    if (value) getIsolate(env).menus.acceptPublished(name, value)
  } catch (error) {
    // The change is committed, so the request has not failed.
    logFailure('cache-update-failed', error, { menu: name })
  }
}

/** Returns the menu that visitors get now, which is the raw menu if KV holds one. */
async function fetchLiveMenu({ name, raw }: Pick<Command, 'name' | 'raw'>, env: Env): Promise<Menu> {
  return parseDocument(raw ?? (await fetchDocument(name, env)))
}

function readTiming(parameters: AdminParameters, mayPublish: boolean): PublishTiming {
  const timing = {
    // By default, someone who cannot release a draft is asking for it to be released.
    isWaiting: parameters.getText('waiting') === undefined ? !mayPublish : parameters.getFlag('waiting'),
    draft: parameters.getFlag('draft'),
    at: parameters.getTime('at'),
    requestedAt: parameters.getTime('requestedAt'),
    releases: parameters.getNumber('releases'),
  }
  if (timing.draft && timing.at) {
    throw new FingerpostError(
      'bad-parameter',
      'A revision is a draft or has a time, not both. A draft can ask for a time with "requestedAt".',
    )
  }
  if (timing.requestedAt && !timing.draft) {
    throw new FingerpostError('bad-parameter', 'Only a draft takes "requestedAt". Use "at" to schedule a revision.')
  }
  return timing
}

async function importAndStore(c: AdminContext, source: FileSource): Promise<PublishResult> {
  const { env } = c
  const command = buildGuardedCommand(c)
  const { name, editor } = command
  const parameters = new AdminParameters(c.req.raw)
  const mayPublish = hasRight(editor, 'publish', name)
  const timing = readTiming(parameters, mayPublish)
  const isDryRun = parameters.getFlag('dryRun')
  requireRight(editor, isDryRun || timing.draft ? 'draft' : 'publish', name)

  const metadata = { ...readMetadata(parameters, source.name), author: editor.name }
  const { menu, format, warnings, notes, revision } = await importRevision(await source.read(), metadata)
  const document = parameters.getFlag('document') ? menu : undefined
  const summary = { menu: name, format, items: revision.items, notes, document }

  if (isDryRun) {
    // A writer's dry run is checked as the draft that they could save.
    const wouldBe = { ...timing, draft: timing.draft || !mayPublish }
    const status = await withPublisher<PublishStatus & { warnings: Diagnostic[] }>(env, (publisher, id) =>
      publisher.dryRun({ id, ...command }, revision, wouldBe),
    )
    const stored = await fetchDocument(name, env)
    const live = parseDocument(stored)
    // A raw menu that cannot be read shows visitors nothing.
    const raw = stored ? undefined : await readRawDocument(name, env).catch(() => undefined)
    return {
      ...summary,
      ...status,
      revision: null,
      status: 'dry-run',
      warnings: [...warnings, ...status.warnings],
      exposed: findExposedItems(raw ? parseDocument(raw) : live, menu, Date.now()),
      difference: compareMenus(live, menu),
    }
  }

  Object.assign(command, await inspectKv(name, env))
  const exposed = findExposedItems(await fetchLiveMenu(command, env), menu, Date.now())
  const receipt = await withPublisher<PublishReceipt>(env, (publisher, id) =>
    publisher.publish({ id, ...command }, revision, timing),
  )
  warnings.push(...(receipt.warnings ?? []))
  if (receipt.kv === 'failing') warnings.push(NOT_IN_KV)
  return { ...summary, ...receipt, warnings, exposed }
}

/** Imports a request's files, and stores the menu as its parameters say. */
export async function publish(c: AdminContext, source: FileSource): Promise<PublishResult> {
  // This is a call of its own so that the upload can be garbage-collected before the stored value is loaded.
  const result = await importAndStore(c, source)
  if (result.status !== 'dry-run' && result.status !== 'draft') await refreshThisIsolate(result.menu, c.env)
  return result
}

/** Makes a stored revision live, now or at the time that the request gives. */
export async function activate(c: AdminContext, revision: number): Promise<PublishReceipt & { menu: string }> {
  const { env } = c
  const at = new AdminParameters(c.req.raw).getTime('at')
  const command = buildGuardedCommand(c)
  const { name } = command
  Object.assign(command, await inspectKv(name, env))
  const next = parseDocument(await fetchDocument(name, env, revision))
  const exposed = findExposedItems(await fetchLiveMenu(command, env), next, Date.now())
  const receipt = await withPublisher<PublishReceipt>(env, (publisher, id) =>
    publisher.activate({ id, ...command }, revision, at),
  )
  await refreshThisIsolate(name, env)
  return { menu: name, ...receipt, exposed }
}
