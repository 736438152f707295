import { type Diagnostic, FingerpostError } from '../../menu/error.ts'
import type { PublishReceipt, PublishStatus } from '../../menu/revision.ts'
import type { Right } from '../../menu/rights.ts'
import { checkIncludes, refuseFutureCycle } from './check-includes.ts'
import { type Command, checkPreconditions, type PublishTiming, type RestoreOptions } from './commands.ts'
import type { NewRevision, RevisionStore } from './revisions.ts'
import type { TokenStore } from './tokens.ts'

export type ChangeResult = Omit<PublishReceipt, keyof PublishStatus>

/** The rules of each change to a menu. The publisher runs every method inside one transaction. */
export class MenuChanges {
  private readonly revisions: RevisionStore
  private readonly tokens: TokenStore

  constructor(revisions: RevisionStore, tokens: TokenStore) {
    this.revisions = revisions
    this.tokens = tokens
  }

  /** These checks come before every change, and before a dry run. */
  checkCommand(command: Command): void {
    // An upload can take minutes, and the token that began it may have been revoked since.
    if (command.tokenHash && !this.tokens.find(command.tokenHash)) {
      throw new FingerpostError('unauthorized', 'The token was revoked during this request, so nothing was changed.')
    }
    checkPreconditions(command, command.name, this.revisions.findLive(command.name))
  }

  /** Stores a source file that was put straight into KV as a revision, so that the change does not lose it. */
  keepRawMenu({ name, raw }: Command, now: number): void {
    if (!raw || this.revisions.findByDigest(name, raw.digest)) return
    this.revisions.release(name, this.revisions.add(name, raw, now), now, now)
  }

  /** Checks a new revision as a publish does, and returns its warnings. */
  review(command: Command, content: NewRevision, timing: PublishTiming, now: number): Diagnostic[] {
    const { name, editor } = command
    if (timing.releases) this.refuseWithdrawn(name, timing.releases)
    const from = Math.max(timing.at ?? now, now)
    const right: Right = timing.draft ? 'draft' : 'publish'
    const candidate = { name, shape: content.shape, from, readDocument: () => content.document }
    return checkIncludes(this.revisions, candidate, { editor, right, now })
  }

  publish(command: Command, content: NewRevision, timing: PublishTiming, now: number): ChangeResult {
    const { revisions } = this
    const { name } = command
    const warnings = this.review(command, content, timing, now)
    if (timing.releases && !timing.draft) revisions.setRequest(name, timing.releases, {})

    const live = revisions.findLive(name)
    const at = timing.at ?? now
    if (live !== undefined && at <= now && revisions.getDigest(name, live) === content.digest) {
      // Publishing again is what people try when a menu has gone missing from KV.
      revisions.rewriteUnlessKvHas(name, command.kvSequence)
      return { revision: live, status: 'unchanged', warnings }
    }
    const revision = revisions.add(name, content, now)
    if (timing.draft) {
      revisions.setRequest(name, revision, { isWaiting: timing.isWaiting, requestedAt: timing.requestedAt })
      return { revision, status: 'draft', warnings }
    }
    return { ...this.release(command, revision, at, now), warnings }
  }

  activate(command: Command, revision: number, at: number, now: number): ChangeResult {
    this.refuseWithdrawn(command.name, revision)
    const warnings = this.checkStored(command, revision, at, now)
    return { ...this.release(command, revision, at, now), warnings }
  }

  cancelSchedule({ name }: Command, revision: number, now: number): void {
    this.revisions.cancelSchedule(name, revision, now)
    refuseFutureCycle(this.revisions, name, now)
  }

  /** Ends a request for release. Without `declined`, its author is taking it back. */
  closeRequest({ name }: Command, revision: number, declined: { by: string; reason?: string } | undefined): void {
    const { waiting, requestedAt } = this.revisions.get(name, revision)
    if (!waiting) return
    const time = requestedAt === undefined ? undefined : Date.parse(requestedAt)
    this.revisions.setRequest(name, revision, { declined, isWithdrawn: !declined, requestedAt: time })
  }

  /** Adds a revision from a backup, unless the menu already has it, and returns its number. */
  restore(command: Command, content: NewRevision, options: RestoreOptions, now: number): number {
    const { revisions } = this
    const { name } = command
    const { createdAt, after, wasLive, request, base = 0, state } = options
    const existing = revisions.findByDigest(name, content.digest, after, createdAt)
    const restored = existing ?? revisions.add(name, content, createdAt, base)
    // A revision that is already there keeps its state, so that a restore cannot undo a withdrawal.
    if (!existing) revisions.setRequest(name, restored, request)
    if (wasLive) revisions.markWasLive(name, restored)
    if (!state) return restored

    const live = state.live ? [{ revision: state.live, at: now }] : []
    const releases = [...live, ...state.pending].map(({ revision, at }) => ({
      revision: revision === 'this' ? restored : revision,
      at,
    }))
    for (const { revision, at } of releases) {
      this.refuseWithdrawn(name, revision)
      // Menus are restored one by one, so an include may point against a menu whose turn has not come.
      this.checkStored(command, revision, at, now, true)
    }
    revisions.withdraw(name, now)
    for (const { revision, at } of releases) this.release(command, revision, at, now)
    return restored
  }

  private release({ name, editor }: Command, revision: number, at: number, now: number): ChangeResult {
    this.revisions.release(name, revision, at, now, editor.name)
    return { revision, status: at > now ? 'scheduled' : 'live' }
  }

  private checkStored(
    { name, editor }: Command,
    revision: number,
    at: number,
    now: number,
    allowsCycle = false,
  ): Diagnostic[] {
    const candidate = {
      name,
      shape: this.revisions.getShape(name, revision),
      from: Math.max(at, now),
      readDocument: () => this.revisions.getDocument(name, revision),
    }
    return checkIncludes(this.revisions, candidate, { editor, right: 'publish', now, allowsCycle })
  }

  private refuseWithdrawn(name: string, revision: number): void {
    const { withdrawn, author = 'Its author' } = this.revisions.get(name, revision)
    if (!withdrawn) return
    throw new FingerpostError(
      'request-withdrawn',
      `${author} has withdrawn the request to release revision ${revision} of "${name}". They can ask again with a new draft.`,
    )
  }
}
