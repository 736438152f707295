import { waitForFetch } from './wait-for-fetch.ts'

const MAX_BURST = 20
const REFILL_INTERVAL_MS = 3000
const NAMES_LIFETIME_MS = 10_000

/**
 * Rate-limits the KV reads for unknown menu names, which cost money and which any visitor can make up.
 * Once the allowance is spent, only the names that the publisher lists are read.
 */
export class UnknownNameLimiter {
  private readonly fetchPublishedNames: (() => Promise<string[]>) | undefined
  private allowance = MAX_BURST
  private refilledAt = 0
  private publishedNames = new Set<string>()
  private fetchStartedAt = 0
  private isFetching = false

  constructor(fetchPublishedNames?: () => Promise<string[]>) {
    this.fetchPublishedNames = fetchPublishedNames
  }

  /** Decides whether a name that the isolate does not know is worth a read. */
  async mayRead(name: string): Promise<boolean> {
    const now = Date.now()
    this.addAllowance(Math.max(0, now - this.refilledAt) / REFILL_INTERVAL_MS)
    this.refilledAt = now
    if (this.allowance >= 1) {
      this.allowance--
      return true
    }
    if (now - this.fetchStartedAt >= NAMES_LIFETIME_MS) {
      this.fetchStartedAt = now
      this.isFetching = true
      this.publishedNames = new Set(await this.fetchPublishedNames?.().catch(() => this.publishedNames))
      this.isFetching = false
    }
    await waitForFetch(() => (this.isFetching ? this.fetchStartedAt : undefined))
    return this.publishedNames.has(name)
  }

  /** Gives back the allowance of a read that did find a menu. */
  refund(): void {
    this.addAllowance(1)
  }

  private addAllowance(reads: number): void {
    this.allowance = Math.min(MAX_BURST, this.allowance + reads)
  }
}
