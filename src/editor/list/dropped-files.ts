import { PROJECT_FILE } from '../../import/find/application.ts'
import { withoutOtherTables } from '../../import/find/dump-upload.ts'
import { arrange, type File as FoundFile, type SourceFile } from '../../import/find/folder.ts'
import { MAY_BE_MENU } from '../../import/find/glance.ts'
import { definitionAmong, findMenus, menuOfFile } from '../../import/find/menus.ts'
import { OUTSIDE_FILE } from '../../import/find/outside.ts'
import { filesToUpload } from '../../import/find/upload.ts'
import { MAX_SOURCE_BYTES } from '../../menu/limits.ts'

/** A menu among the files that were dropped or chosen. */
export interface DroppedMenu {
  name: string
  path: string
  files(): SourceFile[]
}

interface Dropped {
  /** Relative, since a web.config's folder says which pages it covers. */
  path: string
  file: File
}

const NO_BYTES = new Uint8Array()
const isTool = (path: string): boolean => /(^|\/)(\.[^/]*|node_modules)\//.test(path)

/** In a folder, only what could belong to a menu is read. The names of the rest still show where an application begins. */
async function load({ path, file }: Dropped, isLoose: boolean): Promise<SourceFile> {
  const isRead =
    MAY_BE_MENU.test(path) ||
    OUTSIDE_FILE.test(path) ||
    PROJECT_FILE.test(path) ||
    /\.resx$/i.test(path) ||
    (isLoose && !/\.(cs|vb)$/i.test(path))
  const bytes = isRead ? new Uint8Array(await file.slice(0, 2 * MAX_SOURCE_BYTES).arrayBuffer()) : NO_BYTES
  return { path, bytes, isNearby: !isLoose }
}

async function menusAmong(dropped: Dropped[]): Promise<DroppedMenu[]> {
  const isLoose = dropped.every(({ path }) => !path.includes('/'))
  const sources: SourceFile[] = []
  for (const one of dropped) if (!isTool(one.path)) sources.push(await load(one, isLoose))
  const { top, files } = arrange(isLoose ? sources : sources.sort((one, other) => (one.path < other.path ? -1 : 1)))
  const describe = ({ name, definition }: { name: string; definition: FoundFile }): DroppedMenu => ({
    name,
    path: definition.path,
    // Files that were picked one by one all go, so that the Worker can say which it had no use for.
    files: () =>
      withoutOtherTables(isLoose ? sources.filter(({ bytes }) => bytes !== NO_BYTES) : filesToUpload(definition)),
  })
  if (isLoose) return [definitionAmong(files) ?? []].flat().map(menuOfFile).map(describe)
  const [only, other] = top.folders
  return findMenus(only && !other && !top.files.length ? only : top).map(describe)
}

export const chosenMenus = (files: FileList | null): Promise<DroppedMenu[]> =>
  menusAmong([...(files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file })))

async function filesIn(entry: FileSystemEntry): Promise<Dropped[]> {
  const path = entry.fullPath.slice(1)
  if (entry.isFile)
    return [{ path, file: await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail)) }]
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  let files: Dropped[] = []
  // A folder's entries come in batches, until an empty one.
  while (!isTool(`${path}/`)) {
    const batch = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail))
    if (!batch.length) break
    files = files.concat(...(await Promise.all(batch.map(filesIn))))
  }
  return files
}

export async function droppedMenus({ items, files }: DataTransfer): Promise<DroppedMenu[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? [])
  return entries.length ? menusAmong((await Promise.all(entries.map(filesIn))).flat()) : chosenMenus(files)
}
