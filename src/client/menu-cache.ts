import { type ClientDefinition, MAX_KV_LAG_MS } from '../engine/client-definition.ts'
import { LruCache } from '../engine/lru-cache.ts'
import type { PreparedMenu } from '../engine/prepared-menu.ts'
import { type IncludedTimelines, Timeline } from '../engine/timeline.ts'
import { createMenuNotFoundError, FingerpostError, getErrorMessage } from '../menu/error.ts'
import { composeMenu } from '../menu/includes/compose.ts'
import { type DefinitionResponse, FETCH_TIMEOUT_MS, fetchDefinition } from './fetch-definition.ts'
import { type Snapshot, SnapshotStore } from './snapshot.ts'

/** The longest wait before another attempt to fetch a menu that is not cached. */
const MAX_RETRY_DELAY_MS = 1000
/** The same, after the Worker has said that the menu does not exist. */
const MAX_NOT_FOUND_RETRY_DELAY_MS = 5000

interface ClientCacheOptions {
  url: string
  headers: Record<string, string>
  snapshot?: Snapshot
  refreshAfterMs: number
  timeoutMs: number
  onError(error: FingerpostError): void
}

interface ClientCacheEntry {
  definition?: ClientDefinition
  timeline?: Timeline
  etag?: string | null
  /** When the latest fetch started. */
  fetchStartedAt: number
  pendingFetch?: Promise<void>
  /** Why the latest fetch brought no menu. */
  error?: FingerpostError
  /** The included menus have had their time to arrive, so pages no longer wait for them. */
  hasWaitedForIncludes?: boolean
}

/** Resolves when the promise settles or the time is up, whichever is first. It never rejects. */
function waitAtMost(timeoutMs: number, promise: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, timeoutMs)
    const finish = (): void => {
      clearTimeout(timer)
      resolve()
    }
    promise.then(finish, finish)
  })
}

/** Each isolate of the Worker sees KV with its own lag, so a response may be older than the one before it. */
function isOlderThanCached(sequence: number | undefined, { definition }: ClientCacheEntry): boolean {
  // A sequence is also a timestamp, so a response without one is taken to be as old as KV's lag allows.
  const responseSequence = sequence ?? Date.now() - MAX_KV_LAG_MS
  return responseSequence < (definition?.sequence ?? 0)
}

/** A client's stale-while-revalidate cache of menus. It does not poll: only a call to `find` starts a refresh. */
export class ClientMenuCache {
  private readonly options: ClientCacheOptions
  private readonly renderCache = new LruCache()
  private readonly entries = new Map<string, ClientCacheEntry>()
  private readonly snapshotStore: SnapshotStore
  private snapshotRestored: Promise<void> | undefined

  constructor(options: ClientCacheOptions) {
    this.options = options
    this.snapshotStore = new SnapshotStore(options.snapshot, options.onError)
  }

  /** Returns the menu's live revision, or the error that explains why there is none. */
  async find(name: string): Promise<PreparedMenu | FingerpostError> {
    const { timeoutMs } = this.options
    this.snapshotRestored ??= waitAtMost(timeoutMs, this.restoreSnapshot())
    const entry = this.refreshIfStale(name)
    // One timer covers every step, so that their waits cannot add up.
    if (!entry.hasWaitedForIncludes) await waitAtMost(timeoutMs, this.waitForMenuAndIncludes(entry))

    const { timeline } = entry
    if (!timeline) return entry.error ?? new FingerpostError('unavailable', `The menu "${name}" has not arrived yet.`)
    return timeline.at(Date.now(), this.findIncludes(timeline), composeMenu) ?? createMenuNotFoundError(name)
  }

  private findIncludes(timeline: Timeline): IncludedTimelines {
    return timeline.findIncludedAt(Date.now(), (name) => this.refreshIfStale(name).timeline)
  }

  /** Waits for one level of included menus at a time, because each that arrives may include more. */
  private async waitForMenuAndIncludes(entry: ClientCacheEntry): Promise<void> {
    await this.waitForFirstCopy(entry)
    let awaitedCount = 0
    while (entry.timeline && !entry.hasWaitedForIncludes) {
      const names = [...this.findIncludes(entry.timeline).keys()]
      if (names.length <= awaitedCount) entry.hasWaitedForIncludes = true
      else await Promise.all(names.map((name) => this.waitForFirstCopy(this.getOrCreateEntry(name))))
      awaitedCount = names.length
    }
  }

