import { FingerpostError } from '../../menu/error.ts'
import { type MenuShape, measureMenu } from '../../menu/includes/check.ts'
import { MAX_DOCUMENT_BYTES } from '../../menu/limits.ts'
import type { PendingSchedule, Revision, TimedRevision, TokenSchedule } from '../../menu/revision.ts'
import { encodeValue, joinBytes } from '../kv-value.ts'
import { DocumentStore } from './documents.ts'
import { type ReleaseRequest, type RevisionRow, toIsoTime, toRequestColumns, toRevision } from './revision-row.ts'

const MAX_LISTED_DRAFTS = 50
const MAX_SCHEDULES_IN_KV = 20

const LIVE_OR_SCHEDULED = `SELECT * FROM revisions
  WHERE (scheduled_at IS NOT NULL OR (menu, revision) IN (SELECT name, live FROM menus))`

export interface NewRevision {
  /** The menu document, as JSON. */
  document: Uint8Array
  digest: string
  items: number
  /** What made the revision: `cli`, `serve`, `editor`, `sync`, `api`, or `kv` for a source file found in KV. */
  source: string
  message?: string
  author?: string
  shape: MenuShape
}

/** A live or scheduled revision's shape, with the time from which it is live. */
export interface ShapeInUse {
  name: string
  revision: number
  shape: MenuShape
  from: number
}

/** A menu whose latest change has not been written to KV. */
export type UnwrittenMenu = { name: string; sequence: number; nextWriteAt: number }

/** The history of every menu, in a Durable Object's SQLite. Every method is synchronous, so none can interleave. */
export class RevisionStore {
  private readonly sql: SqlStorage
  private readonly documents: DocumentStore

  constructor(sql: SqlStorage) {
    this.sql = sql
    this.documents = new DocumentStore(sql)
  }

  listNames(): string[] {
    return this.select<{ name: string }>('SELECT name FROM menus ORDER BY name').map(({ name }) => name)
  }

  findLive(name: string): number | undefined {
    return this.select<{ live: number | null }>('SELECT live FROM menus WHERE name = ?', name)[0]?.live ?? undefined
  }

  /** Lists the revisions below a number, newest first. */
  list(name: string, before = Number.MAX_SAFE_INTEGER, limit = 1): Revision[] {
    const live = this.findLive(name)
    const query = 'SELECT * FROM revisions WHERE menu = ? AND revision < ? ORDER BY revision DESC LIMIT ?'
    return this.select<RevisionRow>(query, name, before, limit).map((row) => toRevision(row, live))
  }

  /**
   * Lists the drafts that wait for release, those that are newer than every revision that was live or is scheduled,
   * and those that were declined and are still their author's latest revision.
   */
  listDrafts(name: string): Revision[] {
    const query = `SELECT * FROM revisions AS draft
      WHERE menu = ?1 AND released_at IS NULL AND scheduled_at IS NULL AND (
        is_waiting
        OR revision > (
          SELECT coalesce(max(revision), 0) FROM revisions
          WHERE menu = ?1 AND coalesce(released_at, scheduled_at) IS NOT NULL)
        OR (declined_by IS NOT NULL AND NOT EXISTS (
          SELECT 1 FROM revisions WHERE menu = ?1 AND revision > draft.revision AND author = draft.author)))
      ORDER BY is_waiting DESC, revision DESC LIMIT ${MAX_LISTED_DRAFTS}`
    return this.select<RevisionRow>(query, name)
      .map((row) => toRevision(row, undefined))
      .sort((one, other) => other.revision - one.revision)
  }

  /** Lists a menu's schedules in the order in which they will go live. */
  listPending(name: string): PendingSchedule[] {
    return this.selectScheduled(name).map((row) => ({ revision: row.revision, at: toIsoTime(row.scheduled_at ?? 0) }))
  }

  listSchedulesBy(editorName: string): TokenSchedule[] {
    const query = 'SELECT * FROM revisions WHERE scheduled_at IS NOT NULL AND scheduled_by = ? ORDER BY scheduled_at'
    const rows = this.select<RevisionRow>(query, editorName)
    return rows.map(({ menu, revision, scheduled_at }) => ({ menu, revision, at: toIsoTime(scheduled_at ?? 0) }))
  }

