import type { VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { removeTemporaryIds } from '../menu/changes/edits.ts'
import { formatDocument } from '../menu/document.ts'
import { Draft } from './draft/draft.ts'
import { dropUnsaved } from './draft/unsaved.ts'
import { ItemForm } from './form/item-form.tsx'
import { MenuForm } from './form/menu-form.tsx'
import { SeveralForm } from './form/several-form.tsx'
import { TextsDialog } from './form/texts-dialog.tsx'
import { NewMenuDialog } from './list/new-menu-dialog.tsx'
import { Outline } from './outline/outline.tsx'
import { Preview } from './preview/preview.tsx'
import { HistoryDialog } from './publishing/history-dialog.tsx'
import { PublishDialog } from './publishing/publish-dialog.tsx'
import { WaitingDrafts } from './publishing/release-dialog.tsx'
import { Standing } from './publishing/standing.tsx'
import { mayPublish, showFailure } from './session.ts'
import { formatTime, IconButton } from './widgets/widgets.tsx'

const PANES = ['Outline', 'Details', 'Preview'] as const

function download(draft: Draft): void {
  const href = URL.createObjectURL(
    new Blob([formatDocument(removeTemporaryIds(draft.menu.value))], { type: 'application/json' }),
  )
  Object.assign(document.createElement('a'), { href, download: `${draft.name}.json` }).click()
  URL.revokeObjectURL(href)
}

function useWindowEvents(draft: Draft): void {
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
      if (key === 'y' || event.shiftKey) draft.redo()
      else draft.undo()
    }
    addEventListener('keydown', press, stop)
    // Others may have published or asked for a release meanwhile.
    addEventListener('focus', () => draft.refresh().catch(() => undefined), stop)
    addEventListener('beforeunload', (event) => draft.isKeeping && event.preventDefault(), stop)
    return () => stop.abort()
  }, [draft])
}

function OtherTab({ draft }: { draft: Draft }): VNode | null {
  const unsaved = draft.elsewhere.value
  if (!unsaved) return null
  const forget = async (): Promise<void> => {
    await dropUnsaved(draft.name, unsaved.tab)
    draft.elsewhere.value = undefined
  }
  return (
    <div class="banner">
      <span>Another tab left unpublished edits to this menu on {formatTime(unsaved.savedAt)}.</span>
      <button type="button" class="small" onClick={() => draft.restore(unsaved).then(forget).catch(showFailure)}>
        Continue with them
      </button>
      <button type="button" class="small" onClick={forget}>
        Discard them
      </button>
    </div>
  )
}

function Editor({ draft }: { draft: Draft }): VNode {
  const [dialog, setDialog] = useState<'publish' | 'history' | 'texts' | 'copy'>()
  // Only a narrow screen shows one pane at a time.
  const [pane, setPane] = useState<(typeof PANES)[number]>('Outline')
  const details = useRef<HTMLElement>(null)
  const selected = draft.selected.value
  const { menu: published } = draft.base.value
  const isChanged = draft.isChanged.value
  useWindowEvents(draft)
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
        <h1>{draft.name}</h1>
        <Standing menu={draft.summary.value} hasEdits={isChanged} />
        <div class="bar-actions">
          <IconButton
            icon="rotate-left"
            label="Undo"
            shortcut="Ctrl+Z"
            disabled={!draft.past.value.length}
            onClick={draft.undo}
          />
          <IconButton
            icon="rotate-right"
            label="Redo"
            shortcut="Ctrl+Shift+Z"
            disabled={!draft.future.value.length}
            onClick={draft.redo}
          />
          <IconButton
            icon="eraser"
            label="Discard edits"
            disabled={!isChanged}
            onClick={() => draft.change(published)}
          />
          <IconButton icon="download" label="Download as a file" onClick={() => download(draft)} />
          <IconButton icon="clone" label="Copy this menu under a new name" onClick={() => setDialog('copy')} />
          <button type="button" onClick={() => setDialog('texts')}>
            All texts
          </button>
          <button type="button" onClick={() => setDialog('history')}>
            History
          </button>
          <button type="button" class="primary" onClick={() => setDialog('publish')}>
            {mayPublish(draft.name) ? 'Publish…' : 'Ask for release…'}
          </button>
        </div>
      </header>
      <main class="workspace" data-pane={pane}>
        <div class="banners">
          <OtherTab draft={draft} />
          <WaitingDrafts draft={draft} />
        </div>
        <div class="panes">
          {PANES.map((name) => (
            <button key={name} type="button" aria-pressed={name === pane} onClick={() => setPane(name)}>
              {name}
            </button>
          ))}
        </div>
        <Outline draft={draft} onEdit={edit} />
        <section ref={details} class="details panel" aria-label="Details">
          {draft.selectedIds.value.size > 1 ? (
            <SeveralForm draft={draft} />
          ) : selected ? (
            <ItemForm draft={draft} position={selected} />
          ) : (
            <MenuForm draft={draft} />
          )}
        </section>
        <Preview draft={draft} />
        {dialog === 'publish' && <PublishDialog draft={draft} onClose={close} />}
        {dialog === 'texts' && <TextsDialog draft={draft} onClose={close} />}
        {dialog === 'copy' && (
          <NewMenuDialog dropped={[]} copied={draft.menu.value} menus={draft.menus.value} onClose={close} />
        )}
        {dialog === 'history' && <HistoryDialog draft={draft} onClose={close} />}
      </main>
    </>
  )
}

export function Workspace({ name }: { name: string }): VNode {
  const [state, setState] = useState<Draft | 'opening' | 'failed'>('opening')
  useEffect(() => {
    const draft = new Draft(name)
    draft.open().then(
      () => setState(draft),
      (error) => {
        setState('failed')
        showFailure(error)
      },
    )
  }, [name])
  if (state instanceof Draft) return <Editor draft={state} />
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
