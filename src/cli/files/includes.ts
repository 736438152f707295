import { basename, dirname, join } from 'node:path'
import { USUAL_NAME } from '../../import/find/glance.ts'
import type { FoundMenu } from '../../import/find/menus.ts'
import type { Diagnostic } from '../../menu/error.ts'
import { findIncludeError, type MenuShape, measureMenu } from '../../menu/includes/check.ts'
import { composeMenu } from '../../menu/includes/compose.ts'
import { analyzeMenu } from '../../menu/menu-info.ts'
import type { Menu } from '../../menu/model.ts'
import { CliError } from '../error.ts'
import { complain, formatDiagnostics } from '../output/terminal.ts'
import { Disk } from './disk.ts'
import { findMenusAtPath, loadEach, type One } from './load.ts'

const shapesOf = (menus: { name: string; menu?: Menu }[]): Map<string, MenuShape> =>
  new Map(menus.flatMap(({ name, menu }) => (menu ? [[name, measureMenu(menu, JSON.stringify(menu).length)]] : [])))

/** What is wrong with the wholes that these menus make, by the name of the menu that includes. */
export function faultsAmong(menus: { name: string; menu?: Menu }[]): Map<string, Diagnostic> {
  const shapes = shapesOf(menus)
  const faults = new Map<string, Diagnostic>()
  for (const [name, { includes }] of shapes) {
    const fault = includes.length ? findIncludeError(name, shapes) : undefined
    if (fault) faults.set(name, fault)
  }
  return faults
}

/** A menu with the parts that lie beside it, as `serve` would name them. */
export async function withPartsBeside({ name, menu, path }: One): Promise<Menu> {
  const wanted = new Set(analyzeMenu(menu).includes)
  if (!wanted.size) return menu
  const disk = new Disk()
  const beside = [dirname(path), join(path, '../..')]
  const parts = new Map<string, Menu>()
  for (const part of wanted) {
    const isPart = (found: FoundMenu): boolean => found.name === part
    // A menu that has a folder to itself has its neighbours one level up.
    const folder = beside.find(
      (one, at) => (!at || USUAL_NAME.test(basename(path))) && findMenusAtPath(one, disk).some(isPart),
    )
    const [loaded] = await loadEach(folder ? findMenusAtPath(folder, disk).filter(isPart).slice(0, 1) : [])
    complain(
      formatDiagnostics(
        loaded ?? {
          errors: [],
          warnings: [{ code: 'missing-part', message: `No menu "${part}" lies beside it to include.`, file: path }],
        },
      ),
    )
    if (loaded && !loaded.menu) throw new CliError(`${loaded.path} was not imported.`)
    if (loaded?.menu) parts.set(part, loaded.menu)
    for (const inner of loaded?.menu ? analyzeMenu(loaded.menu).includes : []) wanted.add(inner)
  }
  const fault = findIncludeError(
    name,
    shapesOf([...[...parts].map(([part, one]) => ({ name: part, menu: one })), { name, menu }]),
  )
  if (fault) throw new CliError(fault.message)
  return composeMenu(menu, name, (part) => parts.get(part))
}
