import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { Change } from '../../menu/changes/difference.ts'
import { getErrorMessage } from '../../menu/error.ts'
import type { MenuSummary, Revision } from '../../menu/revision.ts'
import { Alert } from '../components/alert.tsx'
import { Dialog } from '../components/dialog.tsx'
import { ChangeList } from '../components/report-lists.tsx'
import { isOwnRevision } from '../session.ts'
import type { WorkingCopyDialogProps, WorkingCopyProps } from '../working-copy/working-copy.ts'
import { fetchDraftChanges } from './release.ts'

/** A declined draft is dealt with once its author has saved a newer one that was not declined. */
export function listOwnDeclinedDrafts(summary: MenuSummary | undefined): Revision[] {
  const ownDrafts = summary?.drafts?.filter(isOwnRevision) ?? []
  const newerRevision = ownDrafts.find(({ declined }) => !declined)?.revision ?? 0
  return ownDrafts.filter(({ declined, revision }) => declined && revision > newerRevision)
}

function DeclineMessage({ draft: { revision, declined } }: { draft: Revision }): VNode {
  return (
    <span>
      <b>{declined?.by}</b> declined your revision {revision}
      {declined?.reason ? `: “${declined.reason}”` : '.'}
    </span>
  )
}

function DeclinedDraftDialog({ workingCopy, draft, onClose }: WorkingCopyDialogProps & { draft: Revision }): VNode {
  const [changes, setChanges] = useState<Change[]>()
  const [errorMessage, setErrorMessage] = useState('')
  const reportError = (error: unknown): void => setErrorMessage(getErrorMessage(error))
  useEffect(() => {
    fetchDraftChanges(workingCopy.name, draft).then(setChanges, (error) => setErrorMessage(getErrorMessage(error)))
  }, [workingCopy, draft])

  const actions = (
    <button type="button" class="primary" onClick={() => workingCopy.openRevision(draft).then(onClose, reportError)}>
      Continue from this draft
    </button>
  )
  return (
    <Dialog title="Your request was declined" closeLabel="Close" actions={actions} onClose={onClose}>
      <p class="caution">
        <DeclineMessage draft={draft} />
      </p>
      <Alert>{errorMessage}</Alert>
      <p>These were your edits:</p>
      {changes ? <ChangeList changes={changes} /> : <p class="muted">Loading…</p>}
      {workingCopy.isChanged.value && (
        <p class="muted">The draft replaces the unpublished edits that you have here. Undo brings them back.</p>
      )}
    </Dialog>
  )
}

/** Shows a banner for each of the user's requests that was declined, until they store another revision. */
export function DeclinedDrafts({ workingCopy }: WorkingCopyProps): VNode {
  const [openDraft, setOpenDraft] = useState<Revision>()
  return (
    <>
      {listOwnDeclinedDrafts(workingCopy.summary.value).map((draft) => (
        <div key={draft.revision} class="banner caution">
          <DeclineMessage draft={draft} />
          <button type="button" class="small" onClick={() => setOpenDraft(draft)}>
            See your edits
          </button>
        </div>
      ))}
      {openDraft && (
        <DeclinedDraftDialog workingCopy={workingCopy} draft={openDraft} onClose={() => setOpenDraft(undefined)} />
      )}
    </>
  )
}
