// A schedule undoes what is published before its time, unless the change is carried into the scheduled revision too.

import { carryChange, findSchedulesAfter, mergeIntoSchedule } from '../../client/carry.ts'
import type { MergeConflict } from '../../menu/changes/merge.ts'
import { getErrorMessage } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import type { PendingSchedule, PublishStatus } from '../../menu/revision.ts'
import { createClient } from '../session.ts'
import { describeSchedule, formatCount, formatTime } from '../text/format.ts'

const KV_FAILING_MESSAGE =
  'It is saved, but has not reached visitors yet: their copy in KV cannot be written. That is being tried again.'

/** What carrying a change into one schedule would do. */
export interface CarryPlan {
  schedule: PendingSchedule
  conflicts: MergeConflict[]
  /** Why the change cannot be carried. */
  errorMessage?: string
}

/** Tries the carry without storing anything. `previous` is the revision that `menu` is about to replace. */
export async function planCarry(
  name: string,
  menu: Menu,
  previous: number,
  schedule: PendingSchedule,
): Promise<CarryPlan> {
  try {
    const client = createClient()
    const { menu: merged, conflicts } = await mergeIntoSchedule(client, name, { menu, previous }, schedule)
    // The Worker may refuse the merged menu, and the user should learn that before they publish.
    await client.publish(name, merged, { at: schedule.at, dryRun: true })
    return { schedule, conflicts }
  } catch (error) {
    return { schedule, conflicts: [], errorMessage: getErrorMessage(error) }
  }
}

/** A revision that has just gone live, or has been scheduled for `at`. */
interface Published extends PublishStatus {
  revision: number
  previous: number
  at: string | undefined
}

/** A message for the user, which needs their attention if `isWarning` is true. */
export interface Outcome {
  text: string
  isWarning?: boolean
}

async function applyCarry(name: string, { revision, previous }: Published, plan: CarryPlan): Promise<Outcome> {
  try {
    const result = await carryChange(createClient(), name, { revision, previous, source: 'editor' }, plan.schedule)
    const conflictCount = result.conflicts.length
    if (!conflictCount) return { text: `Revision ${result.revision} has the change too.` }
    const text = `It is merged into revision ${result.revision}, with ${formatCount(conflictCount, 'conflict')}.`
    return { text, isWarning: conflictCount > plan.conflicts.length }
  } catch (error) {
    const text = `${describeSchedule(plan.schedule)} The change could not be made there: ${getErrorMessage(error)}`
    return { text, isWarning: true }
  }
}

/** Carries a published change as planned, and says what has happened and which schedules will still undo it. */
export async function carryAndReport(name: string, published: Published, plans: CarryPlan[]): Promise<Outcome> {
  const { revision, at, kv, pending } = published
  const outcomes: Outcome[] = [{ text: `Revision ${revision} ${at ? `goes live on ${formatTime(at)}` : 'is live'}.` }]
  if (kv === 'failing') outcomes.push({ text: KV_FAILING_MESSAGE, isWarning: true })
  for (const schedule of findSchedulesAfter(pending, at)) {
    const plan = plans.find((candidate) => candidate.schedule.revision === schedule.revision)
    outcomes.push(plan ? await applyCarry(name, published, plan) : { text: describeSchedule(schedule) })
  }
  return { text: outcomes.map(({ text }) => text).join(' '), isWarning: outcomes.some(({ isWarning }) => isWarning) }
}
