// A raw menu is a source file that someone put straight into KV, without publishing it. It has no history.
import type { SourceFile } from '../../import/index.ts'
import { FingerpostError } from '../../menu/error.ts'
import { KEY_PREFIX, readSequence } from '../../store/kv-value.ts'
import { logFailure } from '../../store/log.ts'
import type { NewRevision } from '../../store/revisions.ts'
import type { Env } from '../env.ts'
import { fetchRevisions, importRevision, type StoredDocument } from './documents.ts'

async function readRawFile(name: string, env: Env): Promise<SourceFile | undefined> {
  const value = await env.MENUS.get(KEY_PREFIX + name, 'arrayBuffer')
  if (!value) return undefined
  const bytes = new Uint8Array(value)
  return readSequence(bytes) === undefined ? { path: KEY_PREFIX + name, bytes } : undefined
}

/** A raw menu counts as revision 0. */
export async function readRawDocument(name: string, env: Env): Promise<StoredDocument | undefined> {
  const file = await readRawFile(name, env)
  if (!file) return undefined
  const { revision } = await importRevision([file], { source: 'kv' })
  return { revision: 0, document: revision.document }
}

/** Imports the raw menu that a change is about to overwrite. One that cannot be imported is copied to another key. */
export async function rescueRawMenu(name: string, env: Env): Promise<NewRevision | undefined> {
  try {
    const file = await readRawFile(name, env)
    if (!file) return undefined
    const imported = await importRevision([file], { source: 'kv' }).catch(() => undefined)
    if (!imported) await env.MENUS.put(`replaced:${name}`, file.bytes)
    return imported?.revision
  } catch (error) {
    logFailure('raw-definition-unread', error, { menu: name })
    if ((await fetchRevisions(name, env, 1)).length) return undefined
    throw new FingerpostError(
      'unavailable',
      `KV cannot be read, and may hold a definition of "${name}" that this would replace.`,
    )
  }
}

/** Lists the names of all menus in KV, raw or published. */
export async function listNamesInKv({ MENUS }: Env): Promise<string[]> {
  const names: string[] = []
  try {
    let cursor: string | undefined
    do {
      const page = await MENUS.list({ prefix: KEY_PREFIX, cursor })
      names.push(...page.keys.map(({ name }) => name.slice(KEY_PREFIX.length)))
      cursor = page.list_complete ? undefined : page.cursor
    } while (cursor)
  } catch (error) {
    // KV allows few lists a day on the free plan, and without one only the raw menus are missing.
    logFailure('kv-list-failed', error)
  }
  return names
}
