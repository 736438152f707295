import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { type Diagnostic, FingerpostError, messageOf } from '../../menu/error.ts'
import { MENU_NAME, type Menu } from '../../menu/model.ts'
import type { MenuSummary } from '../../menu/revision.ts'
import { Input } from './controls.tsx'
import type { DroppedFile } from './dropped-files.ts'
import { client } from './session.ts'
import { keepUnsaved } from './unsaved.ts'
import { Alert, DiagnosticList, Dialog } from './widgets.tsx'

interface Reading {
  document?: Menu
  summary?: string
  failure?: string
  errors?: Diagnostic[]
  warnings?: Diagnostic[]
}

/** A dry run has the Worker read the files, and stores nothing. */
async function read(files: DroppedFile[]): Promise<Reading> {
  const form = new FormData()
  for (const { path, file } of files) form.append('file', file, path)
  try {
    const { document, format, items, warnings } = await client().publish('import', form, {
      dryRun: true,
      document: true,
    })
    return {
      document,
      warnings,
      summary: `Read as ${format}: ${items.toLocaleString()} items. Nothing is published yet.`,
    }
  } catch (error) {
    if (!(error instanceof FingerpostError) || !error.errors.length) return { failure: messageOf(error) }
    return { failure: 'The files cannot be imported.', errors: error.errors, warnings: error.warnings }
  }
}

interface Props {
  /** None for an empty menu. */
  files: DroppedFile[]
  menus: MenuSummary[]
  onClose(): void
}

export function NewMenuDialog({ files, menus, onClose }: Props): VNode {
  const [name, setName] = useState(
    files[0]?.file.name
      .replace(/\.[^.]*$/, '')
      .toLowerCase()
      .replace(/[^a-z0-9_-]+/g, '-') ?? '',
  )
  const [reading, setReading] = useState<Reading>(files.length ? { summary: 'Reading…' } : { document: { items: [] } })
  useEffect(() => void (files.length && read(files).then(setReading)), [files])
  const { document, summary, failure, errors = [], warnings = [] } = reading
  const existing = menus.find((menu) => menu.name === name)
  const isValid = MENU_NAME.test(name)
  const error =
    name && !isValid
      ? 'Use 1 to 64 of a-z, 0-9, - and _.'
      : existing && !files.length
        ? 'There is a menu with this name.'
        : undefined
  const create = async (event: Event): Promise<void> => {
    event.preventDefault()
    if (!document || !isValid || error) return
    try {
      await keepUnsaved(name, existing?.live?.revision ?? 0, document)
      location.hash = `#/${name}`
    } catch (cause) {
      setReading({ ...reading, failure: `This browser cannot keep the menu: ${messageOf(cause)}` })
    }
  }
  const actions = (
    <button type="submit" form="new-menu" class="primary" disabled={!document || !isValid || Boolean(error)}>
      Open in the editor
    </button>
  )
  return (
    <Dialog title={files.length ? 'Import a menu' : 'New menu'} actions={actions} onClose={onClose}>
      <form id="new-menu" onSubmit={create}>
        <Input
          label="Name"
          isCode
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
      <DiagnosticList kind="warning" diagnostics={warnings} />
    </Dialog>
  )
}
