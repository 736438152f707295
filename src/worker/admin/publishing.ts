import type { Imported, SourceFile } from '../../import/index.ts'
import { compareMenus } from '../../menu/changes/difference.ts'
import { FingerpostError } from '../../menu/error.ts'
import { computeSha256 } from '../../menu/hash.ts'
import { describeMissingInclude, measureMenu } from '../../menu/includes/check.ts'
import { MAX_DOCUMENT_BYTES } from '../../menu/limits.ts'
import type { Menu } from '../../menu/model.ts'
import type { PublishReceipt, PublishResult, PublishStatus, Revision } from '../../menu/revision.ts'
import { type Editor, hasRight } from '../../menu/rights.ts'
import { encodeUtf8 } from '../../render/output.ts'
import { checkConditions } from '../../store/commands.ts'
import { importInWorker } from '../../store/importer.ts'
import { KEY_PREFIX, readSequence } from '../../store/kv-value.ts'
import { logFailure } from '../../store/log.ts'
import type { NewRevision } from '../../store/revisions.ts'
import { type Env, newestValue, withPublisher } from '../env.ts'
import { getIsolate } from '../isolate.ts'
import { requireRight } from './editors.ts'
import { AdminParameters, conditionsOf } from './parameters.ts'
import { refusal } from './upload.ts'

export interface StoredDocument {
  revision: number
  document: Uint8Array
}

// The schema loads on first use, which keeps it out of start-up.
async function serialise(menu: Menu): Promise<Uint8Array<ArrayBuffer>> {
  const { sortFields: orderedMenu } = await import('../../menu/document.ts')
  return encodeUtf8(JSON.stringify(orderedMenu(menu)))
}

export const parseDocument = (stored: StoredDocument | undefined): Menu =>
  stored ? JSON.parse(new TextDecoder().decode(stored.document)) : { items: [] }

export const storedDocument = (name: string, env: Env, revision?: number): Promise<StoredDocument | undefined> =>
  withPublisher<StoredDocument | undefined>(env, (publisher) => publisher.getDocument(name, revision))

export const historyOf = (name: string, env: Env, limit: number, before?: number): Promise<Revision[]> =>
  withPublisher<Revision[]>(env, (publisher) => publisher.listRevisions(name, before, limit))

/** Imports a definition as a revision's content. */
export async function importRevision(
  files: SourceFile[],
  source: string,
  parameters?: AdminParameters,
  author?: string,
): Promise<Imported & { revision: NewRevision }> {
  const about = { source: parameters?.text('source', 40) || source, message: parameters?.text('message') || undefined }
  const imported = await importInWorker(files)
  const document = await serialise(imported.menu)
  if (document.length > MAX_DOCUMENT_BYTES) {
    throw refusal('too-large', 'too-large', 'As a menu document, the menu is larger than 12 MiB.')
  }
  const shape = measureMenu(imported.menu, document.length)
  return {
    ...imported,
    revision: { document, digest: await computeSha256(document), items: shape.items, shape, author, ...about },
  }
}

async function rawFile(name: string, env: Env): Promise<SourceFile | undefined> {
  const value = await env.MENUS.get(KEY_PREFIX + name, 'arrayBuffer')
  const bytes = value && new Uint8Array(value)
  return bytes && readSequence(bytes) === undefined ? { path: KEY_PREFIX + name, bytes } : undefined
}

/** A definition that was put in KV as it is. It has no history, and counts as revision 0. */
export async function rawDocument(name: string, env: Env): Promise<StoredDocument | undefined> {
  const file = await rawFile(name, env)
  return file && { revision: 0, document: (await importRevision([file], 'kv')).revision.document }
}

/** The raw definition that a change is about to replace. One that is no menu is put aside in KV instead. */
export async function rawRevision(name: string, env: Env): Promise<NewRevision | undefined> {
  try {
    const file = await rawFile(name, env)
    if (!file) return undefined
    const imported = await importRevision([file], 'kv').catch(() => env.MENUS.put(`replaced:${name}`, file.bytes))
    return imported ? imported.revision : undefined
  } catch (error) {
    logFailure('raw-definition-unread', error, { menu: name })
    if ((await historyOf(name, env, 1)).length) return undefined
    throw new FingerpostError(
      'unavailable',
      `KV cannot be read, and may hold a definition of "${name}" that this would replace.`,
    )
  }
}

/** Shows a change in this isolate at once, without waiting for KV. */
export async function showAtOnce(name: string, env: Env): Promise<void> {
  try {
    const value = await newestValue(name, env)
    if (value) getIsolate(env).menus.accept(name, value)
  } catch (error) {
    // The change is committed, so the request has not failed.
    logFailure('cache-update-failed', error, { menu: name })
  }
}

async function store(
  name: string,
  read: () => Promise<SourceFile[]>,
  source: string,
  request: Request,
  env: Env,
  editor: Editor,
): Promise<PublishResult> {
  const parameters = new AdminParameters(request)
  // Whoever cannot release a draft is taken to ask for that.
  const isWaiting =
    parameters.text('waiting') === undefined ? !hasRight(editor, 'publish', name) : parameters.flag('waiting')
  const timing = { draft: parameters.flag('draft'), at: parameters.time('at'), isWaiting }
  if (timing.draft && timing.at)
    throw new FingerpostError('bad-parameter', 'A revision is a draft or has a time, not both.')
  const isDryRun = parameters.flag('dryRun')
  requireRight(editor, isDryRun || timing.draft ? 'draft' : 'publish', name)
  const { menu, format, warnings, notes, revision } = await importRevision(
    await read(),
    source,
    parameters,
    editor.name,
  )
  if (isDryRun || revision.shape.includes.length) {
    const supposed = { shape: revision.shape, from: timing.at ?? 0 }
    const missing = await withPublisher<string[]>(env, (publisher) => publisher.dryRun(name, supposed))
    warnings.push(...missing.map(describeMissingInclude))
  }
  const summary = {
    format,
    items: revision.items,
    warnings,
    notes,
    document: parameters.flag('document') ? menu : undefined,
  }
  if (isDryRun) {
    const live = await storedDocument(name, env)
    checkConditions(conditionsOf(request), name, live?.revision)
    const standing = await withPublisher<PublishStatus>(env, (publisher) => publisher.getStatus(name))
    const difference = compareMenus(parseDocument(live), menu)
    return { menu: name, revision: null, status: 'dry-run', ...standing, ...summary, difference }
  }
  const order = { name, raw: await rawRevision(name, env), ...conditionsOf(request) }
  const receipt = await withPublisher<PublishReceipt>(env, (publisher, id) =>
    publisher.publish({ id, ...order }, revision, timing),
  )
  if (receipt.kv === 'failing') {
    warnings.push({
      code: 'not-in-kv',
      message: 'KV is refusing writes, so this has not reached visitors yet. It is stored, and is tried again.',
    })
  }
  return { menu: name, ...receipt, ...summary }
}

/** Imports what `read` gives and stores it, as the request's options say. */
export async function publish(
  name: string,
  read: () => Promise<SourceFile[]>,
  source: string,
  request: Request,
  env: Env,
  editor: Editor,
): Promise<PublishResult> {
  // Two steps, so that the upload and its parse are garbage before the stored value is loaded.
  const result = await store(name, read, source, request, env, editor)
  if (result.status !== 'dry-run' && result.status !== 'draft') await showAtOnce(name, env)
  return result
}
