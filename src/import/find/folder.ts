import { appendToList } from '../../menu/lists.ts'

export interface File {
  name: string
  /** As the user would name it. */
  path: string
  folder: Folder
  size(): number
  bytes(): Uint8Array
  /** It was handed over to be read, and does not merely lie near the definition. */
  isGiven?: boolean
}

export interface Listing {
  files: File[]
  folders: Folder[]
}

export const segmentsOfPath = (path: string): string[] => path.split(/[\\/]/).filter((part) => part && part !== '.')

/** A folder on a disk or in an upload, listed on first use. Names are found without regard to case, as on Windows. */
export class Folder {
  readonly name: string
  readonly parent: Folder | undefined
  /** The same for all the ways in which links lead to one folder. */
  readonly identity: unknown
  private readonly list: (folder: Folder) => Listing
  private listing: Listing | undefined
  private readonly byName = new Map<string, (File | Folder)[]>()

  constructor(name: string, parent: Folder | undefined, list: (folder: Folder) => Listing, identity?: unknown) {
    this.name = name
    this.parent = parent
    this.list = list
    this.identity = identity ?? this
  }

  get files(): File[] {
    return this.listed().files
  }

  get folders(): Folder[] {
    return this.listed().folders
  }

  /** Itself, and then each folder above it. */
  get ancestry(): Folder[] {
    return [this, ...(this.parent?.ancestry ?? [])]
  }

  /** All that a relative path names. Outside Windows, `Admin` and `admin` can both exist. */
  findAll(path: string): (File | Folder)[] {
    return segmentsOfPath(path).reduce<(File | Folder)[]>(
      (found, name) => found.flatMap((entry) => (entry instanceof Folder ? entry.named(name) : [])),
      [this],
    )
  }

  filesAt(path: string): File[] {
    return this.findAll(path).filter((entry): entry is File => !(entry instanceof Folder))
  }

  file(path: string): File | undefined {
    return this.filesAt(path)[0]
  }

  folder(path: string): Folder | undefined {
    return this.findAll(path).find((entry) => entry instanceof Folder)
  }

  private named(name: string): (File | Folder)[] {
    this.listed()
    return this.byName.get(name.toLowerCase()) ?? (name === '..' && this.parent ? [this.parent] : [])
  }

  private listed(): Listing {
    if (!this.listing) {
      this.listing = this.list(this)
      for (const entry of [...this.listing.files, ...this.listing.folders])
        appendToList(this.byName, entry.name.toLowerCase(), entry)
    }
    return this.listing
  }
}

/** Makes a function of a folder or a file work once for each, which keeps a search of many menus linear. */
export function once<Key extends object, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>()
  return (key) => {
    if (!known.has(key)) known.set(key, work(key))
    return known.get(key) as Value
  }
}

/**
 * A file to import: a source file or one of its side files.
 *
 * @example
 * const file: SourceFile = { path: 'menu.csv', bytes: new TextEncoder().encode('title,url\nHome,/') }
 */
export interface SourceFile {
  /** Relative. Without a `web.config` above it, the definition's folder is the application's root. */
  path: string
  /** Read only if the definition needs the file, so it may be a getter. */
  readonly bytes: Uint8Array
  /** It merely lies near the definition, so it is no fault if nothing uses it. */
  isNearby?: boolean
}

/** Files with relative paths as a tree, and in the order given. */
export function arrange(sources: readonly SourceFile[]): { top: Folder; files: File[] } {
  const listings = new Map<Folder, Listing>()
  const create = (name: string, parent?: Folder): Folder => {
    const listing: Listing = { files: [], folders: [] }
    const folder = new Folder(name, parent, () => listing)
    listings.set(folder, listing)
    if (parent) listings.get(parent)?.folders.push(folder)
    return folder
  }
  const top = create('')
  const folders = new Map<string, Folder>()
  const files = sources.map((source): File => {
    const parts: string[] = []
    for (const part of segmentsOfPath(source.path)) {
      if (part === '..' && parts.length && parts.at(-1) !== '..') parts.pop()
      else parts.push(part)
    }
    let [folder, key] = [top, '']
    for (const name of parts.slice(0, -1).slice(-64)) {
      key += `/${name.toLowerCase()}`
      folder = folders.get(key) ?? create(name, folder)
      folders.set(key, folder)
    }
    const [name, path, bytes] = [parts.at(-1) ?? '', parts.join('/'), (): Uint8Array => source.bytes]
    const file = { name, path, folder, bytes, size: () => bytes().length, isGiven: !source.isNearby }
    listings.get(folder)?.files.push(file)
    return file
  })
  return { top, files }
}
