import type { Revision } from '../../menu/revision.ts'
import { formatChanges, formatCount } from '../output/messages.ts'
import { printJson } from '../output/result.ts'
import { print, sanitizeLine } from '../output/terminal.ts'
import { connect, parseMenuName, type RemoteFlags } from '../remote/connect.ts'

export const DEFAULT_HISTORY_LIMIT = 20

const COLUMN_WIDTHS = { revision: 4, status: 5, source: 6 }

interface HistoryFlags extends RemoteFlags {
  limit?: number
  before?: number
  diff?: boolean
  json?: boolean
}

function formatStatus({ live, scheduledAt, waiting, draft }: Revision): string {
  if (live) return 'live'
  if (scheduledAt) return `at ${scheduledAt}`
  if (waiting) return 'waiting'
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

export async function showHistory(name: string, flags: HistoryFlags): Promise<void> {
  const { limit = DEFAULT_HISTORY_LIMIT, before, diff, json } = flags
  const { client } = connect(flags)
  const page = await client.history(parseMenuName(name), { limit, before })
  if (json) {
    printJson(page)
    return
  }
  for (const revision of page.revisions) {
    print(formatRevision(revision))
    if (diff) print(formatChanges((await client.difference(name, revision.revision)).difference))
  }
  if (page.next) print(`Older revisions: --before ${page.next}`)
}
