import { MAX_KV_LAG_MS } from '../engine/client-definition.ts'
import { LruCache } from '../engine/lru-cache.ts'
import type { PreparedMenu, RenderSettings } from '../engine/prepared-menu.ts'
import { Timeline } from '../engine/timeline.ts'
import { createMenuNotFoundError, FingerpostError } from '../menu/error.ts'
import { computeSha256 } from '../menu/hash.ts'
import { MENU_NAME } from '../menu/model.ts'
import type { TimedRevision } from '../menu/revision.ts'
import { importInWorker } from './importer.ts'
import { decodeValue, KEY_PREFIX, readSequence } from './kv-value.ts'
import { logFailure } from './log.ts'
import { UnknownNameLimiter } from './unknown-name-limiter.ts'

const RETRY_ABSENT_AFTER = 1000
const MAX_ABSENCE = 30_000
const MAX_WAIT_FOR_OTHERS = 1000

interface CacheEntry {
  timeline: Timeline
  /** The sequence of a published value, or the digest of a raw one. */
  version: number | string
  checkedAt: number
  isBroken?: boolean
  /** How many reads in a row have found nothing to serve. */
  misses?: number
}

export interface BackgroundTasks {
  waitUntil(work: Promise<unknown>): void
}

export interface MenuCacheOptions {
  refreshAfter: number
  settings: RenderSettings
  /** The newest value, from its owner: for when KV fails, or lags behind a menu that has left the cache. */
  newest?: (name: string) => Promise<Uint8Array | undefined>
  /** The names of the published menus. */
  names?: () => Promise<string[]>
}

const hasRevisions = (held: CacheEntry | undefined): held is CacheEntry => Boolean(held?.timeline.revisions.length)

const unavailable = (name: string): FingerpostError =>
  new FingerpostError('unavailable', `The menu "${name}" cannot be loaded. The Worker's log has the cause.`)

/** The menus that an isolate has loaded from KV. Requests share only settled data, never a promise. */
export class MenuCache {
  readonly cache = new LruCache()
  private readonly kv: Pick<KVNamespace, 'get'>
  private readonly options: MenuCacheOptions
  private readonly misses: UnknownNameLimiter
  /** The highest sequence seen for each menu. It outlasts eviction, so that the isolate never goes back. */
  private readonly sequences = new Map<string, number>()
  /** When each read that is under way began. */
  private readonly reads = new Map<string, number>()

  constructor(kv: Pick<KVNamespace, 'get'>, options: MenuCacheOptions) {
    this.kv = kv
    this.options = options
    this.misses = new UnknownNameLimiter(options.names)
  }

  /** The live revision with its parts: at once when the isolate has them, else as a promise. */
  find(name: string, background: BackgroundTasks): PreparedMenu | Promise<PreparedMenu> {
    const now = Date.now()
    const timeline = this.peek(name, now, background)?.timeline
    const parts = timeline?.findIncludedAt(now, (part) => this.refreshed(part, now, background)?.timeline)
    const isAtHand = parts && (!parts.size || ![...parts.values()].includes(undefined))
    return (isAtHand && timeline?.at(now, parts)) || this.loadWhole(name, background)
  }

  /** All of a menu's revisions, which are none where there is no such menu. */
  async findTimeline(name: string, background: BackgroundTasks): Promise<Pick<CacheEntry, 'timeline' | 'version'>> {
    const held = this.peek(name, Date.now(), background) ?? (await this.load(name))
    if (held.isBroken && !held.timeline.revisions.length) throw unavailable(name)
    return held
  }

  private async loadWhole(name: string, background: BackgroundTasks): Promise<PreparedMenu> {
    const { timeline } = await this.findTimeline(name, background)
    const loaded = new Map<string, Timeline>()
    for (;;) {
      const now = Date.now()
      const parts = timeline.findIncludedAt(
        now,
        (part) => loaded.get(part) ?? this.refreshed(part, now, background)?.timeline,
      )
      const lacking = [...parts.keys()].filter((part) => !parts.get(part))
      if (!lacking.length) return timeline.at(now, parts) ?? Promise.reject(createMenuNotFoundError(name))
      await Promise.all(lacking.map(async (part) => loaded.set(part, (await this.load(part, true)).timeline)))
    }
  }

  /** A menu that is in memory, under a name that a visitor chose. */
  private peek(name: string, now: number, background: BackgroundTasks): CacheEntry | undefined {
    if (!MENU_NAME.test(name)) throw createMenuNotFoundError(name)
    const held = this.held(name)
    return hasRevisions(held) ? this.refreshed(name, now, background, held) : undefined
  }

  /** What is stale is given at once, and refreshed behind the answer. */
  private refreshed(
    name: string,
    now: number,
    background: BackgroundTasks,
    held = this.held(name),
  ): CacheEntry | undefined {
    if (held && now - held.checkedAt >= (held.isBroken ? RETRY_ABSENT_AFTER : this.options.refreshAfter)) {
      held.checkedAt = now
      background.waitUntil(this.read(name))
    }
    return held
  }

