// The types of the admin API, which the Worker, the command and the editor share.
import type { Change } from './changes/difference.ts'
import type { ReportedDiagnostic } from './error.ts'
import type { Menu } from './model.ts'

export interface Revision {
  revision: number
  live: boolean
  /** Whether the revision has never been live and is not scheduled. */
  draft: boolean
  createdAt: string
  scheduledAt?: string
  /** The number of items. */
  items: number
  source: string
  message?: string
  /** A token's name or an editor's e-mail address. Revisions stored before authors were recorded have none. */
  author?: string
  /** For a draft, the revision that was live when it was saved. */
  base?: number
  /** Whether this is a draft whose author has asked for it to be released. */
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

/** The state of a menu after a change. Visitors see the change once `kv` is `written`. A failed write is retried. */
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
  /** This is absent while the menu is offline. */
  live?: Revision
  latest?: Revision
  /** The drafts that await release or are newer than every revision that has been live. The newest comes first. */
  drafts?: Revision[]
  /** Whether the menu's source file was put straight into KV, in which case it has no revisions. */
  raw?: boolean
}

export interface PublishResult extends PublishStatus {
  menu: string
  /** This is null for a dry run. */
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
