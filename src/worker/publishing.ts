import type { Imported, SourceFile } from '../import/index.ts'
import { compareMenus } from '../menu/difference.ts'
import { FingerpostError } from '../menu/error.ts'
import { digest } from '../menu/hash.ts'
import { countItems, LIMITS, type Menu } from '../menu/model.ts'
import type { PublishResult, Receipt } from '../menu/revision.ts'
import { utf8 } from '../render/output.ts'
import { loadImporter } from '../store/importer.ts'
import { KEY_PREFIX, sequenceOf } from '../store/kv-value.ts'
import { logFailure } from '../store/log.ts'
import { checkConditions, type Outcome } from '../store/publisher.ts'
import { AdminParameters, conditionsOf } from './admin-parameters.ts'
import { cacheOf, type Env, publisherOf } from './env.ts'
import { refusal } from './upload.ts'

export interface StoredDocument {
  revision: number
  document: Uint8Array
}

export async function settled<T>(call: Promise<Outcome<T>>): Promise<T> {
  const outcome = await call
  if ('code' in outcome) throw new FingerpostError(outcome.code, outcome.message)
  return outcome.value
}

const importFiles = async (files: SourceFile[]): Promise<Imported> => (await loadImporter())(files)

// The schema loads on first use, which keeps it out of start-up.
async function serialise(menu: Menu): Promise<Uint8Array<ArrayBuffer>> {
  const { orderedMenu } = await import('../menu/document.ts')
  return utf8(JSON.stringify(orderedMenu(menu)))
}

export const parseDocument = (stored: StoredDocument | undefined): Menu =>
  stored ? JSON.parse(new TextDecoder().decode(stored.document)) : { items: [] }

export const storedDocument = (name: string, env: Env, revision?: number): Promise<StoredDocument | undefined> =>
  settled<StoredDocument | undefined>(publisherOf(env).document(name, revision))

/** A definition that was put in KV as it is. It has no history, and counts as revision 0. */
export async function rawDocument(name: string, env: Env): Promise<StoredDocument | undefined> {
  const value = await env.MENUS.get(KEY_PREFIX + name, 'arrayBuffer')
  const bytes = value && new Uint8Array(value)
  if (!bytes || sequenceOf(bytes) !== undefined) return undefined
  return { revision: 0, document: await serialise((await importFiles([{ path: KEY_PREFIX + name, bytes }])).menu) }
}

/** Shows a change in this isolate at once, without waiting for KV. */
export async function showAtOnce(name: string, env: Env): Promise<void> {
  try {
    const value = await publisherOf(env).value(name)
    if (value) cacheOf(env).accept(name, value)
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
): Promise<PublishResult> {
  const parameters = new AdminParameters(request)
  const timing = { draft: parameters.flag('draft'), at: parameters.time('at') }
  if (timing.draft && timing.at)
    throw new FingerpostError('bad-parameter', 'A revision is a draft or has a time, not both.')
  const about = { source: parameters.text('source', 40) || source, message: parameters.text('message') || undefined }
  const isDryRun = parameters.flag('dryRun')
  const { menu, format, warnings, notes } = await importFiles(await read())
  const document = await serialise(menu)
  if (document.length > LIMITS.documentBytes) {
    throw refusal('too-large', 'too-large', 'As a menu document, the menu is larger than 12 MiB.')
  }
  const summary = {
    format,
    items: countItems(menu),
    warnings,
    notes,
    document: parameters.flag('document') ? menu : undefined,
  }
  if (isDryRun) {
    const live = await storedDocument(name, env)
    checkConditions(conditionsOf(request), name, live?.revision)
    return {
      menu: name,
      revision: null,
      status: 'dry-run',
      ...summary,
      difference: compareMenus(parseDocument(live), menu),
    }
  }
  const revision = { document, digest: await digest(document), items: summary.items, ...about }
  return {
    menu: name,
    ...(await settled<Receipt>(publisherOf(env).publish(name, revision, timing, conditionsOf(request)))),
    ...summary,
  }
}

/** Imports what `read` gives and stores it, as the request's options say. */
export async function publish(
  name: string,
  read: () => Promise<SourceFile[]>,
  source: string,
  request: Request,
  env: Env,
): Promise<PublishResult> {
  // Two steps, so that the upload and its parse are garbage before the stored value is loaded.
  const result = await store(name, read, source, request, env)
  if (result.status !== 'dry-run' && result.status !== 'draft') await showAtOnce(name, env)
  return result
}
