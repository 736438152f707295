// To release a stored revision is to make it live. It may be a draft, scheduled, or an old one to roll back to.

import { findExposedItems } from '../../menu/access/exposed.ts'
import { type Change, compareMenus } from '../../menu/changes/difference.ts'
import { type MergeConflict, mergeMenus } from '../../menu/changes/merge.ts'
import type { Menu } from '../../menu/model.ts'
import type { ExposedItem, PendingSchedule, PublishReceipt, PublishResult, Revision } from '../../menu/revision.ts'
import { createClient } from '../session.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { type CarryPlan, carryAndReport, type Outcome } from './carry.ts'

const EMPTY_MENU: Menu = { items: [] }

export interface ReleasePlan {
  /** The revision that is live, or 0 for none. */
  liveRevision: number
  /** The menu that would go live. */
  menu: Menu
  /** Whether others have published since a draft was saved, so that `menu` has its changes on top of theirs. */
  isMerged: boolean
  conflicts: MergeConflict[]
  changes: Change[]
  exposed: ExposedItem[]
  otherSchedules: PendingSchedule[]
  /** Whether the author has taken the request back, which may be since the user last saw the draft listed. */
  isWithdrawn: boolean
}

interface ReleaseOptions {
  /** The ISO time to schedule the release for. */
  at: string | undefined
  carryPlans: CarryPlan[]
}

export const isRollback = ({ draft, scheduledAt }: Revision): boolean => !draft && !scheduledAt

/** Lists what a draft's author changed. */
export async function fetchDraftChanges(menuName: string, { revision, base }: Revision): Promise<Change[]> {
  const client = createClient()
  const before = base ? await client.revision(menuName, base) : EMPTY_MENU
  return compareMenus(before, await client.revision(menuName, revision))
}

export async function planRelease(workingCopy: WorkingCopy, { revision, draft, base }: Revision): Promise<ReleasePlan> {
  const { name } = workingCopy
  const client = createClient()
  const [live, stored, { revisions }] = await Promise.all([
    client.live(name),
    client.revision(name, revision),
    client.history(name, { before: revision + 1, limit: 1 }),
    workingCopy.refreshMenus(),
  ])
  const isOutdatedDraft = draft && base && live && base !== live.revision
  const merged = isOutdatedDraft ? mergeMenus(await client.revision(name, base), stored, live.menu) : undefined
  const menu = merged?.menu ?? stored
  const liveMenu = live?.menu ?? EMPTY_MENU
  return {
    liveRevision: live?.revision ?? 0,
    menu,
    isMerged: merged !== undefined,
    conflicts: merged?.conflicts ?? [],
    changes: compareMenus(liveMenu, menu),
    exposed: findExposedItems(liveMenu, menu, Date.now()),
    otherSchedules: workingCopy.summary.value?.pending?.filter((schedule) => schedule.revision !== revision) ?? [],
    isWithdrawn: Boolean(revisions[0]?.withdrawn),
  }
}

function sendRelease(
  menuName: string,
  { revision, author }: Revision,
  { liveRevision: base, menu, isMerged }: ReleasePlan,
  at: string | undefined,
): Promise<PublishReceipt | PublishResult> {
  if (!isMerged) return createClient().activate(menuName, revision, base, at)
  const byline = author ? ` by ${author}` : ''
  const message = `Revision ${revision}${byline}, on top of revision ${base}`
  const options = { base, at, message, source: 'editor', releases: revision }
  return createClient().publish(menuName, menu, options)
}

export async function releaseRevision(
  workingCopy: WorkingCopy,
  entry: Revision,
  plan: ReleasePlan,
  options: ReleaseOptions,
): Promise<Outcome> {
  const result = await sendRelease(workingCopy.name, entry, plan, options.at)
  const revision = result.revision ?? entry.revision
  const at = result.status === 'scheduled' ? options.at : undefined
  // Unpublished edits stay in the editor. They are merged with this revision when they are published.
  if (!at && !workingCopy.isChanged.value) {
    // The release has been made, so a failure to load it must not be reported as a failure to release.
    const menu = await createClient()
      .revision(workingCopy.name, revision)
      .catch(() => plan.menu)
    workingCopy.resetTo({ revision, menu })
  }
  return carryAndReport(workingCopy.name, { ...result, revision, previous: plan.liveRevision, at }, options.carryPlans)
}
