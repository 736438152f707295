import { existsSync, statSync } from 'node:fs'
import { applicationOf } from '../../import/find/application.ts'
import { kindOf } from '../../import/find/glance.ts'
import type { FoundMenu } from '../../import/find/menus.ts'
import { type Imported, type ImportOptions, importFile } from '../../import/index.ts'
import { FingerpostError, getErrorMessage, type ReportedDiagnostic } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import { readCode } from '../csharp/index.ts'
import { CliError, isSystemError } from '../error.ts'
import { formatDiagnostics } from '../output/diagnostics.ts'
import { printError } from '../output/terminal.ts'
import { resolveSingleMenu } from './find.ts'

/** The result of importing a source file. It has no `menu` if the import failed. `check --json` prints its fields. */
export interface LoadResult extends Partial<Imported> {
  name: string
  path: string
  errors: ReportedDiagnostic[]
  warnings: ReportedDiagnostic[]
  /** The paths of all the files that the menu was read from. */
  used?: string[]
}

/** A menu that was imported from the source file at `path`. */
export interface LocalMenu {
  name: string
  path: string
  menu: Menu
}

const withDefaultFile = (diagnostics: ReportedDiagnostic[], file: string): ReportedDiagnostic[] =>
  diagnostics.map((diagnostic) => ({ ...diagnostic, file: diagnostic.file ?? file }))

/** Imports a menu. An invalid or unreadable file is reported in the result, and not thrown. */
export async function loadMenu(found: FoundMenu, options?: ImportOptions): Promise<LoadResult> {
  const { name, definition: sourceFile } = found
  const { path } = sourceFile
  try {
    // A .NET application's C# code holds routes and access rules, which only a menu document does not need.
    const applicationRoot = kindOf(sourceFile) === 'document' ? undefined : applicationOf(sourceFile)
    const code = applicationRoot && (await readCode(applicationRoot))
    const imported = importFile(sourceFile, { ...options, code })
    return { name, path, ...imported, errors: [], warnings: withDefaultFile(imported.warnings, path) }
  } catch (error) {
    if (error instanceof FingerpostError) {
      const errors = withDefaultFile(error.errors, path)
      return { name, path, errors, warnings: withDefaultFile(error.warnings, path) }
    }
    if (!isSystemError(error)) throw error
    const errors = [{ code: 'unreadable-file', message: getErrorMessage(error), file: path }]
    return { name, path, errors, warnings: [] }
  }
}

export async function loadMenus(menus: FoundMenu[], options?: ImportOptions): Promise<LoadResult[]> {
  const results: LoadResult[] = []
  for (const menu of menus) results.push(await loadMenu(menu, options))
  return results
}

/** Imports menus, and fails each one that has the same name as an earlier one. */
export async function loadUniqueMenus(menus: FoundMenu[]): Promise<LoadResult[]> {
  const results = await loadMenus(menus)
  const firstByName = new Map<string, LoadResult>()
  return results.map((result) => {
    const first = firstByName.get(result.name)
    if (!first) {
      firstByName.set(result.name, result)
      return result
    }
    const message = `${first.path} is the menu "${result.name}" already. Rename one of them.`
    return { ...result, menu: undefined, errors: [{ code: 'repeated-name', message, file: result.path }] }
  })
}

/** Prints a result's diagnostics to standard error, and returns its menu or stops the command. */
export function requireMenu(result: LoadResult): Menu {
  printError(formatDiagnostics(result))
  if (!result.menu) throw new CliError(`${result.path} was not imported.`)
  return result.menu
}

/** Compares inodes and not paths, because links and letter case can give one file many paths. */
function assertOutputIsNotInput(output: string, inputs: string[]): void {
  if (!existsSync(output)) return
  const outputStats = statSync(output, { bigint: true })
  for (const input of inputs) {
    const { dev, ino } = statSync(input, { bigint: true })
    const isSameFile = dev === outputStats.dev && ino === outputStats.ino
    if (isSameFile) throw new CliError(`${output} is what the menu is read from. Write to another file.`)
  }
}

/** Imports the one menu that a path stands for, and makes sure that writing to `output` would not overwrite it. */
export async function loadSingleMenu(path: string, output?: string): Promise<LocalMenu> {
  const result = await loadMenu(resolveSingleMenu(path))
  const menu = requireMenu(result)
  if (output) assertOutputIsNotInput(output, result.used ?? [])
  return { name: result.name, path: result.path, menu }
}
