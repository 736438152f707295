import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { type File, Folder, type Listing } from '../../import/find/folder.ts'
import { CliError, getSystemErrorCode } from '../error.ts'

const MAX_LISTED_ENTRIES = 1_000_000

/** Matches the files that mark the root folder of a .NET application. */
const APPLICATION_ROOT_FILE = /^web\.config$|proj$/i

/** Returns undefined for a missing path, and for a symbolic link that is broken or circular. */
function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

/** Returns a text that changes whenever the file or folder does. */
function readFingerprint(path: string): string {
  const stats = tryStat(path)
  return `${stats?.mtimeMs} ${stats?.size}`
}

const isFileSystemRoot = (absolutePath: string): boolean => absolutePath === dirname(absolutePath)

/**
 * Presents the file system to the importer, as folders that are listed on first use.
 * It records everything that is read, so that `serve` can watch exactly those files and folders.
 */
export class Disk {
  private readonly foldersByPath = new Map<string, Folder>()
  /** The fingerprint that each file and folder had when it was read. */
  private readonly fingerprints = new Map<string, string>()
  /** The folders above an opened path. They are listed only in the search for an application's root. */
  private readonly ancestorPaths = new Set<string>()
  private listedEntryCount = 0

  /** Opens a file or folder that the user named. */
  open(path: string): File | Folder {
    const stats = tryStat(path)
    if (!stats) throw new CliError(`There is no file or folder ${path}.`)
    const folderPath = stats.isDirectory() ? join(path) : dirname(path)
    this.recordAncestors(resolve(folderPath))

    const folder = this.getOrCreateFolder(folderPath)
    if (stats.isDirectory()) return folder
    const name = basename(path)
    return folder.files.find((file) => file.name === name) ?? this.createFile(name, folderPath, folder)
  }

  /** Returns a line for each file or folder that has changed since it was read, and so nothing if none has. */
  describeChanges(): string {
    let changes = ''
    for (const [path, fingerprintWhenRead] of this.fingerprints) {
      const fingerprint = readFingerprint(path)
      if (fingerprint !== fingerprintWhenRead) changes += `${path} ${fingerprint}\n`
    }
    return changes
  }

  private recordAncestors(absolutePath: string): void {
    for (let path = absolutePath; !isFileSystemRoot(path); path = dirname(path)) this.ancestorPaths.add(dirname(path))
    this.ancestorPaths.delete(absolutePath)
  }

  private getOrCreateFolder(path: string, realPath = realpathSync(path)): Folder {
    const absolutePath = resolve(path)
    const existing = this.foldersByPath.get(absolutePath)
    if (existing) return existing
    const list = (self: Folder): Listing => this.listFolder(path, realPath, self)
    const folder = new Folder(basename(absolutePath), this.findParent(path), list, realPath)
    this.foldersByPath.set(absolutePath, folder)
    return folder
  }

  /** The chain of parents stops below the home folder, which is never an application's root. */
  private findParent(path: string): Folder | undefined {
    const absolutePath = resolve(path)
    const parentPath = dirname(absolutePath)
    if (isFileSystemRoot(absolutePath) || parentPath === homedir()) return undefined
    return this.foldersByPath.get(parentPath) ?? this.getOrCreateFolder(join(path, '..'))
  }

  private createFile(name: string, folderPath: string, folder: Folder): File {
    const path = join(folderPath, name)
    const recordAndRead = <T>(read: () => T): T => {
      if (!this.fingerprints.has(path)) this.fingerprints.set(path, readFingerprint(path))
      return read()
    }
    return {
      name,
      path,
      folder,
      size: () => recordAndRead(() => statSync(path).size),
      bytes: () => recordAndRead(() => readFileSync(path)),
    }
  }

  private listFolder(path: string, realPath: string, folder: Folder): Listing {
    // The fingerprint is taken first, so that a change during the listing is not missed.
    const fingerprint = readFingerprint(path)
    const entries = this.readEntries(path)
    const isWatched = !this.isAncestor(path) || entries.some(({ name }) => APPLICATION_ROOT_FILE.test(name))
    if (isWatched) this.fingerprints.set(path, fingerprint)

    this.listedEntryCount += entries.length
    if (this.listedEntryCount > MAX_LISTED_ENTRIES) {
      throw new CliError(
        `The search was cut short at ${path}, after a million files. Move the menu to a smaller folder.`,
      )
    }

    const listing: Listing = { files: [], folders: [] }
    for (const entry of entries) {
      const entryPath = join(path, entry.name)
      const target = entry.isSymbolicLink() ? tryStat(entryPath) : entry
      if (target?.isFile()) {
        listing.files.push(this.createFile(entry.name, path, folder))
      } else if (target?.isDirectory()) {
        const targetPath = entry.isSymbolicLink() ? realpathSync(entryPath) : join(realPath, entry.name)
        // Following a link to this folder, or to one above it, would never end.
        const isLoop = `${realPath}${sep}`.startsWith(join(targetPath, sep))
        if (!isLoop) listing.folders.push(this.getOrCreateFolder(entryPath, targetPath))
      }
    }
    return listing
  }

  private readEntries(path: string): Dirent[] {
    try {
      return readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))
    } catch (error) {
      if (this.isAncestor(path)) return []
      const code = getSystemErrorCode(error)
      throw new CliError(
        `The search was cut short: the folder ${path} cannot be read (${code}), and it may hold access rules.`,
      )
    }
  }

  private isAncestor(path: string): boolean {
    return this.ancestorPaths.has(resolve(path))
  }
}
