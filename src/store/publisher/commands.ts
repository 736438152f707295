// The arguments and results of the publisher's methods.
import { type ErrorCode, FingerpostError, type ReportedDiagnostic } from '../../menu/error.ts'
import { formatRevisionTag } from '../../menu/revision.ts'
import type { Editor } from '../../menu/rights.ts'
import type { ReleaseRequest } from './revision-row.ts'
import type { NewRevision } from './revisions.ts'

/** An error loses its class when it crosses RPC, so the publisher returns an expected error as a value. */
export type RpcResult<T> = { value: T } | { code: ErrorCode; message: string; errors: ReportedDiagnostic[] }

/** A request's `If-Match` and `If-None-Match` headers. */
export interface Preconditions {
  ifMatch?: string
  ifNoneMatch?: string
}

export interface PublishTiming {
  /** Store the revision without making it live. */
  draft?: boolean
  /** The draft's author asks for it to be released. */
  isWaiting?: boolean
  /** The time at which the revision goes live. */
  at?: number
  /** For a draft, the time at which its author asks for it to go live. */
  requestedAt?: number
  /** The draft that this publish releases, merged with what others have published since. */
  releases?: number
}

/** The fields that every change to a menu has. */
export interface Command extends Preconditions {
  /** It stays the same when a call is retried, so that the change is made once. */
  id: string
  name: string
  editor: Editor
  /** The hash of the editor's token, if it is one that can be revoked. */
  tokenHash?: string
  /** The sequence of the value that the Worker found in KV, if it found a published one. */
  kvSequence?: number
  /** A source file that was put straight into KV. It is stored as a revision before the change overwrites it. */
  raw?: NewRevision
}

/** Where a revision from a backup belongs in the menu's history. */
export interface RestoreOptions {
  createdAt: number
  /** The number that the previous revision in the backup was given. */
  after: number
  wasLive: boolean
  request: ReleaseRequest
  /** For a draft, the number that its base revision was given. */
  base?: number
  /** Only a menu's last revision has this, so that visitors see either the whole restore or none of it. */
  state?: { live: number | 'this' | undefined; pending: { revision: number | 'this'; at: number }[] }
}

function matchesRevision(header: string, revision: number | undefined): boolean {
  if (revision === undefined) return false
  const accepted = ['*', formatRevisionTag(revision), String(revision)]
  return header.split(',').some((tag) => accepted.includes(tag.trim().replace(/^W\//, '')))
}

export function checkPreconditions(
  { ifMatch, ifNoneMatch }: Preconditions,
  name: string,
  live: number | undefined,
): void {
  const failsIfMatch = ifMatch !== undefined && !matchesRevision(ifMatch, live)
  const failsIfNoneMatch = ifNoneMatch !== undefined && matchesRevision(ifNoneMatch, live)
  if (!failsIfMatch && !failsIfNoneMatch) return
  const state = live === undefined ? 'is off line' : `is at revision ${live}`
  throw new FingerpostError('stale-revision', `The menu "${name}" ${state}, which is not what the request expected.`)
}
