import type { AdminClient, PublishOptions } from '../../client/admin-client.ts'
import { hasBeenLive } from '../../client/carry.ts'
import { findExposedItems } from '../../menu/access/exposed.ts'
import { type Change, compareMenus } from '../../menu/changes/difference.ts'
import { isSameMenu, sortFields } from '../../menu/document.ts'
import type { Menu } from '../../menu/model.ts'
import type { ExposedItem, MenuSummary, PendingSchedule, PublishResult, Revision } from '../../menu/revision.ts'
import type { LocalMenu } from '../files/load.ts'
import type { SyncRecord, SyncStore } from './sync-store.ts'

/** What publishing one menu would do. */
export interface PublishPlan extends LocalMenu {
  /** The number of the live revision, or 0 if there is none. */
  base: number
  liveMenu: Menu | undefined
  changes: Change[]
  /** The live items that more visitors would see. */
  exposed: ExposedItem[]
  /** Why publishing would overwrite someone else's work, if it would. */
  conflict?: string
}

/** Lists the revisions whose content would be lost by publishing now, or at `scheduledAt`. */
function listReplacedRevisions(
  { base, liveMenu, menu }: PublishPlan,
  schedules: PendingSchedule[],
  scheduledAt: string | undefined,
): number[] {
  const revisions: number[] = []
  const changesLiveRevision = liveMenu && base && !isSameMenu(liveMenu, menu)
  if (changesLiveRevision) revisions.push(base)
  if (!scheduledAt) return revisions
  // A scheduled revision replaces whatever is live at its time, which includes those scheduled before it.
  for (const schedule of schedules) {
    if (Date.parse(schedule.at) <= Date.parse(scheduledAt)) revisions.push(schedule.revision)
  }
  return revisions
}

/** A Worker that source files are published to. It detects when that would overwrite a change made elsewhere. */
export class Remote {
  readonly client: AdminClient
  readonly syncStore: SyncStore
  /** The `source` that the history shows for revisions published from here. */
  private readonly source: 'cli' | 'serve'

  constructor(client: AdminClient, syncStore: SyncStore, source: 'cli' | 'serve') {
    this.client = client
    this.syncStore = syncStore
    this.source = source
  }

  async fetchSummaries(): Promise<Map<string, MenuSummary>> {
    const summaries = await this.client.list()
    return new Map(summaries.map((summary) => [summary.name, summary]))
  }

  /** Compares a local menu with the live one. There is no `summary` for a menu that the Worker has never had. */
  async planPublish(
    local: LocalMenu,
    summary: MenuSummary | undefined,
    options: PublishOptions = {},
  ): Promise<PublishPlan> {
    const live = await this.client.live(local.name)
    const menu = sortFields(local.menu)
    const plan = {
      ...local,
      menu,
      base: live?.revision ?? 0,
      liveMenu: live?.menu,
      changes: compareMenus(live?.menu ?? { items: [] }, menu),
      exposed: live ? findExposedItems(live.menu, menu, Date.now()) : [],
    }
    return { ...plan, conflict: await this.findConflict(plan, summary, options) }
  }

  /** Uploads a menu, whether or not its plan has a conflict, and records what its file is now based on. */
  async publish({ name, path, menu, base }: PublishPlan, options: PublishOptions = {}): Promise<PublishResult> {
    const result = await this.client.publish(name, menu, { ...options, base, source: this.source })
    const published = result.revision ?? 0
    let revisions = [published]
    // A draft or a schedule leaves the live revision in place, so the file is still based on that one too.
    if (result.status === 'draft' || result.status === 'scheduled') {
      const earlierRevisions = this.syncStore.findRecord(name, path)?.revisions ?? []
      revisions = [...earlierRevisions, base, published]
    }
    await this.syncStore.saveRecord(name, path, { revisions, published })
    return result
  }

  /** Asks the Worker what publishing would do. Nothing is stored. */
  dryRun({ name, menu, base }: PublishPlan, options: PublishOptions): Promise<PublishResult> {
    return this.client.publish(name, menu, { ...options, base, dryRun: true })
  }

  /** Finds the revision that an earlier run has scheduled for the same time, with the same content. */
  async findSameSchedule(
    { name, menu }: PublishPlan,
    schedules: PendingSchedule[],
    time: string,
  ): Promise<number | undefined> {
    const schedule = schedules.findLast(({ at }) => Date.parse(at) === Date.parse(time))
    if (!schedule) return undefined
    return isSameMenu(menu, await this.client.revision(name, schedule.revision)) ? schedule.revision : undefined
  }

  /** Finds the newest revision that has been live, among those with a number lower than `below`. */
  async findLastLiveRevision(name: string, below?: number): Promise<number | undefined> {
    for await (const revision of this.client.revisions(name, below)) {
      if (hasBeenLive(revision)) return revision.revision
    }
    return undefined
  }

  private async findConflict(
    plan: PublishPlan,
    summary: MenuSummary | undefined,
    { at, draft }: PublishOptions,
  ): Promise<string | undefined> {
    const { name, path, base, liveMenu } = plan
    const record = this.syncStore.findRecord(name, path)
    const bringsMenuOnline = summary && !liveMenu && !draft
    if (bringsMenuOnline && (await this.wasWithdrawnElsewhere(summary, record))) return 'it was taken off line'

    for (const number of listReplacedRevisions(plan, summary?.pending ?? [], at)) {
      if (record?.revisions.includes(number)) continue
      const revision = await this.fetchRevisionDetails(name, number)
      if (revision && this.isOwnRevision(name, record, revision)) continue
      const action = number === base ? 'published' : 'scheduled'
      const details = [revision?.source, revision?.author, revision?.createdAt].filter(Boolean).join(', ')
      return `revision ${number} was ${action} elsewhere (${details})`
    }
    return undefined
  }

  /** Tells whether a menu that has no live revision is off line because someone else wants it to be. */
  private async wasWithdrawnElsewhere(summary: MenuSummary, record: SyncRecord | undefined): Promise<boolean> {
    const { name, latest, pending } = summary
    const isScheduled = Boolean(pending?.length)
    const wasWithdrawnHere = record?.withdrawnAfter === (latest?.revision ?? 0)
    if (isScheduled || wasWithdrawnHere) return false
    if (!latest) return true
    // A menu that has only ever had drafts was never withdrawn.
    return Boolean(await this.findLastLiveRevision(name))
  }

  private async fetchRevisionDetails(name: string, number: number): Promise<Revision | undefined> {
    const { revisions } = await this.client.history(name, { before: number + 1, limit: 1 })
    return revisions[0]
  }

  /** Tells whether a revision may be replaced even though the file's record does not list it. */
  private isOwnRevision(name: string, record: SyncRecord | undefined, revision: Revision): boolean {
    if (revision.source !== this.source) return false
    // Only one `serve` can use a state folder, so a newer revision from `serve` must have come from this one.
    if (record) return this.source === 'serve' && revision.revision > Math.max(...record.revisions)
    // A fresh checkout, as in CI, has no records at all, and trusts any revision that was published from a file.
    const otherRecords = [...this.syncStore.listRecords(name).values()]
    return !otherRecords.length || otherRecords.some(({ published }) => published === revision.revision)
  }
}
