import { createWriteStream, mkdirSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { AdminClient } from '../../client/admin-client.ts'
import { countItems } from '../../menu/model.ts'
import type { MenuSummary, Revision } from '../../menu/revision.ts'
import { BACKUP_FORMAT, readBackupFormat } from '../backup-file.ts'
import { CliError } from '../error.ts'
import { formatCount } from '../output/messages.ts'
import { print } from '../output/terminal.ts'
import { connect, type RemoteFlags } from '../remote/connect.ts'

interface BackupFlags extends RemoteFlags {
  output: string
}

const toJsonLine = (value: object): string => `${JSON.stringify(value)}\n`

/** A source file that was put straight into KV has no revisions, so it is backed up as if it were the first. */
async function fetchRawEntry(client: AdminClient, name: string): Promise<object | undefined> {
  const live = await client.live(name).catch((error: Error) => {
    const problem = `The raw definition of "${name}" in KV cannot be read, so no backup was written`
    throw new CliError(`${problem}: ${error.message}`)
  })
  if (!live) return undefined
  return {
    menu: name,
    revision: 1,
    live: true,
    draft: false,
    createdAt: new Date().toISOString(),
    source: 'kv',
    items: countItems(live.menu),
    document: live.menu,
  }
}

/** Yields a menu's revisions from the oldest. Only one menu document is in memory at a time. */
async function* fetchEntries(client: AdminClient, { name, raw, latest }: MenuSummary): AsyncGenerator<object> {
  const rawEntry = raw ? await fetchRawEntry(client, name) : undefined
  if (rawEntry) yield rawEntry
  if (!latest) return

  const history: Revision[] = []
  for await (const revision of client.revisions(name)) history.unshift(revision)
  for (const revision of history) {
    const document = await client.revision(name, revision.revision)
    yield { menu: name, ...revision, document }
  }
}

/** The lines go to a temporary file first, so that an earlier backup survives until the new one is complete. */
async function writeAtomically(file: string, lines: AsyncIterable<string>): Promise<void> {
  const temporaryFile = `${file}.partial`
  mkdirSync(dirname(file), { recursive: true })
  try {
    await pipeline(lines, createWriteStream(temporaryFile, { flush: true, mode: 0o600 }))
    renameSync(temporaryFile, file)
  } finally {
    rmSync(temporaryFile, { force: true })
  }
}

export async function backup(flags: BackupFlags): Promise<void> {
  const { client } = connect(flags)
  const { output } = flags
  const outputHasContent = Boolean(statSync(output, { throwIfNoEntry: false })?.size)
  if (outputHasContent && !(await readBackupFormat(output))) {
    throw new CliError(`${output} is not a backup, and is not overwritten.`)
  }

  const summaries = await client.list()
  let entryCount = 0
  async function* generateLines(): AsyncGenerator<string> {
    yield toJsonLine({ fingerpostBackup: BACKUP_FORMAT, createdAt: new Date().toISOString() })
    for (const summary of summaries) {
      for await (const entry of fetchEntries(client, summary)) {
        entryCount++
        yield toJsonLine(entry)
      }
    }
    yield toJsonLine({ end: entryCount })
  }

  await writeAtomically(output, generateLines())
  print(`${formatCount(summaries.length, 'menu')} and ${formatCount(entryCount, 'revision')} written to ${output}`)
}
