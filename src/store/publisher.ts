import { DurableObject } from 'cloudflare:workers'
import { type Diagnostic, type ErrorCode, FingerpostError } from '../menu/error.ts'
import { type MenuSummary, type Receipt, type Revision, revisionTag, type Standing } from '../menu/revision.ts'
import type { Token } from '../menu/rights.ts'
import { KEY_PREFIX } from './kv-value.ts'
import { logFailure } from './log.ts'
import type { NewRevision, Revisions } from './revisions.ts'
import type { Tokens } from './tokens.ts'
import type { Supposed } from './wholes.ts'

/** KV takes one write a second for each key. */
const WRITE_INTERVAL = 1050
const LONGEST_RETRY = 30_000
/** An alarm cannot be set past the year 2189, and one that comes early only sets the next. */
const LONGEST_ALARM = 365 * 86_400_000
const RESULTS_KEPT = 100

/** An error's class does not cross RPC, so a refusal travels as a value. */
export type Outcome<T> = { value: T } | { code: ErrorCode; message: string; errors: Diagnostic[] }

/** `If-Match` and `If-None-Match`, as they came. */
export interface Conditions {
  ifMatch?: string
  ifNoneMatch?: string
}

export interface Timing {
  /** Store it without making it live. */
  draft?: boolean
  /** A draft that asks for release. */
  isWaiting?: boolean
  at?: number
}

/** What every change to a menu comes with. */
export interface Order extends Conditions {
  /** The same when a call is tried again, so that the change is made once. */
  id: string
  name: string
  /** A raw definition that KV holds, which becomes a revision before anything can replace it. */
  raw?: NewRevision
}

/** Where a revision from a backup belongs. */
export interface Restored {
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

type Result = Omit<Receipt, keyof Standing>

export function checkConditions({ ifMatch, ifNoneMatch }: Conditions, name: string, live: number | undefined): void {
  const names = (header: string): boolean =>
    live !== undefined &&
    header.split(',').some((tag) => ['*', revisionTag(live), `${live}`].includes(tag.trim().replace(/^W\//, '')))
  if ((ifMatch === undefined || names(ifMatch)) && (ifNoneMatch === undefined || !names(ifNoneMatch))) return
  const state = live === undefined ? 'is off line' : `is at revision ${live}`
  throw new FingerpostError('stale-revision', `The menu "${name}" ${state}, which is not what the request expected.`)
}

/**
 * Owns every revision, and is the only writer to KV. A change is committed before anything is awaited,
 * and KV then catches up with the newest state, by alarm if it must.
 */
export class Publisher extends DurableObject<{ MENUS: KVNamespace }> {
  private revisions!: Revisions
  private tokens!: Tokens
  private checkWholes!: (name: string, now: number, supposed?: Supposed) => void
  private readonly writing = new Set<string>()
  private readonly failures = new Map<string, number>()

  constructor(ctx: DurableObjectState, env: { MENUS: KVNamespace }) {
    super(ctx, env)
    // Every isolate loads this class, and only this one object needs the rest.
    ctx.blockConcurrencyWhile(async () => {
      const { migrate, Revisions, Tokens, checkWholes } = await import('./records.ts')
      migrate(ctx.storage)
      this.revisions = new Revisions(ctx.storage.sql)
      this.tokens = new Tokens(ctx.storage.sql)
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
    await this.catchUp()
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
    await this.writeOut()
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
    const isBehind = this.revisions.unwritten().some((menu) => menu.name === name)
    return {
      pending: this.revisions.pending(name),
      kv: !isBehind ? 'written' : this.failures.has(name) ? 'failing' : 'waiting',
    }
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
    await this.catchUp()
    return outcome
  }

  private async catchUp(): Promise<void> {
    // Armed with the commit, so that a crash before the write is made good.
    await this.arm()
    const written = this.writeOut()
    this.ctx.waitUntil(written)
    // A slow KV must not hold back the answer to what is already safe.
    await Promise.race([written, scheduler.wait(WRITE_INTERVAL)])
  }

  private async writeOut(): Promise<void> {
    const nextDue = (): { name: string; sequence: number } | undefined =>
      this.revisions.unwritten().find(({ name, nextWriteAt }) => nextWriteAt <= Date.now() && !this.writing.has(name))
    // Bounded, so that an alarm ends even while KV fails slowly.
    for (let left = this.revisions.unwritten().length, menu = nextDue(); menu && left > 0; left--, menu = nextDue()) {
      await this.write(menu.name, menu.sequence)
    }
    await this.arm()
  }

  private async write(name: string, sequence: number): Promise<void> {
    this.writing.add(name)
    try {
      await this.env.MENUS.put(KEY_PREFIX + name, this.revisions.value(name) ?? '')
      this.failures.delete(name)
      this.revisions.noteWrite(name, sequence, Date.now() + WRITE_INTERVAL)
    } catch (error) {
      const failures = this.failures.get(name) ?? 0
      this.failures.set(name, failures + 1)
      this.revisions.noteWrite(name, 0, Date.now() + Math.min(WRITE_INTERVAL * 2 ** failures, LONGEST_RETRY))
      logFailure('kv-write-failed', error, { menu: name })
    } finally {
      this.writing.delete(name)
    }
  }

  private async arm(): Promise<void> {
    const writes = this.revisions
      .unwritten()
      .map(({ nextWriteAt }) => (nextWriteAt > Date.now() ? nextWriteAt : Date.now() + WRITE_INTERVAL))
    const next = Math.min(...writes, this.revisions.nextSchedule() ?? Number.POSITIVE_INFINITY)
    if (Number.isFinite(next)) await this.ctx.storage.setAlarm(Math.min(next, Date.now() + LONGEST_ALARM))
  }
}
