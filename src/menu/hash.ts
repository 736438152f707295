/**
 * Hashes a string for ids and ETags. It is fast and synchronous, but not cryptographic. It joins two 32-bit hashes:
 * FNV-1a, and one that mixes as MurmurHash does. Derived ids hold the result, so it must never change.
 */
export function hash(text: string): string {
  let low = 0x811c9dc5
  let high = 0x1b873593
  for (let index = 0; index < text.length; index++) {
    const codeUnit = text.charCodeAt(index)
    low = Math.imul(low ^ codeUnit, 0x01000193)
    high = Math.imul(high ^ codeUnit, 0x5bd1e995)
    high ^= high >>> 15
  }
  return (high >>> 2).toString(36) + (low >>> 2).toString(36)
}

/** Returns the SHA-256 digest in hexadecimal. */
export async function computeSha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')
}
