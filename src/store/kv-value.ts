import { isTimedRevision } from '../engine/client-definition.ts'
import { isRecord } from '../menu/record.ts'
import type { TimedRevision } from '../menu/revision.ts'

/** Raise this with any change to the shape below, and go on reading the earlier ones. */
const FORMAT = 1

export const KEY_PREFIX = 'menu:'

/**
 * All that a reader needs of a menu: the live revision and those scheduled after it. A deleted menu
 * keeps its value, with no releases, so that a lagging read cannot bring it back.
 */
export interface KvValue {
  fingerpost: typeof FORMAT
  /** Rises with every write, and is never below the time of that write. */
  sequence: number
  releases: TimedRevision[]
}

/** Joins documents that are JSON already, so that the largest is never parsed to be stored. */
export function encodeValue(sequence: number, releases: TimedRevision<Uint8Array[]>[]): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder()
  const parts = [
    encoder.encode(`{"fingerpost":${FORMAT},"sequence":${sequence},"releases":[`),
    ...releases.flatMap(({ menu, ...about }, at) => [
      encoder.encode(`${at ? ',' : ''}${JSON.stringify(about).slice(0, -1)},"menu":`),
      ...menu,
      encoder.encode('}'),
    ]),
    encoder.encode(']}'),
  ]
  return joinBytes(parts)
}

export function joinBytes(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0))
  let length = 0
  for (const part of parts) {
    joined.set(part, length)
    length += part.length
  }
  return joined
}

/** A published value's sequence, from its first bytes alone. Nothing for a raw definition. */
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
