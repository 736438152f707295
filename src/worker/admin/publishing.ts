import type { SourceFile } from '../../import/index.ts'
import { compareMenus } from '../../menu/changes/difference.ts'
import { type Diagnostic, FingerpostError } from '../../menu/error.ts'
import { describeMissingInclude } from '../../menu/includes/check.ts'
import type { PublishReceipt, PublishResult, PublishStatus } from '../../menu/revision.ts'
import { type Editor, hasRight } from '../../menu/rights.ts'
import { checkPreconditions, type PublishTiming } from '../../store/commands.ts'
import { logFailure } from '../../store/log.ts'
import { type Env, fetchKvValueFromPublisher, withPublisher } from '../env.ts'
import { getIsolate } from '../isolate.ts'
import { fetchDocument, importRevision, parseDocument } from './documents.ts'
import { requireRight } from './editors.ts'
import { AdminParameters, readMetadata, readPreconditions } from './parameters.ts'
import { rescueRawMenu } from './raw-menus.ts'

export interface PublishRequest {
  name: string
  request: Request
  env: Env
  editor: Editor
  /** It is called only once the editor's rights have been checked. */
  readFiles(): Promise<SourceFile[]>
  /** What the history names as the revision's source, unless the request says. */
  defaultSource: string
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

function readTiming(parameters: AdminParameters, mayPublish: boolean): PublishTiming {
  // By default, someone who cannot release a draft is asking for it to be released.
  const isWaiting = parameters.getText('waiting') === undefined ? !mayPublish : parameters.getFlag('waiting')
  const timing = { draft: parameters.getFlag('draft'), at: parameters.getTime('at'), isWaiting }
  if (timing.draft && timing.at)
    throw new FingerpostError('bad-parameter', 'A revision is a draft or has a time, not both.')
  return timing
}

async function importAndStore({
  name,
  request,
  env,
  editor,
  readFiles,
  defaultSource,
}: PublishRequest): Promise<PublishResult> {
  const parameters = new AdminParameters(request)
  const timing = readTiming(parameters, hasRight(editor, 'publish', name))
  const isDryRun = parameters.getFlag('dryRun')
  requireRight(editor, isDryRun || timing.draft ? 'draft' : 'publish', name)

  const metadata = { ...readMetadata(parameters, defaultSource), author: editor.name }
  const { menu, format, warnings, notes, revision } = await importRevision(await readFiles(), metadata)
  if (isDryRun || revision.shape.includes.length) {
    const candidate = { shape: revision.shape, from: timing.at ?? 0 }
    const missing = await withPublisher<string[]>(env, (publisher) => publisher.dryRun(name, candidate))
    warnings.push(...missing.map(describeMissingInclude))
  }
  const document = parameters.getFlag('document') ? menu : undefined
  const summary = { format, items: revision.items, warnings, notes, document }

  if (isDryRun) {
    const live = await fetchDocument(name, env)
    checkPreconditions(readPreconditions(request), name, live?.revision)
    const status = await withPublisher<PublishStatus>(env, (publisher) => publisher.getStatus(name))
    const difference = compareMenus(parseDocument(live), menu)
    return { menu: name, revision: null, status: 'dry-run', ...status, ...summary, difference }
  }
  const command = { name, raw: await rescueRawMenu(name, env), ...readPreconditions(request) }
  const receipt = await withPublisher<PublishReceipt>(env, (publisher, id) =>
    publisher.publish({ id, ...command }, revision, timing),
  )
  if (receipt.kv === 'failing') warnings.push(NOT_IN_KV)
  return { menu: name, ...receipt, ...summary }
}

/** Imports a request's files, and stores the menu as its parameters say. */
export async function publish(request: PublishRequest): Promise<PublishResult> {
  // This is a call of its own so that the upload can be garbage-collected before the stored value is loaded.
  const result = await importAndStore(request)
  if (result.status !== 'dry-run' && result.status !== 'draft') await refreshThisIsolate(request.name, request.env)
  return result
}
