import { DurableObject } from 'cloudflare:workers'
import { FingerpostError } from '../menu/error.ts'
import type { MenuSummary, PublishReceipt, PublishStatus, Revision } from '../menu/revision.ts'
import type { AccessToken } from '../menu/rights.ts'
import type { CandidateRevision } from './check-includes.ts'
import { type Command, checkConditions, type PublishTiming, type RestoreOptions, type RpcResult } from './commands.ts'
import type { KvWriter } from './kv-writer.ts'
import type { NewRevision, RevisionStore } from './revisions.ts'
import type { TokenStore } from './tokens.ts'

const RESULTS_KEPT = 100

type Result = Omit<PublishReceipt, keyof PublishStatus>

/**
 * Owns every revision, and is the only writer to KV. A change is committed before anything is awaited,
 * and KV then catches up with the newest state, by alarm if it must.
 */
export class Publisher extends DurableObject<{ MENUS: KVNamespace }> {
  private revisions!: RevisionStore
  private tokens!: TokenStore
  private writer!: KvWriter
  private checkIncludes!: (name: string, now: number, supposed?: CandidateRevision) => void

  constructor(ctx: DurableObjectState, env: { MENUS: KVNamespace }) {
    super(ctx, env)
    // Every isolate loads this class, and only this one object needs the rest.
    ctx.blockConcurrencyWhile(async () => {
      const { migrate, RevisionStore, TokenStore, KvWriter, checkIncludes } = await import('./records.ts')
      migrate(ctx.storage)
      this.revisions = new RevisionStore(ctx.storage.sql)
      this.tokens = new TokenStore(ctx.storage.sql)
      this.writer = new KvWriter(ctx, (key, value) => this.env.MENUS.put(key, value), this.revisions)
      this.checkIncludes = (...given) => checkIncludes(this.revisions, ...given)
    })
  }

  async publish(order: Command, draft: NewRevision, timing: PublishTiming): Promise<RpcResult<PublishReceipt>> {
    const { name } = order
    const outcome = await this.change(order, (now): Result => {
      const live = this.revisions.live(name)
      const at = timing.at ?? now
      if (live !== undefined && at <= now && this.revisions.digestOf(name, live) === draft.digest) {
        return { revision: live, status: 'unchanged' }
      }
      const revision = this.revisions.add(name, draft, now)
      if (timing.draft && timing.isWaiting) this.revisions.setWaiting(name, revision, true)
      if (timing.draft) return { revision, status: 'draft' }
      this.revisions.release(name, revision, at, now)
      return { revision, status: at > now ? 'scheduled' : 'live' }
    })
    return this.receipt(name, outcome)
  }

  async activate(order: Command, revision: number, at: number | undefined): Promise<RpcResult<PublishReceipt>> {
    const outcome = await this.change(order, (now): Result => {
      this.revisions.release(order.name, revision, at ?? now, now)
      return { revision, status: at !== undefined && at > now ? 'scheduled' : 'live' }
    })
    return this.receipt(order.name, outcome)
  }

  cancel(order: Command, revision: number): Promise<RpcResult<void>> {
    return this.change(order, (now) => this.revisions.cancel(order.name, revision, now))
  }

  decline(order: Command, revision: number): Promise<RpcResult<void>> {
    return this.change(order, () => this.revisions.setWaiting(order.name, revision, false))
  }

  withdraw(order: Command): Promise<RpcResult<void>> {
    return this.change(order, (now) => this.revisions.withdraw(order.name, now))
  }

  restore(
    order: Command,
    content: NewRevision,
    { createdAt, after, wasLive, isWaiting, base = 0, state }: RestoreOptions,
  ): Promise<RpcResult<number>> {
    const { revisions } = this
    const { name } = order
    return this.change(order, (now) => {
      const own =
        revisions.find(name, content.digest, after, createdAt) ?? revisions.add(name, content, createdAt, base)
      const numberOf = (revision: number | 'this'): number => (revision === 'this' ? own : revision)
      if (isWaiting) revisions.setWaiting(name, own, true)
      if (wasLive) revisions.noteWasLive(name, own)
      if (state) revisions.withdraw(name, now)
      if (state?.live) revisions.release(name, numberOf(state.live), now, now)
      for (const { revision, at } of state?.pending ?? []) revisions.release(name, numberOf(revision), at, now)
      return own
    })
  }

