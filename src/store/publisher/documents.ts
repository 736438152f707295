/** A chunk is well under the row limit of 2 MB, which is the lowest that Cloudflare has documented. */
const CHUNK_BYTES = 1_000_000

/** The menu documents of all revisions, as JSON in chunks. They are stored by hash, so equal ones share their rows. */
export class DocumentStore {
  private readonly sql: SqlStorage

  constructor(sql: SqlStorage) {
    this.sql = sql
  }

  add(digest: string, document: Uint8Array): void {
    const query = 'INSERT OR IGNORE INTO documents (digest, part, bytes) VALUES (?, ?, ?)'
    for (let start = 0; start < document.length; start += CHUNK_BYTES) {
      this.sql.exec(query, digest, start / CHUNK_BYTES, document.slice(start, start + CHUNK_BYTES).buffer)
    }
  }

  readChunks(digest: string): Uint8Array[] {
    const query = 'SELECT bytes FROM documents WHERE digest = ? ORDER BY part'
    const rows = this.sql.exec<{ bytes: ArrayBuffer }>(query, digest).toArray()
    return rows.map(({ bytes }) => new Uint8Array(bytes))
  }
}
