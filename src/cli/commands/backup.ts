import { createWriteStream, mkdirSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { AdminClient } from '../../client/admin-client.ts'
import { countItems } from '../../menu/model.ts'
import type { MenuSummary, Revision } from '../../menu/revision.ts'
import { BACKUP_FORMAT, formatOf } from '../backup-file.ts'
import { CliError } from '../error.ts'
import { counted, say } from '../output/terminal.ts'
import { connect, type RemoteFlags } from '../remote/remote.ts'

async function* entriesOfMenu({ name, raw, latest }: MenuSummary, client: AdminClient): AsyncGenerator<object> {
  const document = raw
    ? (
        await client.live(name).catch((error: Error) => {
          throw new CliError(
            `The raw definition of "${name}" in KV cannot be read, so no backup was written: ${error.message}`,
          )
        })
      )?.menu
    : undefined
  if (document) {
    const about = { revision: 1, live: true, draft: false, createdAt: new Date().toISOString(), source: 'kv' }
    yield { menu: name, ...about, items: countItems(document), document }
  }
  const history: Revision[] = []
  if (latest) for await (const revision of client.revisions(name)) history.unshift(revision)
  for (const about of history) yield { menu: name, ...about, document: await client.revision(name, about.revision) }
}

export async function backup({ output, ...flags }: RemoteFlags & { output: string }): Promise<void> {
  const { client } = connect(flags)
  if (statSync(output, { throwIfNoEntry: false })?.size && !(await formatOf(output))) {
    throw new CliError(`${output} is not a backup, and is not overwritten.`)
  }
  const menus = await client.list()
  let count = 0
  async function* lines(): AsyncGenerator<string> {
    yield `${JSON.stringify({ fingerpostBackup: BACKUP_FORMAT, createdAt: new Date().toISOString() })}\n`
    for (const menu of menus) {
      for await (const entry of entriesOfMenu(menu, client)) {
        count++
        yield `${JSON.stringify(entry)}\n`
      }
    }
    yield `${JSON.stringify({ end: count })}\n`
  }
  // An earlier backup stays whole until the new one is.
  const partial = `${output}.partial`
  mkdirSync(dirname(output), { recursive: true })
  try {
    await pipeline(lines, createWriteStream(partial, { flush: true, mode: 0o600 }))
    renameSync(partial, output)
  } finally {
    rmSync(partial, { force: true })
  }
  say(`${counted(menus.length, 'menu')} and ${counted(count, 'revision')} written to ${output}`)
}
