import { waitUntil } from 'cloudflare:workers'
import type { Chunks } from '../../render/output.ts'

const MAX_WORKSPACE = 1024 * 1024
/** An array's slot takes four bytes, so the garbage is a quarter of what is sent. */
const LITTER = { slots: 4096, forBytes: 64 * 1024 }

const encoder = new TextEncoder()
let workspace = new Uint8Array(0)
let isCopied: boolean | undefined
// `latest` is never read. It keeps the compiler from dropping an array that nothing uses.
const litter: { owed: number; latest?: unknown[] } = { owed: 0 }

/** The standard has a Response copy its bytes, but workerd has not always, and then a shared buffer would leak. */
async function checkCopying(): Promise<void> {
  const bytes = new Uint8Array(64 * 1024)
  const response = new Response(bytes.subarray(0, -1))
  bytes.fill(1)
  isCopied = !new Uint8Array(await response.arrayBuffer()).includes(1)
}

/**
 * workerd holds a Response's copy of its bytes until the next collection, which only JavaScript's own garbage brings
 * on. A warm request makes almost none, so without this the copies pile up by hundreds of megabytes.
 */
function hastenCollection(bytes: number): void {
  for (litter.owed += bytes; litter.owed > LITTER.forBytes; litter.owed -= LITTER.forBytes)
    litter.latest = new Array(LITTER.slots)
}

/** Joins pieces in a shared buffer. A new one for each answer would cause full collections many times a second. */
export function responseOf(pieces: Chunks, init: ResponseInit): Response {
  let most = 0
  // A UTF-16 unit takes three bytes at most.
  for (const piece of pieces) most += typeof piece === 'string' ? piece.length * 3 : piece.length
  if (most > workspace.length && most <= MAX_WORKSPACE) workspace = new Uint8Array(Math.min(most * 2, MAX_WORKSPACE))
  const bytes = most > workspace.length ? new Uint8Array(most) : workspace
  let length = 0
  for (const piece of pieces) {
    if (typeof piece === 'string') length += encoder.encodeInto(piece, bytes.subarray(length)).written
    else {
      bytes.set(piece, length)
      length += piece.length
    }
  }
  hastenCollection(length)
  if (isCopied === undefined) {
    isCopied = false
    waitUntil(checkCopying())
  }
  return new Response(isCopied || bytes !== workspace ? bytes.subarray(0, length) : bytes.slice(0, length), init)
}
