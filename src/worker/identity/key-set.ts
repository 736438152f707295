import { createLocalJWKSet, errors, type JSONWebKeySet, type JWSHeaderParameters } from 'jose'
import { isRecord } from '../../menu/record.ts'
import { logFailure } from '../../store/log.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'

const REFRESH_AFTER = 10 * 60_000
/** Between two fetches, whatever visitors send and however the issuer fails. */
const PAUSE = 10_000
const FETCH_TIMEOUT = 5000
const MAX_WAIT = 1000
const POLL_INTERVAL = 10

async function fetchJson(url: string, signal: AbortSignal): Promise<unknown> {
  const response = await fetch(url, { signal, headers: { accept: 'application/json', 'user-agent': 'Fingerpost' } })
  if (!response.ok) throw new Error(`The key set answered ${response.status}.`)
  return response.json()
}

/** An issuer's keys. The last good set is kept for as long as no newer one can be had. */
export class KeySet {
  private readonly url: string
  private pick: ReturnType<typeof createLocalJWKSet> | undefined
  private fetchedAt = 0
  private triedAt = 0
  private isFetching = false

  constructor(url: string) {
    this.url = url
  }

  /** The keys that may have signed a token with this header. Nothing while there is no set at all. */
  async keysFor(header: JWSHeaderParameters, background: BackgroundTasks): Promise<CryptoKey[] | undefined> {
    const held = await this.matching(header)
    if (!held?.length || Date.now() - this.fetchedAt > REFRESH_AFTER) this.refresh(background)
    if (held?.length) return held
    // A promise cannot be shared between requests, so they look in from time to time.
    for (let waited = Date.now() - this.triedAt; this.isFetching && waited < MAX_WAIT; waited += POLL_INTERVAL) {
      await scheduler.wait(POLL_INTERVAL)
    }
    return this.matching(header)
  }

  /** Fetches the set behind the answer, unless that was tried a moment ago. */
  refresh(background: BackgroundTasks): void {
    if (Date.now() - this.triedAt < PAUSE) return
    this.triedAt = Date.now()
    this.isFetching = true
    const fetching = this.fetch().catch((error: unknown) => logFailure('jwks-fetch-failed', error))
    background.waitUntil(fetching.finally(() => (this.isFetching = false)))
  }

  private async fetch(): Promise<void> {
    const signal = AbortSignal.timeout(FETCH_TIMEOUT)
    let body = await fetchJson(this.url, signal)
    // An OpenID discovery document says where the keys are.
    if (isRecord(body) && !body.keys && typeof body.jwks_uri === 'string') body = await fetchJson(body.jwks_uri, signal)
    if (!isRecord(body) || !Array.isArray(body.keys) || !body.keys.length) throw new Error('The answer holds no keys.')
    this.pick = createLocalJWKSet(body as unknown as JSONWebKeySet)
    this.fetchedAt = Date.now()
  }

  private async matching(header: JWSHeaderParameters): Promise<CryptoKey[] | undefined> {
    try {
      return this.pick && [await this.pick(header)]
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey) return []
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error
      const keys: CryptoKey[] = []
      for await (const key of error) keys.push(key)
      return keys
    }
  }
}
