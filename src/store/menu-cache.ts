import { FingerpostError } from '../menu/error.ts'
import { digest } from '../menu/hash.ts'
import { type Survey, surveyMenu } from '../menu/survey.ts'
import { loadImporter } from './importer.ts'
import { decodeValue, KEY_PREFIX, type Release, sequenceOf } from './kv-value.ts'
import { logFailure } from './log.ts'
import { Memory } from './memory.ts'

/** How long KV is taken to lag at worst. Sooner than this, a value without a sequence may be an old one. */
const LONGEST_LAG = 10 * 60_000
const RETRY_ABSENT_AFTER = 1000
const LONGEST_WAIT_FOR_OTHERS = 1000

/** A menu's revision, ready to read. */
export interface Edition {
  /** Starts the key of everything made from it, and its ETags. */
  key: string
  revision: number
  survey: Survey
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
}

export interface Background {
  waitUntil(work: Promise<unknown>): void
}

export interface MenuCacheOptions {
  refreshAfter: number
  /** The newest value, from its owner: for when KV lags behind a menu that has left the cache. */
  newest?: (name: string) => Promise<Uint8Array<ArrayBuffer> | undefined>
}

const unavailable = (name: string): FingerpostError =>
  new FingerpostError('unavailable', `The menu "${name}" cannot be loaded. The Worker's log has the cause.`)

/** The menus that an isolate has loaded from KV. Requests share only settled data, never a promise. */
export class MenuCache {
  readonly memory = new Memory()
  private readonly kv: Pick<KVNamespace, 'get'>
  private readonly options: MenuCacheOptions
  /** The highest sequence seen for each menu. It outlasts eviction, so that the isolate never goes back. */
  private readonly sequences = new Map<string, number>()
  /** When each read that is under way began. */
  private readonly reads = new Map<string, number>()

  constructor(kv: Pick<KVNamespace, 'get'>, options: MenuCacheOptions) {
    this.kv = kv
    this.options = options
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
    const isSettled = (): boolean => Date.now() - (this.held(name)?.checkedAt ?? 0) < RETRY_ABSENT_AFTER
    for (
      let pause = 2;
      !isSettled() && Date.now() - (this.reads.get(name) ?? 0) < LONGEST_WAIT_FOR_OTHERS;
      pause *= 1.5
    ) {
      await new Promise((resume) => setTimeout(resume, Math.min(pause, 50)))
    }
    if (!isSettled()) await this.read(name)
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

  private async read(name: string): Promise<void> {
    this.reads.set(name, Date.now())
    let isBroken = false
    try {
      const value = await this.kv.get(KEY_PREFIX + name, { type: 'arrayBuffer', cacheTtl: 30 })
      const bytes = value ? new Uint8Array(value) : undefined
      if (bytes && sequenceOf(bytes) !== undefined) this.accept(name, bytes)
      else await this.acceptRaw(name, bytes)
      const newest = this.held(name) ? undefined : await this.options.newest?.(name)
      if (newest) this.accept(name, newest)
    } catch (error) {
      isBroken = true
      logFailure('menu-load-failed', error, { menu: name })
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

  private hold(name: string, releases: Release[], version: Held['version'], size: number): void {
    const editions = releases.map(({ revision, digest, from, menu }, at) => ({
      key: `${name} ${revision} ${digest.slice(0, 12)}`,
      revision,
      survey: surveyMenu(menu),
      from,
      until: releases[at + 1]?.from ?? Number.POSITIVE_INFINITY,
    }))
    const replaced = this.held(name)?.editions.filter((old) => !editions.some(({ key }) => key === old.key)) ?? []
    if (replaced.length) this.memory.forget((key) => replaced.some((old) => key.startsWith(old.key)))
    const items = editions.reduce((count, { survey }) => count + survey.itemCount, 0)
    this.memory.set(name, { editions, version, checkedAt: Date.now() }, size * 1.2 + items * 150)
  }
}

const liveEdition = ({ editions }: Held, now: number): Edition | undefined =>
  editions.find(({ from, until }) => from <= now && now < until)
