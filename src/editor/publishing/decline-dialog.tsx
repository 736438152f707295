import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { getErrorMessage } from '../../menu/error.ts'
import type { Revision } from '../../menu/revision.ts'
import { Alert } from '../components/alert.tsx'
import { Dialog } from '../components/dialog.tsx'
import { Input } from '../components/input.tsx'
import { announce } from '../notice.tsx'
import { createClient } from '../session.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'

interface DeclineDialogProps extends WorkingCopyDialogProps {
  draft: Revision
  onDeclined(): void
}

/** Asks why a request for release is declined. */
export function DeclineDialog({ workingCopy, draft, onDeclined, onClose }: DeclineDialogProps): VNode {
  const { revision, author = 'Its author' } = draft
  const [reason, setReason] = useState('')
  const [isSending, setSending] = useState(false)
  const [errorMessage, setErrorMessage] = useState('')

  const decline = async (event: Event): Promise<void> => {
    event.preventDefault()
    setSending(true)
    try {
      await createClient().decline(workingCopy.name, revision, reason.trim())
      await workingCopy.refreshMenus().catch(() => undefined)
      announce(`Revision ${revision} is declined.`)
      onDeclined()
    } catch (error) {
      setErrorMessage(getErrorMessage(error))
      setSending(false)
    }
  }

  const actions = (
    <button type="submit" form="decline" class="danger" disabled={isSending}>
      Decline
    </button>
  )
  return (
    <Dialog title={`Decline revision ${revision}?`} closeLabel="Back" actions={actions} onClose={onClose}>
      <Alert>{errorMessage}</Alert>
      <form id="decline" onSubmit={decline}>
        <Input
          label="Reason"
          isAutofocused
          value={reason}
          hint={`${author} sees this with the edits, and can go on from them.`}
          onChange={setReason}
        />
      </form>
    </Dialog>
  )
}
