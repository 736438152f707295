import type { VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { removeTemporaryIds } from '../../menu/changes/edits.ts'
import { formatDocument } from '../../menu/document.ts'
import { formatTime, IconButton } from '../components/widgets.tsx'
import { ItemForm } from '../form/item-form.tsx'
import { MenuForm } from '../form/menu-form.tsx'
import { MultiItemForm } from '../form/multi-item-form.tsx'
import { TextsDialog } from '../form/texts-dialog.tsx'
import { NewMenuDialog } from '../list/new-menu-dialog.tsx'
import { Outline } from '../outline/outline.tsx'
import { Preview } from '../preview/preview.tsx'
import { HistoryDialog } from '../publishing/history-dialog.tsx'
import { PublishDialog } from '../publishing/publish-dialog.tsx'
import { PublishStatusTags } from '../publishing/publish-status-tags.tsx'
import { ReleaseRequests } from '../publishing/release-dialog.tsx'
import { canPublish, showError } from '../session.ts'
import { deleteStoredEdits } from '../working-copy/stored-edits.ts'
import { WorkingCopy } from '../working-copy/working-copy.ts'

const PANES = ['Outline', 'Details', 'Preview'] as const

function download(workingCopy: WorkingCopy): void {
  const href = URL.createObjectURL(
    new Blob([formatDocument(removeTemporaryIds(workingCopy.menu.value))], { type: 'application/json' }),
  )
  Object.assign(document.createElement('a'), { href, download: `${workingCopy.name}.json` }).click()
  URL.revokeObjectURL(href)
}

function useWindowEvents(workingCopy: WorkingCopy): void {
  useEffect(() => {
    const stop = new AbortController()
    const press = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase()
      // Fields that are no part of the menu keep the browser's own undo.
      if (
        !(event.ctrlKey || event.metaKey) ||
        !['z', 'y'].includes(key) ||
        (event.target as Element).closest('dialog:not(.wide), .preview, [type=search]')
      )
        return
      event.preventDefault()
      if (key === 'y' || event.shiftKey) workingCopy.redo()
      else workingCopy.undo()
    }
    addEventListener('keydown', press, stop)
    // Others may have published or asked for a release meanwhile.
    addEventListener('focus', () => workingCopy.refreshMenus().catch(() => undefined), stop)
    addEventListener('beforeunload', (event) => workingCopy.isSaving && event.preventDefault(), stop)
    return () => stop.abort()
  }, [workingCopy])
}

function OtherTab({ workingCopy }: { workingCopy: WorkingCopy }): VNode | null {
  const unsaved = workingCopy.otherTabEdits.value
  if (!unsaved) return null
  const forget = async (): Promise<void> => {
    await deleteStoredEdits(workingCopy.name, unsaved.tab)
    workingCopy.otherTabEdits.value = undefined
  }
  return (
    <div class="banner">
      <span>Another tab left unpublished edits to this menu on {formatTime(unsaved.savedAt)}.</span>
      <button type="button" class="small" onClick={() => workingCopy.restore(unsaved).then(forget).catch(showError)}>
        Continue with them
      </button>
      <button type="button" class="small" onClick={forget}>
        Discard them
      </button>
    </div>
  )
}

function Editor({ workingCopy }: { workingCopy: WorkingCopy }): VNode {
  const [dialog, setDialog] = useState<'publish' | 'history' | 'texts' | 'copy'>()
  // Only a narrow screen shows one pane at a time.
  const [pane, setPane] = useState<(typeof PANES)[number]>('Outline')
  const details = useRef<HTMLElement>(null)
  const selected = workingCopy.selected.value
  const { menu: published } = workingCopy.base.value
  const isChanged = workingCopy.isChanged.value
  useWindowEvents(workingCopy)
  const edit = (): void => {
    setPane('Details')
    // Once the form has been drawn for the new selection.
    setTimeout(() => {
      const first = details.current?.querySelector<HTMLInputElement>('input[type=text]')
      first?.focus()
      first?.select()
    })
  }
  const close = (): void => setDialog(undefined)
  return (
    <>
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
          <IconButton
            icon="eraser"
            label="Discard edits"
            disabled={!isChanged}
            onClick={() => workingCopy.change(published)}
          />
          <IconButton icon="download" label="Download as a file" onClick={() => download(workingCopy)} />
          <IconButton icon="clone" label="Copy this menu under a new name" onClick={() => setDialog('copy')} />
          <button type="button" onClick={() => setDialog('texts')}>
            All texts
          </button>
          <button type="button" onClick={() => setDialog('history')}>
            History
          </button>
          <button type="button" class="primary" onClick={() => setDialog('publish')}>
            {canPublish(workingCopy.name) ? 'Publish…' : 'Ask for release…'}
          </button>
        </div>
      </header>
      <main class="workspace" data-pane={pane}>
        <div class="banners">
          <OtherTab workingCopy={workingCopy} />
          <ReleaseRequests workingCopy={workingCopy} />
        </div>
        <div class="panes">
          {PANES.map((name) => (
            <button key={name} type="button" aria-pressed={name === pane} onClick={() => setPane(name)}>
              {name}
            </button>
          ))}
        </div>
        <Outline workingCopy={workingCopy} onEdit={edit} />
        <section ref={details} class="details panel" aria-label="Details">
          {workingCopy.selectedIds.value.size > 1 ? (
            <MultiItemForm workingCopy={workingCopy} />
          ) : selected ? (
            <ItemForm workingCopy={workingCopy} position={selected} />
          ) : (
            <MenuForm workingCopy={workingCopy} />
          )}
        </section>
        <Preview workingCopy={workingCopy} />
        {dialog === 'publish' && <PublishDialog workingCopy={workingCopy} onClose={close} />}
        {dialog === 'texts' && <TextsDialog workingCopy={workingCopy} onClose={close} />}
        {dialog === 'copy' && (
          <NewMenuDialog
            droppedMenus={[]}
            menuToCopy={workingCopy.menu.value}
            menus={workingCopy.menus.value}
            onClose={close}
          />
        )}
        {dialog === 'history' && <HistoryDialog workingCopy={workingCopy} onClose={close} />}
      </main>
    </>
  )
}

export function Workspace({ name }: { name: string }): VNode {
  const [state, setState] = useState<WorkingCopy | 'opening' | 'failed'>('opening')
  useEffect(() => {
    const workingCopy = new WorkingCopy(name)
    workingCopy.open().then(
      () => setState(workingCopy),
      (error) => {
        setState('failed')
        showError(error)
      },
    )
  }, [name])
  if (state instanceof WorkingCopy) return <Editor workingCopy={state} />
  return (
    <main class="centred">
      <h1>{state === 'failed' ? `“${name}” cannot be opened` : `Opening “${name}”…`}</h1>
      {state === 'failed' && (
        <p>
          Any unpublished edits are kept. Reload to try again, or go back to <a href="#/">the menus</a>.
        </p>
      )}
    </main>
  )
}
