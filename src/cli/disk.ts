import { type Dirent, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { definitionsAmong, USUAL_DEFINITION } from '../import/definitions.ts'
import type { SourceFile } from '../import/index.ts'
import { LIMITS } from '../menu/model.ts'
import { Failure } from './failure.ts'

/** A definition and the files around it, with paths relative to `folder`. */
export interface DiskMenu {
  name: string
  folder: string
  files: [definition: SourceFile, ...nearby: SourceFile[]]
}

const MENU_FILE = /\.(sitemap|xml|json|jsonl|ndjson|csv|tsv|txt|resx|config)$/i
const NEVER_A_MENU =
  /^(package(-lock)?|tsconfig.*|appsettings.*|launchsettings|libman|bundleconfig)\.json$|^(robots|readme|licen[cs]e)\.txt$|^sitemap\.xml$/i
const SKIPPED = /^([.~#].*|node_modules|bin|obj|packages)$/i
// A lone file may lie in a home folder, which is not worth searching to the end.
const MOST_ENTRIES = 50_000

/** The files under a folder that could be part of a menu, nearest first. */
export function listFiles(folder: string): string[] {
  const found: string[] = []
  const folders = ['']
  let entries = 0
  for (const inner of folders) {
    for (const entry of readFolder(join(folder, inner))) {
      if (++entries > MOST_ENTRIES) return found
      if (SKIPPED.test(entry.name)) continue
      const path = inner + entry.name
      const kind = entry.isSymbolicLink() ? statSync(join(folder, path), { throwIfNoEntry: false }) : entry
      if (kind?.isDirectory() && inner.split('/').length < 16) folders.push(`${path}/`)
      else if (kind?.isFile() && MENU_FILE.test(path) && !NEVER_A_MENU.test(entry.name)) found.push(path)
    }
  }
  return found
}

function readFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((one, other) => (one.name < other.name ? -1 : 1))
  } catch {
    return []
  }
}

function lazyFile(folder: string, path: string, isNearby: boolean): SourceFile {
  return {
    path,
    isNearby,
    get bytes() {
      const file = join(folder, path)
      // Only its length is looked at, so a huge file is refused without being read.
      return statSync(file).size > LIMITS.definitionBytes
        ? new Uint8Array(LIMITS.definitionBytes + 1)
        : readFileSync(file)
    },
  }
}

const menuName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z0-9_-]+/g, '-')
    .slice(0, 64) || 'menu'
const withoutExtension = (path: string): string => basename(path).replace(/(?<=.)\.[^.]+$/, '')

const definitionsIn = (folder: string, paths: string[]): string[] =>
  definitionsAmong(paths.map((path) => lazyFile(folder, path, true))).map(({ path }) => path)

function diskMenu(name: string, folder: string, definition: string, paths: string[]): DiskMenu {
  const nearby = paths.filter((path) => path !== definition).map((path) => lazyFile(folder, path, true))
  return { name: menuName(name), folder, files: [lazyFile(folder, definition, false), ...nearby] }
}

function folderMenu(folder: string, paths = listFiles(folder)): DiskMenu | undefined {
  const rank = (path: string): number =>
    USUAL_DEFINITION.test(basename(path)) ? 0 : /\.sitemap$/i.test(path) ? 1 : /\.txt$/i.test(path) ? 3 : 2
  const [definition] = definitionsIn(folder, paths).sort((one, other) => rank(one) - rank(other))
  return definition ? diskMenu(basename(resolve(folder)), folder, definition, paths) : undefined
}

function isFolder(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats) throw new Failure(`There is no file or folder ${path}.`)
  return stats.isDirectory()
}

/** A folder's own definitions, the files that they may use, and the subfolders that are menus themselves. */
function surveyFolder(folder: string): { own: string[]; shared: string[]; subfolders: Map<string, string[]> } {
  const paths = listFiles(folder)
  const definitions = definitionsIn(folder, paths)
  const own = definitions.filter((path) => !path.includes('/'))
  const subfolderOf = (path: string): string => path.slice(0, path.indexOf('/') + 1)
  // The subfolders of an application's root are its pages.
  const isApplication = own.length > 0 && paths.some((path) => /^web\.config$/i.test(path))
  const names = isApplication ? [] : definitions.map(subfolderOf).filter(Boolean)
  const subfolders = new Map(names.map((name): [string, string[]] => [name, []]))
  for (const path of paths) subfolders.get(subfolderOf(path))?.push(path.slice(subfolderOf(path).length))
  // A web.config stays in reach, since leaving one out could show what it hides.
  const isShared = (path: string): boolean => !subfolders.has(subfolderOf(path)) || /\.config$/i.test(path)
  return { own, shared: paths.filter(isShared), subfolders }
}

/** The one menu that a file or a folder is. */
export function menuAt(path: string): DiskMenu {
  if (!isFolder(path))
    return diskMenu(withoutExtension(path), dirname(path), basename(path), surveyFolder(dirname(path)).shared)
  const menu = folderMenu(path)
  if (!menu) throw new Failure(`There is no menu file in ${path}.`)
  return menu
}

/** The menus of a folder: each file `<name>.<ext>` and each folder `<name>/` that is not part of another. */
export function menusIn(folder: string): DiskMenu[] {
  if (!isFolder(folder)) return [menuAt(folder)]
  const { own, shared, subfolders } = surveyFolder(folder)
  return [
    ...own.map((path) => diskMenu(withoutExtension(path), folder, path, shared)),
    ...[...subfolders].flatMap(([name, paths]) => folderMenu(join(folder, name), paths) ?? []),
  ]
}

/** What a path on the command line means: one menu, or a folder of them. */
export function menusAt(path: string): DiskMenu[] {
  const menus = menusIn(path)
  const [only] = menus
  if (!only) throw new Failure(`There is no menu file in ${path}.`)
  const [definition, ...nearby] = only.files
  const isFolderMenu =
    menus.length === 1 && only.folder === path && (USUAL_DEFINITION.test(definition.path) || nearby.length > 0)
  // The usual folder of menus may hold just one, which still goes by its file's name, as under `serve`.
  return isFolderMenu && basename(resolve(path)) !== 'menus' ? [menuAt(path)] : menus
}
