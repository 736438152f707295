import type { PublishStatus } from '../menu/revision.ts'
import { KEY_PREFIX } from './kv-value.ts'
import { logFailure } from './log.ts'
import type { RevisionStore } from './revisions.ts'

/** KV takes one write a second for each key. */
const WRITE_INTERVAL = 1050
const MAX_RETRY = 30_000
/** An alarm cannot be set past the year 2189, and one that comes early only sets the next. */
const MAX_ALARM = 365 * 86_400_000

type Put = (key: string, value: Uint8Array | string) => Promise<void>

/** Brings KV up to the committed revisions, and sets the alarm for the next write or schedule. */
export class KvWriter {
  private readonly ctx: DurableObjectState
  private readonly put: Put
  private readonly revisions: RevisionStore
  private readonly writing = new Set<string>()
  private readonly failures = new Map<string, number>()

  constructor(ctx: DurableObjectState, put: Put, revisions: RevisionStore) {
    this.ctx = ctx
    this.put = put
    this.revisions = revisions
  }

  stateOf(name: string): PublishStatus['kv'] {
    if (!this.revisions.unwritten().some((menu) => menu.name === name)) return 'written'
    return this.failures.has(name) ? 'failing' : 'waiting'
  }

  async catchUp(): Promise<void> {
    // Armed with the commit, so that a crash before the write is made good.
    await this.arm()
    const written = this.writeOut()
    this.ctx.waitUntil(written)
    // A slow KV must not hold back the answer to what is already safe.
    await Promise.race([written, scheduler.wait(WRITE_INTERVAL)])
  }

  async writeOut(): Promise<void> {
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
      await this.put(KEY_PREFIX + name, this.revisions.value(name) ?? '')
      this.failures.delete(name)
      this.revisions.noteWrite(name, sequence, Date.now() + WRITE_INTERVAL)
    } catch (error) {
      const failures = this.failures.get(name) ?? 0
      this.failures.set(name, failures + 1)
      this.revisions.noteWrite(name, 0, Date.now() + Math.min(WRITE_INTERVAL * 2 ** failures, MAX_RETRY))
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
    if (Number.isFinite(next)) await this.ctx.storage.setAlarm(Math.min(next, Date.now() + MAX_ALARM))
  }
}
