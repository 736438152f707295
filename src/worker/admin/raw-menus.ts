// A raw menu is a source file that someone put straight into KV, without publishing it. It has no history.
import type { SourceFile } from '../../import/index.ts'
import { FingerpostError } from '../../menu/error.ts'
import { KEY_PREFIX, KV_CACHE_SECONDS, readSequence } from '../../store/kv-value.ts'
import { logFailure } from '../../store/log.ts'
import type { Command } from '../../store/publisher/commands.ts'
import type { Env } from '../env.ts'
import { fetchRevisions, importRevision, type StoredDocument } from './documents.ts'

/** Reads a menu's key, which holds a published value with its sequence, a raw menu, or nothing. */
async function readKey(name: string, env: Env): Promise<{ file?: SourceFile; sequence?: number }> {
  const value = await env.MENUS.get(KEY_PREFIX + name, { type: 'arrayBuffer', cacheTtl: KV_CACHE_SECONDS })
  if (!value) return {}
  const bytes = new Uint8Array(value)
  const sequence = readSequence(bytes)
  return sequence === undefined ? { file: { path: KEY_PREFIX + name, bytes } } : { sequence }
}

/** A raw menu counts as revision 0. */
export async function readRawDocument(name: string, env: Env): Promise<StoredDocument | undefined> {
  const { file } = await readKey(name, env)
  if (!file) return undefined
  const { revision } = await importRevision([file], { source: 'kv' }, { isStored: true })
  return { revision: 0, document: revision.document }
}

/** Looks at what a change will overwrite. A raw menu is imported, or copied to another key if that fails. */
export async function inspectKv(name: string, env: Env): Promise<Pick<Command, 'raw' | 'kvSequence'>> {
  try {
    const { file, sequence } = await readKey(name, env)
    if (!file) return { kvSequence: sequence }
    const imported = await importRevision([file], { source: 'kv' }, { isStored: true }).catch(() => undefined)
    if (!imported) await env.MENUS.put(`replaced:${name}`, file.bytes)
    return { raw: imported?.revision }
  } catch (error) {
    logFailure('raw-definition-unread', error, { menu: name })
    if ((await fetchRevisions(name, env, 1)).length) return {}
    throw new FingerpostError(
      'unavailable',
      `KV cannot be read, and may hold a definition of "${name}" that this would replace.`,
    )
  }
}

/** Lists the names of all menus in KV, raw or published. The result is undefined if KV fails. */
export async function listNamesInKv({ MENUS }: Env): Promise<string[] | undefined> {
  const names: string[] = []
  try {
    let cursor: string | undefined
    do {
      const page = await MENUS.list({ prefix: KEY_PREFIX, cursor })
      names.push(...page.keys.map(({ name }) => name.slice(KEY_PREFIX.length)))
      cursor = page.list_complete ? undefined : page.cursor
    } while (cursor)
    return names
  } catch (error) {
    // KV allows few lists a day on the free plan, and without one only the raw menus are missing.
    logFailure('kv-list-failed', error)
    return undefined
  }
}
