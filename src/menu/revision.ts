// The shapes of the admin API, which the Worker, the command and the editor share.
import type { Change } from './changes/difference.ts'
import type { ReportedDiagnostic } from './error.ts'
import type { Menu } from './model.ts'

export interface Revision {
  revision: number
  live: boolean
  /** Has never been live, and is not scheduled. */
  draft: boolean
  createdAt: string
  scheduledAt?: string
  items: number
  source: string
  message?: string
  /** A token's name, or an editor's address. Revisions from before there were authors have none. */
  author?: string
  /** For a draft, the revision that was live when it was saved. */
  base?: number
  /** A draft whose author asks for it to be released. */
  waiting?: boolean
}

/** A revision's content, and the time from which it is live. */
export interface TimedRevision<Document = Menu> {
  revision: number
  digest: string
  from: number
  menu: Document
}

/** A schedule that will replace the live revision. */
export interface PendingSchedule {
  revision: number
  at: string
}

/** How a menu stands after a change. Visitors see the change once `kv` is `written`, which is tried until it is. */
export interface PublishStatus {
  pending: PendingSchedule[]
  kv: 'written' | 'waiting' | 'failing'
}

export interface PublishReceipt extends PublishStatus {
  revision: number
  status: 'live' | 'draft' | 'scheduled' | 'unchanged'
}

export interface MenuSummary extends Partial<PublishStatus> {
  name: string
  /** Absent while the menu is off line. */
  live?: Revision
  latest?: Revision
  /** Those that wait for release, or are newer than all that has been live. Newest first. */
  drafts?: Revision[]
  /** Put in KV as a raw definition, so it has no revisions. */
  raw?: boolean
}

export interface PublishResult extends PublishStatus {
  menu: string
  /** Null for a dry run. */
  revision: number | null
  status: PublishReceipt['status'] | 'dry-run'
  format: string
  items: number
  warnings: ReportedDiagnostic[]
  notes: ReportedDiagnostic[]
  difference?: Change[]
  document?: Menu
}

/** Cloudflare may remove an `ETag`, so the revision has a header of its own too. */
export const REVISION_HEADER = 'fingerpost-revision'

export const formatRevisionTag = (revision: number): string => `"${revision}"`
