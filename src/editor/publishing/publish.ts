// These functions send the working copy to the Worker, for the publish dialog.

import type { LiveMenu, PublishOptions } from '../../client/admin-client.ts'
import { carryChange, findSchedulesAfter } from '../../client/carry.ts'
import type { Change } from '../../menu/changes/difference.ts'
import { removeTemporaryIds } from '../../menu/changes/edits.ts'
import { FingerpostError, getErrorMessage, type ReportedDiagnostic } from '../../menu/error.ts'
import type { PendingSchedule, PublishResult } from '../../menu/revision.ts'
import { showError } from '../notice.tsx'
import { createClient, isUnauthorized } from '../session.ts'
import { describeSchedule, formatTime } from '../text/format.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

/** What the publish dialog knows from a dry run, or from a publish that failed. */
export interface PublishReview {
  /** The changes are present only if the Worker found the menu valid. */
  changes?: Change[]
  errors?: ReportedDiagnostic[]
  warnings?: ReportedDiagnostic[]
  pending?: PendingSchedule[]
  /** The revision that someone else has published since the working copy's base. */
  conflict?: LiveMenu
  /** The message of an error that is not about the menu's content. */
  errorMessage?: string
}

const KV_FAILING_MESSAGE =
  'It is saved, but has not reached visitors yet: their copy in KV cannot be written. That is being tried again.'

function sendMenu(workingCopy: WorkingCopy, options: PublishOptions): Promise<PublishResult> {
  const menu = removeTemporaryIds(workingCopy.menu.value)
  const base = workingCopy.base.value.revision
  return createClient().publish(workingCopy.name, menu, { ...options, base, source: 'editor' })
}

/** Turns an error into a review. Validation errors also go to the working copy, so that the forms show them. */
export async function handlePublishError(workingCopy: WorkingCopy, error: unknown): Promise<PublishReview> {
  if (isUnauthorized(error)) showError(error)
  if (error instanceof FingerpostError && error.errors.length) {
    workingCopy.serverErrors.value = error.errors.map((diagnostic) => workingCopy.toFieldError(diagnostic))
    return { errors: error.errors, changes: undefined }
  }
  if (error instanceof FingerpostError && error.code === 'stale-revision') {
    try {
      const live = await createClient().live(workingCopy.name)
      return { conflict: live ?? { revision: 0, menu: workingCopy.base.value.menu } }
    } catch {
      // The original error is the one to show.
    }
  }
  return { errorMessage: `${getErrorMessage(error)} Your edits are kept.` }
}

/** Finds out with a dry run what publishing would change. */
export async function reviewPublish(workingCopy: WorkingCopy): Promise<PublishReview> {
  try {
    const { difference, warnings, pending } = await sendMenu(workingCopy, { dryRun: true })
    return { changes: difference, warnings, pending }
  } catch (error) {
    return handlePublishError(workingCopy, error)
  }
}

/** Makes a published change in a scheduled revision too, and returns a sentence about the result. */
async function updateSchedule(
  menuName: string,
  schedule: PendingSchedule,
  previous: number,
  revision: number,
): Promise<string> {
  const change = { revision, previous, source: 'editor' }
  const result = await carryChange(createClient(), menuName, change, schedule).catch(() => undefined)
  return result ? `Revision ${result.revision} has the change too.` : describeSchedule(schedule)
}

/** Publishes the working copy, makes the same change in `schedulesToUpdate`, and returns a message for the user. */
export async function publishWorkingCopy(
  workingCopy: WorkingCopy,
  options: PublishOptions,
  schedulesToUpdate: PendingSchedule[],
): Promise<string> {
  const base = workingCopy.base.value
  const { revision, status, document: menu, pending, kv } = await sendMenu(workingCopy, { ...options, document: true })
  const isPlainDraft = status === 'draft' && options.waiting !== 'true'
  if (!revision || !menu || isPlainDraft) return `Revision ${revision} is saved as a draft.`

  const goesLiveLater = status === 'scheduled' || status === 'draft'
  // Edits that go live later leave the editor. Otherwise the next publish would offer to make them live at once.
  if (goesLiveLater) workingCopy.resetTo(base.revision ? base : { revision: 0, menu })
  else workingCopy.resetTo({ revision, menu })
  workingCopy.isOnlyScheduled.value = status === 'scheduled' && !base.revision

  if (status === 'draft') return `Revision ${revision} is waiting for release.`
  if (status === 'unchanged') return 'Nothing has changed.'
  const outcome = status === 'live' ? 'is live' : `goes live on ${formatTime(options.at ?? '')}`
  const sentences = [`Revision ${revision} ${outcome}.`]
  if (kv === 'failing') sentences.push(KV_FAILING_MESSAGE)
  for (const schedule of findSchedulesAfter(pending, options.at)) {
    const shouldUpdate = schedulesToUpdate.some((wanted) => wanted.revision === schedule.revision)
    if (shouldUpdate) sentences.push(await updateSchedule(workingCopy.name, schedule, base.revision, revision))
    else sentences.push(describeSchedule(schedule))
  }
  return sentences.join(' ')
}
