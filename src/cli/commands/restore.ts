import type { AdminClient } from '../../client/admin-client.ts'
import { readUpload } from '../../import/read-source.ts'
import { decodeUnicode } from '../../import/syntax/decoder.ts'
import { FingerpostError } from '../../menu/error.ts'
import { MAX_WORKER_XML_NODES } from '../../menu/limits.ts'
import { appendToList } from '../../menu/lists.ts'
import type { MenuSummary, Revision } from '../../menu/revision.ts'
import { type Editor, hasRight } from '../../menu/rights.ts'
import { type BackupEntry, readBackupEntries } from '../backup-file.ts'
import { CliError } from '../error.ts'
import { formatDiagnostics } from '../output/diagnostics.ts'
import { formatCount } from '../output/messages.ts'
import { print, printError } from '../output/terminal.ts'
import { connect, type RemoteFlags } from '../remote/connect.ts'

interface RestoreFlags extends RemoteFlags {
  force?: boolean
}

/** Which of a backup's revisions should be live and scheduled after the restore. */
interface RestoreTarget {
  live: number | undefined
  scheduled: Revision[]
}

/** Maps a revision's number in the backup to its number in the Worker. They differ if the menu had other revisions. */
type RevisionNumbers = Map<number | undefined, number>

/** Imports a document as the Worker will, so that the Worker does not refuse it when other menus are already live. */
function assertValidDocument(file: string, { menu, revision, document }: BackupEntry, isStored: boolean): void {
  try {
    const bytes = Buffer.from(JSON.stringify(document))
    readUpload([{ path: menu, bytes }], { maxNodes: MAX_WORKER_XML_NODES, isStored, decode: decodeUnicode })
  } catch (error) {
    if (!(error instanceof FingerpostError)) throw error
    printError(formatDiagnostics({ errors: error.errors, warnings: [] }, { showCodeFrames: false }))
    const problem = `Nothing was restored, since revision ${revision} of "${menu}" in ${file} is not a valid menu.`
    throw new CliError(`${problem} Mend the "document" on its line, or use another backup.`)
  }
}

/** Reads each menu's revisions without their documents. That also validates the whole file before anything is sent. */
async function readHistories(file: string, isAdmin: boolean): Promise<Map<string, Revision[]>> {
  const histories = new Map<string, Revision[]>()
  for await (const entry of readBackupEntries(file)) {
    // The Worker exempts only the admin's restores from the limits that were added since a backup was made.
    assertValidDocument(file, entry, isAdmin)
    const { menu, document: _document, ...revision } = entry
    appendToList(histories, menu, revision)
  }
  return histories
}

function assertMayPublish(editor: Editor, names: string[]): void {
  const refusedNames = names.filter((name) => !hasRight(editor, 'publish', name))
  if (!refusedNames.length) return
  const problem = `Nothing was restored, since this token may not publish these menus: ${refusedNames.join(', ')}.`
  throw new CliError(`${problem} Use a token that may, or ADMIN_TOKEN.`)
}

const getScheduledTime = ({ scheduledAt = '' }: Revision): number => Date.parse(scheduledAt)

/** The target depends on the clock, because a schedule may have come due since the backup was made. */
function computeTarget(history: Revision[]): RestoreTarget {
  const schedules = history.filter(({ scheduledAt }) => scheduledAt)
  schedules.sort((a, b) => getScheduledTime(a) - getScheduledTime(b))
  const lastDue = schedules.findLast((revision) => getScheduledTime(revision) <= Date.now())
  const live = lastDue ?? history.findLast((revision) => revision.live)
  return {
    live: live?.revision,
    scheduled: schedules.filter((revision) => getScheduledTime(revision) > Date.now()),
  }
}

/** A menu is safe to restore if the Worker has nothing of it, or only what an earlier run of this restore put there. */
async function isSafeToRestore(client: AdminClient, summary: MenuSummary, history: Revision[]): Promise<boolean> {
  const { name, raw, latest, live, pending = [] } = summary
  if (!latest) return !raw
  for await (const stored of client.revisions(name)) {
    const backedUp = history[stored.revision - 1]
    const isFromBackup = backedUp?.createdAt === stored.createdAt && backedUp?.items === stored.items
    if (!isFromBackup) return false
  }

  // An interrupted restore leaves nothing live or scheduled, because it sets those with the last revision.
  const wasInterrupted = latest.revision < history.length
  if (wasInterrupted) return !live && !pending.length

  const target = computeTarget(history)
  const targetSchedules = target.scheduled.map(({ revision, scheduledAt }) => `${revision}@${scheduledAt}`)
  const storedSchedules = pending.map(({ revision, at }) => `${revision}@${at}`)
  return target.live === live?.revision && targetSchedules.join() === storedSchedules.join()
}

async function assertSafeToRestore(client: AdminClient, histories: Map<string, Revision[]>): Promise<void> {
  const conflictingNames: string[] = []
  for (const summary of await client.list()) {
    const history = histories.get(summary.name)
    if (history && !(await isSafeToRestore(client, summary, history))) conflictingNames.push(summary.name)
  }
  if (!conflictingNames.length) return
  const problem = `Nothing was restored, since these menus already have revisions: ${conflictingNames.join(', ')}.`
  const remedy = 'With --force those stay in the history, and what is live and scheduled is as in the backup.'
  throw new CliError(`${problem} ${remedy}`)
}

/** Formats the query parameters that tell the Worker what to make live and what to schedule. */
function formatTarget({ live, scheduled }: RestoreTarget, numbers: RevisionNumbers): { live: string; pending: string } {
  // The revision that is being sent has no number in the Worker yet, so the API calls it `this`.
  const formatNumber = (revision: number): string => String(numbers.get(revision) ?? 'this')
  return {
    live: live ? formatNumber(live) : 'none',
    pending: scheduled.map(({ revision, scheduledAt }) => `${formatNumber(revision)}@${scheduledAt}`).join(),
  }
}

export async function restore(file: string, flags: RestoreFlags): Promise<void> {
  const { client } = connect(flags)
  const editor = await client.me()
  const histories = await readHistories(file, editor.isAdmin)
  assertMayPublish(editor, [...histories.keys()])
  if (!flags.force) await assertSafeToRestore(client, histories)

  const numbers: RevisionNumbers = new Map()
  for await (const entry of readBackupEntries(file)) {
    const history = histories.get(entry.menu) ?? []
    const target = computeTarget(history)
    const isScheduled = target.scheduled.some(({ revision }) => revision === entry.revision)
    const isLastOfMenu = history.at(-1)?.revision === entry.revision

    const restoredNumber = await client.restore(entry.menu, entry.document, {
      createdAt: entry.createdAt,
      source: entry.source,
      message: entry.message,
      author: entry.author,
      waiting: entry.waiting,
      base: numbers.get(entry.base),
      requestedAt: entry.requestedAt,
      withdrawn: entry.withdrawn,
      declinedBy: entry.declined?.by,
      declineReason: entry.declined?.reason,
      wasLive: entry.wasLive || entry.live || (!entry.draft && !isScheduled),
      after: [...numbers.values()].at(-1),
      ...(isLastOfMenu ? formatTarget(target, numbers) : {}),
    })
    numbers.set(entry.revision, restoredNumber)

    if (isLastOfMenu) {
      const status = target.live ? `revision ${numbers.get(target.live)} is live` : 'off line'
      print(`${entry.menu}: ${formatCount(history.length, 'revision')}, ${status}`)
      numbers.clear()
    }
  }
}
