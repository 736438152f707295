import { type Chunks, encodeUtf8 } from '../../render/output.ts'
import type { RepeatCache, SizedValue } from './repeat-cache.ts'

const HEADERS_BYTES = 1200
/** The size of one `Uint8Array` or `ArrayBuffer` object, without its content. */
const OBJECT_BYTES = 110

/** A response whose chunks have only to be joined. Most of them point into pre-rendered HTML, so it is small. */
export interface CachedResponse {
  chunks: Uint8Array[]
  etag: string
  /** A Response without a body. The runtime copies headers from one faster than it reads them from an object. */
  init: Response
}

export type ResponseCache = RepeatCache<CachedResponse>

export function toCachedResponse(
  rendered: Chunks,
  etag: string,
  headers: Record<string, string>,
): SizedValue<CachedResponse> {
  const chunks: Uint8Array[] = []
  const buffers = new Set<ArrayBufferLike>()
  let bytes = HEADERS_BYTES
  for (const chunk of rendered) {
    if (typeof chunk === 'string') {
      const encoded = encodeUtf8(chunk)
      chunks.push(encoded)
      bytes += encoded.length + 2 * OBJECT_BYTES
    } else {
      chunks.push(chunk)
      buffers.add(chunk.buffer)
      bytes += OBJECT_BYTES
    }
  }
  return { value: { chunks, etag, init: new Response(null, { headers }) }, bytes, buffers }
}
