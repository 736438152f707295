/** What a process may keep, of an isolate's 128 MB. The sizes counted against it err on the high side. */
const BUDGET = 48 * 1024 * 1024
/** What any entry costs, however small: its key and its bookkeeping. */
const ENTRY_BYTES = 400

/** One least-recently-used budget, counted in bytes, for menus, trees and templates alike. */
export class LruCache {
  bytes = 0
  private readonly budget: number
  private readonly entries = new Map<string, { value: object; size: number; usedAt: number }>()
  private clock = 0

  constructor(budget = BUDGET) {
    this.budget = budget
  }

  /** Each kind of value has keys of its own, so the caller knows the type. */
  get<T extends object>(key: string): T | undefined {
    const entry = this.entries.get(key)
    if (entry) entry.usedAt = ++this.clock
    return entry?.value as T | undefined
  }

  set(key: string, value: object, bytes: number): void {
    // An entry that the budget cannot hold would be made anew for every request.
    const size = Math.ceil(Math.min(bytes + ENTRY_BYTES + key.length * 2, this.budget * 0.6))
    this.delete(key)
    this.entries.set(key, { value, size, usedAt: ++this.clock })
    this.bytes += size
    if (this.bytes <= this.budget) return
    // A tenth is freed at a time, so that sorting is rare and a read need reorder nothing.
    for (const [oldest] of [...this.entries].sort(([, one], [, other]) => one.usedAt - other.usedAt)) {
      if (this.bytes <= this.budget * 0.9) break
      this.delete(oldest)
    }
  }

  /** The value under a key, made and kept if there is none. */
  getOrCreate<T extends object>(key: string, make: () => T, sizeOf: (value: T) => number): T {
    const known = this.get<T>(key)
    if (known) return known
    const value = make()
    this.set(key, value, sizeOf(value))
    return value
  }

  deleteWhere(isObsolete: (key: string) => boolean): void {
    for (const key of this.entries.keys()) if (isObsolete(key)) this.delete(key)
  }

  private delete(key: string): void {
    this.bytes -= this.entries.get(key)?.size ?? 0
    this.entries.delete(key)
  }
}