  /** Reads KV, or waits briefly for another request's read. */
  private async load(name: string, isPart = false): Promise<CacheEntry> {
    // A name that stays absent is asked for less and less often.
    const isSettled = (): boolean => {
      const { checkedAt = 0, misses = 1 } = this.held(name) ?? {}
      const longest = Math.max(RETRY_ABSENT_AFTER, Math.min(MAX_ABSENCE, this.options.refreshAfter))
      return Date.now() - checkedAt < Math.min(RETRY_ABSENT_AFTER * 2 ** (misses - 1), longest)
    }
    for (let pause = 2; !isSettled() && Date.now() - (this.reads.get(name) ?? 0) < MAX_WAIT_FOR_OTHERS; pause *= 1.5) {
      await new Promise((resume) => setTimeout(resume, Math.min(pause, 50)))
    }
    if (!isSettled()) await (isPart ? this.read(name) : this.readUnlessUnlikely(name))
    return this.held(name) ?? this.nothing(name, '')
  }

  /** Takes a published value, unless the isolate has a later one. */
  accept(name: string, bytes: Uint8Array): void {
    const sequence = readSequence(bytes) ?? 0
    if (sequence < (this.sequences.get(name) ?? 0) || sequence === this.held(name)?.version) return
    this.hold(name, decodeValue(bytes).releases, sequence, bytes.length)
    this.sequences.set(name, sequence)
  }

  private held(name: string): CacheEntry | undefined {
    return this.cache.get<CacheEntry>(name)
  }

  private async readUnlessUnlikely(name: string): Promise<void> {
    const misses = this.held(name)?.misses ?? 0
    // Noted before anything is awaited, so that other requests wait for this one.
    this.reads.set(name, Date.now())
    if (this.sequences.has(name) || (await this.misses.mayRead(name))) await this.read(name)
    this.reads.delete(name)
    const held = this.held(name)
    if (held?.isBroken || held?.timeline.revisions.length) this.misses.refund()
    else if (held) held.misses = misses + 1
  }

  private async read(name: string): Promise<void> {
    this.reads.set(name, Date.now())
    let isBroken = false
    try {
      const value = await this.kv.get(KEY_PREFIX + name, { type: 'arrayBuffer', cacheTtl: 30 })
      const bytes = value ? new Uint8Array(value) : undefined
      if (bytes && readSequence(bytes) !== undefined) this.accept(name, bytes)
      else await this.acceptRaw(name, bytes)
    } catch (error) {
      isBroken = true
      logFailure('menu-load-failed', error, { menu: name })
    }
    try {
      const lacksMenu = isBroken ? !hasRevisions(this.held(name)) : !this.held(name)
      const newest = lacksMenu ? await this.options.newest?.(name) : undefined
      if (newest) this.accept(name, newest)
    } catch (error) {
      logFailure('publisher-read-failed', error, { menu: name })
    }
    this.reads.delete(name)
    const held = this.held(name)
    if (held) held.checkedAt = Date.now()
    if (!held?.timeline.revisions.length && (isBroken || !held) && typeof held?.version !== 'number') {
      this.cache.set(name, { ...this.nothing(name, held?.version ?? ''), checkedAt: Date.now(), isBroken: true }, 0)
    }
  }

  /** Takes a definition that was put in KV as it is, or the absence of any value. */
  private async acceptRaw(name: string, bytes: Uint8Array<ArrayBuffer> | undefined): Promise<void> {
    const version = bytes ? await computeSha256(bytes) : 'absent'
    const held = this.held(name)
    if (Date.now() - (this.sequences.get(name) ?? 0) < MAX_KV_LAG_MS) return
    if (!bytes) {
      this.hold(name, [], version, 0)
      return
    }
    if (held?.version === version) return
    // Noted first, so that a broken definition is parsed once and not at every refresh.
    if (held) held.version = version
    else this.cache.set(name, this.nothing(name, version), 0)
    const { menu } = await importInWorker([{ path: KEY_PREFIX + name, bytes }])
    this.hold(name, [{ revision: 0, digest: version, from: 0, menu }], version, bytes.length)
  }

  private nothing(name: string, version: CacheEntry['version']): CacheEntry {
    return { timeline: new Timeline(name, [], this.cache, this.options.settings), version, checkedAt: 0 }
  }

  private hold(name: string, revisions: TimedRevision[], version: CacheEntry['version'], size: number): void {
    const timeline = new Timeline(name, revisions, this.cache, this.options.settings)
    this.held(name)?.timeline.evictReplacedBy(timeline)
    this.cache.set(name, { timeline, version, checkedAt: Date.now() }, size * 1.2 + timeline.itemCount * 150)
  }
}
