import { FingerpostError, getErrorMessage, type ReportedDiagnostic } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import { createClient, session } from '../session.ts'
import type { DroppedMenu } from './dropped-menus.ts'

/** What the Worker makes of a dropped menu. It has a `menu` if the import succeeded. */
export interface ImportPreview {
  menu?: Menu
  summary?: string
  errorMessage?: string
  errors?: ReportedDiagnostic[]
  warnings?: ReportedDiagnostic[]
  notes?: ReportedDiagnostic[]
}

/** A dry run stores nothing, so any menu name that the user has rights to will do. */
function pickDryRunName(): string {
  const namePattern = session.value.editor?.grants[0]?.menus[0]
  return namePattern?.replace('*', 'import') ?? 'import'
}

function toFormData(dropped: DroppedMenu): FormData {
  const form = new FormData()
  for (const { path, bytes } of dropped.listUploadFiles()) {
    form.append('file', new Blob([bytes as Uint8Array<ArrayBuffer>]), path)
  }
  return form
}

/** Has the Worker import the files in a dry run. */
export async function previewImport(dropped: DroppedMenu): Promise<ImportPreview> {
  try {
    const result = await createClient().publish(pickDryRunName(), toFormData(dropped), { dryRun: true, document: true })
    return {
      menu: result.document,
      warnings: result.warnings,
      notes: result.notes,
      summary: `Read as ${result.format}: ${result.items.toLocaleString()} items. Nothing is published yet.`,
    }
  } catch (error) {
    if (error instanceof FingerpostError && error.errors.length) {
      return { errorMessage: 'The files cannot be imported.', errors: error.errors, warnings: error.warnings }
    }
    return { errorMessage: getErrorMessage(error) }
  }
}
