import type { AdminClient } from '../../client/admin-client.ts'
import { findSchedulesAfter, hasBeenLive } from '../../client/carry.ts'
import { CliError } from '../error.ts'
import { formatWarnings } from '../output/diagnostics.ts'
import { formatChanges, formatExposed, formatKvStatus } from '../output/messages.ts'
import { print, printError } from '../output/terminal.ts'
import { connect, parseMenuName, type RemoteFlags } from '../remote/connect.ts'
import { offerToCarry } from '../remote/offer-to-carry.ts'

interface RollbackFlags extends RemoteFlags {
  carry?: boolean
}

/** Finds the newest revision that has been live, other than the live one. */
async function findPreviousRevision(client: AdminClient, name: string): Promise<number | undefined> {
  for await (const revision of client.revisions(name)) {
    if (hasBeenLive(revision) && !revision.live) return revision.revision
  }
  return undefined
}

export async function rollback(
  nameArgument: string,
  requestedRevision: number | undefined,
  flags: RollbackFlags,
): Promise<void> {
  const name = parseMenuName(nameArgument)
  const remote = connect(flags)
  const { client } = remote
  const liveRevision = (await remote.fetchSummaries()).get(name)?.live?.revision ?? 0
  const revision = requestedRevision ?? (await remote.findLastLiveRevision(name, liveRevision))
  if (!revision) throw new CliError(`"${name}" has no earlier revision that was live.`)

  const changes = liveRevision ? (await client.difference(name, revision, liveRevision)).difference : []
  const { exposed, warnings = [], pending, kv } = await client.activate(name, revision, liveRevision)
  print(formatExposed(name, exposed))
  print(formatChanges(changes))
  printError(formatWarnings(warnings))
  print(`${name}: revision ${revision} is live${formatKvStatus(kv)}`)

  // If the revision was live already, this run is here to carry what an earlier one changed.
  const previous = revision === liveRevision ? await findPreviousRevision(client, name) : liveRevision
  const change = { revision, previous: previous ?? 0, source: 'cli' }
  // Without the revision's number, the same command would go back one step further.
  const command = `"fingerpost rollback ${name} ${revision}"`
  await offerToCarry(client, name, change, findSchedulesAfter(pending), { carry: flags.carry, command })
}
