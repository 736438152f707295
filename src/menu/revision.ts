// The shapes of the admin API, which the Worker, the command and the editor share.
import type { Change } from './difference.ts'
import type { Diagnostic } from './error.ts'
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
}

export interface Receipt {
  revision: number
  status: 'live' | 'draft' | 'scheduled' | 'unchanged'
}

export interface MenuSummary {
  name: string
  /** Absent while the menu is off line. */
  live?: Revision
  latest?: Revision
  /** Put in KV as a raw definition, so it has no revisions. */
  raw?: boolean
}

export interface PublishResult {
  menu: string
  /** Null for a dry run. */
  revision: number | null
  status: Receipt['status'] | 'dry-run'
  format: string
  items: number
  warnings: Diagnostic[]
  notes: Diagnostic[]
  difference?: Change[]
  document?: Menu
}

export const revisionTag = (revision: number): string => `"${revision}"`
