// A scheduled revision replaces whatever is live at its time, and so undoes any change that was published after it
// was scheduled. To "carry" a change, as `publish --carry` does, is to merge it into the scheduled revision too.
import { compareMenus } from '../menu/changes/difference.ts'
import { mergeMenus } from '../menu/changes/merge.ts'
import type { Menu } from '../menu/model.ts'
import type { PendingSchedule } from '../menu/revision.ts'
import type { AdminClient } from './admin-client.ts'

/** Finds the schedules that would replace a revision that goes live at `time`, or now if there is no `time`. */
export const findSchedulesAfter = (schedules: PendingSchedule[] = [], time?: string): PendingSchedule[] =>
  schedules.filter((schedule) => !time || Date.parse(schedule.at) > Date.parse(time))

/**
 * Merges a change into a scheduled revision, and returns the number of the revision that is now scheduled for that
 * time. The revision that it replaces stays in the history as a draft.
 */
export async function carryChange(
  client: AdminClient,
  name: string,
  change: { before: Menu; after: Menu; source: string },
  { revision, at }: PendingSchedule,
): Promise<number> {
  const scheduled = await client.revision(name, revision)
  const merged = mergeMenus(change.before, change.after, scheduled).menu
  if (!compareMenus(scheduled, merged).length) return revision
  // When two revisions are scheduled for one time the newer wins, so an interruption before `cancel` loses nothing.
  const result = await client.publish(name, merged, {
    at,
    source: change.source,
    message: `Revision ${revision}, with a later change`,
  })
  if (result.status === 'scheduled') await client.cancel(name, revision)
  return result.revision ?? revision
}
