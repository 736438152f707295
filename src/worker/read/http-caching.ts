import type { Identity } from '../identity/identify.ts'
import type { Settings } from '../settings.ts'

const STALE_IF_ERROR_SECONDS = 86_400

/** No lifetime, fresh or stale, reaches past `until`, the time at which a schedule or a date changes the menu. */
export function getCacheControl({ isPersonal, rejection }: Identity, until: number, settings: Settings): string {
  // A rejected token gets the anonymous menu, which the browser must not keep as this visitor's own.
  if (rejection) return 'private, no-store'
  if (isPersonal) return 'private, no-cache'
  const secondsLeft = Number.isFinite(until) ? Math.max(0, Math.floor((until - Date.now()) / 1000)) : until
  const maxAge = Math.min(settings.maxAgeSeconds, secondsLeft)
  const limitStaleSeconds = (wanted: number): number => Math.min(wanted, secondsLeft - maxAge)
  return `public, max-age=${maxAge}, stale-while-revalidate=${limitStaleSeconds(maxAge * 5)}, stale-if-error=${limitStaleSeconds(STALE_IF_ERROR_SECONDS)}`
}
