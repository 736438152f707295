import { FingerpostError } from '../menu/error.ts'
import { type MenuShape, measureMenu } from '../menu/includes/check.ts'
import { MAX_DOCUMENT_BYTES } from '../menu/limits.ts'
import type { PendingSchedule, Revision, TimedRevision } from '../menu/revision.ts'
import { encodeValue, joinBytes } from './kv-value.ts'

/** Well under the 2 MB row limit, which is the lowest that Cloudflare has documented. */
const PART_BYTES = 1_000_000

const MAX_DRAFTS = 50

export interface NewRevision {
  /** The menu document, as JSON. */
  document: Uint8Array
  digest: string
  items: number
  /** What made it: `cli`, `serve`, `editor`, `sync`, `api`, or `kv` for a raw definition. */
  source: string
  message?: string
  author?: string
  shape: MenuShape
}

type RevisionRow = {
  menu: string
  revision: number
  digest: string
  items: number
  source: string
  message: string | null
  created_at: number
  scheduled_at: number | null
  released_at: number | null
  author: string | null
  base: number | null
  is_waiting: number
  shape: string | null
}

const iso = (time: number): string => new Date(time).toISOString()

const IN_USE = `SELECT * FROM revisions WHERE (scheduled_at IS NOT NULL OR (menu, revision) IN (SELECT name, live FROM menus))`

function revisionOf(row: RevisionRow, live: number | undefined): Revision {
  const draft = row.released_at === null && row.scheduled_at === null
  return {
    revision: row.revision,
    live: row.revision === live,
    draft,
    createdAt: iso(row.created_at),
    scheduledAt: row.scheduled_at === null ? undefined : iso(row.scheduled_at),
    items: row.items,
    source: row.source,
    message: row.message ?? undefined,
    author: row.author ?? undefined,
    base: (draft && row.base) || undefined,
    waiting: (draft && row.is_waiting === 1) || undefined,
  }
}

/** The history of every menu, in a Durable Object's SQLite. Every method is synchronous, so none interleave. */
export class RevisionStore {
  private readonly sql: SqlStorage

  constructor(sql: SqlStorage) {
    this.sql = sql
  }

  names(): string[] {
    return this.rows<{ name: string }>('SELECT name FROM menus ORDER BY name').map(({ name }) => name)
  }

  live(name: string): number | undefined {
    return this.rows<{ live: number | null }>('SELECT live FROM menus WHERE name = ?', name)[0]?.live ?? undefined
  }

  /** Newest first. */
  history(name: string, before = Number.MAX_SAFE_INTEGER, limit = 1): Revision[] {
    const live = this.live(name)
    const query = 'SELECT * FROM revisions WHERE menu = ? AND revision < ? ORDER BY revision DESC LIMIT ?'
    return this.rows<RevisionRow>(query, name, before, limit).map((row) => revisionOf(row, live))
  }

  drafts(name: string): Revision[] {
    const query = `SELECT * FROM revisions WHERE menu = ?1 AND released_at IS NULL AND scheduled_at IS NULL AND (is_waiting OR
      revision > (SELECT coalesce(max(revision), 0) FROM revisions WHERE menu = ?1 AND coalesce(released_at, scheduled_at) IS NOT NULL))
      ORDER BY is_waiting DESC, revision DESC LIMIT ${MAX_DRAFTS}`
    return this.rows<RevisionRow>(query, name)
      .map((row) => revisionOf(row, undefined))
      .sort((one, other) => other.revision - one.revision)
  }

  /** Puts a draft among those that wait for release, or takes it out. */
  setWaiting(name: string, revision: number, isWaiting: boolean): void {
    this.row(name, revision)
    this.sql.exec(
      'UPDATE revisions SET is_waiting = ? WHERE menu = ? AND revision = ?',
      Number(isWaiting),
      name,
      revision,
    )
  }

  hasIncludes(): boolean {
    return this.rows(`${IN_USE} AND json_array_length(shape, '$.includes') LIMIT 1`).length > 0
  }

