// These functions send the working copy to the Worker, for the publish dialog.

import type { LiveMenu, PublishOptions } from '../../client/admin-client.ts'
import type { Change } from '../../menu/changes/difference.ts'
import { removeTemporaryIds } from '../../menu/changes/edits.ts'
import { FingerpostError, getErrorMessage, type ReportedDiagnostic } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import type { ExposedItem, PendingSchedule, PublishResult } from '../../menu/revision.ts'
import { showError } from '../notice.tsx'
import { createClient, isUnauthorized } from '../session.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { type CarryPlan, carryAndReport, type Outcome } from './carry.ts'

/** What the publish dialog knows from a dry run, or from a publish that failed. */
export interface PublishReview {
  /** The changes are present only if the Worker found the menu valid. */
  changes?: Change[]
  exposed?: ExposedItem[]
  /** The menu as the Worker would store it. */
  menu?: Menu
  errors?: ReportedDiagnostic[]
  warnings?: ReportedDiagnostic[]
  pending?: PendingSchedule[]
  /** The revision that someone else has published since the working copy's base. */
  conflict?: LiveMenu
  /** The message of an error that is not about the menu's content. */
  errorMessage?: string
}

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
    const { difference, warnings, pending, exposed, document } = await sendMenu(workingCopy, {
      dryRun: true,
      document: true,
    })
    return { changes: difference, warnings, pending, exposed, menu: document }
  } catch (error) {
    return handlePublishError(workingCopy, error)
  }
}

/** Publishes the working copy, and carries the change into schedules as planned. */
export async function publishWorkingCopy(
  workingCopy: WorkingCopy,
  options: PublishOptions,
  carryPlans: CarryPlan[],
): Promise<Outcome> {
  const base = workingCopy.base.value
  const result = await sendMenu(workingCopy, { ...options, document: true })
  const { revision, status, document: menu } = result
  const isPlainDraft = status === 'draft' && options.waiting !== 'true'
  if (!revision || !menu || isPlainDraft) return { text: `Revision ${revision} is saved as a draft.` }

  const goesLiveLater = status === 'scheduled' || status === 'draft'
  // Edits that go live later leave the editor. Otherwise the next publish would offer to make them live at once.
  if (goesLiveLater) workingCopy.resetTo({ revision: base.revision, menu: base.revision ? base.menu : menu })
  else workingCopy.resetTo({ revision, menu })
  workingCopy.isOnlyScheduled.value = status === 'scheduled' && !base.revision

  if (status === 'draft') return { text: `Revision ${revision} is waiting for release.` }
  if (status === 'unchanged') return { text: 'Nothing has changed.' }
  const at = status === 'scheduled' ? options.at : undefined
  return carryAndReport(workingCopy.name, { ...result, revision, previous: base.revision, at }, carryPlans)
}
