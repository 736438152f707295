// What the publisher is asked, and how it answers.
import { type ErrorCode, FingerpostError, type ReportedDiagnostic } from '../menu/error.ts'
import { formatRevisionTag } from '../menu/revision.ts'
import type { NewRevision } from './revisions.ts'

/** An error's class does not cross RPC, so a refusal travels as a value. */
export type RpcResult<T> = { value: T } | { code: ErrorCode; message: string; errors: ReportedDiagnostic[] }

/** `If-Match` and `If-None-Match`, as they came. */
export interface Conditions {
  ifMatch?: string
  ifNoneMatch?: string
}

export interface PublishTiming {
  /** Store it without making it live. */
  draft?: boolean
  /** A draft that asks for release. */
  isWaiting?: boolean
  at?: number
}

/** What every change to a menu comes with. */
export interface Command extends Conditions {
  /** The same when a call is tried again, so that the change is made once. */
  id: string
  name: string
  /** A raw definition that KV holds, which becomes a revision before anything can replace it. */
  raw?: NewRevision
}

/** Where a revision from a backup belongs. */
export interface RestoreOptions {
  createdAt: number
  /** The number that the revision before it got. */
  after: number
  wasLive: boolean
  isWaiting: boolean
  /** For a draft, the number that its base got. */
  base?: number
  /** With a menu's last revision, so that a restore is whole or has changed nothing that visitors see. */
  state?: { live: number | 'this' | undefined; pending: { revision: number | 'this'; at: number }[] }
}

export function checkConditions({ ifMatch, ifNoneMatch }: Conditions, name: string, live: number | undefined): void {
  const names = (header: string): boolean =>
    live !== undefined &&
    header.split(',').some((tag) => ['*', formatRevisionTag(live), `${live}`].includes(tag.trim().replace(/^W\//, '')))
  if ((ifMatch === undefined || names(ifMatch)) && (ifNoneMatch === undefined || !names(ifNoneMatch))) return
  const state = live === undefined ? 'is off line' : `is at revision ${live}`
  throw new FingerpostError('stale-revision', `The menu "${name}" ${state}, which is not what the request expected.`)
}
