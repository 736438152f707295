const MARKS: [bytes: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
]

/** The Unicode encoding that a byte-order mark, or the zero bytes of ASCII text, give away. */
export function evidentEncoding(bytes: Uint8Array): string | undefined {
  const marked = MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte))
  if (marked) return marked[1]
  const zeros = [0, 0]
  const sample = bytes.subarray(0, 512)
  for (const [at, byte] of sample.entries()) if (byte === 0) (zeros[at % 2] as number)++
  const [even = 0, odd = 0] = zeros
  if (Math.max(even, odd) * 8 <= sample.length) return undefined
  if (Math.min(even, odd) * 8 > sample.length) return bytes[0] ? 'utf-32le' : 'utf-32be'
  return odd > even ? 'utf-16le' : 'utf-16be'
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true, ignoreBOM: false }).decode(bytes)
    return true
  } catch {
    return false
  }
}
