import { MAX_KV_LAG_MS } from '../engine/client-definition.ts'
import { LruCache } from '../engine/lru-cache.ts'
import type { PreparedMenu, RenderSettings } from '../engine/prepared-menu.ts'
import { type Composer, Timeline } from '../engine/timeline.ts'
import { createMenuNotFoundError, FingerpostError } from '../menu/error.ts'
import { computeSha256 } from '../menu/hash.ts'
import { MENU_NAME } from '../menu/model.ts'
import type { TimedRevision } from '../menu/revision.ts'
import { importInWorker } from './importer.ts'
import { decodeValue, KEY_PREFIX, KV_CACHE_SECONDS, readSequence } from './kv-value.ts'
import { logFailure } from './log.ts'
import { UnknownNameLimiter } from './unknown-name-limiter.ts'
import { waitForFetch } from './wait-for-fetch.ts'

const FIRST_RETRY_MS = 1000
const MAX_RETRY_MS = 30_000
const PARSED_BYTES_PER_JSON_BYTE = 1.2
const PARSED_BYTES_PER_ITEM = 150

interface CacheEntry {
  /** It has no revisions if there is no such menu. */
  timeline: Timeline
  /**
   * What KV held: the sequence of a published value, the hash of a source file that was put straight into KV,
   * `absent` if it had no value, or an empty text if it could not be read. It is not a revision's number.
   */
  version: number | string
  checkedAt: number
  /** The last read failed, and there is no earlier menu to serve. */
  isBroken?: boolean
  /** The number of reads in a row that have found no menu. */
  missCount?: number
}

/** The part of a Worker's execution context that lets work go on after the response is sent. */
export interface BackgroundTasks {
  waitUntil(work: Promise<unknown>): void
}

export interface MenuCacheOptions {
  refreshAfterMs: number
  settings: RenderSettings
  /** Gets a menu's value from the publisher, for when KV fails, lacks it or gives one that is too old. */
  fetchFromPublisher?: (name: string, isMissingFromKv: boolean) => Promise<Uint8Array | undefined>
  fetchPublishedNames?: () => Promise<string[]>
}

const hasMenu = (entry: CacheEntry | undefined): boolean => Boolean(entry?.timeline.revisions.length)

const cameFromPublisher = (entry: CacheEntry | undefined): boolean => typeof entry?.version === 'number'

/** The menus that an isolate has loaded from KV. A stale menu is served at once, and refreshed in the background. */
export class MenuCache {
  readonly cache = new LruCache()
  private readonly kv: Pick<KVNamespace, 'get'>
  private readonly options: MenuCacheOptions
  private readonly unknownNames: UnknownNameLimiter
  /** The highest sequence seen for each menu outlasts eviction, so that the isolate never goes back to an older one. */
  private readonly highestSequences = new Map<string, number>()
  /** When each read that is still under way began, by the menu's name. */
  private readonly readStartTimes = new Map<string, number>()
  private composer: Composer | undefined

  constructor(kv: Pick<KVNamespace, 'get'>, options: MenuCacheOptions) {
    this.kv = kv
    this.options = options
    this.unknownNames = new UnknownNameLimiter(options.fetchPublishedNames)
  }

  /** Returns the live revision, composed with the menus that it includes. It is a promise only if KV must be read. */
  find(name: string, background: BackgroundTasks): PreparedMenu | Promise<PreparedMenu> {
    return this.findCached(name, background) ?? this.loadWithIncludes(name, background)
  }

  /** Returns a menu's live and scheduled revisions. There are none if there is no such menu. */
  async findTimeline(name: string, background: BackgroundTasks): Promise<Pick<CacheEntry, 'timeline' | 'version'>> {
    const entry =
      this.getEntryWithMenu(name, Date.now(), background) ?? (await this.load(name, { isRateLimited: true }))
    if (entry.isBroken && !hasMenu(entry)) {
      throw new FingerpostError('unavailable', `The menu "${name}" cannot be loaded. The Worker's log has the cause.`)
    }
    return entry
  }

  /** Caches a published value, unless the isolate has seen a later one. */
  acceptPublished(name: string, bytes: Uint8Array): void {
    const sequence = readSequence(bytes) ?? 0
    if (sequence < (this.highestSequences.get(name) ?? 0) || sequence === this.getEntry(name)?.version) return
    this.setRevisions(name, decodeValue(bytes).releases, sequence, bytes.length)
    this.highestSequences.set(name, sequence)
  }

