import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, relative } from 'node:path'
import { isRecord } from '../../menu/record.ts'

/** What one file knows of one menu. */
export interface Note {
  /** The revisions that the file builds on. */
  revisions: number[]
  /** The one that was published from it last. */
  published?: number
  /** The menu's newest revision when it was taken off line because this file was gone. */
  withdrawnAfter?: number
}

type Entries = Record<string, unknown>

/** The revisions that the files on this machine build on. Losing it only makes `publish` more careful. */
export class Ledger {
  private readonly path: string
  private readonly worker: string

  constructor(path: string, worker: string) {
    this.path = path
    this.worker = worker
  }

  /** A file's own note, or else that of a file which is gone, since that may be its earlier name. */
  noteOf(name: string, file: string): Note | undefined {
    const notes = this.notesOf(name)
    const own =
      notes.get(relative('.', file)) ??
      [...notes].findLast(([other, { published }]) => published && !existsSync(other))?.[1]
    // Earlier releases kept one list for a menu, whichever file held it.
    const earlier = this.read()[`${this.worker} ${name}`]
    return own ?? (Array.isArray(earlier) ? { revisions: earlier } : undefined)
  }

  /** Every file's note on a menu, by the file's path from the current folder. */
  notesOf(name: string): Map<string, Note> {
    const files = this.read()[this.keyOf(name)]
    const notes = Object.entries(isRecord(files) ? files : {})
    return new Map(
      notes.filter((entry): entry is [string, Note] => isRecord(entry[1]) && Array.isArray(entry[1].revisions)),
    )
  }

  write(name: string, file: string, note: Note): void {
    const notes = this.notesOf(name).set(relative('.', file), {
      ...note,
      revisions: [...new Set(note.revisions)].slice(-20),
    })
    const temporary = `${this.path}.${process.pid}`
    mkdirSync(dirname(this.path), { recursive: true })
    writeFileSync(temporary, JSON.stringify({ ...this.read(), [this.keyOf(name)]: Object.fromEntries(notes) }))
    renameSync(temporary, this.path)
  }

  private keyOf(name: string): string {
    return `${this.worker} ${name} files`
  }

  private read(): Entries {
    try {
      const entries: unknown = JSON.parse(readFileSync(this.path, 'utf8'))
      return isRecord(entries) ? entries : {}
    } catch {
      return {}
    }
  }
}
