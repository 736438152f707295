import { PROJECT_FILE } from '../../import/find/application.ts'
import { withoutOtherTables } from '../../import/find/dump-upload.ts'
import { arrange, type Folder, type SourceFile } from '../../import/find/folder.ts'
import { MAY_BE_MENU } from '../../import/find/glance.ts'
import { definitionAmong, type FoundMenu, findMenus, menuOfFile } from '../../import/find/menus.ts'
import { OUTSIDE_FILE } from '../../import/find/outside.ts'
import { filesToUpload } from '../../import/find/upload.ts'
import { MAX_SOURCE_BYTES } from '../../menu/limits.ts'
import { type DroppedFile, isIgnoredPath } from './dropped-files.ts'

/** A menu that was found among the dropped files. */
export interface DroppedMenu {
  name: string
  /** The path of its source file. */
  path: string
  /** Lists the source file and the side files to upload with it. */
  listUploadFiles(): SourceFile[]
}

/** Stands for the content of a file that was not read. */
const UNREAD = new Uint8Array()
/** Reading stops well past the size limit, so that a huge file is still rejected without filling the memory. */
const MAX_READ_BYTES = 2 * MAX_SOURCE_BYTES
const MENU_FILE_PATTERNS = [MAY_BE_MENU, OUTSIDE_FILE, PROJECT_FILE, /\.resx$/i]
const SOURCE_CODE_FILE = /\.(cs|vb)$/i

/**
 * In a folder, only files that could belong to a menu are read. The others are listed all the same, because their
 * names show where an application begins.
 */
async function readFile({ path, file }: DroppedFile, isFromFolder: boolean): Promise<SourceFile> {
  const mayBelongToMenu = MENU_FILE_PATTERNS.some((pattern) => pattern.test(path))
  const shouldRead = mayBelongToMenu || (!isFromFolder && !SOURCE_CODE_FILE.test(path))
  const bytes = shouldRead ? new Uint8Array(await file.slice(0, MAX_READ_BYTES).arrayBuffer()) : UNREAD
  return { path, bytes, isNearby: isFromFolder }
}

function toDroppedMenu({ name, definition: source }: FoundMenu, listFiles: () => SourceFile[]): DroppedMenu {
  return { name, path: source.path, listUploadFiles: () => withoutOtherTables(listFiles()) }
}

function findMenuInLooseFiles(files: SourceFile[]): DroppedMenu[] {
  const source = definitionAmong(arrange(files).files)
  if (!source) return []
  // Files that were picked one by one are all uploaded, so that the Worker can report those that it did not use.
  const listFiles = (): SourceFile[] => files.filter(({ bytes }) => bytes !== UNREAD)
  return [toDroppedMenu(menuOfFile(source), listFiles)]
}

/** If the user dropped one folder and nothing else, that folder is the root. */
function findRootFolder(top: Folder): Folder {
  const [first] = top.folders
  const isSingleFolder = top.folders.length === 1 && !top.files.length
  return first && isSingleFolder ? first : top
}

function findMenusInFolder(files: SourceFile[]): DroppedMenu[] {
  const { top } = arrange(files.toSorted((a, b) => (a.path < b.path ? -1 : 1)))
  return findMenus(findRootFolder(top)).map((menu) => toDroppedMenu(menu, () => filesToUpload(menu.definition)))
}

export async function findDroppedMenus(droppedFiles: DroppedFile[]): Promise<DroppedMenu[]> {
  const isFromFolder = droppedFiles.some(({ path }) => path.includes('/'))
  const files: SourceFile[] = []
  for (const dropped of droppedFiles) {
    if (!isIgnoredPath(dropped.path)) files.push(await readFile(dropped, isFromFolder))
  }
  return isFromFolder ? findMenusInFolder(files) : findMenuInLooseFiles(files)
}
