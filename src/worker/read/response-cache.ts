/** An entry's own bookkeeping. */
const ENTRY_BYTES = 200
const SEEN_BITS = 2 ** 17
const MAX_SEEN = 8192
const MAX_REFUSED = 50_000

/** A value with what it costs. */
export interface Sized<Value> {
  value: Value
  bytes: number
  /** What it keeps alive together with other values, such as templates that may leave their own cache. */
  buffers?: Set<ArrayBufferLike>
}

function bitOf(key: string): number {
  let hash = 0
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193)
  return (hash ^ (hash >>> 17)) & (SEEN_BITS - 1)
}

/**
 * A cache for keys that visitors choose, within a budget of bytes. A value is kept only when its key comes
 * a second time, so pages that never repeat cost almost nothing. When it is full it keeps what it has
 * for a while before it starts afresh, or a site with more pages than fit would only ever be filling it.
 */
export class ResponseCache<Value> {
  bytes = 0
  private readonly budget: number
  private readonly values = new Map<string, Value>()
  private readonly buffers = new Set<ArrayBufferLike>()
  private readonly seen = new Uint8Array(SEEN_BITS / 8)
  private seenCount = 0
  /** How many more offers a full cache turns away. */
  private toRefuse = 0

  constructor(budget: number) {
    this.budget = budget
  }

  get(key: string): Value | undefined {
    return this.values.get(key)
  }

  offer(key: string, make: () => Sized<Value>): void {
    if (this.toRefuse) {
      if (--this.toRefuse === 0) this.clear()
      return
    }
    if (!this.hasSeen(key)) return
    const { value, bytes, buffers = [] } = make()
    const own = bytes + ENTRY_BYTES + key.length * 2
    const cost = (): number =>
      [...buffers].reduce((sum, buffer) => sum + (this.buffers.has(buffer) ? 0 : buffer.byteLength), own)
    if (own > this.budget / 100 || cost() > this.budget / 4) return
    if (this.bytes + cost() > this.budget) {
      this.toRefuse = MAX_REFUSED
      return
    }
    this.bytes += cost()
    for (const buffer of buffers) this.buffers.add(buffer)
    this.values.set(key, value)
  }

  private clear(): void {
    this.values.clear()
    this.buffers.clear()
    this.bytes = 0
  }

  private hasSeen(key: string): boolean {
    const bit = bitOf(key)
    const [at, mask] = [bit >> 3, 1 << (bit & 7)]
    if ((this.seen[at] ?? 0) & mask) return true
    if (++this.seenCount % MAX_SEEN === 0) this.seen.fill(0)
    this.seen[at] = (this.seen[at] ?? 0) | mask
    return false
  }
}
