import { hash } from '../menu/hash.ts'
import { composeMenu } from '../menu/includes/compose.ts'
import type { TimedRevision } from '../menu/revision.ts'
import type { LruCache } from './lru-cache.ts'
import { PreparedMenu, type RenderSettings } from './prepared-menu.ts'

/** The timelines of the menus that one includes, directly or not. Nothing for one that is not at hand. */
export type IncludedTimelines = Map<string, Timeline | undefined>

const NO_PARTS: IncludedTimelines = new Map()
const WHOLE_BYTES_PER_ITEM = 300

/** A menu's live revision and those scheduled after it. Which of them answers is up to the clock. */
export class Timeline {
  readonly revisions: TimedRevision[]
  private readonly name: string
  private readonly menus: PreparedMenu[]
  private readonly memory: LruCache
  private readonly settings: RenderSettings
  /** The latest whole, by its key in memory, and what it was made of. */
  private whole: { key: string; pieces: (string | undefined)[]; until: number } | undefined

  constructor(name: string, revisions: TimedRevision[], memory: LruCache, settings: RenderSettings) {
    this.name = name
    this.revisions = revisions
    this.memory = memory
    this.settings = settings
    this.menus = revisions.map(
      ({ menu, revision, digest }, at) =>
        new PreparedMenu(menu, name, { revision, digest, until: revisions[at + 1]?.from, cache: memory, settings }),
    )
  }

  get itemCount(): number {
    return this.menus.reduce((count, { info: facts }) => count + facts.itemCount, 0)
  }

  /** The parts of every revision, so that they can be fetched before they are needed. */
  get includes(): string[] {
    return this.menus.flatMap(({ info: facts }) => facts.includes)
  }

  findIncludedAt(now: number, timelineOf: (name: string) => Timeline | undefined): IncludedTimelines {
    const includes = this.menus[this.indexAt(now)]?.info.includes
    if (!includes?.length) return NO_PARTS
    const parts: IncludedTimelines = new Map(includes.map((name) => [name, undefined]))
    // A map's loop also visits what is added to it.
    for (const name of parts.keys()) {
      const part = timelineOf(name)
      parts.set(name, part)
      for (const inner of part?.menus[part.indexAt(now)]?.info.includes ?? [])
        if (!parts.has(inner)) parts.set(inner, undefined)
    }
    return parts
  }

  at(now: number, parts: IncludedTimelines): PreparedMenu | undefined {
    const index = this.indexAt(now)
    const [own, stored] = [this.menus[index], this.revisions[index]]
    if (!own || !stored || !parts.size) return own?.at(now)
    const pieces: (string | undefined)[] = [own.key]
    let { until } = own
    for (const part of parts.values()) {
      const at = part?.indexAt(now) ?? -1
      pieces.push(part?.menus[at]?.key)
      until = Math.min(until, part?.revisions[at + 1]?.from ?? until)
    }
    const { whole: earlier, memory, settings } = this
    const isSame =
      earlier?.until === until &&
      earlier.pieces.length === pieces.length &&
      pieces.every((key, at) => key === earlier.pieces[at])
    const known = isSame ? memory.get<PreparedMenu>(earlier.key) : undefined
    if (known) return known.at(now)

    const menuOf = (part: Timeline | undefined): TimedRevision['menu'] | undefined =>
      part?.revisions[part.indexAt(now)]?.menu
    const menu = composeMenu(stored.menu, this.name, (name) => menuOf(parts.get(name)))
    const whole = new PreparedMenu(menu, this.name, {
      ...stored,
      includesKey: hash(pieces.join()),
      until,
      cache: memory,
      settings,
    })
    if (earlier && earlier.key !== whole.key) memory.deleteWhere((key) => key.startsWith(earlier.key))
    memory.set(whole.key, whole, whole.info.itemCount * WHOLE_BYTES_PER_ITEM)
    this.whole = { key: whole.key, pieces, until }
    return whole.at(now)
  }

  /** Frees the trees and templates of the revisions that a newer timeline lacks. */
  evictReplacedBy(newer: Timeline): void {
    const gone = this.menus.filter((old) => !newer.menus.some(({ key }) => key === old.key))
    if (gone.length) this.memory.deleteWhere((key) => gone.some((old) => key.startsWith(old.key)))
  }

  /** -1 before the first revision's time. */
  private indexAt(now: number): number {
    return this.revisions.findLastIndex(({ from }) => from <= now)
  }
}
