import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import type { PublishOptions } from '../../client/admin-client.ts'
import { findSchedulesAfter } from '../../client/carry.ts'
import type { PendingSchedule } from '../../menu/revision.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { Dialog } from '../components/dialog.tsx'
import { Input } from '../components/input.tsx'
import { announce } from '../notice.tsx'
import { canPublish } from '../session.ts'
import { formatTime } from '../text/format.ts'
import type { WorkingCopy, WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import { ConflictDialog } from './conflict-dialog.tsx'
import { handlePublishError, type PublishReview, publishWorkingCopy, reviewPublish } from './publish.ts'
import { DRAFT_MODES, PUBLISH_MODES, type PublishMode, PublishModePicker } from './publish-mode-picker.tsx'
import { ReviewReport } from './review-report.tsx'

function getInitialMode(workingCopy: WorkingCopy): PublishMode {
  if (!canPublish(workingCopy.name)) return 'request'
  return workingCopy.isOnlyScheduled.value ? 'schedule' : 'now'
}

interface ScheduleBannerProps {
  schedule: PendingSchedule
  /** Whether the scheduled revision goes live after the one that is being published. */
  isLater: boolean
}

function ScheduleBanner({ schedule, isLater }: ScheduleBannerProps): VNode {
  return (
    <p class="banner">
      Revision {schedule.revision} is scheduled for {formatTime(schedule.at)}.{' '}
      {isLater
        ? 'It will then replace this one.'
        : 'This one will later replace it, and lacks its changes unless you opened it from the history.'}
    </p>
  )
}

/** Shows what the edits change, and then publishes them, schedules them or saves them as a draft. */
export function PublishDialog({ workingCopy, onClose }: WorkingCopyDialogProps): VNode {
  const [review, setReview] = useState<PublishReview>({})
  const [mode, setMode] = useState(getInitialMode(workingCopy))
  const [localTime, setLocalTime] = useState('')
  const [updatesSchedules, setUpdatesSchedules] = useState(true)
  const [message, setMessage] = useState('')
  const [isSending, setSending] = useState(false)

  const loadReview = useCallback(async (): Promise<void> => {
    setReview({})
    setReview(await reviewPublish(workingCopy))
  }, [workingCopy])
  useEffect(() => {
    loadReview()
  }, [loadReview])

  if (review.conflict)
    return <ConflictDialog workingCopy={workingCopy} theirs={review.conflict} onClose={onClose} onMerged={loadReview} />

  const hasPublishRight = canPublish(workingCopy.name)
  const isDraft = DRAFT_MODES.includes(mode)
  const scheduledAt = mode === 'schedule' && Date.parse(localTime) ? new Date(localTime).toISOString() : undefined
  // A draft does not go live, so no schedule affects it.
  const schedules = isDraft ? [] : (review.pending ?? [])
  const laterSchedules = findSchedulesAfter(schedules, scheduledAt)
  const isTimeValid = mode !== 'schedule' || Date.parse(localTime) > Date.now()
  const canSend = review.changes !== undefined && isTimeValid && !isSending
  const hasReviewFailed = review.errorMessage && !review.changes

  const publish = async (): Promise<void> => {
    setSending(true)
    try {
      const options: PublishOptions = {
        message,
        at: scheduledAt,
        draft: isDraft,
        waiting: mode === 'request' ? 'true' : 'false',
      }
      const outcome = await publishWorkingCopy(workingCopy, options, updatesSchedules ? laterSchedules : [])
      await workingCopy.refreshMenus().catch(() => undefined)
      announce(outcome)
      onClose()
    } catch (error) {
      setReview({ ...review, ...(await handlePublishError(workingCopy, error)) })
      setSending(false)
    }
  }

  const title = `${hasPublishRight ? 'Publish' : 'Send your changes to'} “${workingCopy.name}”`
  const actions = hasReviewFailed ? (
    <button type="button" class="primary" onClick={loadReview}>
      Try again
    </button>
  ) : (
    <button type="button" class="primary" disabled={!canSend} onClick={publish}>
      {PUBLISH_MODES[mode].buttonLabel}
    </button>
  )
  return (
    <Dialog title={title} actions={actions} onClose={onClose}>
      <ReviewReport workingCopy={workingCopy} review={review} onClose={onClose} />
      <PublishModePicker
        hasPublishRight={hasPublishRight}
        mode={mode}
        localTime={localTime}
        onModeChange={setMode}
        onTimeChange={setLocalTime}
      />
      {schedules.map((schedule) => (
        <ScheduleBanner key={schedule.revision} schedule={schedule} isLater={laterSchedules.includes(schedule)} />
      ))}
      {laterSchedules.length > 0 && (
        <Checkbox
          label="Make these changes in the scheduled revision too"
          checked={updatesSchedules}
          onChange={setUpdatesSchedules}
        />
      )}
      <Input label="Note for the history" value={message} onChange={setMessage} />
    </Dialog>
  )
}
