import { Memory } from '../engine/memory.ts'
import { FingerpostError } from '../menu/error.ts'
import { factsOf, type MenuFacts } from '../menu/facts.ts'
import { digest } from '../menu/hash.ts'
import { loadImporter } from './importer.ts'
import { decodeValue, KEY_PREFIX, sequenceOf, type TimedRevision } from './kv-value.ts'
import { logFailure } from './log.ts'
import { Misses } from './misses.ts'

/** How long KV is taken to lag at worst. Sooner than this, a value without a sequence may be an old one. */
const LONGEST_LAG = 10 * 60_000
const RETRY_ABSENT_AFTER = 1000
const LONGEST_ABSENCE = 30_000
const LONGEST_WAIT_FOR_OTHERS = 1000

/** A menu's revision, ready to read. */
export interface Edition {
  /** Starts the key of everything made from it, and its ETags. */
  key: string
  revision: number
  facts: MenuFacts
  from: number
  /** When the next revision takes over. */
  until: number
}

interface Held {
  editions: Edition[]
  /** The sequence of a published value, or the digest of a raw one. */
  version: number | string
  checkedAt: number
  isBroken?: boolean
  /** How many reads in a row have found nothing to serve. */
  misses?: number
}

export interface Background {
  waitUntil(work: Promise<unknown>): void
}

export interface MenuCacheOptions {
  refreshAfter: number
  /** The newest value, from its owner: for when KV fails, or lags behind a menu that has left the cache. */
  newest?: (name: string) => Promise<Uint8Array | undefined>
  /** The names of the published menus. */
  names?: () => Promise<string[]>
}

const unavailable = (name: string): FingerpostError =>
  new FingerpostError('unavailable', `The menu "${name}" cannot be loaded. The Worker's log has the cause.`)

/** The menus that an isolate has loaded from KV. Requests share only settled data, never a promise. */
export class MenuCache {
  readonly memory = new Memory()
  private readonly kv: Pick<KVNamespace, 'get'>
  private readonly options: MenuCacheOptions
  private readonly misses: Misses
  /** The highest sequence seen for each menu. It outlasts eviction, so that the isolate never goes back. */
  private readonly sequences = new Map<string, number>()
  /** When each read that is under way began. */
  private readonly reads = new Map<string, number>()

  constructor(kv: Pick<KVNamespace, 'get'>, options: MenuCacheOptions) {
    this.kv = kv
    this.options = options
    this.misses = new Misses(options.names)
  }

  /** The live edition if it is in memory. A stale one is given at once and refreshed behind the answer. */
  peek(name: string, now: number, background: Background): Edition | undefined {
    const held = this.held(name)
    const edition = held && liveEdition(held, now)
    if (edition && now - held.checkedAt >= this.options.refreshAfter) {
      held.checkedAt = now
      background.waitUntil(this.read(name))
    }
    return edition
  }

  /** The live edition after reading KV, or after waiting briefly for another request's read. */
  async load(name: string): Promise<Edition> {
    // A name that stays absent is asked for less and less often.
    const isSettled = (): boolean => {
      const { checkedAt = 0, misses = 1 } = this.held(name) ?? {}
      const longest = Math.max(RETRY_ABSENT_AFTER, Math.min(LONGEST_ABSENCE, this.options.refreshAfter))
      return Date.now() - checkedAt < Math.min(RETRY_ABSENT_AFTER * 2 ** (misses - 1), longest)
    }
    for (
      let pause = 2;
      !isSettled() && Date.now() - (this.reads.get(name) ?? 0) < LONGEST_WAIT_FOR_OTHERS;
      pause *= 1.5
    ) {
      await new Promise((resume) => setTimeout(resume, Math.min(pause, 50)))
    }
    if (!isSettled()) await this.readUnlessUnlikely(name)
    const held = this.held(name)
    const edition = held && liveEdition(held, Date.now())
    if (edition) return edition
    throw held?.isBroken ? unavailable(name) : new FingerpostError('menu-not-found', `There is no menu "${name}".`)
  }

