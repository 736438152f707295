import { existsSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { getErrorMessage } from '../../menu/error.ts'
import { isRecord } from '../../menu/record.ts'
import { writeFileSafely } from '../files/write.ts'
import { WARNING_MARK } from '../output/messages.ts'
import { printError } from '../output/terminal.ts'

export const SYNC_STORE_FILE = 'published.json'

const MAX_RECORDED_REVISIONS = 20

/** How one source file relates to the revisions of one menu. It is stored as it is, so its fields keep their names. */
export interface SyncRecord {
  /** The revisions that the file is based on. Publishing the file may replace these without a conflict. */
  revisions: number[]
  /** The revision that was last published from the file. */
  published?: number
  /** The menu's newest revision at the time when `serve` took it off line because the file was gone. */
  withdrawnAfter?: number
}

const isSyncRecord = (value: unknown): value is SyncRecord => isRecord(value) && Array.isArray(value.revisions)

/**
 * Records which revisions the source files on this machine are based on, much as Git records a merge base.
 * Losing its file only makes `publish` more careful.
 */
export class SyncStore {
  private readonly path: string
  /** The Worker's URL, or `local` under `serve`. One file can hold the records of many Workers. */
  private readonly workerKey: string

  constructor(folder: string, workerKey: string) {
    this.path = join(folder, SYNC_STORE_FILE)
    this.workerKey = workerKey
  }

  findRecord(name: string, file: string): SyncRecord | undefined {
    const records = this.listRecords(name)
    const ownRecord = records.get(relative('.', file))
    if (ownRecord) return ownRecord

    // A published file that no longer exists may be this file, before it was renamed.
    const missingFile = [...records.keys()].findLast((path) => records.get(path)?.published && !existsSync(path))
    if (missingFile !== undefined) return records.get(missingFile)

    // Earlier releases stored one list of revisions for a menu, whichever file held it.
    const legacyRevisions = this.readFile()[`${this.workerKey} ${name}`]
    return Array.isArray(legacyRevisions) ? { revisions: legacyRevisions } : undefined
  }

  /** Returns all the records of a menu, by each source file's path from the current folder. */
  listRecords(name: string): Map<string, SyncRecord> {
    const stored = this.readFile()[this.getMenuKey(name)]
    const records = new Map<string, SyncRecord>()
    if (!isRecord(stored)) return records
    for (const [file, record] of Object.entries(stored)) {
      if (isSyncRecord(record)) records.set(file, record)
    }
    return records
  }

  /** A failure is only a warning, because the publish or the pull that is being recorded has already happened. */
  async saveRecord(name: string, file: string, record: SyncRecord): Promise<void> {
    const revisions = [...new Set(record.revisions)].slice(-MAX_RECORDED_REVISIONS)
    const records = this.listRecords(name)
    records.set(relative('.', file), { ...record, revisions })
    const content = { ...this.readFile(), [this.getMenuKey(name)]: Object.fromEntries(records) }
    try {
      await writeFileSafely(this.path, JSON.stringify(content))
    } catch (error) {
      const consequence = `the revision of ${file} is not recorded, so its next publish may ask for a pull or --force.`
      printError(`${WARNING_MARK} ${name}: ${consequence}\n  ${getErrorMessage(error)}`)
    }
  }

  private getMenuKey(name: string): string {
    return `${this.workerKey} ${name} files`
  }

  private readFile(): Record<string, unknown> {
    try {
      const content: unknown = JSON.parse(readFileSync(this.path, 'utf8'))
      return isRecord(content) ? content : {}
    } catch {
      return {}
    }
  }
}
