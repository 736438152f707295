import type { Revision } from '../../menu/revision.ts'
import { CliError } from '../error.ts'
import { counted, describeKv, describePending, formatChanges, printable, say, writeResult } from '../output/terminal.ts'
import { checkedName, connect, type RemoteFlags } from '../remote/remote.ts'

function describeRevision({
  revision,
  live,
  draft,
  scheduledAt,
  createdAt,
  items,
  source,
  message,
  author,
  waiting,
}: Revision): string {
  const state = live ? 'live' : scheduledAt ? `at ${scheduledAt}` : waiting ? 'waiting' : draft ? 'draft' : ''
  const columns = [
    String(revision).padStart(4),
    createdAt,
    state.padEnd(5),
    source.padEnd(6),
    counted(items, 'item'),
    author ?? '',
    message ?? '',
  ]
  return printable(columns.join('  ').trimEnd())
}

export async function history(
  name: string,
  flags: RemoteFlags & { limit?: number; before?: number; diff?: boolean; json?: boolean },
): Promise<void> {
  const { client } = connect(flags)
  const page = await client.history(checkedName(name), { limit: flags.limit ?? 20, before: flags.before })
  if (flags.json) {
    writeResult(`${JSON.stringify(page, null, 2)}\n`)
    return
  }
  for (const revision of page.revisions) {
    say(describeRevision(revision))
    if (flags.diff) say(formatChanges(await client.difference(name, revision.revision)))
  }
  if (page.next) say(`Older revisions: --before ${page.next}`)
}

export async function rollback(name: string, wanted: number | undefined, flags: RemoteFlags): Promise<void> {
  const remote = connect(flags)
  const { client } = remote
  const live = (await client.list()).find((menu) => menu.name === checkedName(name))?.live?.revision
  const revision = wanted ?? (await remote.lastLive(name, live))
  if (!revision) throw new CliError(`"${name}" has no earlier revision that was live.`)
  if (live) say(formatChanges(await client.difference(name, revision, live)))
  const { pending = [], kv } = await client.activate(name, revision, live ?? 0)
  say(`${name}: revision ${revision} is live${describeKv(kv)}`)
  for (const one of pending) say(describePending(name, one))
}
