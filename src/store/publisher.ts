import { DurableObject } from 'cloudflare:workers'
import { type ErrorCode, FingerpostError } from '../menu/error.ts'
import { type MenuSummary, type Receipt, type Revision, revisionTag } from '../menu/revision.ts'
import { KEY_PREFIX } from './kv-value.ts'
import { logFailure } from './log.ts'
import { type NewRevision, Revisions } from './revisions.ts'

/** KV takes one write a second for each key. */
const WRITE_INTERVAL = 1050
const LONGEST_RETRY = 30_000

/** An error's class does not cross RPC, so a refusal travels as a value. */
export type Outcome<T> = { value: T } | { code: ErrorCode; message: string }

/** `If-Match` and `If-None-Match`, as they came. */
export interface Conditions {
  ifMatch?: string
  ifNoneMatch?: string
}

export interface Timing {
  /** Store it without making it live. */
  draft?: boolean
  at?: number
}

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
  private readonly revisions = new Revisions(this.ctx.storage.sql)
  private readonly writing = new Set<string>()
  private readonly failures = new Map<string, number>()

  publish(name: string, draft: NewRevision, timing: Timing, conditions: Conditions): Promise<Outcome<Receipt>> {
    return this.change((now) => {
      const live = this.revisions.live(name)
      checkConditions(conditions, name, live)
      const at = timing.at ?? now
      if (live !== undefined && at <= now && this.revisions.digestOf(name, live) === draft.digest) {
        return { revision: live, status: 'unchanged' }
      }
      const revision = this.revisions.add(name, draft, now)
      if (timing.draft) return { revision, status: 'draft' }
      this.revisions.release(name, revision, at, now)
      return { revision, status: at > now ? 'scheduled' : 'live' }
    })
  }

  activate(name: string, revision: number, at: number | undefined, conditions: Conditions): Promise<Outcome<Receipt>> {
    return this.change((now) => {
      checkConditions(conditions, name, this.revisions.live(name))
      this.revisions.release(name, revision, at ?? now, now)
      return { revision, status: at !== undefined && at > now ? 'scheduled' : 'live' }
    })
  }

  cancel(name: string, revision: number): Promise<Outcome<void>> {
    return this.change((now) => this.revisions.cancel(name, revision, now))
  }

  withdraw(name: string, conditions: Conditions): Promise<Outcome<void>> {
    return this.change((now) => {
      checkConditions(conditions, name, this.revisions.live(name))
      this.revisions.withdraw(name, now)
    })
  }

  list(): Promise<Outcome<MenuSummary[]>> {
    return this.change(() =>
      this.revisions.names().map((name) => {
        const live = this.revisions.live(name)
        const [latest] = this.revisions.history(name)
        return { name, live: live === undefined ? undefined : this.revisions.history(name, live + 1)[0], latest }
      }),
    )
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
  value(name: string): Uint8Array | undefined {
    return this.revisions.value(name)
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
      if (error instanceof FingerpostError) return { code: error.code, message: error.message }
      throw error
    }
  }

  private async change<T>(work: (now: number) => T): Promise<Outcome<T>> {
    const outcome = this.transact(work)
    // Armed with the commit, so that a crash before the write is made good.
    await this.arm()
    const written = this.writeOut()
    this.ctx.waitUntil(written)
    // A slow KV must not hold back the answer to what is already safe.
    await Promise.race([written, scheduler.wait(WRITE_INTERVAL)])
    return outcome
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
    if (Number.isFinite(next)) await this.ctx.storage.setAlarm(next)
  }
}
