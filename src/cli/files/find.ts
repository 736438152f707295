// This module works out which menus a path on the command line stands for, and what they are called.
import { type File, Folder } from '../../import/find/folder.ts'
import { glanceAt, kindOf, matchesIn, USUAL_NAME } from '../../import/find/glance.ts'
import { type FoundMenu, findMenus, mainDefinition, menuOfFile, toMenuName } from '../../import/find/menus.ts'
import { hasSideFiles } from '../../import/find/side-files.ts'
import { CliError } from '../error.ts'
import { Disk } from './disk.ts'

const INCLUDE_FIELD = /"include"\s*:\s*"([\w-]+)"/g

const createNoMenuError = (path: string): CliError => new CliError(`There is no menu file in ${path}.`)

const nameAfterFolder = (folder: Folder, sourceFile: File): FoundMenu => ({
  name: toMenuName(folder.name),
  definition: sourceFile,
})

/** Finds the menu of a file or all the menus in a folder, under the names that `serve` gives them. */
export function findMenusAtPath(path: string, disk = new Disk()): FoundMenu[] {
  const opened = disk.open(path)
  return opened instanceof Folder ? findMenus(opened) : [menuOfFile(opened)]
}

/** Tells a folder that is one menu, such as `shop/` with its side files, from a folder of menus that holds only one. */
function isMenuFolder(folder: Folder, sourceFile: File): boolean {
  // A single menu in the usual `menus` folder keeps its file's name, as it does under `serve`.
  if (sourceFile.folder !== folder || folder.name === 'menus') return false
  return USUAL_NAME.test(sourceFile.name) || hasSideFiles(sourceFile)
}

/** Resolves a path for a command that takes many menus. It may be a file, one menu's folder or a folder of menus. */
export function resolveMenus(path: string): FoundMenu[] {
  const disk = new Disk()
  const opened = disk.open(path)
  const menus = findMenusAtPath(path, disk)
  const sourceFile = menus[0]?.definition
  if (!sourceFile) throw createNoMenuError(path)
  const isFolderWithOneMenu = opened instanceof Folder && menus.length === 1
  return isFolderWithOneMenu && isMenuFolder(opened, sourceFile) ? [nameAfterFolder(opened, sourceFile)] : menus
}

/** Finds the names that a menu includes by searching its text, so that it need not be imported. */
function sniffIncludes({ definition: sourceFile }: FoundMenu): string[] {
  return kindOf(sourceFile) === 'document' ? matchesIn(glanceAt(sourceFile), INCLUDE_FIELD) : []
}

/** Finds a menu that includes others and is not included itself. */
function findOutermostMenu(menus: FoundMenu[]): FoundMenu | undefined {
  const includedNames = menus.flatMap(sniffIncludes)
  const candidates = menus.filter((menu) => sniffIncludes(menu).length > 0 && !includedNames.includes(menu.name))
  return candidates.find(({ name }) => name === 'main') ?? candidates[0]
}

/** Resolves a path for a command that takes one menu. In a folder of several, it chooses the main one. */
export function resolveSingleMenu(path: string): FoundMenu {
  const opened = new Disk().open(path)
  if (!(opened instanceof Folder)) return menuOfFile(opened)

  const menus = findMenus(opened)
  const outermostMenu = findOutermostMenu(menus)
  if (outermostMenu) return outermostMenu

  const sourceFile = mainDefinition(opened, menus)
  if (!sourceFile) throw createNoMenuError(path)
  return nameAfterFolder(opened, sourceFile)
}
