export interface DroppedFile {
  /** Relative, since a web.config's folder says which pages it covers. */
  path: string
  file: File
}

const USABLE = /\.(sitemap|xml|json|jsonl|ndjson|csv|tsv|resx|config)$/i
const SKIPPED_FOLDER = /(^|\/)(\.[^/]*|node_modules|bin|obj|packages)\//i

/** In a whole folder, only what could belong to a menu. */
const isWanted = ({ path }: DroppedFile): boolean =>
  !path.includes('/') || (USABLE.test(path) && !SKIPPED_FOLDER.test(path))

/** The Worker takes the first file that is no side file for the definition. */
function likeliestFirst(files: DroppedFile[]): DroppedFile[] {
  const rank = ({ path }: DroppedFile): number =>
    (/\.sitemap$|(^|\/)(navigation|menu)\.\w+$/i.test(path) ? 0 : 100) + path.split('/').length
  return files.filter(isWanted).sort((one, other) => rank(one) - rank(other))
}

export const chosenFiles = (files: FileList | null): DroppedFile[] =>
  likeliestFirst([...(files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file })))

async function filesIn(entry: FileSystemEntry): Promise<DroppedFile[]> {
  const path = entry.fullPath.slice(1)
  if (entry.isFile)
    return [{ path, file: await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail)) }]
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  const files: DroppedFile[] = []
  // A folder's entries come in batches, until an empty one.
  while (!SKIPPED_FOLDER.test(`${path}/`)) {
    const batch = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail))
    if (!batch.length) break
    for (const inner of batch) files.push(...(await filesIn(inner)))
  }
  return files
}

export async function droppedFiles({ items, files }: DataTransfer): Promise<DroppedFile[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? [])
  return entries.length ? likeliestFirst((await Promise.all(entries.map(filesIn))).flat()) : chosenFiles(files)
}
