import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { getErrorMessage } from '../../menu/error.ts'
import type { Revision } from '../../menu/revision.ts'
import { Alert } from '../components/alert.tsx'
import { Dialog } from '../components/dialog.tsx'
import { ChangeList } from '../components/report-lists.tsx'
import { announce } from '../notice.tsx'
import { canPublish, createClient, isOwnRevision } from '../session.ts'
import { formatTime } from '../text/format.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import type { Outcome } from './carry.ts'
import { CarryOffer, CarryReports, useCarryChoice } from './carry-offer.tsx'
import { DeclineDialog } from './decline-dialog.tsx'
import { ConfirmationReminder, ExposedItems, useExposedConfirmation } from './exposed-items.tsx'
import { MergeConflicts } from './merge-conflicts.tsx'
import { getFutureTime, isTimingValid, LIVE_MODES, PublishModePicker, type Timing } from './publish-mode-picker.tsx'
import { isRollback, planRelease, type ReleasePlan, releaseRevision } from './release.ts'

const WITHDRAWN_MESSAGE = 'Its author has taken this request back, so it cannot be released.'

/** A release is scheduled for the time that the author asked for, unless that has passed. */
function getInitialTiming({ requestedAt }: Revision): Timing {
  const requested: Timing = { mode: 'schedule', time: requestedAt }
  return isTimingValid(requested) ? requested : { mode: 'now' }
}

function getButtonLabel(entry: Revision, { mode }: Timing): string {
  if (mode === 'schedule') return 'Schedule'
  return isRollback(entry) ? 'Roll back now' : 'Release now'
}

function RevisionByline({ entry: { author, createdAt, message, draft, requestedAt } }: { entry: Revision }): VNode {
  return (
    <p class="muted">
      Saved {author && `by ${author} `}on {formatTime(createdAt)}
      {message ? `: “${message}”` : '.'}{' '}
      {draft && requestedAt && (
        <b>
          It is asked to go live on {formatTime(requestedAt)}
          {Date.parse(requestedAt) > Date.now() ? '.' : ', which has passed.'}
        </b>
      )}
    </p>
  )
}

interface ReleaseDialogProps extends WorkingCopyDialogProps {
  entry: Revision
}

/** Shows what making a revision live would change, and asks for confirmation. Rollbacks use it too. */
export function ReleaseDialog({ workingCopy, entry, onClose }: ReleaseDialogProps): VNode {
  const { name } = workingCopy
  const { revision, waiting, draft } = entry
  const [plan, setPlan] = useState<ReleasePlan>()
  const [timing, setTiming] = useState<Timing>(draft ? getInitialTiming(entry) : { mode: 'now' })
  const [isSending, setSending] = useState(false)
  const [isDeclining, setDeclining] = useState(false)
  const [errorMessage, setErrorMessage] = useState('')
  const [failureCount, setFailureCount] = useState(0)
  // The plan is made again after each failure, because another revision may have gone live.
  useEffect(() => {
    planRelease(workingCopy, entry).then(setPlan, (error) => setErrorMessage(getErrorMessage(error)))
  }, [workingCopy, entry, failureCount])

  const canRelease = canPublish(name) && !plan?.isWithdrawn
  const at = getFutureTime(timing)
  const tick = useExposedConfirmation(plan?.exposed)
  const confirmation = canRelease ? tick : undefined
  const schedules = canRelease ? (plan?.otherSchedules ?? []) : []
  const carry = useCarryChoice({ name, menu: plan?.menu, previous: plan?.liveRevision ?? 0, at, schedules })

  if (isDeclining) {
    const goBack = (): void => setDeclining(false)
    return <DeclineDialog workingCopy={workingCopy} draft={entry} onDeclined={onClose} onClose={goBack} />
  }

  const runAndClose = async (action: () => Promise<Outcome>): Promise<void> => {
    setSending(true)
    try {
      const { text, isWarning } = await action()
      await workingCopy.refreshMenus().catch(() => undefined)
      announce(text, isWarning)
      onClose()
    } catch (error) {
      setPlan(undefined)
      setErrorMessage(getErrorMessage(error))
      setFailureCount(failureCount + 1)
      setSending(false)
    }
  }
  const takeBack = async (): Promise<Outcome> => {
    await createClient().decline(name, revision)
    return { text: `The request is taken back. You can open revision ${revision} from the history.` }
  }
  const release = (): void => {
    const carryPlans = carry.plans
    if (plan && carryPlans) runAndClose(() => releaseRevision(workingCopy, entry, plan, { at, carryPlans }))
  }

  const isOwn = isOwnRevision(entry)
  const isWaiting = waiting && !plan?.isWithdrawn
  const isReady = plan && carry.plans && tick.isGiven && isTimingValid(timing) && !isSending
  const title = `${isRollback(entry) ? 'Roll back to' : 'Release'} revision ${revision}?`
  const actions = (
    <>
      <ConfirmationReminder confirmation={confirmation} />
      {isWaiting && isOwn && (
        <button type="button" class="danger" disabled={isSending} onClick={() => runAndClose(takeBack)}>
          Take it back
        </button>
      )}
      {isWaiting && !isOwn && canRelease && (
        <button type="button" class="danger" disabled={isSending} onClick={() => setDeclining(true)}>
          Decline…
        </button>
      )}
      {canRelease && (
        <button type="button" class="primary" disabled={!isReady} onClick={release}>
          {getButtonLabel(entry, timing)}
        </button>
      )}
    </>
  )
  return (
    <Dialog title={title} actions={actions} onClose={onClose}>
      <Alert>{plan?.isWithdrawn ? WITHDRAWN_MESSAGE : errorMessage}</Alert>
      <ExposedItems exposed={plan?.exposed} menu={plan?.menu} confirmation={confirmation} />
      <RevisionByline entry={entry} />
      {plan?.isMerged && <p>Others have published since this draft was saved, so its changes go on top of theirs.</p>}
      <MergeConflicts conflicts={plan?.conflicts} />
      <CarryReports choice={carry} />
      <p>What visitors see would change like this:</p>
      {plan ? <ChangeList changes={plan.changes} /> : <p class="muted">Checking…</p>}
      {canRelease && draft && <PublishModePicker modes={LIVE_MODES} timing={timing} onChange={setTiming} />}
      <CarryOffer choice={carry} />
    </Dialog>
  )
}
