// A scheduled revision replaces whatever is live at its time, and so undoes any change that was published after it
// was scheduled. To "carry" those changes, as `publish --carry` does, is to merge them into the scheduled revision too.
import { type Change, compareMenus } from '../menu/changes/difference.ts'
import { type MergeResult, mergeMenus } from '../menu/changes/merge.ts'
import { FingerpostError } from '../menu/error.ts'
import type { Menu } from '../menu/model.ts'
import type { PendingSchedule, Revision } from '../menu/revision.ts'
import type { AdminClient } from './admin-client.ts'

/** This leaves room for the note within the Worker's limit for a message. */
const MAX_KEPT_MESSAGE_LENGTH = 450
const CARRY_NOTE = / \(with the changes up to revision (\d+)\)$/

/** A publish, a release or a rollback that the Worker has accepted. */
export interface PublishedChange {
  /** The revision that has gone live, or that is scheduled for an earlier time. */
  revision: number
  /** The revision that was live before, or 0 for none. If nothing was published, it is the same as `revision`. */
  previous: number
  /** What the history names as the source of a new revision. */
  source: string
}

export interface CarryResult {
  /** The revision that is scheduled now. It is the same one as before if nothing was carried. */
  revision: number
  /** What has changed in the scheduled revision. */
  carried: Change[]
  /** What the scheduled revision will still change when its time comes. */
  remaining: Change[]
  /** Where both sides changed the same thing, and the merge had to choose. */
  conflicts: MergeResult['conflicts']
}

/** Finds the schedules that would replace a revision that goes live at `time`, or now if there is no `time`. */
export function findSchedulesAfter(schedules: PendingSchedule[] = [], time?: string): PendingSchedule[] {
  // Of two revisions that are scheduled for one time only the newer is seen, and a copy of the older would hide it.
  const isHidden = ({ revision, at }: PendingSchedule): boolean =>
    schedules.some((other) => other.at === at && other.revision > revision)
  return schedules.filter((schedule) => !isHidden(schedule) && (!time || Date.parse(schedule.at) > Date.parse(time)))
}

export const hasBeenLive = ({ live, wasLive, draft, scheduledAt }: Revision): boolean =>
  live || Boolean(wasLive) || (!draft && !scheduledAt)

/** Finds the revision that was live until the first one that is newer than `scheduled` took its place. */
async function findLastOlderRevision(client: AdminClient, name: string, scheduled: number): Promise<number> {
  let firstNewer: Revision | undefined
  for await (const revision of client.revisions(name)) {
    if (!hasBeenLive(revision)) continue
    if (revision.revision > scheduled) firstNewer = revision
    // After a rollback the highest number is not the one that was live, so `base` is better where it is known.
    else return Math.min(revision.revision, firstNewer?.base ?? revision.revision)
  }
  return 0
}

/** Finds the last live revision that the scheduled one was meant to replace. It lacks every change since then. */
async function findMergeBase(
  client: AdminClient,
  name: string,
  scheduled: Revision,
  previous: number,
): Promise<number> {
  // An old revision that is scheduled to return is meant to undo newer ones, so only this change is known to be missing.
  if (scheduled.wasLive) return previous
  const lastOlder =
    previous < scheduled.revision ? previous : await findLastOlderRevision(client, name, scheduled.revision)
  // Its own base is the higher one after a rollback, and the lower one after an earlier schedule has come due.
  return Math.max(lastOlder, scheduled.base ?? 0)
}

async function fetchScheduledRevision(client: AdminClient, name: string, schedule: PendingSchedule): Promise<Revision> {
  const { revision, at } = schedule
  const [found] = (await client.history(name, { before: revision + 1, limit: 1 })).revisions
  if (found?.scheduledAt === at) return found
  const message = `Revision ${revision} of "${name}" is no longer scheduled for ${at}, so nothing was carried into it.`
  throw new FingerpostError('not-scheduled', message)
}

function formatMessage({ revision, message = `Revision ${revision}` }: Revision, carriedRevision: number): string {
  const ownMessage = message.replace(CARRY_NOTE, '').slice(0, MAX_KEPT_MESSAGE_LENGTH)
  return `${ownMessage} (with the changes up to revision ${carriedRevision})`
}

/** Merges without storing anything. `revision` is absent for a menu that is not published yet. */
export async function mergeIntoSchedule(
  client: AdminClient,
  name: string,
  change: { menu: Menu; revision?: number; previous: number },
  schedule: PendingSchedule,
): Promise<MergeResult & { scheduled: Revision; scheduledMenu: Menu }> {
  const scheduled = await fetchScheduledRevision(client, name, schedule)
  const scheduledMenu = await client.revision(name, scheduled.revision)
  const isCarriedAlready = Number(CARRY_NOTE.exec(scheduled.message ?? '')?.[1]) === change.revision
  const base = isCarriedAlready ? change.revision : await findMergeBase(client, name, scheduled, change.previous)
  if (base === change.revision) return { menu: scheduledMenu, conflicts: [], scheduled, scheduledMenu }
  const baseMenu = base ? await client.revision(name, base) : { items: [] }
  return { ...mergeMenus(baseMenu, change.menu, scheduledMenu), scheduled, scheduledMenu }
}

/**
 * Merges a change into a scheduled revision, along with any earlier changes that it lacks. The result is scheduled
 * for the same time, and the revision that it replaces stays in the history. Repeating the call changes nothing.
 */
export async function carryChange(
  client: AdminClient,
  name: string,
  change: PublishedChange,
  schedule: PendingSchedule,
): Promise<CarryResult> {
  const summary = (await client.list()).find((candidate) => candidate.name === name)
  const changedMenu = change.revision ? await client.revision(name, change.revision) : { items: [] }
  const { menu, conflicts, scheduled, scheduledMenu } = await mergeIntoSchedule(
    client,
    name,
    { ...change, menu: changedMenu },
    schedule,
  )
  const outcome = { carried: compareMenus(scheduledMenu, menu), remaining: compareMenus(changedMenu, menu), conflicts }
  if (!outcome.carried.length) return { ...outcome, revision: scheduled.revision }

  // When two revisions are scheduled for one time the newer wins, so an interruption before `cancel` loses nothing.
  const result = await client.publish(name, menu, {
    at: schedule.at,
    // The Worker refuses the merge if another revision has gone live meanwhile, such as the scheduled one itself.
    base: summary?.live?.revision ?? 0,
    source: change.source,
    message: formatMessage(scheduled, change.revision),
  })
  if (result.status === 'scheduled') await client.cancel(name, scheduled.revision)
  return { ...outcome, revision: result.revision ?? scheduled.revision }
}
