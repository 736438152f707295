import type { VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { ItemForm } from '../form/item-form.tsx'
import { MenuForm } from '../form/menu-form.tsx'
import { MultiItemForm } from '../form/multi-item-form.tsx'
import { TextsDialog } from '../form/texts-dialog.tsx'
import { NewMenuDialog } from '../list/new-menu-dialog.tsx'
import { showError } from '../notice.tsx'
import { Outline } from '../outline/outline.tsx'
import { Preview } from '../preview/preview.tsx'
import { DeclinedDrafts } from '../publishing/declined-drafts.tsx'
import { HistoryDialog } from '../publishing/history-dialog.tsx'
import { MenuWarnings } from '../publishing/menu-warnings.tsx'
import { PublishDialog } from '../publishing/publish-dialog.tsx'
import { ReleaseRequests } from '../publishing/release-requests.tsx'
import { WorkingCopy, type WorkingCopyProps } from '../working-copy/working-copy.ts'
import { OtherTabBanner } from './other-tab-banner.tsx'
import { useWindowEvents } from './use-window-events.ts'
import { type WorkspaceDialog, WorkspaceHeader } from './workspace-header.tsx'

const PANES = ['Outline', 'Details', 'Preview'] as const
type Pane = (typeof PANES)[number]

function DetailsForm({ workingCopy }: WorkingCopyProps): VNode {
  if (workingCopy.selectedIds.value.size > 1) return <MultiItemForm workingCopy={workingCopy} />
  const selected = workingCopy.selected.value
  return selected ? <ItemForm workingCopy={workingCopy} position={selected} /> : <MenuForm workingCopy={workingCopy} />
}

function MenuEditor({ workingCopy }: WorkingCopyProps): VNode {
  const [dialog, setDialog] = useState<WorkspaceDialog>()
  // The active pane matters only on a narrow screen, which shows one pane at a time.
  const [activePane, setActivePane] = useState<Pane>('Outline')
  const detailsRef = useRef<HTMLElement>(null)
  useWindowEvents(workingCopy)

  const closeDialog = (): void => setDialog(undefined)
  const focusDetails = (): void => {
    setActivePane('Details')
    // The timeout lets the form render for the new selection first.
    setTimeout(() => {
      const firstInput = detailsRef.current?.querySelector<HTMLInputElement>('input[type=text]')
      firstInput?.focus()
      firstInput?.select()
    })
  }
  const openDetails = (): void => {
    const isOnScreen = Boolean(detailsRef.current?.offsetParent)
    if (isOnScreen) return
    setActivePane('Details')
    // The pane takes the focus and not its first input, which would bring up the on-screen keyboard.
    setTimeout(() => {
      detailsRef.current?.scrollTo(0, 0)
      detailsRef.current?.focus()
    })
  }

  return (
    <>
      <WorkspaceHeader workingCopy={workingCopy} onOpenDialog={setDialog} />
      <main class="workspace" data-pane={activePane}>
        <div class="banners">
          <OtherTabBanner workingCopy={workingCopy} />
          <DeclinedDrafts workingCopy={workingCopy} />
          <ReleaseRequests workingCopy={workingCopy} />
          <MenuWarnings menu={workingCopy.summary.value} />
        </div>
        <div class="panes">
          {PANES.map((pane) => (
            <button key={pane} type="button" aria-pressed={pane === activePane} onClick={() => setActivePane(pane)}>
              {pane}
            </button>
          ))}
        </div>
        <Outline workingCopy={workingCopy} onEdit={focusDetails} onOpen={openDetails} />
        <section ref={detailsRef} class="details panel" aria-label="Details" tabIndex={-1}>
          <DetailsForm workingCopy={workingCopy} />
        </section>
        <Preview workingCopy={workingCopy} />
        {dialog === 'publish' && <PublishDialog workingCopy={workingCopy} onClose={closeDialog} />}
        {dialog === 'texts' && <TextsDialog workingCopy={workingCopy} onClose={closeDialog} />}
        {dialog === 'copy' && (
          <NewMenuDialog
            droppedMenus={[]}
            menuToCopy={workingCopy.menu.value}
            menus={workingCopy.menus.value}
            onClose={closeDialog}
          />
        )}
        {dialog === 'history' && <HistoryDialog workingCopy={workingCopy} onClose={closeDialog} />}
      </main>
    </>
  )
}

/** The page for one menu, which loads the menu and then shows the editor. */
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

  if (state instanceof WorkingCopy) return <MenuEditor workingCopy={state} />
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