  async list(): Promise<RpcResult<MenuSummary[]>> {
    // A list wakes the publisher, in case a write to KV is still waiting.
    this.transact(() => undefined)
    await this.writer.catchUp()
    return this.transact(() =>
      this.revisions.names().map((name) => {
        const number = this.revisions.live(name)
        const [live] = number === undefined ? [] : this.revisions.history(name, number + 1)
        return {
          name,
          live,
          latest: this.revisions.history(name)[0],
          drafts: this.revisions.drafts(name),
          ...this.standingOf(name),
        }
      }),
    )
  }

  listNames(): RpcResult<string[]> {
    return { value: this.revisions.names() }
  }

  getStatus(name: string): RpcResult<PublishStatus> {
    return this.transact(() => this.standingOf(name))
  }

  /** Refuses a revision that would spoil a whole, and names its parts that are not live. */
  dryRun(name: string, { shape, from }: CandidateRevision): RpcResult<string[]> {
    return this.transact((now) => {
      this.checkIncludes(name, now, { shape, from: Math.max(from, now) })
      return [...new Set(shape.includes.map(([part]) => part))].filter((part) => !this.revisions.live(part))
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
    return this.once(id, () => this.tokens.revoke(name))
  }

  listRevisions(name: string, before: number | undefined, limit: number): RpcResult<Revision[]> {
    return this.transact(() => this.revisions.history(name, before, limit))
  }

  /** A revision's document, or the live one's. Nothing while the menu is off line. */
  getDocument(name: string, wanted?: number): RpcResult<{ revision: number; document: Uint8Array } | undefined> {
    return this.transact(() => {
      const revision = wanted ?? this.revisions.live(name)
      return revision === undefined ? undefined : { revision, document: this.revisions.document(name, revision) }
    })
  }

  /** What KV has, or soon will. */
  getKvValue(name: string): RpcResult<Uint8Array | undefined> {
    return { value: this.revisions.value(name) }
  }

  override async alarm(): Promise<void> {
    this.transact(() => undefined)
    await this.writer.writeOut()
  }

  private transact<T>(work: (now: number) => T): RpcResult<T> {
    const now = Date.now()
    this.ctx.storage.transactionSync(() => this.revisions.releaseDue(now))
    try {
      return { value: this.ctx.storage.transactionSync(() => work(now)) }
    } catch (error) {
      if (error instanceof FingerpostError) return { code: error.code, message: error.message, errors: error.errors }
      throw error
    }
  }

  private standingOf(name: string): PublishStatus {
    return { pending: this.revisions.pending(name), kv: this.writer.stateOf(name) }
  }

  private receipt(name: string, outcome: RpcResult<Result>): RpcResult<PublishReceipt> {
    return 'code' in outcome ? outcome : { value: { ...outcome.value, ...this.standingOf(name) } }
  }

  /** The result is stored with the change, since a call is tried again just when this object has lost its memory. */
  private once<T>(id: string, work: (now: number) => T): RpcResult<T> {
    const { kv } = this.ctx.storage
    return this.transact((now) => {
      const results = kv.get<[string, T][]>('results') ?? []
      const earlier = results.find(([known]) => known === id)
      if (earlier) return earlier[1]
      const result = work(now)
      kv.put('results', [...results.slice(1 - RESULTS_KEPT), [id, result]])
      return result
    })
  }

  private async change<T>({ id, name, raw, ...conditions }: Command, work: (now: number) => T): Promise<RpcResult<T>> {
    const { revisions } = this
    const outcome = this.once(id, (now) => {
      checkConditions(conditions, name, revisions.live(name))
      if (raw && !revisions.find(name, raw.digest)) revisions.release(name, revisions.add(name, raw, now), now, now)
      const result = work(now)
      this.checkIncludes(name, now)
      return result
    })
    await this.writer.catchUp()
    return outcome
  }
}
