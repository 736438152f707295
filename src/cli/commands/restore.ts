import type { AdminClient } from '../../client/admin-client.ts'
import { appendToList } from '../../menu/lists.ts'
import type { MenuSummary, Revision } from '../../menu/revision.ts'
import { entriesOf } from '../backup-file.ts'
import { CliError } from '../error.ts'
import { counted, say } from '../output/terminal.ts'
import { connect, type RemoteFlags } from '../remote/remote.ts'

/** What is live and what waits, now: a schedule in the backup may have come due since. */
function stateOf(history: Revision[]): { live: number | undefined; pending: Revision[] } {
  const timeOf = ({ scheduledAt = '' }: Revision): number => Date.parse(scheduledAt)
  const scheduled = history.filter(({ scheduledAt }) => scheduledAt).sort((one, other) => timeOf(one) - timeOf(other))
  const live = scheduled.findLast((one) => timeOf(one) <= Date.now()) ?? history.findLast((one) => one.live)
  return { live: live?.revision, pending: scheduled.filter((one) => timeOf(one) > Date.now()) }
}

/** Whether the Worker has nothing of a menu but what this very restore put there, whole or in part. */
async function isOwnWork(
  { name, raw, latest, live, pending = [] }: MenuSummary,
  wanted: Revision[],
  client: AdminClient,
): Promise<boolean> {
  if (!latest) return !raw
  for await (const { revision, createdAt, items } of client.revisions(name)) {
    if (wanted[revision - 1]?.createdAt !== createdAt || wanted[revision - 1]?.items !== items) return false
  }
  if (latest.revision < wanted.length) return !live && !pending.length
  const state = stateOf(wanted)
  return (
    state.live === live?.revision &&
    String(state.pending.map(({ revision, scheduledAt }) => [revision, scheduledAt])) ===
      String(pending.map(({ revision, at }) => [revision, at]))
  )
}

export async function restore(file: string, flags: RemoteFlags & { force?: boolean }): Promise<void> {
  const { client } = connect(flags)
  // The whole file is checked before anything is sent.
  const histories = new Map<string, Revision[]>()
  for await (const { menu, document: _document, ...about } of entriesOf(file)) appendToList(histories, menu, about)
  const taken: string[] = []
  for (const summary of flags.force ? [] : await client.list()) {
    const wanted = histories.get(summary.name)
    if (wanted && !(await isOwnWork(summary, wanted, client))) taken.push(summary.name)
  }
  if (taken.length) {
    const remedy = 'With --force those stay in the history, and what is live and scheduled is as in the backup.'
    throw new CliError(`Nothing was restored, since these menus already have revisions: ${taken.join(', ')}. ${remedy}`)
  }
  // Each revision's number in the Worker, which differs where the menu had others.
  let numbers = new Map<number | undefined, number>()
  for await (const { menu, document, ...about } of entriesOf(file)) {
    const history = histories.get(menu) ?? []
    const isLast = history.at(-1)?.revision === about.revision
    const { live, pending } = stateOf(history)
    const numberOf = (revision: number): string => String(numbers.get(revision) ?? 'this')
    const state = {
      live: live ? numberOf(live) : 'none',
      pending: pending.map(({ revision, scheduledAt }) => `${numberOf(revision)}@${scheduledAt}`).join(),
    }
    const { createdAt, source, message, author, waiting } = about
    const wasLive = !about.draft && !pending.some(({ revision }) => revision === about.revision)
    const after = [...numbers.values()].at(-1)
    numbers.set(
      about.revision,
      await client.restore(menu, document, {
        createdAt,
        source,
        message,
        author,
        waiting,
        base: numbers.get(about.base),
        wasLive,
        after,
        ...(isLast ? state : {}),
      }),
    )
    if (!isLast) continue
    say(
      `${menu}: ${counted(history.length, 'revision')}, ${live ? `revision ${numbers.get(live)} is live` : 'off line'}`,
    )
    numbers = new Map()
  }
}
