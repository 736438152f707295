import type { Revision } from '../../menu/revision.ts'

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
  requested_at: number | null
  declined_by: string | null
  decline_reason: string | null
  is_withdrawn: number
  scheduled_by: string | null
  /** A `MenuShape` as JSON. Rows from earlier formats have none until it is first needed. */
  shape: string | null
}

/** The state of a draft's request for release. Without any field, there is no request. */
export interface ReleaseRequest {
  isWaiting?: boolean
  requestedAt?: number
  declined?: Revision['declined']
  isWithdrawn?: boolean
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
    base: row.base || undefined,
    waiting: draft && row.is_waiting === 1 ? true : undefined,
    requestedAt: draft && row.requested_at !== null ? toIsoTime(row.requested_at) : undefined,
    declined: row.declined_by === null ? undefined : { by: row.declined_by, reason: row.decline_reason ?? undefined },
    withdrawn: row.is_withdrawn === 1 ? true : undefined,
    wasLive: row.scheduled_at !== null && row.released_at !== null ? true : undefined,
  }
}

export function toRequestColumns({
  isWaiting,
  requestedAt,
  declined,
  isWithdrawn,
}: ReleaseRequest): Partial<RevisionRow> {
  return {
    is_waiting: isWaiting ? 1 : 0,
    requested_at: requestedAt ?? null,
    declined_by: declined?.by ?? null,
    decline_reason: declined?.reason ?? null,
    is_withdrawn: isWithdrawn ? 1 : 0,
  }
}
