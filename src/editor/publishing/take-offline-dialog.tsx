import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { getErrorMessage } from '../../menu/error.ts'
import { Alert } from '../components/alert.tsx'
import { Dialog } from '../components/dialog.tsx'
import { announce } from '../notice.tsx'
import { createClient } from '../session.ts'
import { formatTime } from '../text/format.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'

function Consequences({ heading, lines }: { heading: string; lines: string[] }): VNode | null {
  if (!lines.length) return null
  return (
    <>
      <p>{heading}</p>
      <ul class="changes">
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </>
  )
}

/** Names the schedules and the other menus that taking this menu off line affects, and asks for confirmation. */
export function TakeOfflineDialog({ workingCopy, onClose }: WorkingCopyDialogProps): VNode {
  const { name } = workingCopy
  const [isReady, setReady] = useState(false)
  const [errorMessage, setErrorMessage] = useState('')
  useEffect(() => {
    workingCopy.refreshMenus().then(
      () => setReady(true),
      (error) => setErrorMessage(getErrorMessage(error)),
    )
  }, [workingCopy])

  const takeOffline = async (): Promise<void> => {
    setReady(false)
    try {
      await createClient().withdraw(name)
      workingCopy.base.value = { ...workingCopy.base.value, revision: 0 }
      announce(`“${name}” is off line.`)
      onClose()
    } catch (error) {
      setErrorMessage(getErrorMessage(error))
      setReady(true)
    }
  }

  const { pending = [], usedBy = [] } = workingCopy.summary.value ?? {}
  const actions = (
    <button type="button" class="danger" disabled={!isReady} onClick={takeOffline}>
      Take off line
    </button>
  )
  return (
    <Dialog title={`Take “${name}” off line?`} actions={actions} onClose={onClose}>
      <Alert>{errorMessage}</Alert>
      <p>Pages will stop getting this menu. Its history stays, and you can publish it again.</p>
      <Consequences
        heading="These schedules will be cancelled. Their revisions stay in the history:"
        lines={pending.map(({ revision, at }) => `Revision ${revision}, for ${formatTime(at)}`)}
      />
      <Consequences heading="These menus include it, and will lose its items:" lines={usedBy} />
    </Dialog>
  )
}
