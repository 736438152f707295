import { isTimedRevision } from '../engine/client-definition.ts'
import { isRecord } from '../menu/record.ts'
import type { TimedRevision } from '../menu/revision.ts'

/** Raise this with any change to the shape below, and go on reading the earlier ones. */
const FORMAT = 1

export const KEY_PREFIX = 'menu:'
/** This is the shortest time for which KV can be told to cache a read. */
export const KV_CACHE_SECONDS = 30

/**
 * A published menu as KV stores it: the live revision and those scheduled after it. A deleted menu
 * keeps its value, with no releases, so that a lagging read cannot bring it back.
 */
export interface KvValue {
  fingerpost: typeof FORMAT
  /** It rises with every write, and is never below the time of that write. */
  sequence: number
  /** The revisions. The field keeps the name under which it is stored. */
  releases: TimedRevision[]
}

/** Builds a KV value from documents that are JSON already, so that even the largest is stored without parsing it. */
export function encodeValue(sequence: number, releases: TimedRevision<Uint8Array[]>[]): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder()
  const chunks = [
    encoder.encode(`{"fingerpost":${FORMAT},"sequence":${sequence},"releases":[`),
    ...releases.flatMap(({ menu, ...metadata }, index) => [
      encoder.encode(`${index ? ',' : ''}${JSON.stringify(metadata).slice(0, -1)},"menu":`),
      ...menu,
      encoder.encode('}'),
    ]),
    encoder.encode(']}'),
  ]
  return joinBytes(chunks)
}

export function joinBytes(chunks: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0))
  let length = 0
  for (const chunk of chunks) {
    joined.set(chunk, length)
    length += chunk.length
  }
  return joined
}

/** Reads a published value's sequence from its first bytes. A source file that was put straight into KV has none. */
export function readSequence(bytes: Uint8Array): number | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 80))
  const found = /^\s*\{\s*"fingerpost":\s*\d+,\s*"sequence":\s*(\d+)/.exec(start)
  return found ? Number(found[1]) : undefined
}

export function decodeValue(bytes: Uint8Array): KvValue {
  const value: unknown = JSON.parse(new TextDecoder().decode(bytes))
  if (!isRecord(value) || value.fingerpost !== FORMAT) throw new Error('The value is in the format of a later release.')
  if (!Array.isArray(value.releases) || !value.releases.every(isTimedRevision)) throw new Error('The value is damaged.')
  return value as unknown as KvValue
}
