import type { VNode } from 'preact'
import { countItems } from '../../menu/model.ts'
import { Dialog } from '../components/dialog.tsx'
import { type ChildHandling, deleteSelection } from '../working-copy/delete-items.ts'
import { describeSelection } from '../working-copy/item-titles.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'

/** Asks what should happen to the children of the items that are being deleted. */
export function DeleteDialog({ workingCopy, onClose }: WorkingCopyDialogProps): VNode {
  const count = countItems({ items: workingCopy.selectedRoots.value.flatMap(({ item }) => item.items ?? []) })
  const deleteAndClose = (children: ChildHandling): void => {
    deleteSelection(workingCopy, children)
    onClose()
  }
  const actions = (
    <>
      <button type="button" onClick={() => deleteAndClose('keep')}>
        Move them up
      </button>
      <button type="button" class="danger" onClick={() => deleteAndClose('delete')}>
        Delete them too
      </button>
    </>
  )
  return (
    <Dialog title={`Delete ${describeSelection(workingCopy)}`} actions={actions} onClose={onClose}>
      <p>
        There {count === 1 ? 'is one item' : `are ${count} items`} inside. Those that move up keep the limits on who
        sees them.
      </p>
    </Dialog>
  )
}
