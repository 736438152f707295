const BURST = 20
const REFILL_INTERVAL = 3000
const NAMES_LIFETIME = 10_000

/**
 * Bounds the KV reads that an isolate spends on names that are no menus, since a visitor chooses them.
 * Past its allowance, it reads only the names that the publisher has.
 */
export class UnknownNameLimiter {
  private readonly published: (() => Promise<string[]>) | undefined
  private allowance = BURST
  private countedAt = 0
  private names = new Set<string>()
  private askedAt = 0
  private isAsking = false

  constructor(published?: () => Promise<string[]>) {
    this.published = published
  }

  /** Whether a name that the isolate does not know is worth a read. */
  async mayRead(name: string): Promise<boolean> {
    const now = Date.now()
    this.allowance = Math.min(BURST, this.allowance + Math.max(0, now - this.countedAt) / REFILL_INTERVAL)
    this.countedAt = now
    if (this.allowance >= 1) {
      this.allowance--
      return true
    }
    if (now - this.askedAt >= NAMES_LIFETIME) {
      this.askedAt = now
      this.isAsking = true
      this.names = new Set(await this.published?.().catch(() => this.names))
      this.isAsking = false
    }
    for (let tries = 0; this.isAsking && tries < 50; tries++) await scheduler.wait(20)
    return this.names.has(name)
  }

  /** The read found a menu, so it was no miss. */
  refund(): void {
    this.allowance = Math.min(BURST, this.allowance + 1)
  }
}