  listShapes(now: number): ShapeInUse[] {
    const shapes: ShapeInUse[] = []
    for (const row of this.select<RevisionRow>(`${LIVE_OR_SCHEDULED} ORDER BY revision`)) {
      const stored = { name: row.menu, revision: row.revision, shape: this.readShape(row) }
      // A revision can be live now and also scheduled to return later.
      if (this.findLive(row.menu) === row.revision) shapes.push({ ...stored, from: now })
      if (row.scheduled_at !== null) shapes.push({ ...stored, from: row.scheduled_at })
    }
    return shapes
  }

  /** Finds the first revision above a number that has this document, and this creation time if one is given. */
  findByDigest(name: string, digest: string, after = 0, createdAt?: number): number | undefined {
    const query = 'SELECT * FROM revisions WHERE menu = ? AND digest = ? AND revision > ? ORDER BY revision'
    const rows = this.select<RevisionRow>(query, name, digest, after)
    return rows.find((row) => createdAt === undefined || row.created_at === createdAt)?.revision
  }

  get(name: string, revision: number): Revision {
    return toRevision(this.getRow(name, revision), this.findLive(name))
  }

  getShape(name: string, revision: number): MenuShape {
    return this.readShape(this.getRow(name, revision))
  }

  getDigest(name: string, revision: number): string {
    return this.getRow(name, revision).digest
  }

  getDocument(name: string, revision: number): Uint8Array<ArrayBuffer> {
    return joinBytes(this.documents.readChunks(this.getDigest(name, revision)))
  }

  /** Stores a revision as a draft, and returns its number. */
  add(name: string, content: NewRevision, createdAt: number, base = this.findLive(name)): number {
    const revision = (this.list(name)[0]?.revision ?? 0) + 1
    const row: Partial<RevisionRow> = {
      menu: name,
      revision,
      digest: content.digest,
      items: content.items,
      source: content.source,
      message: content.message ?? null,
      created_at: createdAt,
      author: content.author ?? null,
      base: base ?? null,
      shape: JSON.stringify(content.shape),
    }
    const columns = Object.keys(row)
    const placeholders = columns.map(() => '?')
    this.sql.exec('INSERT OR IGNORE INTO menus (name) VALUES (?)', name)
    this.sql.exec(`INSERT INTO revisions (${columns.join()}) VALUES (${placeholders.join()})`, ...Object.values(row))
    this.documents.add(content.digest, content.document)
    return revision
  }

  setRequest(name: string, revision: number, request: ReleaseRequest): void {
    this.update(name, revision, toRequestColumns(request))
  }

  /** Records that a restored revision was once live, which tells it from a draft. */
  markWasLive(name: string, revision: number): void {
    const row = this.getRow(name, revision)
    this.update(name, revision, { released_at: row.released_at ?? row.created_at })
  }

  /** Makes a revision live, or schedules it if `time` is in the future. */
  release(name: string, revision: number, time: number, now: number, editorName?: string): void {
    this.setRequest(name, revision, {})
    if (time > now) {
      this.update(name, revision, { scheduled_at: time, scheduled_by: editorName ?? null })
    } else {
      this.update(name, revision, { scheduled_at: null, released_at: time })
      this.sql.exec('UPDATE menus SET live = ? WHERE name = ?', revision, name)
    }
    this.raiseSequence(name, now)
  }

  cancelSchedule(name: string, revision: number, now: number): void {
    if (this.getRow(name, revision).scheduled_at === null) {
      throw new FingerpostError('not-scheduled', `Revision ${revision} of "${name}" is not waiting to go live.`)
    }
    this.update(name, revision, { scheduled_at: null })
    this.raiseSequence(name, now)
  }

  /** Takes a menu off line, and cancels its schedules so that they do not bring it back. */
  withdraw(name: string, now: number): void {
    this.sql.exec('INSERT INTO menus (name) VALUES (?) ON CONFLICT DO UPDATE SET live = NULL', name)
    this.sql.exec('UPDATE revisions SET scheduled_at = NULL WHERE menu = ? AND scheduled_at IS NOT NULL', name)
    this.raiseSequence(name, now)
  }

