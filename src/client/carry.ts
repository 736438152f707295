import { compareMenus } from '../menu/changes/difference.ts'
import { mergeMenus } from '../menu/changes/merge.ts'
import type { Menu } from '../menu/model.ts'
import type { PendingSchedule } from '../menu/revision.ts'
import type { AdminClient } from './admin-client.ts'

/** The schedules that will replace what goes live at a time, or now. */
export const findSchedulesAfter = (pending: PendingSchedule[] = [], at?: string): PendingSchedule[] =>
  pending.filter((one) => !at || Date.parse(one.at) > Date.parse(at))

/**
 * Makes a change in a scheduled revision too, so that the schedule does not undo it. Gives the revision
 * that is now scheduled for that time. The old one stays in the history as a draft.
 */
export async function carryChange(
  client: AdminClient,
  name: string,
  change: { before: Menu; after: Menu; source: string },
  { revision, at }: PendingSchedule,
): Promise<number> {
  const scheduled = await client.revision(name, revision)
  const merged = mergeMenus(change.before, change.after, scheduled)
  if (!compareMenus(scheduled, merged).length) return revision
  // Of two revisions for one time the later wins, so an interruption here loses nothing.
  const result = await client.publish(name, merged, {
    at,
    source: change.source,
    message: `Revision ${revision}, with a later change`,
  })
  if (result.status === 'scheduled') await client.cancel(name, revision)
  return result.revision ?? revision
}
