import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { groupRepeatedDiagnostics } from '../../menu/diagnostics/group-repeats.ts'
import { FingerpostError, getErrorMessage, type ReportedDiagnostic } from '../../menu/error.ts'
import { MENU_NAME, type Menu } from '../../menu/model.ts'
import type { MenuSummary } from '../../menu/revision.ts'
import { hasRight } from '../../menu/rights.ts'
import { Input, Select } from '../components/inputs.tsx'
import { Alert, DiagnosticList, Dialog } from '../components/widgets.tsx'
import { createClient, session } from '../session.ts'
import { storeEdits } from '../working-copy/stored-edits.ts'
import type { DroppedMenu } from './dropped-files.ts'

interface Reading {
  document?: Menu
  summary?: string
  failure?: string
  errors?: ReportedDiagnostic[]
  warnings?: ReportedDiagnostic[]
  notes?: ReportedDiagnostic[]
}

/** Any name that the user has rights to will do. */
const nameToTryWith = (): string => session.value.editor?.grants[0]?.menus[0]?.replace('*', 'import') ?? 'import'

/** A dry run has the Worker read the files, and stores nothing. */
async function read(dropped: DroppedMenu): Promise<Reading> {
  const form = new FormData()
  try {
    for (const { path, bytes } of dropped.files())
      form.append('file', new Blob([bytes as Uint8Array<ArrayBuffer>]), path)
    const { document, format, items, warnings, notes } = await createClient().publish(nameToTryWith(), form, {
      dryRun: true,
      document: true,
    })
    return {
      document,
      warnings,
      notes,
      summary: `Read as ${format}: ${items.toLocaleString()} items. Nothing is published yet.`,
    }
  } catch (error) {
    if (!(error instanceof FingerpostError) || !error.errors.length) return { failure: getErrorMessage(error) }
    return { failure: 'The files cannot be imported.', errors: error.errors, warnings: error.warnings }
  }
}

interface Props {
  /** None for an empty menu. */
  droppedMenus: DroppedMenu[]
  /** A menu to start from. */
  menuToCopy?: Menu
  menus: MenuSummary[]
  onClose(): void
}

export function NewMenuDialog({ droppedMenus: dropped, menuToCopy: copied, menus, onClose }: Props): VNode {
  const [source, setSource] = useState(dropped[0])
  const [name, setName] = useState(source?.name ?? '')
  const [reading, setReading] = useState<Reading>(source ? {} : { document: copied ?? { items: [] } })
  useEffect(() => {
    if (!source) return undefined
    let isWanted = true
    setName(source.name)
    setReading({ summary: 'Reading…' })
    read(source).then((result) => isWanted && setReading(result))
    return () => {
      isWanted = false
    }
  }, [source])
  const { document, summary, failure, errors = [], warnings = [], notes = [] } = reading
  const existing = menus.find((menu) => menu.name === name)
  const { editor } = session.value
  const isValid = MENU_NAME.test(name)
  const error =
    name && !isValid
      ? 'Use small letters, digits, - and _, with no spaces.'
      : existing && !source
        ? 'There is a menu with this name.'
        : name && editor && !hasRight(editor, 'draft', name)
          ? `You have rights only to ${editor.grants.flatMap((grant) => grant.menus).join(', ')}.`
          : undefined
  const create = async (event: Event): Promise<void> => {
    event.preventDefault()
    if (!document || !isValid || error) return
    try {
      await storeEdits(name, existing?.live?.revision ?? 0, document)
      location.hash = `#/${name}`
    } catch (cause) {
      setReading({ ...reading, failure: `This browser cannot keep the menu: ${getErrorMessage(cause)}` })
    }
  }
  const actions = (
    <button type="submit" form="new-menu" class="primary" disabled={!document || !isValid || Boolean(error)}>
      Open in the editor
    </button>
  )
  return (
    <Dialog
      title={source ? 'Import a menu' : copied ? 'Copy this menu' : 'New menu'}
      actions={actions}
      onClose={onClose}
    >
      <form id="new-menu" onSubmit={create}>
        {dropped.length > 1 && (
          <Select
            label="Menu in this folder"
            value={source?.path ?? ''}
            options={dropped.map(({ path }) => path)}
            onChange={(chosen) => setSource(dropped.find(({ path }) => path === chosen))}
          />
        )}
        <Input
          label="Name"
          isCode
          isAutofocused
          value={name}
          error={error}
          hint={
            existing
              ? 'This replaces that menu’s content in the editor.'
              : `Pages will ask for /menus/${name || 'name'}.html`
          }
          onChange={setName}
        />
      </form>
      {summary && <p>{summary}</p>}
      <Alert>{failure}</Alert>
      <DiagnosticList kind="error" diagnostics={errors} />
      <DiagnosticList kind="warning" diagnostics={groupRepeatedDiagnostics(warnings)} />
      <DiagnosticList kind="note" diagnostics={notes} />
    </Dialog>
  )
}
