import { DurableObject } from 'cloudflare:workers'
import { FingerpostError } from '../menu/error.ts'
import type { MenuSummary, Receipt, Revision, Standing } from '../menu/revision.ts'
import type { Token } from '../menu/rights.ts'
import type { KvWriter } from './kv-writer.ts'
import { checkConditions, type Order, type Outcome, type Restored, type Timing } from './orders.ts'
import type { NewRevision, Revisions } from './revisions.ts'
import type { Tokens } from './tokens.ts'
import type { Supposed } from './wholes.ts'

const RESULTS_KEPT = 100

type Result = Omit<Receipt, keyof Standing>

/**
 * Owns every revision, and is the only writer to KV. A change is committed before anything is awaited,
 * and KV then catches up with the newest state, by alarm if it must.
 */
export class Publisher extends DurableObject<{ MENUS: KVNamespace }> {
  private revisions!: Revisions
  private tokens!: Tokens
  private writer!: KvWriter
  private checkWholes!: (name: string, now: number, supposed?: Supposed) => void

  constructor(ctx: DurableObjectState, env: { MENUS: KVNamespace }) {
    super(ctx, env)
    // Every isolate loads this class, and only this one object needs the rest.
    ctx.blockConcurrencyWhile(async () => {
      const { migrate, Revisions, Tokens, KvWriter, checkWholes } = await import('./records.ts')
      migrate(ctx.storage)
      this.revisions = new Revisions(ctx.storage.sql)
      this.tokens = new Tokens(ctx.storage.sql)
      this.writer = new KvWriter(ctx, (key, value) => this.env.MENUS.put(key, value), this.revisions)
      this.checkWholes = (...given) => checkWholes(this.revisions, ...given)
    })
  }

  async publish(order: Order, draft: NewRevision, timing: Timing): Promise<Outcome<Receipt>> {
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

  async activate(order: Order, revision: number, at: number | undefined): Promise<Outcome<Receipt>> {
    const outcome = await this.change(order, (now): Result => {
      this.revisions.release(order.name, revision, at ?? now, now)
      return { revision, status: at !== undefined && at > now ? 'scheduled' : 'live' }
    })
    return this.receipt(order.name, outcome)
  }

  cancel(order: Order, revision: number): Promise<Outcome<void>> {
    return this.change(order, (now) => this.revisions.cancel(order.name, revision, now))
  }

  decline(order: Order, revision: number): Promise<Outcome<void>> {
    return this.change(order, () => this.revisions.setWaiting(order.name, revision, false))
  }

  withdraw(order: Order): Promise<Outcome<void>> {
    return this.change(order, (now) => this.revisions.withdraw(order.name, now))
  }

  restore(
    order: Order,
    content: NewRevision,
    { createdAt, after, wasLive, isWaiting, base = 0, state }: Restored,
  ): Promise<Outcome<number>> {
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

  async list(): Promise<Outcome<MenuSummary[]>> {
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

  names(): Outcome<string[]> {
    return { value: this.revisions.names() }
  }

  standing(name: string): Outcome<Standing> {
    return this.transact(() => this.standingOf(name))
  }

  /** Refuses a revision that would spoil a whole, and names its parts that are not live. */
  tryOut(name: string, { shape, from }: Supposed): Outcome<string[]> {
    return this.transact((now) => {
      this.checkWholes(name, now, { shape, from: Math.max(from, now) })
      return [...new Set(shape.includes.map(([part]) => part))].filter((part) => !this.revisions.live(part))
    })
  }

  listTokens(): Outcome<Token[]> {
    return { value: this.tokens.list() }
  }

  findToken(hash: string): Outcome<Token | undefined> {
    return { value: this.tokens.find(hash) }
  }

  addToken(token: Token, hash: string): Outcome<void> {
    return this.transact(() => this.tokens.add(token, hash))
  }

  revokeToken(id: string, name: string): Outcome<void> {
    return this.once(id, () => this.tokens.revoke(name))
  }

  history(name: string, before: number | undefined, limit: number): Outcome<Revision[]> {
    return this.transact(() => this.revisions.history(name, before, limit))
  }

  /** A revision's document, or the live one's. Nothing while the menu is off line. */
  document(name: string, wanted?: number): Outcome<{ revision: number; document: Uint8Array } | undefined> {
    return this.transact(() => {
      const revision = wanted ?? this.revisions.live(name)
      return revision === undefined ? undefined : { revision, document: this.revisions.document(name, revision) }
    })
  }

  /** What KV has, or soon will. */
  value(name: string): Outcome<Uint8Array | undefined> {
    return { value: this.revisions.value(name) }
  }

  override async alarm(): Promise<void> {
    this.transact(() => undefined)
    await this.writer.writeOut()
  }

  private transact<T>(work: (now: number) => T): Outcome<T> {
    const now = Date.now()
    this.ctx.storage.transactionSync(() => this.revisions.releaseDue(now))
    try {
      return { value: this.ctx.storage.transactionSync(() => work(now)) }
    } catch (error) {
      if (error instanceof FingerpostError) return { code: error.code, message: error.message, errors: error.errors }
      throw error
    }
  }

  private standingOf(name: string): Standing {
    return { pending: this.revisions.pending(name), kv: this.writer.stateOf(name) }
  }

  private receipt(name: string, outcome: Outcome<Result>): Outcome<Receipt> {
    return 'code' in outcome ? outcome : { value: { ...outcome.value, ...this.standingOf(name) } }
  }

  /** The result is stored with the change, since a call is tried again just when this object has lost its memory. */
  private once<T>(id: string, work: (now: number) => T): Outcome<T> {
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

  private async change<T>({ id, name, raw, ...conditions }: Order, work: (now: number) => T): Promise<Outcome<T>> {
    const { revisions } = this
    const outcome = this.once(id, (now) => {
      checkConditions(conditions, name, revisions.live(name))
      if (raw && !revisions.find(name, raw.digest)) revisions.release(name, revisions.add(name, raw, now), now, now)
      const result = work(now)
      this.checkWholes(name, now)
      return result
    })
    await this.writer.catchUp()
    return outcome
  }
}
