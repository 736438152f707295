import { DurableObject } from 'cloudflare:workers'
import { FingerpostError } from '../menu/error.ts'
import type { MenuSummary, PublishReceipt, PublishStatus, Revision } from '../menu/revision.ts'
import type { AccessToken } from '../menu/rights.ts'
import type { CandidateRevision } from './check-includes.ts'
import {
  type Command,
  checkPreconditions,
  type PublishTiming,
  type RestoreOptions,
  type RpcResult,
} from './commands.ts'
import type { KvWriter } from './kv-writer.ts'
import type { NewRevision, RevisionStore } from './revisions.ts'
import type { TokenStore } from './tokens.ts'

const MAX_STORED_RESULTS = 100

type ChangeResult = Omit<PublishReceipt, keyof PublishStatus>

/**
 * The Durable Object that stores every revision, and the only writer to KV. It commits a change before it awaits
 * anything, and then writes the menu's newest state to KV, retrying by alarm. Its methods are not a public API.
 *
 * @example
 * // A Worker that mounts `app` must export this class, and bind it as PUBLISHER.
 * export { Publisher } from 'fingerpost/worker'
 */
export class Publisher extends DurableObject<{ MENUS: KVNamespace }> {
  private revisions!: RevisionStore
  private tokens!: TokenStore
  private writer!: KvWriter
  private checkIncludes!: (name: string, now: number, candidate?: CandidateRevision) => void

  constructor(ctx: DurableObjectState, env: { MENUS: KVNamespace }) {
    super(ctx, env)
    // Every isolate loads this class at start-up, but only the one that runs the publisher needs its internals.
    ctx.blockConcurrencyWhile(async () => {
      const { migrate, RevisionStore, TokenStore, KvWriter, checkIncludes } = await import('./publisher-internals.ts')
      migrate(ctx.storage)
      this.revisions = new RevisionStore(ctx.storage.sql)
      this.tokens = new TokenStore(ctx.storage.sql)
      this.writer = new KvWriter(ctx, (key, value) => this.env.MENUS.put(key, value), this.revisions)
      this.checkIncludes = (name, now, candidate) => checkIncludes(this.revisions, name, now, candidate)
    })
  }

  async publish(command: Command, content: NewRevision, timing: PublishTiming): Promise<RpcResult<PublishReceipt>> {
    const { revisions } = this
    const { name } = command
    const result = await this.changeMenu(command, (now): ChangeResult => {
      const live = revisions.findLive(name)
      const at = timing.at ?? now
      if (live !== undefined && at <= now && revisions.getDigest(name, live) === content.digest) {
        return { revision: live, status: 'unchanged' }
      }
      const revision = revisions.add(name, content, now)
      if (timing.draft) {
        if (timing.isWaiting) revisions.setWaiting(name, revision, true)
        return { revision, status: 'draft' }
      }
      revisions.release(name, revision, at, now)
      return { revision, status: at > now ? 'scheduled' : 'live' }
    })
    return this.addStatus(name, result)
  }

  async activate(command: Command, revision: number, at: number | undefined): Promise<RpcResult<PublishReceipt>> {
    const result = await this.changeMenu(command, (now): ChangeResult => {
      this.revisions.release(command.name, revision, at ?? now, now)
      return { revision, status: at !== undefined && at > now ? 'scheduled' : 'live' }
    })
    return this.addStatus(command.name, result)
  }

  cancel(command: Command, revision: number): Promise<RpcResult<void>> {
    return this.changeMenu(command, (now) => this.revisions.cancelSchedule(command.name, revision, now))
  }

  decline(command: Command, revision: number): Promise<RpcResult<void>> {
    return this.changeMenu(command, () => this.revisions.setWaiting(command.name, revision, false))
  }

  withdraw(command: Command): Promise<RpcResult<void>> {
    return this.changeMenu(command, (now) => this.revisions.withdraw(command.name, now))
  }

  /** Adds a revision from a backup, unless the menu already has it, and returns its number. */
  restore(command: Command, content: NewRevision, options: RestoreOptions): Promise<RpcResult<number>> {
    const { revisions } = this
    const { name } = command
    const { createdAt, after, wasLive, isWaiting, base = 0, state } = options
    return this.changeMenu(command, (now) => {
      const existing = revisions.findByDigest(name, content.digest, after, createdAt)
      const restored = existing ?? revisions.add(name, content, createdAt, base)
      if (isWaiting) revisions.setWaiting(name, restored, true)
      if (wasLive) revisions.markWasLive(name, restored)
      if (!state) return restored

      const toNumber = (revision: number | 'this'): number => (revision === 'this' ? restored : revision)
      revisions.withdraw(name, now)
      if (state.live) revisions.release(name, toNumber(state.live), now, now)
      for (const { revision, at } of state.pending) revisions.release(name, toNumber(revision), at, now)
      return restored
    })
  }

  async list(): Promise<RpcResult<MenuSummary[]>> {
    // Listing also retries any write to KV that is still waiting.
    this.releaseDue(Date.now())
    await this.writer.catchUp()
    return this.transact(() => this.revisions.listNames().map((name) => this.summarize(name)))
  }

