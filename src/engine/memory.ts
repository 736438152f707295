import { LRUCache } from 'lru-cache'

/** What the isolate may keep, of its 128 MB. The sizes counted against it err on the high side. */
const BUDGET = 48 * 1024 * 1024
/** What any entry costs, however small: its key and its bookkeeping. */
const ENTRY_BYTES = 400

/** One least-recently-used budget, counted in bytes, for menus, trees and templates alike. */
export class Memory {
  private readonly entries: LRUCache<string, object>

  constructor(budget = BUDGET) {
    this.entries = new LRUCache({ maxSize: budget })
  }

  get bytes(): number {
    return this.entries.calculatedSize
  }

  /** Each kind of value has keys of its own, so the caller knows the type. */
  get<T extends object>(key: string): T | undefined {
    return this.entries.get(key) as T | undefined
  }

  set(key: string, value: object, bytes: number): void {
    // An entry that the budget cannot hold would be made anew for every request.
    const size = Math.min(Math.ceil(bytes + ENTRY_BYTES + key.length * 2), Math.ceil(this.entries.maxSize * 0.6))
    this.entries.set(key, value, { size })
  }

  /** The value under a key, made and kept if there is none. */
  keep<T extends object>(key: string, make: () => T, sizeOf: (value: T) => number): T {
    const known = this.get<T>(key)
    if (known) return known
    const value = make()
    this.set(key, value, sizeOf(value))
    return value
  }

  forget(isObsolete: (key: string) => boolean): void {
    for (const key of [...this.entries.keys()]) if (isObsolete(key)) this.entries.delete(key)
  }
}