  private findCached(name: string, background: BackgroundTasks): PreparedMenu | undefined {
    const now = Date.now()
    const timeline = this.getEntryWithMenu(name, now, background)?.timeline
    if (!timeline) return undefined
    const included = timeline.findIncludedAt(now, (other) => this.getIncluded(other, now, background))
    const isComplete = included.size === 0 || ![...included.values()].includes(undefined)
    return isComplete ? timeline.at(now, included, this.composer) : undefined
  }

  private async loadWithIncludes(name: string, background: BackgroundTasks): Promise<PreparedMenu> {
    const { timeline } = await this.findTimeline(name, background)
    if (timeline.includes.length > 0) this.composer ??= (await import('../menu/includes/compose.ts')).composeMenu
    // The cache may evict one included menu while another is loading, so this request keeps its own references.
    const loaded = new Map<string, Timeline>()
    const loadIncluded = async (other: string): Promise<void> => {
      loaded.set(other, (await this.load(other, { isRateLimited: false })).timeline)
    }
    // Each round loads one more level of includes.
    while (true) {
      const now = Date.now()
      const included = timeline.findIncludedAt(
        now,
        (other) => loaded.get(other) ?? this.getIncluded(other, now, background),
      )
      const missing = [...included.keys()].filter((other) => !included.get(other))
      if (missing.length === 0)
        return timeline.at(now, included, this.composer) ?? Promise.reject(createMenuNotFoundError(name))
      await Promise.all(missing.map(loadIncluded))
    }
  }

  private getEntry(name: string): CacheEntry | undefined {
    return this.cache.get<CacheEntry>(name)
  }

  private getEntryWithMenu(name: string, now: number, background: BackgroundTasks): CacheEntry | undefined {
    // A visitor chose the name, and an invalid one could be the key of a tree in the same cache.
    if (!MENU_NAME.test(name)) throw createMenuNotFoundError(name)
    const entry = this.getEntry(name)
    if (!entry || !hasMenu(entry)) return undefined
    this.refreshIfStale(name, entry, now, background)
    return entry
  }

  private getIncluded(name: string, now: number, background: BackgroundTasks): Timeline | undefined {
    const entry = this.getEntry(name)
    if (entry) this.refreshIfStale(name, entry, now, background)
    return entry?.timeline
  }

  private refreshIfStale(name: string, entry: CacheEntry, now: number, background: BackgroundTasks): void {
    const lifetime = entry.isBroken ? FIRST_RETRY_MS : this.options.refreshAfterMs
    if (now - entry.checkedAt < lifetime) return
    entry.checkedAt = now
    background.waitUntil(this.read(name))
  }

  /** Reads KV, unless another request has just done so or finishes doing so within a moment. */
  private async load(name: string, { isRateLimited }: { isRateLimited: boolean }): Promise<CacheEntry> {
    const getOtherRead = (): number | undefined => (this.wasJustRead(name) ? undefined : this.readStartTimes.get(name))
    // Without another read there must be no await here, or two requests could both start one.
    if (getOtherRead() !== undefined) await waitForFetch(getOtherRead)
    if (!this.wasJustRead(name)) await (isRateLimited ? this.readIfAllowed(name) : this.read(name))
    return this.getEntry(name) ?? this.createEmptyEntry(name, '')
  }

  /** The pause doubles with each miss, so that a name which stays absent is read less and less often. */
  private wasJustRead(name: string): boolean {
    const { checkedAt = 0, missCount = 1 } = this.getEntry(name) ?? {}
    const maxPause = Math.max(FIRST_RETRY_MS, Math.min(MAX_RETRY_MS, this.options.refreshAfterMs))
    return Date.now() - checkedAt < Math.min(FIRST_RETRY_MS * 2 ** (missCount - 1), maxPause)
  }

  private async readIfAllowed(name: string): Promise<void> {
    const missCount = this.getEntry(name)?.missCount ?? 0
    // The read is recorded before anything is awaited, so that other requests wait for it.
    this.readStartTimes.set(name, Date.now())
    if (this.highestSequences.has(name) || (await this.unknownNames.mayRead(name))) await this.read(name)
    this.readStartTimes.delete(name)
    const entry = this.getEntry(name)
    if (entry?.isBroken || hasMenu(entry)) this.unknownNames.refund()
    else if (entry) entry.missCount = missCount + 1
  }

