import type { PublishStatus } from '../../menu/revision.ts'
import { KEY_PREFIX } from '../kv-value.ts'
import { logFailure } from '../log.ts'
import type { RevisionStore, UnwrittenMenu } from './revisions.ts'

/** KV accepts one write a second for each key. */
const WRITE_INTERVAL_MS = 1050
/** KV caches a miss, so isolates keep reporting it for a while after the value is back. Writes cost money. */
const MIN_REFILL_INTERVAL_MS = 10_000
const MAX_RETRY_MS = 30_000
/** An alarm cannot be set past the year 2189. One that rings early does no harm, since it only sets the next. */
const MAX_ALARM_DELAY_MS = 365 * 86_400_000

type KvPut = (key: string, value: Uint8Array | string) => Promise<void>

/** Copies the committed revisions to KV, and sets the publisher's alarm for the next write or schedule. */
export class KvWriter {
  private readonly ctx: DurableObjectState
  private readonly put: KvPut
  private readonly revisions: RevisionStore
  private readonly namesBeingWritten = new Set<string>()
  private readonly refillTimes = new Map<string, number>()
  private readonly failureCounts = new Map<string, number>()

  constructor(ctx: DurableObjectState, put: KvPut, revisions: RevisionStore) {
    this.ctx = ctx
    this.put = put
    this.revisions = revisions
  }

  getStatus(name: string): PublishStatus['kv'] {
    if (!this.revisions.listUnwritten().some((menu) => menu.name === name)) return 'written'
    return this.failureCounts.has(name) ? 'failing' : 'waiting'
  }

  /** Starts the writes that are due, and waits a moment for them. */
  async catchUp(): Promise<void> {
    // The alarm is stored together with the change, so that the write still happens after a crash.
    await this.setAlarm()
    const writing = this.writeDueMenus()
    this.ctx.waitUntil(writing)
    // The change is committed, so a slow KV must not hold back the response.
    await Promise.race([writing, scheduler.wait(WRITE_INTERVAL_MS)])
  }

  /** Writes these menus again, since KV was found not to have them, as when its namespace was emptied or replaced. */
  async refill(names: string[]): Promise<void> {
    const now = Date.now()
    const due = names.filter((name) => now - (this.refillTimes.get(name) ?? 0) >= MIN_REFILL_INTERVAL_MS)
    for (const name of due) {
      this.refillTimes.set(name, now)
      this.revisions.rewriteUnlessKvHas(name)
    }
    if (due.length > 0) await this.catchUp()
  }

  async writeDueMenus(): Promise<void> {
    // The number of writes is fixed first, so that an alarm ends even while KV keeps failing slowly.
    for (let left = this.revisions.listUnwritten().length; left > 0; left--) {
      const menu = this.revisions.listUnwritten().find((unwritten) => this.isDue(unwritten))
      if (!menu) break
      await this.write(menu)
    }
    await this.setAlarm()
  }

  private isDue({ name, nextWriteAt }: UnwrittenMenu): boolean {
    return nextWriteAt <= Date.now() && !this.namesBeingWritten.has(name)
  }

  private async write({ name, sequence }: UnwrittenMenu): Promise<void> {
    this.namesBeingWritten.add(name)
    try {
      await this.put(KEY_PREFIX + name, this.revisions.buildKvValue(name) ?? '')
      this.failureCounts.delete(name)
      this.revisions.recordWrite(name, sequence, Date.now() + WRITE_INTERVAL_MS)
    } catch (error) {
      const failures = this.failureCounts.get(name) ?? 0
      this.failureCounts.set(name, failures + 1)
      this.revisions.recordWrite(name, 0, Date.now() + Math.min(WRITE_INTERVAL_MS * 2 ** failures, MAX_RETRY_MS))
      logFailure('kv-write-failed', error, { menu: name })
    } finally {
      this.namesBeingWritten.delete(name)
    }
  }

  private async setAlarm(): Promise<void> {
    const now = Date.now()
    const writeTimes = this.revisions
      .listUnwritten()
      .map(({ nextWriteAt }) => (nextWriteAt > now ? nextWriteAt : now + WRITE_INTERVAL_MS))
    const next = Math.min(...writeTimes, this.revisions.findNextScheduleTime() ?? Number.POSITIVE_INFINITY)
    if (Number.isFinite(next)) await this.ctx.storage.setAlarm(Math.min(next, now + MAX_ALARM_DELAY_MS))
  }
}