  /** Of every revision that is live or scheduled. Those of format 1 have theirs worked out on first use. */
  shapes(now: number): { name: string; shape: MenuShape; from: number }[] {
    return this.rows<RevisionRow>(`${IN_USE} ORDER BY revision`).flatMap(
      ({ menu: name, revision, shape: stored, scheduled_at }) => {
        const document = stored ? undefined : this.document(name, revision)
        const shape: MenuShape = document
          ? measureMenu(JSON.parse(new TextDecoder().decode(document)), document.length)
          : JSON.parse(stored ?? '')
        if (!stored)
          this.sql.exec(
            'UPDATE revisions SET shape = ? WHERE menu = ? AND revision = ?',
            JSON.stringify(shape),
            name,
            revision,
          )
        return [this.live(name) === revision ? now : null, scheduled_at].flatMap((from) =>
          from === null ? [] : { name, shape, from },
        )
      },
    )
  }

  /** The schedules, in the order in which they will go live. */
  pending(name: string): PendingSchedule[] {
    const query = 'SELECT * FROM revisions WHERE scheduled_at IS NOT NULL AND menu = ? ORDER BY scheduled_at, revision'
    return this.rows<RevisionRow>(query, name).map((row) => ({
      revision: row.revision,
      at: iso(row.scheduled_at ?? 0),
    }))
  }

  /** The first revision above a number that has this content, and was made at this time if one is given. */
  find(name: string, digest: string, after = 0, createdAt?: number): number | undefined {
    const query = 'SELECT * FROM revisions WHERE menu = ? AND digest = ? AND revision > ? ORDER BY revision'
    return this.rows<RevisionRow>(query, name, digest, after).find(
      (row) => (createdAt ?? row.created_at) === row.created_at,
    )?.revision
  }

  /** Tells a restored revision from a draft. */
  noteWasLive(name: string, revision: number): void {
    const query = 'UPDATE revisions SET released_at = coalesce(released_at, created_at) WHERE menu = ? AND revision = ?'
    this.sql.exec(query, name, revision)
  }

  digestOf(name: string, revision: number): string {
    return this.row(name, revision).digest
  }

  document(name: string, revision: number): Uint8Array<ArrayBuffer> {
    return joinBytes(this.parts(this.digestOf(name, revision)))
  }

  add(
    name: string,
    { document, digest, items, source, message, author, shape }: NewRevision,
    now: number,
    base = this.live(name),
  ): number {
    const revision = (this.history(name)[0]?.revision ?? 0) + 1
    this.sql.exec('INSERT OR IGNORE INTO menus (name) VALUES (?)', name)
    const values = [
      name,
      revision,
      digest,
      items,
      source,
      message ?? null,
      now,
      author ?? null,
      base ?? null,
      JSON.stringify(shape),
    ]
    this.sql.exec('INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, NULL, NULL, ?, ?, 0, ?)', ...values)
    for (let start = 0; start < document.length; start += PART_BYTES) {
      const part = document.slice(start, start + PART_BYTES).buffer
      this.sql.exec('INSERT OR IGNORE INTO documents VALUES (?, ?, ?)', digest, start / PART_BYTES, part)
    }
    return revision
  }

  /** Makes a revision live at `time`: now, unless that is later. */
  release(name: string, revision: number, time: number, now: number): void {
    this.setWaiting(name, revision, false)
    const which = 'WHERE menu = ? AND revision = ?'
    if (time > now) this.sql.exec(`UPDATE revisions SET scheduled_at = ? ${which}`, time, name, revision)
    else {
      this.sql.exec(`UPDATE revisions SET scheduled_at = NULL, released_at = ? ${which}`, time, name, revision)
      this.sql.exec('UPDATE menus SET live = ? WHERE name = ?', revision, name)
    }
    this.touch(name, now)
  }