  /** Readers switch to a scheduled revision by their own clocks. This brings the history into line with them. */
  releaseDue(now: number): void {
    const query = 'SELECT * FROM revisions WHERE scheduled_at <= ? ORDER BY scheduled_at, revision'
    for (const row of this.select<RevisionRow>(query, now)) {
      this.release(row.menu, row.revision, row.scheduled_at ?? now, now)
    }
  }

  findNextScheduleTime(): number | undefined {
    const query = 'SELECT min(scheduled_at) AS at FROM revisions WHERE scheduled_at IS NOT NULL'
    return this.select<{ at: number | null }>(query)[0]?.at ?? undefined
  }

  /** Builds the menu's KV value from the live revision and as many of the scheduled ones as fit. */
  buildKvValue(name: string): Uint8Array<ArrayBuffer> | undefined {
    const query = 'SELECT live, sequence FROM menus WHERE name = ?'
    const [menu] = this.select<{ live: number | null; sequence: number }>(query, name)
    if (!menu?.sequence) return undefined
    const rows = this.selectScheduled(name).slice(0, MAX_SCHEDULES_IN_KV)
    if (menu.live !== null) rows.unshift({ ...this.getRow(name, menu.live), scheduled_at: null })

    const releases: TimedRevision<Uint8Array[]>[] = []
    let size = 0
    for (const { revision, digest, scheduled_at } of rows) {
      const chunks = this.documents.readChunks(digest)
      size += chunks.reduce((length, chunk) => length + chunk.length, 0)
      // The first two always fit, so readers always have the next schedule.
      if (releases.length >= 2 && size > MAX_DOCUMENT_BYTES) break
      releases.push({ revision, digest, from: scheduled_at ?? 0, menu: chunks })
    }
    return encodeValue(menu.sequence, releases)
  }

  listUnwritten(): UnwrittenMenu[] {
    return this.select(
      'SELECT name, sequence, next_write_at AS nextWriteAt FROM menus WHERE sequence > written_sequence',
    )
  }

  /** Marks a menu as not written, unless KV was seen to have a value with this sequence and that is the latest. */
  rewriteUnlessKvHas(name: string, kvSequence = 0): void {
    this.sql.exec('UPDATE menus SET written_sequence = 0 WHERE name = ? AND sequence > ?', name, kvSequence)
  }

  /** `sequence` is that of the value which KV now has, or 0 if the write failed. */
  recordWrite(name: string, sequence: number, nextWriteAt: number): void {
    const query = 'UPDATE menus SET written_sequence = max(written_sequence, ?), next_write_at = ? WHERE name = ?'
    this.sql.exec(query, sequence, nextWriteAt, name)
  }

  private raiseSequence(name: string, now: number): void {
    this.sql.exec('UPDATE menus SET sequence = max(sequence + 1, ?) WHERE name = ?', now, name)
  }

  private readShape(row: RevisionRow): MenuShape {
    if (row.shape) return JSON.parse(row.shape)
    const document = this.getDocument(row.menu, row.revision)
    const shape = measureMenu(JSON.parse(new TextDecoder().decode(document)), document.length)
    this.update(row.menu, row.revision, { shape: JSON.stringify(shape) })
    return shape
  }

  private getRow(name: string, revision: number): RevisionRow {
    const [row] = this.select<RevisionRow>('SELECT * FROM revisions WHERE menu = ? AND revision = ?', name, revision)
    if (row) return row
    throw new FingerpostError('revision-not-found', `The menu "${name}" has no revision ${revision}.`)
  }

  /** Sets some columns of a revision, and throws if there is no such revision. */
  private update(name: string, revision: number, changes: Partial<RevisionRow>): void {
    this.getRow(name, revision)
    const assignments = Object.keys(changes).map((column) => `${column} = ?`)
    const query = `UPDATE revisions SET ${assignments.join()} WHERE menu = ? AND revision = ?`
    this.sql.exec(query, ...Object.values(changes), name, revision)
  }

  private selectScheduled(name: string): RevisionRow[] {
    const query = 'SELECT * FROM revisions WHERE scheduled_at IS NOT NULL AND menu = ? ORDER BY scheduled_at, revision'
    return this.select<RevisionRow>(query, name)
  }

  private select<Result extends Record<string, SqlStorageValue>>(
    query: string,
    ...values: SqlStorageValue[]
  ): Result[] {
    return this.sql.exec<Result>(query, ...values).toArray()
  }
}