  /** Takes a published value, unless the isolate has a later one. */
  accept(name: string, bytes: Uint8Array): void {
    const sequence = sequenceOf(bytes) ?? 0
    if (sequence < (this.sequences.get(name) ?? 0) || sequence === this.held(name)?.version) return
    this.hold(name, decodeValue(bytes).releases, sequence, bytes.length)
    this.sequences.set(name, sequence)
  }

  private held(name: string): Held | undefined {
    return this.memory.get<Held>(name)
  }

  private async readUnlessUnlikely(name: string): Promise<void> {
    const misses = this.held(name)?.misses ?? 0
    // Noted before anything is awaited, so that other requests wait for this one.
    this.reads.set(name, Date.now())
    if (this.sequences.has(name) || (await this.misses.mayRead(name))) await this.read(name)
    this.reads.delete(name)
    const held = this.held(name)
    if (held?.editions.length || held?.isBroken) this.misses.refund()
    else if (held) held.misses = misses + 1
  }

  private async read(name: string): Promise<void> {
    this.reads.set(name, Date.now())
    let isBroken = false
    try {
      const value = await this.kv.get(KEY_PREFIX + name, { type: 'arrayBuffer', cacheTtl: 30 })
      const bytes = value ? new Uint8Array(value) : undefined
      if (bytes && sequenceOf(bytes) !== undefined) this.accept(name, bytes)
      else await this.acceptRaw(name, bytes)
    } catch (error) {
      isBroken = true
      logFailure('menu-load-failed', error, { menu: name })
    }
    try {
      const lacksMenu = isBroken ? !this.held(name)?.editions.length : !this.held(name)
      const newest = lacksMenu ? await this.options.newest?.(name) : undefined
      if (newest) this.accept(name, newest)
    } catch (error) {
      logFailure('publisher-read-failed', error, { menu: name })
    }
    this.reads.delete(name)
    const held = this.held(name)
    if (held) held.checkedAt = Date.now()
    if (!held?.editions.length && (isBroken || !held) && typeof held?.version !== 'number') {
      this.memory.set(name, { editions: [], version: held?.version ?? '', checkedAt: Date.now(), isBroken: true }, 0)
    }
  }

  /** Takes a definition that was put in KV as it is, or the absence of any value. */
  private async acceptRaw(name: string, bytes: Uint8Array<ArrayBuffer> | undefined): Promise<void> {
    const version = bytes ? await digest(bytes) : 'absent'
    const importFiles = bytes && (await loadImporter())
    const held = this.held(name)
    if (Date.now() - (this.sequences.get(name) ?? 0) < LONGEST_LAG) return
    if (!bytes || !importFiles) {
      this.hold(name, [], version, 0)
      return
    }
    if (held?.version === version) return
    // Noted first, so that a broken definition is parsed once and not at every refresh.
    if (held) held.version = version
    else this.memory.set(name, { editions: [], version, checkedAt: 0 }, 0)
    const { menu } = importFiles([{ path: KEY_PREFIX + name, bytes }])
    this.hold(name, [{ revision: 0, digest: version, from: 0, menu }], version, bytes.length)
  }

  private hold(name: string, releases: TimedRevision[], version: Held['version'], size: number): void {
    const editions = releases.map(({ revision, digest, from, menu }, at) => ({
      key: `${name} ${revision} ${digest.slice(0, 12)}`,
      revision,
      facts: factsOf(menu),
      from,
      until: releases[at + 1]?.from ?? Number.POSITIVE_INFINITY,
    }))
    const replaced = this.held(name)?.editions.filter((old) => !editions.some(({ key }) => key === old.key)) ?? []
    if (replaced.length) this.memory.forget((key) => replaced.some((old) => key.startsWith(old.key)))
    const items = editions.reduce((count, { facts }) => count + facts.itemCount, 0)
    this.memory.set(name, { editions, version, checkedAt: Date.now() }, size * 1.2 + items * 150)
  }
}

const liveEdition = ({ editions }: Held, now: number): Edition | undefined =>
  editions.find(({ from, until }) => from <= now && now < until)
