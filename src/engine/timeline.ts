import { hash } from '../menu/hash.ts'
import type { composeMenu } from '../menu/includes/compose.ts'
import { MAX_NESTED_INCLUDES } from '../menu/limits.ts'
import type { Menu } from '../menu/model.ts'
import type { TimedRevision } from '../menu/revision.ts'
import type { LruCache } from './lru-cache.ts'
import { PreparedMenu, type RenderSettings } from './prepared-menu.ts'

/** The menus that a menu includes, directly or not, by name. One that is not loaded yet is undefined. */
export type IncludedTimelines = Map<string, Timeline | undefined>

/** What a composed menu was made from, and until when that holds. */
interface Composition {
  /** The key of the menu's own revision, and then that of each included menu's. */
  sourceKeys: (string | undefined)[]
  until: number
}

/** The caller supplies this function, so that a Worker loads its code only for a menu that has includes. */
export type Composer = typeof composeMenu

const NO_INCLUDES: IncludedTimelines = new Map()
const COMPOSED_BYTES_PER_ITEM = 300

const isSameComposition = (one: Composition, other: Composition): boolean =>
  one.until === other.until &&
  one.sourceKeys.length === other.sourceKeys.length &&
  one.sourceKeys.every((key, index) => key === other.sourceKeys[index])

/** A menu's live revision and those that are scheduled after it. The clock decides which of them is served. */
export class Timeline {
  readonly revisions: TimedRevision[]
  private readonly name: string
  /** There is one for each of the revisions. */
  private readonly preparedMenus: PreparedMenu[]
  private readonly cache: LruCache
  private readonly settings: RenderSettings
  /** The latest composed menu is kept in the cache under `key`, so that it counts toward the budget. */
  private composed: { key: string; composition: Composition } | undefined

  constructor(name: string, revisions: TimedRevision[], cache: LruCache, settings: RenderSettings) {
    this.name = name
    this.revisions = revisions
    this.cache = cache
    this.settings = settings
    this.preparedMenus = revisions.map(
      ({ menu, revision, digest }, index) =>
        new PreparedMenu(menu, name, { revision, digest, until: revisions[index + 1]?.from, cache, settings }),
    )
  }

  get itemCount(): number {
    return this.preparedMenus.reduce((count, { info }) => count + info.itemCount, 0)
  }

  /** The menus that any revision includes, so that they can be fetched before they are needed. */
  get includes(): string[] {
    return this.preparedMenus.flatMap(({ info }) => info.includes)
  }

  findIncludedAt(now: number, findTimeline: (name: string) => Timeline | undefined): IncludedTimelines {
    const names = this.findLivePrepared(now)?.info.includes
    if (!names?.length) return NO_INCLUDES
    const included: IncludedTimelines = new Map(names.map((name) => [name, undefined]))
    // A loop over a Map also visits the keys that are added meanwhile, so this reaches every level.
    for (const name of included.keys()) {
      const timeline = findTimeline(name)
      included.set(name, timeline)
      const nestedNames = timeline?.findLivePrepared(now)?.info.includes ?? []
      // Composing leaves such a menu out, so what it includes need not be loaded.
      if (nestedNames.length > MAX_NESTED_INCLUDES) continue
      for (const nested of nestedNames) {
        if (!included.has(nested)) included.set(nested, undefined)
      }
    }
    return included
  }

  /** Returns the menu that is live at a time, composed with those that it includes, if visitors may request it. */
  at(now: number, included: IncludedTimelines, composer: Composer | undefined): PreparedMenu | undefined {
    const own = this.findLivePrepared(now)
    if (!own || own.info.menu.includedBy) return undefined
    if (included.size === 0) return own.at(now)
    if (!composer) return undefined

    const composition: Composition = { sourceKeys: [own.key], until: own.until }
    for (const timeline of included.values()) {
      composition.sourceKeys.push(timeline?.findLivePrepared(now)?.key)
      const nextRevision = timeline?.revisions[timeline.findLiveIndex(now) + 1]
      if (nextRevision) composition.until = Math.min(composition.until, nextRevision.from)
    }
    const { composed } = this
    const isUnchanged = composed && isSameComposition(composed.composition, composition)
    const cached = isUnchanged ? this.cache.get<PreparedMenu>(composed.key) : undefined
    return (cached ?? this.compose(now, included, composition, composer))?.at(now)
  }

  /** Frees the trees and pre-rendered HTML of the revisions that a newer timeline no longer has. */
  evictReplacedBy(newer: Timeline): void {
    const replaced = this.preparedMenus.filter((old) => !newer.preparedMenus.some(({ key }) => key === old.key))
    if (replaced.length) this.cache.deleteWhere((key) => replaced.some((old) => key.startsWith(old.key)))
  }

  private compose(
    now: number,
    included: IncludedTimelines,
    composition: Composition,
    composer: Composer,
  ): PreparedMenu | undefined {
    const live = this.findLiveRevision(now)
    if (!live) return undefined
    const { name, cache, settings, composed: previous } = this
    const findIncluded = (other: string): Menu | undefined => included.get(other)?.findLiveRevision(now)?.menu
    const prepared = new PreparedMenu(composer(live.menu, name, findIncluded), name, {
      revision: live.revision,
      digest: live.digest,
      includesKey: hash(composition.sourceKeys.join()),
      until: composition.until,
      cache,
      settings,
    })
    if (previous && previous.key !== prepared.key) cache.deleteWhere((key) => key.startsWith(previous.key))
    cache.set(prepared.key, prepared, prepared.info.itemCount * COMPOSED_BYTES_PER_ITEM)
    this.composed = { key: prepared.key, composition }
    return prepared
  }

  private findLivePrepared(now: number): PreparedMenu | undefined {
    return this.preparedMenus[this.findLiveIndex(now)]
  }

  private findLiveRevision(now: number): TimedRevision | undefined {
    return this.revisions[this.findLiveIndex(now)]
  }

  /** The result is -1 before the first revision's time. */
  private findLiveIndex(now: number): number {
    return this.revisions.findLastIndex(({ from }) => from <= now)
  }
}
