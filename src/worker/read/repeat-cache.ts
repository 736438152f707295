const ENTRY_OVERHEAD_BYTES = 200
/** No value may take more of the budget than this by itself, or with the buffers that it keeps alive. */
const MAX_VALUE_SHARE = 0.01
const MAX_SHARE_WITH_BUFFERS = 0.25
const FILTER_BITS = 2 ** 17
/** The filter is emptied after this many keys, before so many bits are set that new keys pass for repeated ones. */
const MAX_KEYS_IN_FILTER = 8192

export interface SizedValue<Value> {
  value: Value
  bytes: number
  /** The pre-rendered HTML that the value points into. Many values share a buffer, which is counted only once. */
  buffers?: Set<ArrayBufferLike>
}

/** Hashes a key to a bit of the filter, in the manner of FNV-1a. */
function hashToBit(key: string): number {
  let hash = 0
  for (let index = 0; index < key.length; index++) hash = Math.imul(hash ^ key.charCodeAt(index), 0x01000193)
  return (hash ^ (hash >>> 17)) & (FILTER_BITS - 1)
}

/**
 * A cache for keys that visitors choose, such as URLs. It stores a value only when its key is offered a second
 * time, so URLs that never repeat take no memory. When its budget is full, it starts again from empty.
 */
export class RepeatCache<Value> {
  bytes = 0
  private readonly maxBytes: number
  private readonly values = new Map<string, Value>()
  private readonly buffers = new Set<ArrayBufferLike>()
  /** A Bloom filter of the keys that have been offered lately. */
  private readonly filter = new Uint8Array(FILTER_BITS / 8)
  private keysInFilter = 0

  constructor(maxBytes: number) {
    this.maxBytes = maxBytes
  }

  get(key: string): Value | undefined {
    return this.values.get(key)
  }

  /** `create` is called only if the key has been offered before. */
  offer(key: string, create: () => SizedValue<Value>): void {
    if (!this.checkAndAddToFilter(key)) return
    const { value, bytes, buffers = [] } = create()
    const ownBytes = bytes + ENTRY_OVERHEAD_BYTES + key.length * 2
    const addedBytes = ownBytes + this.countNewBytes(buffers)
    if (ownBytes > this.maxBytes * MAX_VALUE_SHARE || addedBytes > this.maxBytes * MAX_SHARE_WITH_BUFFERS) return
    if (this.bytes + addedBytes > this.maxBytes) {
      this.clear()
      return
    }
    this.bytes += addedBytes
    for (const buffer of buffers) this.buffers.add(buffer)
    this.values.set(key, value)
  }

  private countNewBytes(buffers: Iterable<ArrayBufferLike>): number {
    let bytes = 0
    for (const buffer of buffers) {
      if (!this.buffers.has(buffer)) bytes += buffer.byteLength
    }
    return bytes
  }

  private clear(): void {
    this.values.clear()
    this.buffers.clear()
    this.bytes = 0
  }

  /** Returns whether the key was in the filter already. */
  private checkAndAddToFilter(key: string): boolean {
    const bit = hashToBit(key)
    const index = bit >> 3
    const mask = 1 << (bit & 7)
    if ((this.filter[index] ?? 0) & mask) return true
    if (++this.keysInFilter % MAX_KEYS_IN_FILTER === 0) this.filter.fill(0)
    this.filter[index] = (this.filter[index] ?? 0) | mask
    return false
  }
}
