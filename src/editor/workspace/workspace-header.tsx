import type { VNode } from 'preact'
import { removeTemporaryIds } from '../../menu/changes/edits.ts'
import { formatDocument } from '../../menu/document.ts'
import { IconButton } from '../components/icon.tsx'
import { showError } from '../notice.tsx'
import { PublishStatusTags } from '../publishing/publish-status-tags.tsx'
import { canPublish } from '../session.ts'
import type { WorkingCopy, WorkingCopyProps } from '../working-copy/working-copy.ts'

export type WorkspaceDialog = 'publish' | 'history' | 'texts' | 'copy'

function downloadMenu(workingCopy: WorkingCopy): void {
  const json = formatDocument(removeTemporaryIds(workingCopy.menu.value))
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob([json], { type: 'application/json' }))
  link.download = `${workingCopy.name}.json`
  link.click()
  URL.revokeObjectURL(link.href)
}

interface WorkspaceHeaderProps extends WorkingCopyProps {
  onOpenDialog(dialog: WorkspaceDialog): void
}

export function WorkspaceHeader({ workingCopy, onOpenDialog }: WorkspaceHeaderProps): VNode {
  const isChanged = workingCopy.isChanged.value
  const discardEdits = (): Promise<void> => workingCopy.discardEdits().catch(showError)
  return (
    <header class="bar">
      <a class="brand" href="#/">
        <img src="assets/logo.svg" alt="" /> Menus
      </a>
      <h1>{workingCopy.name}</h1>
      <PublishStatusTags menu={workingCopy.summary.value} hasEdits={isChanged} />
      <div class="bar-actions">
        <IconButton
          icon="rotate-left"
          label="Undo"
          shortcut="Ctrl+Z"
          disabled={!workingCopy.undoStack.value.length}
          onClick={workingCopy.undo}
        />
        <IconButton
          icon="rotate-right"
          label="Redo"
          shortcut="Ctrl+Shift+Z"
          disabled={!workingCopy.redoStack.value.length}
          onClick={workingCopy.redo}
        />
        <IconButton icon="eraser" label="Discard edits" disabled={!isChanged} onClick={discardEdits} />
        <IconButton icon="download" label="Download as a file" onClick={() => downloadMenu(workingCopy)} />
        <IconButton icon="clone" label="Copy this menu under a new name" onClick={() => onOpenDialog('copy')} />
        <button type="button" onClick={() => onOpenDialog('texts')}>
          All texts
        </button>
        <button type="button" onClick={() => onOpenDialog('history')}>
          History
        </button>
        <button type="button" class="primary" onClick={() => onOpenDialog('publish')}>
          {canPublish(workingCopy.name) ? 'Publish…' : 'Ask for release…'}
        </button>
      </div>
    </header>
  )
}
