// Lists the files that the user has dropped on the page or chosen in a file input.

export interface DroppedFile {
  /** The relative path is kept because the folder of a web.config decides which pages it covers. */
  path: string
  file: File
}

/** Whether a path is inside `node_modules` or a hidden folder such as `.git`. */
export const isIgnoredPath = (path: string): boolean => /(^|\/)(\.[^/]*|node_modules)\//.test(path)

export function listChosenFiles(files: FileList | null): DroppedFile[] {
  return [...(files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file }))
}

async function listFolder(folder: FileSystemDirectoryEntry): Promise<DroppedFile[]> {
  const reader = folder.createReader()
  let files: DroppedFile[] = []
  // The browser returns a folder's entries in batches, and ends with an empty one.
  while (true) {
    const children = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))
    if (!children.length) return files
    files = files.concat(await listEntries(children))
  }
}

async function listEntry(entry: FileSystemEntry): Promise<DroppedFile[]> {
  const path = entry.fullPath.slice(1)
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))
    return [{ path, file }]
  }
  return isIgnoredPath(`${path}/`) ? [] : listFolder(entry as FileSystemDirectoryEntry)
}

async function listEntries(fileSystemEntries: FileSystemEntry[]): Promise<DroppedFile[]> {
  const lists = await Promise.all(fileSystemEntries.map(listEntry))
  return lists.flat()
}

export async function listDroppedFiles({ items, files }: DataTransfer): Promise<DroppedFile[]> {
  const droppedEntries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? [])
  return droppedEntries.length ? listEntries(droppedEntries) : listChosenFiles(files)
}
