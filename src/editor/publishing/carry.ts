// A schedule undoes what is published before its time, unless the change is carried into the scheduled revision too.

import { AdminClient, type PublishOptions } from '../../client/admin-client.ts'
import { carryChange, findSchedulesAfter } from '../../client/carry.ts'
import type { MergeConflict } from '../../menu/changes/merge.ts'
import { getErrorMessage } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import type { PendingSchedule, PublishResult, PublishStatus } from '../../menu/revision.ts'
import { createClient, readToken, workerUrl } from '../session.ts'
import { describeSchedule, formatCount, formatTime } from '../text/format.ts'

/** No stored revision has this number. */
const UNPUBLISHED_REVISION = -1

const KV_FAILING_MESSAGE =
  'It is saved, but has not reached visitors yet: their copy in KV cannot be written. That is being tried again.'

/** A client for which a menu counts as published already, and whose own publishes are only dry runs. */
class DryRunClient extends AdminClient {
  private readonly unpublished: Menu

  constructor(unpublished: Menu) {
    super(workerUrl, readToken())
    this.unpublished = unpublished
  }

  override async revision(name: string, revision: number): Promise<Menu> {
    return revision === UNPUBLISHED_REVISION ? this.unpublished : super.revision(name, revision)
  }

  override publish(name: string, content: Menu | FormData, options: PublishOptions): Promise<PublishResult> {
    return super.publish(name, content, { ...options, dryRun: true })
  }
}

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
    const change = { revision: UNPUBLISHED_REVISION, previous, source: 'editor' }
    const { conflicts } = await carryChange(new DryRunClient(menu), name, change, schedule)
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
