import { existsSync, statSync } from 'node:fs'
import type { AdminClient } from '../../client/admin-client.ts'
import { countItems } from '../../menu/model.ts'
import type { MenuSummary, Revision } from '../../menu/revision.ts'
import { BACKUP_FORMAT, readBackupFormat } from '../backup-file.ts'
import { CliError } from '../error.ts'
import { isStandardOutput, isStream, OWNER_ONLY_MODE, writeFileSafely } from '../files/write.ts'
import { formatCount } from '../output/messages.ts'
import { print, printError } from '../output/terminal.ts'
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

async function assertMayOverwrite(file: string): Promise<void> {
  if (!existsSync(file) || isStream(file)) return
  const stats = statSync(file)
  const isReplaceable = stats.isFile() && (!stats.size || (await readBackupFormat(file)))
  if (!isReplaceable) throw new CliError(`${file} is not a backup, and is not overwritten.`)
}

export async function backup(flags: BackupFlags): Promise<void> {
  const { client } = connect(flags)
  const { output } = flags
  await assertMayOverwrite(output)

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

  await writeFileSafely(output, generateLines(), OWNER_ONLY_MODE)
  const printSummary = isStandardOutput(output) ? printError : print
  printSummary(
    `${formatCount(summaries.length, 'menu')} and ${formatCount(entryCount, 'revision')} written to ${output}`,
  )
}
