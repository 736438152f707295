// Builds a response's body from chunks. docs/performance.md has the measurements behind both tricks in this file.
import { waitUntil } from 'cloudflare:workers'
import type { Chunks } from '../../render/output.ts'

const MAX_SHARED_BUFFER_BYTES = 1024 * 1024
const MAX_UTF8_BYTES_PER_UNIT = 3
/** One array of garbage is allocated for this many bytes sent. */
const SENT_BYTES_PER_ARRAY = 64 * 1024
/** Each element takes four bytes, so the garbage is a quarter of what is sent. */
const GARBAGE_ARRAY_LENGTH = 4096

const encoder = new TextEncoder()
let sharedBuffer = new Uint8Array(0)
let responseCopiesBody: boolean | undefined
// Nothing reads `latestArray`. Storing the array keeps the compiler from removing its allocation.
const garbage: { sentBytes: number; latestArray?: unknown[] } = { sentBytes: 0 }

/**
 * The standard says that a Response copies its body, but older releases of workerd did not. On those, the shared
 * buffer would send one visitor's menu to another, so it is copied until this test has passed.
 */
async function testWhetherResponseCopies(): Promise<void> {
  responseCopiesBody = false
  const bytes = new Uint8Array(64 * 1024)
  const response = new Response(bytes.subarray(0, -1))
  bytes.fill(1)
  responseCopiesBody = !new Uint8Array(await response.arrayBuffer()).includes(1)
}

/**
 * workerd frees a Response's copy of its body at the next garbage collection, and only JavaScript's own allocations
 * trigger one. A warm request allocates almost nothing, so without this the copies pile up by hundreds of megabytes.
 */
function encourageGarbageCollection(sentBytes: number): void {
  garbage.sentBytes += sentBytes
  while (garbage.sentBytes > SENT_BYTES_PER_ARRAY) {
    garbage.sentBytes -= SENT_BYTES_PER_ARRAY
    garbage.latestArray = new Array(GARBAGE_ARRAY_LENGTH)
  }
}

/** Responses share one buffer, because a new one for each would cause full collections many times a second. */
function getBuffer(chunks: Chunks): Uint8Array<ArrayBuffer> {
  let size = 0
  for (const chunk of chunks) size += typeof chunk === 'string' ? chunk.length * MAX_UTF8_BYTES_PER_UNIT : chunk.length
  if (size > MAX_SHARED_BUFFER_BYTES) return new Uint8Array(size)
  if (size > sharedBuffer.length) sharedBuffer = new Uint8Array(Math.min(size * 2, MAX_SHARED_BUFFER_BYTES))
  return sharedBuffer
}

export function createResponse(chunks: Chunks, init: ResponseInit): Response {
  const buffer = getBuffer(chunks)
  let length = 0
  for (const chunk of chunks) {
    if (typeof chunk === 'string') {
      length += encoder.encodeInto(chunk, buffer.subarray(length)).written
    } else {
      buffer.set(chunk, length)
      length += chunk.length
    }
  }
  encourageGarbageCollection(length)
  if (responseCopiesBody === undefined) waitUntil(testWhetherResponseCopies())
  const mustCopy = buffer === sharedBuffer && !responseCopiesBody
  return new Response(mustCopy ? buffer.slice(0, length) : buffer.subarray(0, length), init)
}
