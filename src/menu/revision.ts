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
  /** The revision that was live when this one was stored. */
  base?: number
  /** Whether this is a draft whose author has asked for it to be released. */
  waiting?: boolean
  /** For a draft, the time at which its author asks for it to go live. */
  requestedAt?: string
  /** For a draft, who declined the request to release it, and why. */
  declined?: { by: string; reason?: string }
  /** Whether the author took back the request to release this draft, which then cannot be released. */
  withdrawn?: boolean
  /** Whether a scheduled revision has also been live before. */
  wasLive?: boolean
}

/** A live item that some visitor cannot see now, and would see after a change. */
export interface ExposedItem {
  id?: string
  title: string
  /** Who would gain sight of it, in words. */
  to: string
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
  exposed?: ExposedItem[]
  warnings?: ReportedDiagnostic[]
}

/** What changes from one revision to another. */
export interface RevisionDifference {
  from: number
  to: number
  difference: Change[]
  exposed?: ExposedItem[]
}

/** A schedule that a token has made, and that still stands when the token is revoked. */
export interface TokenSchedule extends PendingSchedule {
  menu: string
}

export interface MenuSummary extends Partial<PublishStatus> {
  name: string
  /** This is absent while the menu is offline. */
  live?: Revision
  latest?: Revision
  /** The drafts that await release, were just declined, or are newer than the live revision. The newest comes first. */
  drafts?: Revision[]
  /** Whether the menu's source file was put straight into KV, in which case it has no revisions. */
  raw?: boolean
  /** The menus whose live or scheduled revisions include this one. */
  usedBy?: string[]
  /** The includes of this menu, and by this menu, that are left out. */
  warnings?: ReportedDiagnostic[]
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
  /** A Worker of an earlier release does not send this. */
  exposed?: ExposedItem[]
  difference?: Change[]
  document?: Menu
}

/** Cloudflare may remove an `ETag`, so the revision has a header of its own too. */
export const REVISION_HEADER = 'fingerpost-revision'

export const formatRevisionTag = (revision: number): string => `"${revision}"`
