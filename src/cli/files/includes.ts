import { basename, dirname, join } from 'node:path'
import { USUAL_NAME } from '../../import/find/glance.ts'
import type { FoundMenu } from '../../import/find/menus.ts'
import type { Diagnostic } from '../../menu/error.ts'
import { findIncludeCycle, findOmittedIncludes, type MenuShape, measureMenu } from '../../menu/includes/check.ts'
import { composeMenu } from '../../menu/includes/compose.ts'
import { appendToList } from '../../menu/lists.ts'
import { analyzeMenu } from '../../menu/menu-info.ts'
import type { Menu } from '../../menu/model.ts'
import { CliError } from '../error.ts'
import { formatWarnings } from '../output/diagnostics.ts'
import { printError } from '../output/terminal.ts'
import { Disk } from './disk.ts'
import { findMenusAtPath } from './find.ts'
import { type LocalMenu, loadMenu, requireMenu } from './load.ts'

function measureMenus(menus: { name: string; menu?: Menu }[]): Map<string, MenuShape> {
  const shapes = new Map<string, MenuShape>()
  for (const { name, menu } of menus) {
    if (menu) shapes.set(name, measureMenu(menu))
  }
  return shapes
}

/** Finds circular includes. Each error is under the including menu's name. */
export function findIncludeErrors(menus: { name: string; menu?: Menu }[]): Map<string, Diagnostic> {
  const shapes = measureMenus(menus)
  const errors = new Map<string, Diagnostic>()
  for (const [name, { includes }] of shapes) {
    const error = includes.length ? findIncludeCycle(name, shapes) : undefined
    if (error) errors.set(name, error)
  }
  return errors
}

/** Warns of the includes that would be left out. Each warning is under the names of the menus on both sides. */
export function findIncludeWarnings(menus: { name: string; menu?: Menu }[]): Map<string, Diagnostic[]> {
  const shapes = measureMenus(menus)
  const warnings = new Map<string, Diagnostic[]>()
  for (const name of shapes.keys()) {
    for (const { included, warning } of findOmittedIncludes(name, shapes)) {
      for (const side of [name, included]) {
        const isRepeated = warnings.get(side)?.some(({ message }) => message === warning.message)
        if (!isRepeated) appendToList(warnings, side, warning)
      }
    }
  }
  return warnings
}

/** Finds a menu next to a source file, by the name that `serve` would give it. */
function findSiblingMenu(name: string, sourcePath: string, disk: Disk): FoundMenu | undefined {
  const folders = [dirname(sourcePath)]
  // A menu that has a folder to itself has its siblings one level up.
  if (USUAL_NAME.test(basename(sourcePath))) folders.push(join(sourcePath, '../..'))
  for (const folder of folders) {
    const sibling = findMenusAtPath(folder, disk).find((found) => found.name === name)
    if (sibling) return sibling
  }
  return undefined
}

/** Imports the named menus from next to a source file, and then the menus that those include. */
async function loadIncludedMenus(names: string[], sourcePath: string): Promise<Map<string, Menu>> {
  const disk = new Disk()
  const menus = new Map<string, Menu>()
  // A loop over a set also visits the names that are added while it runs.
  const queue = new Set(names)
  for (const name of queue) {
    const sibling = findSiblingMenu(name, sourcePath, disk)
    if (!sibling) {
      const message = `No menu "${name}" lies beside it to include.`
      printError(formatWarnings([{ code: 'missing-part', message, file: sourcePath }]))
      continue
    }
    const menu = requireMenu(await loadMenu(sibling))
    menus.set(name, menu)
    for (const nestedName of analyzeMenu(menu).includes) queue.add(nestedName)
  }
  return menus
}

/** Composes a menu with the menus that it includes, which are read from the files next to it. */
export async function composeWithSiblings({ name, menu, path }: LocalMenu): Promise<Menu> {
  const { includes } = analyzeMenu(menu)
  if (!includes.length) return menu

  const includedMenus = await loadIncludedMenus(includes, path)
  const included = Array.from(includedMenus, ([name, menu]) => ({ name, menu }))
  const shapes = measureMenus([...included, { name, menu }])
  const error = findIncludeCycle(name, shapes)
  if (error) throw new CliError(error.message)
  printError(formatWarnings(findOmittedIncludes(name, shapes).map(({ warning }) => ({ ...warning, file: path }))))
  return composeMenu(menu, name, (includedName) => includedMenus.get(includedName))
}
