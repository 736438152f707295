import type { VNode } from 'preact'
import { useId, useState } from 'preact/hooks'
import { countItems } from '../../menu/model.ts'
import { Alert } from '../components/alert.tsx'
import { Dialog } from '../components/dialog.tsx'
import { formatCount } from '../text/format.ts'
import { addItems, findAddError } from '../working-copy/add-items.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import { parseLinkList } from './link-list.ts'

interface PasteDialogProps extends WorkingCopyDialogProps {
  pastedText: string
}

export function PasteDialog({ workingCopy, pastedText, onClose }: PasteDialogProps): VNode {
  const [text, setText] = useState(pastedText)
  const id = useId()
  const items = parseLinkList(text)
  const count = countItems({ items })
  const error = findAddError(workingCopy, items, 'after')
  const addAndClose = (): void => {
    addItems(workingCopy, items, 'after')
    onClose()
  }
  const actions = (
    <button type="button" class="primary" disabled={!count || Boolean(error)} onClick={addAndClose}>
      Add {formatCount(count, 'item')}
    </button>
  )
  return (
    <Dialog title="Paste a list of links" actions={actions} onClose={onClose}>
      <div class="field">
        <label for={id}>One item on each line</label>
        <textarea
          id={id}
          rows={9}
          data-focus
          value={text}
          placeholder={'Visit, /visit\n    Opening hours, /visit/hours\nwww.example.org'}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
        <small class="muted">
          A title, a link, or both. Two columns from a spreadsheet work too. Indent a line to put it inside the one
          above.
        </small>
      </div>
      <Alert>{error}</Alert>
    </Dialog>
  )
}
