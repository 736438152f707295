import { join } from 'node:path'
import { type Imported, type ImportOptions, importMenu } from '../import/index.ts'
import { type Diagnostic, FingerpostError, messageOf } from '../menu/error.ts'
import type { Menu } from '../menu/model.ts'
import { type DiskMenu, menuAt } from './disk.ts'
import { Failure } from './failure.ts'
import { formatDiagnostics } from './terminal.ts'

/** A menu on disk after import: without `menu` it was refused. Files are named as the user would name them. */
export interface Loaded extends Partial<Imported> {
  name: string
  path: string
  errors: Diagnostic[]
  warnings: Diagnostic[]
}

export function load({ name, folder, files }: DiskMenu, options?: ImportOptions): Loaded {
  const path = join(folder, files[0].path)
  const located = (diagnostics: Diagnostic[]): Diagnostic[] =>
    diagnostics.map((diagnostic) => ({ ...diagnostic, file: diagnostic.file ? join(folder, diagnostic.file) : path }))
  try {
    const imported = importMenu(files, options)
    return { name, path, ...imported, errors: [], warnings: located(imported.warnings) }
  } catch (error) {
    if (error instanceof FingerpostError)
      return { name, path, errors: located(error.errors), warnings: located(error.warnings) }
    if (!(error instanceof Error && 'syscall' in error)) throw error
    return { name, path, errors: [{ code: 'unreadable-file', message: messageOf(error), file: path }], warnings: [] }
  }
}

/** Loads several menus, and refuses any that would take an earlier one's name. */
export function loadAll(menus: DiskMenu[]): Loaded[] {
  const loaded = menus.map((menu) => load(menu))
  return loaded.map((one) => {
    const first = loaded.find(({ name }) => name === one.name)
    const message = `${first?.path} is the menu "${one.name}" already. Rename one of them.`
    return first === one
      ? one
      : { ...one, menu: undefined, errors: [{ code: 'repeated-name', message, file: one.path }] }
  })
}

/** For commands whose result goes to standard output: faults go to standard error. */
export function loadOne(path: string): { name: string; menu: Menu } {
  const loaded = load(menuAt(path))
  process.stderr.write(formatDiagnostics(loaded))
  if (!loaded.menu) throw new Failure(`${loaded.path} was not imported.`)
  return { name: loaded.name, menu: loaded.menu }
}
