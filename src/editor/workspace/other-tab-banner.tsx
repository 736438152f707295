import type { VNode } from 'preact'
import { showError } from '../notice.tsx'
import { formatTime } from '../text/format.ts'
import { deleteStoredEdits } from '../working-copy/stored-edits.ts'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'

/** Offers to continue with the unpublished edits that another browser tab has stored for this menu. */
export function OtherTabBanner({ workingCopy }: WorkingCopyProps): VNode | null {
  const edits = workingCopy.otherTabEdits.value
  if (!edits) return null

  const discard = async (): Promise<void> => {
    await deleteStoredEdits(workingCopy.name, edits.tab)
    workingCopy.otherTabEdits.value = undefined
  }
  const takeOver = (): Promise<void> => workingCopy.restore(edits).then(discard).catch(showError)

  return (
    <div class="banner">
      <span>Another tab left unpublished edits to this menu on {formatTime(edits.savedAt)}.</span>
      <button type="button" class="small" onClick={takeOver}>
        Continue with them
      </button>
      <button type="button" class="small" onClick={discard}>
        Discard them
      </button>
    </div>
  )
}