  /** Either the snapshot or the Worker may have the menu, so neither is allowed to hold up the other. */
  private async waitForFirstCopy(entry: ClientCacheEntry): Promise<void> {
    if (entry.timeline) return
    const sources = [this.snapshotRestored, this.waitForFetch(entry)]
    await Promise.race(sources)
    if (!entry.timeline) await Promise.all(sources)
  }

  /** The timeout counts from the start of the fetch, so that a Worker that hangs holds up only the first few pages. */
  private async waitForFetch({ pendingFetch, fetchStartedAt }: ClientCacheEntry): Promise<void> {
    if (!pendingFetch) return
    const remainingMs = Math.max(0, fetchStartedAt + this.options.timeoutMs - Date.now())
    await waitAtMost(remainingMs, pendingFetch)
  }

  private getOrCreateEntry(name: string): ClientCacheEntry {
    const entry = this.entries.get(name) ?? { fetchStartedAt: 0 }
    this.entries.set(name, entry)
    return entry
  }

  /** Starts a fetch in the background if one is due, and returns the menu's cache entry at once. */
  private refreshIfStale(name: string): ClientCacheEntry {
    const entry = this.getOrCreateEntry(name)
    // The absolute value keeps refreshes going after the clock is set back.
    const ageMs = Math.abs(Date.now() - entry.fetchStartedAt)
    if (ageMs >= this.getFetchIntervalMs(entry)) {
      entry.fetchStartedAt = Date.now()
      entry.pendingFetch = this.refresh(name, entry)
    }
    return entry
  }

  private getFetchIntervalMs({ pendingFetch, timeline, error }: ClientCacheEntry): number {
    const { refreshAfterMs } = this.options
    if (pendingFetch) return FETCH_TIMEOUT_MS
    if (timeline) return refreshAfterMs
    const maxDelayMs = error?.code === 'menu-not-found' ? MAX_NOT_FOUND_RETRY_DELAY_MS : MAX_RETRY_DELAY_MS
    return Math.min(refreshAfterMs, maxDelayMs)
  }

  private async refresh(name: string, entry: ClientCacheEntry): Promise<void> {
    try {
      const response = await fetchDefinition(this.options, name, entry.etag)
      this.applyResponse(name, entry, response)
    } catch (error) {
      const cause = getErrorMessage((error instanceof Error && error.cause) || error)
      const isAlreadyReported = entry.error?.message.endsWith(cause)
      entry.error = new FingerpostError('unavailable', `The menu "${name}" cannot be fetched: ${cause}`)
      if (!isAlreadyReported) this.options.onError(entry.error)
    } finally {
      entry.pendingFetch = undefined
    }
  }

  private applyResponse(name: string, entry: ClientCacheEntry, response: DefinitionResponse): void {
    entry.error = undefined
    if (response.status === 'not-modified' || isOlderThanCached(response.sequence, entry)) return

    if (response.status === 'found') {
      entry.etag = response.etag
      this.updateIfChanged(name, entry, response.definition)
    } else if (entry.definition) {
      // A menu that went off line keeps its sequence, so that a lagging response cannot bring it back.
      entry.etag = undefined
      this.updateIfChanged(name, entry, { ...entry.definition, sequence: response.sequence, revisions: [] })
    } else {
      entry.error = createMenuNotFoundError(name)
    }
  }

  private updateIfChanged(name: string, entry: ClientCacheEntry, definition: ClientDefinition): void {
    if (JSON.stringify(definition) === JSON.stringify(entry.definition)) return
    const timeline = this.setDefinition(name, entry, definition)
    this.snapshotStore.save(name, definition)
    // Menus that only a scheduled revision includes are fetched now too, so that they are cached when it goes live.
    for (const includedName of timeline.includes) {
      if (!this.entries.has(includedName)) this.refreshIfStale(includedName)
    }
  }

  private setDefinition(name: string, entry: ClientCacheEntry, definition: ClientDefinition): Timeline {
    const timeline = new Timeline(name, definition.revisions, this.renderCache, definition.settings)
    entry.timeline?.evictReplacedBy(timeline)
    entry.definition = definition
    entry.timeline = timeline
    return timeline
  }

  private async restoreSnapshot(): Promise<void> {
    for (const [name, definition] of await this.snapshotStore.load()) {
      const entry = this.getOrCreateEntry(name)
      if (entry.definition === definition) continue
      try {
        this.setDefinition(name, entry, definition)
        entry.etag = undefined
        entry.hasWaitedForIncludes = true
      } catch (error) {
        const message = `The snapshot of "${name}" is damaged: ${getErrorMessage(error)}`
        this.options.onError(new FingerpostError('unavailable', message))
      }
    }
  }
}
