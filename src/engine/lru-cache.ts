/** An isolate has 128 MB in all. The sizes that are counted against this budget err on the high side. */
const DEFAULT_MAX_BYTES = 48 * 1024 * 1024
/** Every entry costs this much for its bookkeeping, however small its value is. */
const ENTRY_OVERHEAD_BYTES = 400
/** No entry counts for more of the budget than this, or a huge one would be evicted and rebuilt on every request. */
const MAX_ENTRY_SHARE = 0.6
/** Eviction frees a tenth of the budget at a time, so that sorting is rare and a read has nothing to reorder. */
const SHARE_AFTER_EVICTION = 0.9

/** A cache with a budget in bytes, which evicts the least recently used entries first. */
export class LruCache {
  bytes = 0
  private readonly maxBytes: number
  private readonly entries = new Map<string, { value: object; size: number; lastUse: number }>()
  private useCount = 0

  constructor(maxBytes = DEFAULT_MAX_BYTES) {
    this.maxBytes = maxBytes
  }

  /** Menus, trees and pre-rendered HTML share one cache. Each kind has its own keys, so the caller knows the type. */
  get<T extends object>(key: string): T | undefined {
    const entry = this.entries.get(key)
    if (entry) entry.lastUse = ++this.useCount
    return entry?.value as T | undefined
  }

  set(key: string, value: object, bytes: number): void {
    const size = Math.ceil(Math.min(bytes + ENTRY_OVERHEAD_BYTES + key.length * 2, this.maxBytes * MAX_ENTRY_SHARE))
    this.delete(key)
    this.entries.set(key, { value, size, lastUse: ++this.useCount })
    this.bytes += size
    if (this.bytes > this.maxBytes) this.evict()
  }

  getOrCreate<T extends object>(key: string, create: () => T, measureBytes: (value: T) => number): T {
    const cached = this.get<T>(key)
    if (cached) return cached
    const value = create()
    this.set(key, value, measureBytes(value))
    return value
  }

  deleteWhere(isObsolete: (key: string) => boolean): void {
    for (const key of this.entries.keys()) {
      if (isObsolete(key)) this.delete(key)
    }
  }

  private evict(): void {
    const oldestFirst = [...this.entries].sort(([, one], [, other]) => one.lastUse - other.lastUse)
    for (const [key] of oldestFirst) {
      if (this.bytes <= this.maxBytes * SHARE_AFTER_EVICTION) break
      this.delete(key)
    }
  }

  private delete(key: string): void {
    this.bytes -= this.entries.get(key)?.size ?? 0
    this.entries.delete(key)
  }
}
