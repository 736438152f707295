import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import { getErrorMessage } from '../../menu/error.ts'
import type { Revision } from '../../menu/revision.ts'
import { Alert } from '../components/alert.tsx'
import { Dialog } from '../components/dialog.tsx'
import { canPublish, createClient } from '../session.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import { HistoryEntry } from './history-entry.tsx'
import { ReleaseDialog } from './release-dialog.tsx'
import { TakeOfflineDialog } from './take-offline-dialog.tsx'

interface LoadedHistory {
  revisions: Revision[]
  /** The cursor for the next page of older revisions, or null if there are none. */
  next: number | null
}

export function HistoryDialog({ workingCopy, onClose }: WorkingCopyDialogProps): VNode {
  const { name } = workingCopy
  const [{ revisions, next }, setHistory] = useState<LoadedHistory>({ revisions: [], next: null })
  const [errorMessage, setErrorMessage] = useState('')
  const [entryToRelease, setEntryToRelease] = useState<Revision>()
  const [isTakingOffline, setTakingOffline] = useState(false)

  const runAction = useCallback(async (action: () => Promise<void>): Promise<void> => {
    try {
      await action()
      setErrorMessage('')
    } catch (error) {
      setErrorMessage(getErrorMessage(error))
    }
  }, [])
  const reload = useCallback(async (): Promise<void> => {
    const [firstPage] = await Promise.all([createClient().history(workingCopy.name), workingCopy.refreshMenus()])
    setHistory(firstPage)
  }, [workingCopy])
  useEffect(() => {
    runAction(reload)
  }, [runAction, reload])

  const loadOlder = async (): Promise<void> => {
    const older = await createClient().history(name, { before: next ?? undefined })
    setHistory({ revisions: [...revisions, ...older.revisions], next: older.next })
  }
  const returnToHistory = (): void => {
    setEntryToRelease(undefined)
    setTakingOffline(false)
    runAction(reload)
  }

  if (isTakingOffline) return <TakeOfflineDialog workingCopy={workingCopy} onClose={returnToHistory} />
  if (entryToRelease)
    return <ReleaseDialog workingCopy={workingCopy} entry={entryToRelease} onClose={returnToHistory} />

  const canTakeOffline = canPublish(name) && workingCopy.summary.value?.live
  const actions = canTakeOffline && (
    <button type="button" class="danger" onClick={() => setTakingOffline(true)}>
      Take off line…
    </button>
  )
  return (
    <Dialog title="History" closeLabel="Close" actions={actions} onClose={onClose}>
      {workingCopy.summary.value ? <Alert>{errorMessage}</Alert> : <p class="muted">Nothing has been saved yet.</p>}
      <ul class="history">
        {revisions.map((entry) => (
          <HistoryEntry
            key={entry.revision}
            workingCopy={workingCopy}
            entry={entry}
            runAction={runAction}
            onUnscheduled={reload}
            onRelease={() => setEntryToRelease(entry)}
            onClose={onClose}
          />
        ))}
      </ul>
      {next && (
        <button type="button" onClick={() => runAction(loadOlder)}>
          Older revisions
        </button>
      )}
    </Dialog>
  )
}