  listNames(): RpcResult<string[]> {
    return { value: this.revisions.listNames() }
  }

  getStatus(name: string): RpcResult<PublishStatus> {
    return this.transact(() => this.readStatus(name))
  }

  /** Checks a revision's includes as a publish would, and returns the names of those that are not live. */
  dryRun(name: string, { shape, from }: CandidateRevision): RpcResult<string[]> {
    return this.transact((now) => {
      this.checkIncludes(name, now, { shape, from: Math.max(from, now) })
      const included = new Set(shape.includes.map(([other]) => other))
      return [...included].filter((other) => !this.revisions.findLive(other))
    })
  }

  listTokens(): RpcResult<AccessToken[]> {
    return { value: this.tokens.list() }
  }

  findToken(hash: string): RpcResult<AccessToken | undefined> {
    return { value: this.tokens.find(hash) }
  }

  addToken(token: AccessToken, hash: string): RpcResult<void> {
    return this.transact(() => this.tokens.add(token, hash))
  }

  revokeToken(id: string, name: string): RpcResult<void> {
    return this.transactOnce(id, () => this.tokens.revoke(name))
  }

  listRevisions(name: string, before: number | undefined, limit: number): RpcResult<Revision[]> {
    return this.transact(() => this.revisions.list(name, before, limit))
  }

  /** Returns a revision's document, by default the live one's. There is no live one while the menu is off line. */
  getDocument(name: string, wanted?: number): RpcResult<{ revision: number; document: Uint8Array } | undefined> {
    return this.transact(() => {
      const revision = wanted ?? this.revisions.findLive(name)
      return revision === undefined ? undefined : { revision, document: this.revisions.getDocument(name, revision) }
    })
  }

  /** Returns the value that KV has for a menu, or soon will. */
  getKvValue(name: string): RpcResult<Uint8Array | undefined> {
    return { value: this.revisions.buildKvValue(name) }
  }

  override async alarm(): Promise<void> {
    this.releaseDue(Date.now())
    await this.writer.writeDueMenus()
  }

  private summarize(name: string): MenuSummary {
    const { revisions } = this
    const live = revisions.findLive(name)
    return {
      name,
      live: live === undefined ? undefined : revisions.list(name, live + 1)[0],
      latest: revisions.list(name)[0],
      drafts: revisions.listDrafts(name),
      ...this.readStatus(name),
    }
  }

  private readStatus(name: string): PublishStatus {
    return { pending: this.revisions.listPending(name), kv: this.writer.getStatus(name) }
  }

  private addStatus(name: string, result: RpcResult<ChangeResult>): RpcResult<PublishReceipt> {
    return 'code' in result ? result : { value: { ...result.value, ...this.readStatus(name) } }
  }

  private releaseDue(now: number): void {
    this.ctx.storage.transactionSync(() => this.revisions.releaseDue(now))
  }

  /** Runs work in one transaction. A `FingerpostError` rolls it back, and is returned as a value. */
  private transact<T>(work: (now: number) => T): RpcResult<T> {
    const now = Date.now()
    this.releaseDue(now)
    try {
      return { value: this.ctx.storage.transactionSync(() => work(now)) }
    } catch (error) {
      if (error instanceof FingerpostError) return { code: error.code, message: error.message, errors: error.errors }
      throw error
    }
  }

  /** Runs work once for each id. The results are kept in storage, because a retry usually follows a restart. */
  private transactOnce<T>(id: string, work: (now: number) => T): RpcResult<T> {
    const { kv } = this.ctx.storage
    return this.transact((now) => {
      const results = kv.get<[id: string, result: T][]>('results') ?? []
      const earlier = results.find(([earlierId]) => earlierId === id)
      if (earlier) return earlier[1]
      const result = work(now)
      results.push([id, result])
      kv.put('results', results.slice(-MAX_STORED_RESULTS))
      return result
    })
  }

  /** Every change to a menu goes through here, so that each is checked, made once and copied to KV. */
  private async changeMenu<T>(command: Command, work: (now: number) => T): Promise<RpcResult<T>> {
    const { revisions } = this
    const { id, name, raw } = command
    const result = this.transactOnce(id, (now) => {
      checkPreconditions(command, name, revisions.findLive(name))
      if (raw && !revisions.findByDigest(name, raw.digest)) {
        revisions.release(name, revisions.add(name, raw, now), now, now)
      }
      const value = work(now)
      this.checkIncludes(name, now)
      return value
    })
    await this.writer.catchUp()
    return result
  }
}

// While a deploy spreads, Workers of an earlier release still call these methods by their earlier names.
const { listNames, getStatus, dryRun, listRevisions, getDocument, getKvValue } = Publisher.prototype
Object.assign(Publisher.prototype, {
  names: listNames,
  standing: getStatus,
  tryOut: dryRun,
  history: listRevisions,
  document: getDocument,
  value: getKvValue,
})
