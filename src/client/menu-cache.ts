import { type ClientDefinition, isClientDefinition, MAX_KV_LAG_MS } from '../engine/client-definition.ts'
import { LruCache } from '../engine/lru-cache.ts'
import type { PreparedMenu } from '../engine/prepared-menu.ts'
import { type IncludedTimelines, Timeline } from '../engine/timeline.ts'
import { createMenuNotFoundError, FingerpostError, getErrorMessage } from '../menu/error.ts'
import { isRecord } from '../menu/record.ts'
import { type Snapshot, SnapshotKeeper } from './snapshot.ts'

/** Between tries for a menu of which there is no copy, at most. */
const MAX_RETRY = 1000
const MAX_FETCH = 30_000

export interface CopyOptions {
  /** The Worker's URL. */
  url: string
  /** Its `BACKEND_TOKEN`. */
  token: string
  snapshot?: Snapshot
  refreshAfter: number
  timeout: number
  onError(error: FingerpostError): void
}

interface Copy {
  definition?: ClientDefinition
  timeline?: Timeline
  etag?: string | null
  checkedAt: number
  /** Its parts have had their time to arrive. */
  isWhole?: boolean
  fetching?: Promise<void>
  /** Why the last fetch brought nothing. */
  failure?: FingerpostError
}

const within = (milliseconds: number, work: Promise<unknown>): Promise<void> =>
  new Promise((done) => {
    const timer = setTimeout(done, milliseconds)
    const end = (): void => done(clearTimeout(timer))
    work.then(end, end)
  })

/** The menus that a client holds. It sets no timer of its own: a question is what starts a refresh. */
export class ClientMenuCache {
  private readonly options: CopyOptions
  private readonly memory = new LruCache()
  private readonly copies = new Map<string, Copy>()
  private readonly keeper: SnapshotKeeper
  private restoring: Promise<void> | undefined

  constructor(options: CopyOptions) {
    this.options = options
    this.keeper = new SnapshotKeeper(options.snapshot, options.onError)
  }

  /** The live revision, or why there is none. */
  async find(name: string): Promise<PreparedMenu | FingerpostError> {
    this.restoring ??= within(this.options.timeout, this.restore())
    await this.restoring
    const copy = this.refreshed(name)
    await this.arrivalOf(copy)
    const { timeline } = copy
    if (!timeline) return copy.failure ?? new FingerpostError('unavailable', `The menu "${name}" has not arrived yet.`)
    const partsNow = (): IncludedTimelines =>
      timeline.findIncludedAt(Date.now(), (part) => this.refreshed(part).timeline)
    // Only the first pages of a menu that had no copy wait for its parts, one level of them at a time.
    for (let known = 0, parts = partsNow(); !copy.isWhole && known < parts.size; parts = partsNow()) {
      known = parts.size
      await Promise.all([...parts.keys()].map((part) => this.arrivalOf(this.copyOf(part))))
    }
    copy.isWhole = true
    return timeline.at(Date.now(), partsNow()) ?? createMenuNotFoundError(name)
  }

  /** Starts a fetch if one is due. */
  private refreshed(name: string): Copy {
    const copy = this.copyOf(name)
    const { refreshAfter } = this.options
    const retry = copy.failure?.code === 'menu-not-found' ? 5 * MAX_RETRY : MAX_RETRY
    const pause = copy.fetching ? MAX_FETCH : copy.timeline ? refreshAfter : Math.min(refreshAfter, retry)
    if (Math.abs(Date.now() - copy.checkedAt) >= pause) {
      copy.checkedAt = Date.now()
      copy.fetching = this.refresh(name, copy)
    }
    return copy
  }

  /** Pages wait only at the start of a fetch, so a service that hangs holds up few of them. */
  private async arrivalOf({ timeline, fetching, checkedAt }: Copy): Promise<void> {
    if (!timeline && fetching) await within(Math.max(0, checkedAt + this.options.timeout - Date.now()), fetching)
  }

  private copyOf(name: string): Copy {
    const copy = this.copies.get(name) ?? { checkedAt: 0 }
    this.copies.set(name, copy)
    return copy
  }

  private async restore(): Promise<void> {
    for (const [name, definition] of await this.keeper.load()) {
      try {
        if (!this.copyOf(name).definition) Object.assign(this.accept(name, definition), { isWhole: true })
      } catch (error) {
        this.options.onError(
          new FingerpostError('unavailable', `The snapshot of "${name}" is damaged: ${getErrorMessage(error)}`),
        )
      }
    }
  }

  private async refresh(name: string, copy: Copy): Promise<void> {
    try {
      await this.fetch(name, copy)
    } catch (error) {
      const cause = getErrorMessage((error instanceof Error && error.cause) || error)
      const isRepeat = copy.failure?.message.endsWith(cause)
      copy.failure = new FingerpostError('unavailable', `The menu "${name}" cannot be fetched: ${cause}`)
      if (!isRepeat) this.options.onError(copy.failure)
    } finally {
      copy.fetching = undefined
    }
  }

  private async fetch(name: string, copy: Copy): Promise<void> {
    const { url, token } = this.options
    const response = await fetch(`${url}/menus/${name}/definition`, {
      headers: { authorization: `Bearer ${token}`, ...(copy.etag && { 'if-none-match': copy.etag }) },
      signal: AbortSignal.timeout(MAX_FETCH),
      // A redirect could take the token to another host.
      redirect: 'manual',
    })
    const body: unknown = await response.json().catch(() => undefined)
    const about = isRecord(body) ? body : {}
    const isGone = response.status === 404 && about.code === 'menu-not-found'
    if (response.status !== 304 && !isGone && !(response.ok && isClientDefinition(body))) {
      const isLater = typeof about.fingerpost === 'number'
      throw new Error(
        isLater ? 'it needs a later release of this client.' : `the answer was ${response.status}, and no definition.`,
      )
    }
    copy.failure = undefined
    // Each of the Worker's isolates has its own lag, so an answer may be older than the last.
    const sequence = typeof about.sequence === 'number' ? about.sequence : undefined
    if (response.status === 304 || (sequence ?? Date.now() - MAX_KV_LAG_MS) < (copy.definition?.sequence ?? 0)) return
    if (isGone && !copy.definition) {
      copy.failure = createMenuNotFoundError(name)
      return
    }
    const definition = isClientDefinition(body)
      ? body
      : { ...(copy.definition as ClientDefinition), sequence, revisions: [] }
    copy.etag = isGone ? undefined : response.headers.get('etag')
    if (JSON.stringify(definition) === JSON.stringify(copy.definition)) return
    const { timeline } = this.accept(name, definition)
    this.keeper.save(name, definition)
    for (const part of timeline?.includes ?? []) if (!this.copies.has(part)) this.refreshed(part)
  }

  private accept(name: string, definition: ClientDefinition): Copy {
    const copy = this.copyOf(name)
    const timeline = new Timeline(name, definition.revisions, this.memory, definition.settings)
    copy.timeline?.evictReplacedBy(timeline)
    return Object.assign(copy, { definition, timeline })
  }
}
