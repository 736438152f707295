/** Each migration brings the publisher's tables from one format to the next. Add to the end, and never change one. */
const MIGRATIONS = [
  `CREATE TABLE menus (
    name TEXT PRIMARY KEY, live INTEGER, sequence INTEGER NOT NULL DEFAULT 0,
    written_sequence INTEGER NOT NULL DEFAULT 0, next_write_at INTEGER NOT NULL DEFAULT 0);
  CREATE TABLE revisions (
    menu TEXT NOT NULL, revision INTEGER NOT NULL, digest TEXT NOT NULL, items INTEGER NOT NULL,
    source TEXT NOT NULL, message TEXT, created_at INTEGER NOT NULL, scheduled_at INTEGER, released_at INTEGER,
    PRIMARY KEY (menu, revision));
  CREATE INDEX schedules ON revisions (scheduled_at) WHERE scheduled_at IS NOT NULL;
  CREATE TABLE documents (digest TEXT NOT NULL, part INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (digest, part))`,

  `ALTER TABLE revisions ADD COLUMN author TEXT;
  ALTER TABLE revisions ADD COLUMN base INTEGER;
  ALTER TABLE revisions ADD COLUMN is_waiting INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE revisions ADD COLUMN shape TEXT;
  CREATE TABLE tokens (
    name TEXT PRIMARY KEY, hash TEXT NOT NULL UNIQUE, menus TEXT NOT NULL, may TEXT NOT NULL, created_at INTEGER NOT NULL)`,

  `ALTER TABLE revisions ADD COLUMN scheduled_by TEXT;
  ALTER TABLE revisions ADD COLUMN requested_at INTEGER;
  ALTER TABLE revisions ADD COLUMN declined_by TEXT;
  ALTER TABLE revisions ADD COLUMN decline_reason TEXT;
  ALTER TABLE revisions ADD COLUMN is_withdrawn INTEGER NOT NULL DEFAULT 0;
  UPDATE revisions SET scheduled_by = author WHERE scheduled_at IS NOT NULL;
  UPDATE revisions SET shape = NULL`,
]

export function migrate(storage: DurableObjectStorage): void {
  const { sql } = storage
  storage.transactionSync(() => {
    sql.exec('CREATE TABLE IF NOT EXISTS format (version INTEGER NOT NULL)')
    const [{ version = 0 } = {}] = sql.exec<{ version: number }>('SELECT version FROM format').toArray()
    if (version > MIGRATIONS.length) throw new Error('The revisions were stored by a later release of Fingerpost.')
    if (version === MIGRATIONS.length) return
    for (const statements of MIGRATIONS.slice(version)) sql.exec(statements)
    sql.exec('DELETE FROM format; INSERT INTO format VALUES (?)', MIGRATIONS.length)
  })
}
