import { type Chunks, encodeUtf8 } from '../../render/output.ts'
import type { Sized } from './response-cache.ts'

const HEADERS_BYTES = 1200
const PIECE_BYTES = 110

/** An answer that has only to be joined. */
export interface ReadyAnswer {
  pieces: Uint8Array[]
  etag: string
  /** Has no body, and is there for its headers, which the runtime copies faster than it reads an object. */
  blank: Response
}

export function readyAnswer(drawn: Chunks, etag: string, headers: Record<string, string>): Sized<ReadyAnswer> {
  const buffers = new Set(drawn.flatMap((piece) => (typeof piece === 'string' ? [] : piece.buffer)))
  const pieces = drawn.map((piece) => (typeof piece === 'string' ? encodeUtf8(piece) : piece))
  const bytes = pieces.reduce(
    (sum, piece) => sum + PIECE_BYTES + (buffers.has(piece.buffer) ? 0 : piece.length + PIECE_BYTES),
    HEADERS_BYTES,
  )
  return { value: { pieces, etag, blank: new Response(null, { headers }) }, bytes, buffers }
}
