import type { TimedRevision } from '../menu/revision.ts'
import type { Memory } from './memory.ts'
import { type DrawSettings, PreparedMenu } from './prepared-menu.ts'

/** A menu's live revision and those scheduled after it. Which of them answers is up to the clock. */
export class Timeline {
  readonly revisions: TimedRevision[]
  private readonly menus: PreparedMenu[]
  private readonly memory: Memory

  constructor(name: string, revisions: TimedRevision[], memory: Memory, settings: DrawSettings) {
    this.revisions = revisions
    this.memory = memory
    this.menus = revisions.map(
      ({ menu, revision, digest }, at) =>
        new PreparedMenu(menu, name, { revision, digest, until: revisions[at + 1]?.from, memory, settings }),
    )
  }

  get itemCount(): number {
    return this.menus.reduce((count, { facts }) => count + facts.itemCount, 0)
  }

  at(now: number): PreparedMenu | undefined {
    return now < (this.revisions[0]?.from ?? 0) ? undefined : this.menus.find(({ until }) => now < until)?.at(now)
  }

  /** Frees the trees and templates of the revisions that a newer timeline lacks. */
  yieldTo(newer: Timeline): void {
    const gone = this.menus.filter((old) => !newer.menus.some(({ key }) => key === old.key))
    if (gone.length) this.memory.forget((key) => gone.some((old) => key.startsWith(old.key)))
  }
}
