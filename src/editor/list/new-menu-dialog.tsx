import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { groupRepeatedDiagnostics } from '../../menu/diagnostics/group-repeats.ts'
import { getErrorMessage } from '../../menu/error.ts'
import { MENU_NAME, type Menu } from '../../menu/model.ts'
import type { MenuSummary } from '../../menu/revision.ts'
import { hasRight } from '../../menu/rights.ts'
import { Alert } from '../components/alert.tsx'
import { Dialog } from '../components/dialog.tsx'
import { Input } from '../components/input.tsx'
import { DiagnosticList } from '../components/report-lists.tsx'
import { Select } from '../components/select.tsx'
import { session } from '../session.ts'
import { storeEdits } from '../working-copy/stored-edits.ts'
import type { DroppedMenu } from './dropped-menus.ts'
import { type ImportPreview, previewImport } from './import-preview.ts'

function findNameError(name: string, isTaken: boolean): string | undefined {
  if (!name) return undefined
  if (!MENU_NAME.test(name)) return 'Use small letters, digits, - and _, with no spaces.'
  if (isTaken) return 'There is a menu with this name.'
  const { editor } = session.value
  if (editor && !hasRight(editor, 'draft', name)) {
    return `You have rights only to ${editor.grants.flatMap((grant) => grant.menus).join(', ')}.`
  }
  return undefined
}

function getDialogTitle(source: DroppedMenu | undefined, menuToCopy: Menu | undefined): string {
  if (source) return 'Import a menu'
  return menuToCopy ? 'Copy this menu' : 'New menu'
}

function ImportReport({ preview }: { preview: ImportPreview }): VNode {
  const { summary, errorMessage, errors = [], warnings = [], notes = [] } = preview
  return (
    <>
      {summary && <p>{summary}</p>}
      <Alert>{errorMessage}</Alert>
      <DiagnosticList kind="error" diagnostics={errors} />
      <DiagnosticList kind="warning" diagnostics={groupRepeatedDiagnostics(warnings)} />
      <DiagnosticList kind="note" diagnostics={notes} />
    </>
  )
}

interface NewMenuDialogProps {
  /** The menus that the user can import. Without any, the new menu is empty or a copy. */
  droppedMenus: DroppedMenu[]
  menuToCopy?: Menu
  /** The menus that already exist. */
  menus: MenuSummary[]
  onClose(): void
}

/** Asks for a name, stores the new menu as unpublished edits, and opens it in the editor. */
export function NewMenuDialog({ droppedMenus, menuToCopy, menus, onClose }: NewMenuDialogProps): VNode {
  const [source, setSource] = useState(droppedMenus[0])
  const [name, setName] = useState(source?.name ?? '')
  const [preview, setPreview] = useState<ImportPreview>(source ? {} : { menu: menuToCopy ?? { items: [] } })
  useEffect(() => {
    if (!source) return undefined
    let isCancelled = false
    setName(source.name)
    setPreview({ summary: 'Reading…' })
    previewImport(source).then((result) => {
      if (!isCancelled) setPreview(result)
    })
    return () => {
      isCancelled = true
    }
  }, [source])

  const existing = menus.find((menu) => menu.name === name)
  // Only an import may replace an existing menu.
  const nameError = findNameError(name, existing !== undefined && !source)
  const nameHint = existing
    ? 'This replaces that menu’s content in the editor.'
    : `Pages will ask for /menus/${name || 'name'}.html`
  const isNameValid = name !== '' && !nameError

  const handleSubmit = async (event: Event): Promise<void> => {
    event.preventDefault()
    if (!preview.menu || !isNameValid) return
    try {
      await storeEdits(name, existing?.live?.revision ?? 0, preview.menu)
      location.hash = `#/${name}`
    } catch (error) {
      setPreview({ ...preview, errorMessage: `This browser cannot keep the menu: ${getErrorMessage(error)}` })
    }
  }

  const actions = (
    <button type="submit" form="new-menu" class="primary" disabled={!preview.menu || !isNameValid}>
      Open in the editor
    </button>
  )
  return (
    <Dialog title={getDialogTitle(source, menuToCopy)} actions={actions} onClose={onClose}>
      <form id="new-menu" onSubmit={handleSubmit}>
        {droppedMenus.length > 1 && (
          <Select
            label="Menu in this folder"
            value={source?.path ?? ''}
            options={droppedMenus.map(({ path }) => path)}
            onChange={(path) => setSource(droppedMenus.find((menu) => menu.path === path))}
          />
        )}
        <Input label="Name" isCode isAutofocused value={name} error={nameError} hint={nameHint} onChange={setName} />
      </form>
      <ImportReport preview={preview} />
    </Dialog>
  )
}