  cancel(name: string, revision: number, now: number): void {
    if (this.row(name, revision).scheduled_at === null) {
      throw new FingerpostError('not-scheduled', `Revision ${revision} of "${name}" is not waiting to go live.`)
    }
    this.sql.exec('UPDATE revisions SET scheduled_at = NULL WHERE menu = ? AND revision = ?', name, revision)
    this.touch(name, now)
  }

  /** Takes a menu off line, and keeps its schedules from bringing it back. */
  withdraw(name: string, now: number): void {
    this.sql.exec('INSERT INTO menus (name) VALUES (?) ON CONFLICT DO UPDATE SET live = NULL', name)
    this.sql.exec('UPDATE revisions SET scheduled_at = NULL WHERE menu = ? AND scheduled_at IS NOT NULL', name)
    this.touch(name, now)
  }

  /** Records the switches that readers have made by the clock. */
  releaseDue(now: number): void {
    for (const row of this.rows<RevisionRow>(
      'SELECT * FROM revisions WHERE scheduled_at <= ? ORDER BY scheduled_at, revision',
      now,
    )) {
      this.release(row.menu, row.revision, row.scheduled_at ?? now, now)
    }
  }

  nextSchedule(): number | undefined {
    const query = 'SELECT min(scheduled_at) AS at FROM revisions WHERE scheduled_at IS NOT NULL'
    return this.rows<{ at: number | null }>(query)[0]?.at ?? undefined
  }

  /** The menu's KV value: the live revision, and as many of the scheduled ones as fit. */
  value(name: string): Uint8Array<ArrayBuffer> | undefined {
    const [menu] = this.rows<{ live: number | null; sequence: number }>(
      'SELECT live, sequence FROM menus WHERE name = ?',
      name,
    )
    if (!menu?.sequence) return undefined
    const query =
      'SELECT * FROM revisions WHERE scheduled_at IS NOT NULL AND menu = ? ORDER BY scheduled_at, revision LIMIT 20'
    const live = menu.live === null ? [] : [{ ...this.row(name, menu.live), scheduled_at: 0 }]
    const releases: TimedRevision<Uint8Array[]>[] = []
    let size = 0
    for (const { revision, digest, scheduled_at } of [...live, ...this.rows<RevisionRow>(query, name)]) {
      const parts = this.parts(digest)
      size += parts.reduce((length, part) => length + part.length, 0)
      if (releases.length >= 2 && size > MAX_DOCUMENT_BYTES) break
      releases.push({ revision, digest, from: scheduled_at ?? 0, menu: parts })
    }
    return encodeValue(menu.sequence, releases)
  }

  /** The menus that KV is behind on. */
  unwritten(): { name: string; sequence: number; nextWriteAt: number }[] {
    return this.rows('SELECT name, sequence, next_write_at AS nextWriteAt FROM menus WHERE sequence > written_sequence')
  }

  /** `sequence` is what KV now has, or 0 if the write failed. */
  noteWrite(name: string, sequence: number, nextWriteAt: number): void {
    const query = 'UPDATE menus SET written_sequence = max(written_sequence, ?), next_write_at = ? WHERE name = ?'
    this.sql.exec(query, sequence, nextWriteAt, name)
  }

  private touch(name: string, now: number): void {
    this.sql.exec('UPDATE menus SET sequence = max(sequence + 1, ?) WHERE name = ?', now, name)
  }

  private row(name: string, revision: number): RevisionRow {
    const [row] = this.rows<RevisionRow>('SELECT * FROM revisions WHERE menu = ? AND revision = ?', name, revision)
    if (row) return row
    throw new FingerpostError('revision-not-found', `The menu "${name}" has no revision ${revision}.`)
  }

  private parts(digest: string): Uint8Array[] {
    const query = 'SELECT bytes FROM documents WHERE digest = ? ORDER BY part'
    return this.rows<{ bytes: ArrayBuffer }>(query, digest).map(({ bytes }) => new Uint8Array(bytes))
  }

  private rows<Row extends Record<string, SqlStorageValue>>(query: string, ...values: SqlStorageValue[]): Row[] {
    return this.sql.exec<Row>(query, ...values).toArray()
  }
}
