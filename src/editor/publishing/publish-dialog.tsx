import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import type { PublishOptions } from '../../client/admin-client.ts'
import { Dialog } from '../components/dialog.tsx'
import { Input } from '../components/input.tsx'
import { announce } from '../notice.tsx'
import { canPublish } from '../session.ts'
import type { WorkingCopy, WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import { CarryOffer, CarryReports, useCarryChoice } from './carry-offer.tsx'
import { ConflictDialog } from './conflict-dialog.tsx'
import { ConfirmationReminder, ExposedItems, useExposedConfirmation } from './exposed-items.tsx'
import { MergeConflicts } from './merge-conflicts.tsx'
import { handlePublishError, type PublishReview, publishWorkingCopy, reviewPublish } from './publish.ts'
import {
  DRAFT_MODES,
  getFutureTime,
  isTimingValid,
  LIVE_MODES,
  PUBLISH_MODES,
  type PublishMode,
  PublishModePicker,
  type Timing,
} from './publish-mode-picker.tsx'
import { ReviewReport } from './review-report.tsx'

function getInitialMode(workingCopy: WorkingCopy): PublishMode {
  if (!canPublish(workingCopy.name)) return 'request'
  return workingCopy.isOnlyScheduled.value ? 'schedule' : 'now'
}

/** Shows what the edits change, and then publishes them, schedules them or saves them as a draft. */
export function PublishDialog({ workingCopy, onClose }: WorkingCopyDialogProps): VNode {
  const [review, setReview] = useState<PublishReview>({})
  const [timing, setTiming] = useState<Timing>({ mode: getInitialMode(workingCopy) })
  const [message, setMessage] = useState('')
  const [isSending, setSending] = useState(false)

  const loadReview = useCallback(async (): Promise<void> => {
    setReview({})
    setReview(await reviewPublish(workingCopy))
  }, [workingCopy])
  useEffect(() => {
    loadReview()
  }, [loadReview])

  const { name } = workingCopy
  const { mode } = timing
  const { revision: previous, conflicts } = workingCopy.base.value
  const isDraft = DRAFT_MODES.includes(mode)
  const time = getFutureTime(timing)
  const tick = useExposedConfirmation(review.exposed)
  const confirmation = mode === 'draft' ? undefined : tick
  // A draft does not go live, so no schedule affects it.
  const schedules = isDraft ? [] : (review.pending ?? [])
  const carry = useCarryChoice({ name, menu: review.menu, previous, at: time, schedules })

  if (review.conflict)
    return <ConflictDialog workingCopy={workingCopy} theirs={review.conflict} onClose={onClose} onMerged={loadReview} />

  const hasPublishRight = canPublish(name)
  const isConfirmed = confirmation?.isGiven ?? true
  const canSend = review.changes && carry.plans && isConfirmed && isTimingValid(timing) && !isSending
  const hasReviewFailed = review.errorMessage && !review.changes

  const publish = async (): Promise<void> => {
    setSending(true)
    try {
      const options: PublishOptions = {
        message,
        at: isDraft ? undefined : time,
        requestedAt: isDraft ? time : undefined,
        draft: isDraft,
        waiting: mode === 'request' ? 'true' : 'false',
      }
      const { text, isWarning } = await publishWorkingCopy(workingCopy, options, carry.plans ?? [])
      await workingCopy.refreshMenus().catch(() => undefined)
      announce(text, isWarning)
      onClose()
    } catch (error) {
      setReview({ ...review, ...(await handlePublishError(workingCopy, error)) })
      setSending(false)
    }
  }

  const title = `${hasPublishRight ? 'Publish' : 'Send your changes to'} “${name}”`
  const actions = hasReviewFailed ? (
    <button type="button" class="primary" onClick={loadReview}>
      Try again
    </button>
  ) : (
    <>
      <ConfirmationReminder confirmation={confirmation} />
      <button type="button" class="primary" disabled={!canSend} onClick={publish}>
        {PUBLISH_MODES[mode].buttonLabel}
      </button>
    </>
  )
  return (
    <Dialog title={title} actions={actions} onClose={onClose}>
      <ExposedItems exposed={review.exposed} menu={review.menu} confirmation={confirmation} />
      <MergeConflicts conflicts={conflicts} />
      <CarryReports choice={carry} />
      <ReviewReport workingCopy={workingCopy} review={review} onClose={onClose} />
      <PublishModePicker
        modes={hasPublishRight ? [...LIVE_MODES, ...DRAFT_MODES] : DRAFT_MODES}
        timing={timing}
        onChange={setTiming}
      />
      <CarryOffer choice={carry} />
      <Input label="Note for the history" value={message} onChange={setMessage} />
    </Dialog>
  )
}
