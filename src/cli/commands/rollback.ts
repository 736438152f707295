import { CliError } from '../error.ts'
import { formatChanges, formatKvStatus, formatScheduleWarning } from '../output/messages.ts'
import { print } from '../output/terminal.ts'
import { connect, parseMenuName, type RemoteFlags } from '../remote/connect.ts'

export async function rollback(name: string, requestedRevision: number | undefined, flags: RemoteFlags): Promise<void> {
  const remote = connect(flags)
  const { client } = remote
  const summaries = await client.list()
  const liveRevision = summaries.find((summary) => summary.name === parseMenuName(name))?.live?.revision
  const revision = requestedRevision ?? (await remote.findLastLiveRevision(name, liveRevision))
  if (!revision) throw new CliError(`"${name}" has no earlier revision that was live.`)

  if (liveRevision) print(formatChanges((await client.difference(name, revision, liveRevision)).difference))
  const { pending = [], kv } = await client.activate(name, revision, liveRevision ?? 0)
  print(`${name}: revision ${revision} is live${formatKvStatus(kv)}`)
  for (const schedule of pending) print(formatScheduleWarning(name, schedule))
}
