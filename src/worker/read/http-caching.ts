import type { Edition } from '../../store/menu-cache.ts'
import { type Env, seconds } from '../env.ts'
import type { Identity } from '../identity/identify.ts'

const MAX_AGE = 60
const STALE_IF_ERROR = 86_400

const USUAL = publicFor(undefined, Number.POSITIVE_INFINITY)

/** No lifetime, fresh or stale, reaches past a scheduled switch. */
export function cacheControl({ isPersonal, warning }: Identity, { until }: Edition, env: Env): string {
  // The anonymous menu, given for want of a good token, must not be kept as this visitor's own.
  if (warning) return 'private, no-store'
  if (isPersonal) return 'private, no-cache'
  if (Number.isFinite(until)) return publicFor(env.MAX_AGE, Math.max(0, Math.floor((until - Date.now()) / 1000)))
  return env.MAX_AGE === undefined ? USUAL : publicFor(env.MAX_AGE, until)
}

function publicFor(setting: Env['MAX_AGE'], left: number): string {
  const maxAge = Math.min(seconds(setting, MAX_AGE), left)
  const stale = (wanted: number): number => Math.min(wanted, left - maxAge)
  return `public, max-age=${maxAge}, stale-while-revalidate=${stale(maxAge * 5)}, stale-if-error=${stale(STALE_IF_ERROR)}`
}
