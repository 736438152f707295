import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Revision } from '../../menu/revision.ts'
import { formatTime } from '../text/format.ts'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'
import { ReleaseDialog } from './release-dialog.tsx'

/** Shows a banner for each draft that is waiting for release. */
export function ReleaseRequests({ workingCopy }: WorkingCopyProps): VNode {
  const [openDraft, setOpenDraft] = useState<Revision>()
  const waitingDrafts = workingCopy.summary.value?.drafts?.filter(({ waiting }) => waiting)
  return (
    <>
      {waitingDrafts?.map((draft) => (
        <div key={draft.revision} class="banner">
          <span>
            <b>{draft.author ?? 'Someone'}</b> asks for revision {draft.revision} to be released
            {draft.requestedAt && ` on ${formatTime(draft.requestedAt)}`}
            {draft.message ? `: “${draft.message}”` : '.'}
          </span>
          <button type="button" class="small" onClick={() => setOpenDraft(draft)}>
            See the changes
          </button>
        </div>
      ))}
      {openDraft && (
        <ReleaseDialog workingCopy={workingCopy} entry={openDraft} onClose={() => setOpenDraft(undefined)} />
      )}
    </>
  )
}
