import { hasBeenLive } from '../../client/carry.ts'
import type { Revision } from '../../menu/revision.ts'
import { formatChanges, formatCount, formatExposed } from '../output/messages.ts'
import { printJson } from '../output/result.ts'
import { print, sanitizeLine } from '../output/terminal.ts'
import { connect, parseMenuName, type RemoteFlags } from '../remote/connect.ts'
import type { Remote } from '../remote/remote.ts'

export const DEFAULT_HISTORY_LIMIT = 20

const COLUMN_WIDTHS = { revision: 4, status: 5, source: 6 }

interface HistoryFlags extends RemoteFlags {
  limit?: number
  before?: number
  diff?: boolean
  json?: boolean
}

function formatStatus({ live, scheduledAt, waiting, declined, withdrawn, draft }: Revision): string {
  if (live) return 'live'
  if (scheduledAt) return `at ${scheduledAt}`
  if (waiting) return 'waiting'
  if (declined) return 'declined'
  if (withdrawn) return 'withdrawn'
  return draft ? 'draft' : ''
}

function formatRevision(revision: Revision): string {
  const columns = [
    String(revision.revision).padStart(COLUMN_WIDTHS.revision),
    revision.createdAt,
    formatStatus(revision).padEnd(COLUMN_WIDTHS.status),
    revision.source.padEnd(COLUMN_WIDTHS.source),
    formatCount(revision.items, 'item'),
    revision.author ?? '',
    revision.message ?? '',
  ]
  return sanitizeLine(columns.join('  ').trimEnd())
}

/** Finds the revision that visitors saw before this one, or that they see now if this one has never been live. */
async function findReplacedRevision(
  remote: Remote,
  name: string,
  revision: Revision,
  page: Revision[],
): Promise<number | undefined> {
  if (!hasBeenLive(revision)) return (await remote.fetchSummaries()).get(name)?.live?.revision
  const listed = page.find((other) => other.revision < revision.revision && hasBeenLive(other))
  return listed?.revision ?? remote.findLastLiveRevision(name, revision.revision)
}

async function printDifference(remote: Remote, name: string, revision: Revision, page: Revision[]): Promise<void> {
  const { client } = remote
  const previous = revision.revision - 1
  const changes = await client.difference(name, revision.revision, previous)
  // The previous revision may be a draft, and what that showed says nothing about what visitors gain.
  const replaced = await findReplacedRevision(remote, name, revision, page)
  if (replaced) {
    const { exposed } = replaced === previous ? changes : await client.difference(name, revision.revision, replaced)
    print(formatExposed(name, exposed))
  }
  print(formatChanges(changes.difference))
}

export async function showHistory(name: string, flags: HistoryFlags): Promise<void> {
  const { limit = DEFAULT_HISTORY_LIMIT, before, diff, json } = flags
  const remote = connect(flags)
  const page = await remote.client.history(parseMenuName(name), { limit, before })
  if (json) {
    printJson(page)
    return
  }
  for (const revision of page.revisions) {
    print(formatRevision(revision))
    if (diff) await printDifference(remote, name, revision, page.revisions)
  }
  if (page.next) print(`Older revisions: --before ${page.next}`)
}
