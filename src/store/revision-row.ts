import type { Revision } from '../menu/revision.ts'

/** A row of the `revisions` table. Times are milliseconds since 1970. */
export type RevisionRow = {
  menu: string
  revision: number
  digest: string
  items: number
  source: string
  message: string | null
  created_at: number
  scheduled_at: number | null
  /** When the revision last went live. */
  released_at: number | null
  author: string | null
  base: number | null
  is_waiting: number
  /** A `MenuShape` as JSON. Rows from format 1 have none until it is first needed. */
  shape: string | null
}

export const toIsoTime = (time: number): string => new Date(time).toISOString()

export function toRevision(row: RevisionRow, live: number | undefined): Revision {
  const draft = row.released_at === null && row.scheduled_at === null
  return {
    revision: row.revision,
    live: row.revision === live,
    draft,
    createdAt: toIsoTime(row.created_at),
    scheduledAt: row.scheduled_at === null ? undefined : toIsoTime(row.scheduled_at),
    items: row.items,
    source: row.source,
    message: row.message ?? undefined,
    author: row.author ?? undefined,
    base: draft && row.base ? row.base : undefined,
    waiting: draft && row.is_waiting === 1 ? true : undefined,
  }
}
