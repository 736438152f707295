import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { type File, Folder, type Listing } from '../../import/find/folder.ts'
import { CliError } from '../error.ts'

const MAX_ENTRIES = 1_000_000

/** Nothing for a link that leads nowhere, or round in a circle. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

const entriesOf = (path: string): Dirent[] =>
  readdirSync(path, { withFileTypes: true }).sort((one, other) => (one.name < other.name ? -1 : 1))

function stampOf(path: string): string {
  const stats = statOf(path)
  return `${stats?.mtimeMs} ${stats?.size}`
}

/** The file system as folders that are listed on first use. It remembers what was looked at, and so can tell a change. */
export class Disk {
  private readonly folders = new Map<string, Folder>()
  /** What each folder and file was like when it was read. */
  private readonly stamps = new Map<string, string>()
  /** The folders above a path, which are only looked into for an application's root. */
  private readonly above = new Set<string>()
  private entries = 0

  /** The file or folder that the user named. */
  open(path: string): File | Folder {
    const stats = statOf(path)
    if (!stats) throw new CliError(`There is no file or folder ${path}.`)
    const folder = stats.isDirectory() ? join(path) : dirname(path)
    for (let at = resolve(folder); at !== dirname(at); at = dirname(at)) this.above.add(dirname(at))
    this.above.delete(resolve(folder))
    const opened = this.folder(folder)
    return stats.isDirectory()
      ? opened
      : (opened.files.find(({ name }) => name === basename(path)) ?? this.file(basename(path), folder, opened))
  }

  /** Describes what has changed since it was read: empty when nothing has. */
  changes(): string {
    return Array.from(this.stamps, ([path, stamp]) =>
      stampOf(path) === stamp ? '' : `${path} ${stampOf(path)}\n`,
    ).join('')
  }

  private folder(path: string, real = realpathSync(path)): Folder {
    const absolute = resolve(path)
    let folder = this.folders.get(absolute)
    if (!folder) {
      const isTop = absolute === dirname(absolute) || dirname(absolute) === homedir()
      const parent = isTop ? undefined : (this.folders.get(dirname(absolute)) ?? this.folder(join(path, '..')))
      folder = new Folder(basename(absolute), parent, (self) => this.list(path, real, self), real)
      this.folders.set(absolute, folder)
    }
    return folder
  }

  private file(name: string, within: string, folder: Folder): File {
    const path = join(within, name)
    const noted = <T>(read: () => T): T => {
      if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path))
      return read()
    }
    return {
      name,
      path,
      folder,
      size: () => noted(() => statSync(path).size),
      bytes: () => noted(() => readFileSync(path)),
    }
  }

  private list(path: string, real: string, folder: Folder): Listing {
    const listing: Listing = { files: [], folders: [] }
    const stamp = stampOf(path)
    const entries = this.read(path)
    if (!this.above.has(resolve(path)) || entries.some(({ name }) => /^web\.config$|proj$/i.test(name)))
      this.stamps.set(path, stamp)
    this.entries += entries.length
    if (this.entries > MAX_ENTRIES) {
      throw new CliError(
        `The search was cut short at ${path}, after a million files. Move the menu to a smaller folder.`,
      )
    }
    for (const entry of entries) {
      const inner = join(path, entry.name)
      const kind = entry.isSymbolicLink() ? statOf(inner) : entry
      if (kind?.isFile()) listing.files.push(this.file(entry.name, path, folder))
      if (!kind?.isDirectory()) continue
      const target = entry.isSymbolicLink() ? realpathSync(inner) : join(real, entry.name)
      // A link to a folder above it is a loop.
      if (!`${real}${sep}`.startsWith(join(target, sep))) listing.folders.push(this.folder(inner, target))
    }
    return listing
  }

  private read(path: string): Dirent[] {
    try {
      return entriesOf(path)
    } catch (error) {
      if (this.above.has(resolve(path))) return []
      const cause = (error as NodeJS.ErrnoException).code
      throw new CliError(
        `The search was cut short: the folder ${path} cannot be read (${cause}), and it may hold access rules.`,
      )
    }
  }
}
