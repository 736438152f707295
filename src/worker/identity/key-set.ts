import { createLocalJWKSet, errors, type JSONWebKeySet, type JWSHeaderParameters } from 'jose'
import { isRecord } from '../../menu/record.ts'
import { logFailure } from '../../store/log.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { waitForFetch } from '../../store/wait-for-fetch.ts'

const REFRESH_AFTER_MS = 10 * 60_000
/** Fetches are at least this far apart, whatever tokens visitors send and however the issuer fails. */
const MIN_FETCH_INTERVAL_MS = 10_000
const FETCH_TIMEOUT_MS = 5000

async function fetchJson(url: string, signal: AbortSignal): Promise<unknown> {
  const response = await fetch(url, { signal, headers: { accept: 'application/json', 'user-agent': 'Fingerpost' } })
  if (!response.ok) throw new Error(`The key set answered ${response.status}.`)
  return response.json()
}

/** An issuer's keys. The last good set is kept for as long as no newer one can be had. */
export class KeySet {
  private readonly url: string
  private selectKey: ReturnType<typeof createLocalJWKSet> | undefined
  private fetchedAt = 0
  private fetchStartedAt = 0
  private isFetching = false

  constructor(url: string) {
    this.url = url
  }

  /** Finds the keys that may have signed a token with this header. The result is undefined until a set has arrived. */
  async findKeys(header: JWSHeaderParameters, background: BackgroundTasks): Promise<CryptoKey[] | undefined> {
    const cached = await this.findCachedKeys(header)
    if (!cached?.length || Date.now() - this.fetchedAt > REFRESH_AFTER_MS) this.refresh(background)
    if (cached?.length) return cached
    await waitForFetch(() => (this.isFetching ? this.fetchStartedAt : undefined))
    return this.findCachedKeys(header)
  }

  /** Fetches the set in the background, unless that was tried a moment ago. */
  refresh(background: BackgroundTasks): void {
    if (Date.now() - this.fetchStartedAt < MIN_FETCH_INTERVAL_MS) return
    this.fetchStartedAt = Date.now()
    this.isFetching = true
    const fetching = this.fetch().catch((error: unknown) => logFailure('jwks-fetch-failed', error))
    background.waitUntil(fetching.finally(() => (this.isFetching = false)))
  }

  private async fetch(): Promise<void> {
    const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS)
    let body = await fetchJson(this.url, signal)
    // An OpenID discovery document says where the keys are.
    if (isRecord(body) && !body.keys && typeof body.jwks_uri === 'string') body = await fetchJson(body.jwks_uri, signal)
    if (!isRecord(body) || !Array.isArray(body.keys) || !body.keys.length) throw new Error('The answer holds no keys.')
    this.selectKey = createLocalJWKSet(body as unknown as JSONWebKeySet)
    this.fetchedAt = Date.now()
  }

  private async findCachedKeys(header: JWSHeaderParameters): Promise<CryptoKey[] | undefined> {
    try {
      return this.selectKey && [await this.selectKey(header)]
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey) return []
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error
      const keys: CryptoKey[] = []
      for await (const key of error) keys.push(key)
      return keys
    }
  }
}
