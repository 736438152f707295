import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import type { LiveMenu } from '../../client/admin-client.ts'
import { compareMenus } from '../../menu/changes/difference.ts'
import { mergeMenus } from '../../menu/changes/merge.ts'
import { Dialog } from '../components/dialog.tsx'
import { ChangeList } from '../components/report-lists.tsx'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import { MergeConflicts } from './merge-conflicts.tsx'

interface ConflictDialogProps extends WorkingCopyDialogProps {
  /** The revision that someone else has published. Its number is 0 if they took the menu off line. */
  theirs: LiveMenu
  onMerged(): void
}

export function ConflictDialog({ workingCopy, theirs, onClose, onMerged }: ConflictDialogProps): VNode {
  const baseMenu = workingCopy.base.value.menu
  const ours = workingCopy.menu.value
  const { menu, conflicts } = useMemo(() => mergeMenus(baseMenu, ours, theirs.menu), [baseMenu, ours, theirs])
  const merge = (): void => {
    workingCopy.rebase({ ...theirs, conflicts: [...(workingCopy.base.value.conflicts ?? []), ...conflicts] }, menu)
    onMerged()
  }
  const actions = (
    <button type="button" class="primary" onClick={merge}>
      Put my edits on top
    </button>
  )
  return (
    <Dialog title="Someone else published first" closeLabel="Keep editing" actions={actions} onClose={onClose}>
      <p>
        {theirs.revision ? `Revision ${theirs.revision} went live` : 'The menu was taken off line'} while you were
        editing. Your edits are kept. They changed:
      </p>
      <ChangeList changes={compareMenus(baseMenu, theirs.menu)} />
      <MergeConflicts conflicts={conflicts} />
      <p class="muted">You see the result before it is published.</p>
    </Dialog>
  )
}
