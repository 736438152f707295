import { statSync } from 'node:fs'
import { applicationOf } from '../../import/find/application.ts'
import { Folder } from '../../import/find/folder.ts'
import { glanceAt, kindOf, matchesIn, USUAL_NAME } from '../../import/find/glance.ts'
import { type FoundMenu, findMenus, mainDefinition, menuOfFile, toMenuName } from '../../import/find/menus.ts'
import { hasSideFiles } from '../../import/find/side-files.ts'
import { type Imported, type ImportOptions, importFile } from '../../import/index.ts'
import { FingerpostError, getErrorMessage, type ReportedDiagnostic } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import { readCode } from '../csharp/index.ts'
import { CliError } from '../error.ts'
import { complain, formatDiagnostics } from '../output/terminal.ts'
import { Disk } from './disk.ts'

/** A menu on disk after import: without `menu` it was refused. */
export interface Loaded extends Partial<Imported> {
  name: string
  path: string
  errors: ReportedDiagnostic[]
  warnings: ReportedDiagnostic[]
  /** The paths of the files that it was read from. */
  used?: string[]
}

/** The menus that `serve` finds at a path. */
export function findMenusAtPath(path: string, disk: Disk): FoundMenu[] {
  const opened = disk.open(path)
  return opened instanceof Folder ? findMenus(opened) : [menuOfFile(opened)]
}

/** What a path on the command line means: one menu, or a folder of them. */
export function menusAt(path: string): FoundMenu[] {
  const disk = new Disk()
  const [opened, menus] = [disk.open(path), findMenusAtPath(path, disk)]
  const [only, other] = menus
  if (!only) throw new CliError(`There is no menu file in ${path}.`)
  const { definition } = only
  // The usual folder of menus may hold just one, which still goes by its file's name, as under `serve`.
  const isFolderMenu =
    !other &&
    definition.folder === opened &&
    opened.name !== 'menus' &&
    (USUAL_NAME.test(definition.name) || hasSideFiles(definition))
  return isFolderMenu ? [{ name: toMenuName(opened.name), definition }] : menus
}

async function load({ name, definition }: FoundMenu, options?: ImportOptions): Promise<Loaded> {
  const { path } = definition
  const located = (diagnostics: ReportedDiagnostic[]): ReportedDiagnostic[] =>
    diagnostics.map((one) => ({ ...one, file: one.file ?? path }))
  try {
    const root = kindOf(definition) === 'document' ? undefined : applicationOf(definition)
    const imported = importFile(definition, { ...options, code: root && (await readCode(root)) })
    return { name, path, ...imported, errors: [], warnings: located(imported.warnings) }
  } catch (error) {
    if (error instanceof FingerpostError)
      return { name, path, errors: located(error.errors), warnings: located(error.warnings) }
    if (!(error instanceof Error && 'syscall' in error)) throw error
    return {
      name,
      path,
      errors: [{ code: 'unreadable-file', message: getErrorMessage(error), file: path }],
      warnings: [],
    }
  }
}

export async function loadEach(menus: FoundMenu[], options?: ImportOptions): Promise<Loaded[]> {
  const loaded: Loaded[] = []
  for (const menu of menus) loaded.push(await load(menu, options))
  return loaded
}

/** Loads several menus, and refuses any that would take an earlier one's name. */
export async function loadUniqueMenus(menus: FoundMenu[]): Promise<Loaded[]> {
  const firsts = new Map<string, Loaded>()
  return (await loadEach(menus)).map((one) => {
    const first = firsts.get(one.name)
    if (!first) firsts.set(one.name, one)
    const message = `${first?.path} is the menu "${one.name}" already. Rename one of them.`
    return first ? { ...one, menu: undefined, errors: [{ code: 'repeated-name', message, file: one.path }] } : one
  })
}

/** Of a folder's menus, the one that includes others and is itself no part. */
function wholeAmong(menus: FoundMenu[]): FoundMenu | undefined {
  const includesOf = ({ definition }: FoundMenu): string[] =>
    kindOf(definition) === 'document' ? matchesIn(glanceAt(definition), /"include"\s*:\s*"([\w-]+)"/g) : []
  const parts = menus.flatMap(includesOf)
  const wholes = menus.filter((menu) => includesOf(menu).length && !parts.includes(menu.name))
  return wholes.find(({ name }) => name === 'main') ?? wholes[0]
}

export interface One {
  name: string
  menu: Menu
  path: string
}

/** The one menu that a file or a folder is, for commands whose result goes to standard output. */
export async function loadOne(path: string, output?: string): Promise<One> {
  const opened = new Disk().open(path)
  const menus = opened instanceof Folder ? findMenus(opened) : []
  const whole = wholeAmong(menus)
  const definition = opened instanceof Folder ? (whole?.definition ?? mainDefinition(opened, menus)) : opened
  if (!definition) throw new CliError(`There is no menu file in ${path}.`)
  const loaded = await load(
    whole ?? (opened instanceof Folder ? { name: toMenuName(opened.name), definition } : menuOfFile(definition)),
  )
  complain(formatDiagnostics(loaded))
  if (!loaded.menu) throw new CliError(`${loaded.path} was not imported.`)
  const target = output ? statSync(output, { throwIfNoEntry: false, bigint: true }) : undefined
  const isTarget = (source: string): boolean => {
    const { dev, ino } = statSync(source, { bigint: true })
    return dev === target?.dev && ino === target.ino
  }
  if (target && loaded.used?.some(isTarget))
    throw new CliError(`${output} is what the menu is read from. Write to another file.`)
  return { name: loaded.name, menu: loaded.menu, path: loaded.path }
}
