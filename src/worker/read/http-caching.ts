import type { Identity } from '../identity/identify.ts'
import type { Settings } from '../settings.ts'

const STALE_IF_ERROR = 86_400

/** No lifetime, fresh or stale, reaches past `until`, when the answer changes by the clock. */
export function cacheControl({ isPersonal, warning }: Identity, until: number, settings: Settings): string {
  // The anonymous menu, given for want of a good token, must not be kept as this visitor's own.
  if (warning) return 'private, no-store'
  if (isPersonal) return 'private, no-cache'
  const left = Number.isFinite(until) ? Math.max(0, Math.floor((until - Date.now()) / 1000)) : until
  const maxAge = Math.min(settings.maxAge, left)
  const stale = (wanted: number): number => Math.min(wanted, left - maxAge)
  return `public, max-age=${maxAge}, stale-while-revalidate=${stale(maxAge * 5)}, stale-if-error=${stale(STALE_IF_ERROR)}`
}