  /** Brings a menu's entry up to date. It never rejects, and after a failure the last good menu stays. */
  private async read(name: string): Promise<void> {
    this.readStartTimes.set(name, Date.now())
    const hasFailed = !(await this.readFromKv(name))
    // After a successful read there is no entry only if KV's value was older than one that has been evicted.
    const lacksMenu = hasFailed ? !hasMenu(this.getEntry(name)) : !this.getEntry(name)
    if (lacksMenu) await this.readFromPublisher(name)
    this.readStartTimes.delete(name)

    const entry = this.getEntry(name)
    if (entry) entry.checkedAt = Date.now()
    const isUsable = entry && (!hasFailed || hasMenu(entry) || cameFromPublisher(entry))
    if (isUsable) return
    const broken = { ...this.createEmptyEntry(name, entry?.version ?? ''), checkedAt: Date.now(), isBroken: true }
    this.cache.set(name, broken, 0)
  }

  /** Returns false if KV fails or holds a value that cannot be read. */
  private async readFromKv(name: string): Promise<boolean> {
    try {
      const value = await this.kv.get(KEY_PREFIX + name, { type: 'arrayBuffer', cacheTtl: KV_CACHE_SECONDS })
      const bytes = value && new Uint8Array(value)
      if (!bytes) await this.handleMissingKey(name)
      else if (readSequence(bytes) === undefined) await this.acceptSourceFile(name, bytes)
      else this.acceptPublished(name, bytes)
      return true
    } catch (error) {
      logFailure('menu-load-failed', error, { menu: name })
      return false
    }
  }

  private async readFromPublisher(name: string, isMissingFromKv = false): Promise<'found' | 'unknown' | 'failed'> {
    try {
      const value = await this.options.fetchFromPublisher?.(name, isMissingFromKv)
      if (value) this.acceptPublished(name, value)
      return value ? 'found' : 'unknown'
    } catch (error) {
      logFailure('publisher-read-failed', error, { menu: name })
      return 'failed'
    }
  }

  /** Soon after a publish, a value without a sequence may only mean that KV is lagging. */
  private wasRecentlyPublished(name: string): boolean {
    // A sequence is also a timestamp: it is the time of its publish in milliseconds, or just above.
    const publishedAt = this.highestSequences.get(name) ?? 0
    return Date.now() - publishedAt < MAX_KV_LAG_MS
  }

  /** KV may have been emptied, or may have cached a miss just before the first publish, so the publisher decides. */
  private async handleMissingKey(name: string): Promise<void> {
    const result = await this.readFromPublisher(name, true)
    const keepsPublishedMenu = result === 'failed' && cameFromPublisher(this.getEntry(name))
    if (result === 'found' || keepsPublishedMenu || this.wasRecentlyPublished(name)) return
    this.setRevisions(name, [], 'absent', 0)
  }

  /** Imports and caches a source file that was put straight into KV. */
  private async acceptSourceFile(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    const version = await computeSha256(bytes)
    const entry = this.getEntry(name)
    if (this.wasRecentlyPublished(name) || entry?.version === version) return
    try {
      const { menu } = await importInWorker([{ path: KEY_PREFIX + name, bytes }], { isStored: true })
      // A publish may have arrived while the importer was loading.
      if (this.wasRecentlyPublished(name)) return
      this.setRevisions(name, [{ revision: 0, digest: version, from: 0, menu }], version, bytes.length)
    } catch (error) {
      // The version is recorded so that a broken file is parsed once, and not at every refresh.
      if (entry) entry.version = version
      else if (!this.getEntry(name)) this.cache.set(name, this.createEmptyEntry(name, version), 0)
      throw error
    }
  }

  private createEmptyEntry(name: string, version: CacheEntry['version']): CacheEntry {
    return { timeline: new Timeline(name, [], this.cache, this.options.settings), version, checkedAt: 0 }
  }

  private setRevisions(
    name: string,
    revisions: TimedRevision[],
    version: CacheEntry['version'],
    jsonBytes: number,
  ): void {
    const timeline = new Timeline(name, revisions, this.cache, this.options.settings)
    this.getEntry(name)?.timeline.evictReplacedBy(timeline)
    const bytes = jsonBytes * PARSED_BYTES_PER_JSON_BYTE + timeline.itemCount * PARSED_BYTES_PER_ITEM
    this.cache.set(name, { timeline, version, checkedAt: Date.now() }, bytes)
  }
}
