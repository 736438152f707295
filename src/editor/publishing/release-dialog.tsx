import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { getErrorMessage } from '../../menu/error.ts'
import type { Revision } from '../../menu/revision.ts'
import { Alert } from '../components/alert.tsx'
import { Dialog } from '../components/dialog.tsx'
import { ChangeList } from '../components/report-lists.tsx'
import { canPublish, createClient, session } from '../session.ts'
import { describeSchedule, formatTime } from '../text/format.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import { isRollback, planRelease, type ReleasePlan, releaseRevision } from './release.ts'

interface ReleaseDialogProps extends WorkingCopyDialogProps {
  entry: Revision
}

/** Shows what making a revision live would change, and asks for confirmation. Rollbacks use it too. */
export function ReleaseDialog({ workingCopy, entry, onClose }: ReleaseDialogProps): VNode {
  const { name } = workingCopy
  const { revision, author, createdAt, message, waiting } = entry
  const [plan, setPlan] = useState<ReleasePlan>()
  const [errorMessage, setErrorMessage] = useState('')
  const [failureCount, setFailureCount] = useState(0)
  // The plan is made again after each failure, because another revision may have gone live.
  useEffect(() => {
    planRelease(name, entry).then(setPlan, (error) => setErrorMessage(getErrorMessage(error)))
  }, [name, entry, failureCount])

  const runAndClose = async (action: () => Promise<void>): Promise<void> => {
    setPlan(undefined)
    try {
      await action()
      await workingCopy.refreshMenus()
      onClose()
    } catch (error) {
      setErrorMessage(getErrorMessage(error))
      setFailureCount(failureCount + 1)
    }
  }
  const decline = (): Promise<void> => runAndClose(() => createClient().decline(name, revision))
  const release = (): void => {
    if (plan) runAndClose(() => releaseRevision(workingCopy, entry, plan))
  }

  const isAuthor = author === session.value.editor?.name
  const canDecline = waiting && (canPublish(name) || isAuthor)
  const otherSchedules = workingCopy.summary.value?.pending?.filter((schedule) => schedule.revision !== revision)
  const title = `${isRollback(entry) ? 'Roll back to' : 'Release'} revision ${revision}?`
  const actions = (
    <>
      {canDecline && (
        <button type="button" class="danger" onClick={decline}>
          {isAuthor ? 'Take it back' : 'Decline'}
        </button>
      )}
      {canPublish(name) && (
        <button type="button" class="primary" disabled={!plan} onClick={release}>
          {isRollback(entry) ? 'Roll back now' : 'Release now'}
        </button>
      )}
    </>
  )
  return (
    <Dialog title={title} actions={actions} onClose={onClose}>
      <p class="muted">
        Saved {author && `by ${author} `}on {formatTime(createdAt)}
        {message && `: “${message}”`}
      </p>
      <Alert>{errorMessage}</Alert>
      {plan?.merged && <p>Others have published since this draft was saved. Their changes are kept.</p>}
      <p>What visitors see would change like this:</p>
      {plan ? <ChangeList changes={plan.changes} /> : <p class="muted">Checking…</p>}
      {otherSchedules?.map((schedule) => (
        <p key={schedule.revision} class="banner">
          {describeSchedule(schedule)}
        </p>
      ))}
    </Dialog>
  )
}
