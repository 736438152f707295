// Says who gains sight of an item, in words that follow "becomes visible to".
import { contains, dropRedundant, type ItemAudience } from './audience.ts'
import { describeLanguages, describeTime, joinWords } from './describe-rules.ts'

const MAX_DESCRIBED_AUDIENCES = 4

/** A part of an item's new audience that could not see it before. */
export interface Gain {
  gained: ItemAudience
  whole: ItemAudience
}

export interface GainContext {
  now: number
  /** The menu's spelling of each normalized role. */
  roleNames: Map<string, string>
}

/**
 * Adds back the visitors who are left out of a gain only because they saw the item already. "Everyone" is clearer
 * than "everyone except staff", which would also read as if staff lost the item.
 */
function simplify({ gained, whole }: Gain): ItemAudience {
  const access = gained.access === 'anonymous' ? whole.access : gained.access
  return { ...gained, access, excludedRoles: whole.excludedRoles }
}

function describeVisitors({ access, roleLists, excludedRoles }: ItemAudience, { roleNames }: GainContext): string {
  if (access === 'anonymous') return 'visitors who are not signed in'
  const nameRoles = (roles: Iterable<string>): string =>
    `the role ${joinWords(
      [...roles].map((role) => roleNames.get(role) ?? role),
      'or',
    )}`
  const exception = excludedRoles.size ? ` except those with ${nameRoles(excludedRoles)}` : ''
  if (roleLists.length) return `visitors with ${roleLists.map(nameRoles).join(' and also ')}${exception}`
  return `${access ? 'all signed-in visitors' : 'everyone'}${exception}`
}

function describeDates({ gained, whole }: Gain, { now }: GainContext): string {
  const start = gained.from > now ? `from ${describeTime(gained.from)}` : ''
  // A gain ends early where the old rules would have begun to show the item anyway.
  if (gained.until < whole.until) return `, ${start || 'now'} instead of from ${describeTime(gained.until)}`
  const end = Number.isFinite(gained.until) ? `until ${describeTime(gained.until)}` : ''
  return start || end ? `, ${[start, end].filter(Boolean).join(' ')}` : ''
}

/** Joins the gains that differ only in their one list of roles, as those of a group's children often do. */
function joinRoleLists(gains: Gain[]): Gain[] {
  const joined = new Map<string | Gain, Gain>()
  for (const gain of gains) {
    const { roleLists, excludedRoles, locales = [], from, until } = gain.gained
    const key = roleLists.length === 1 ? JSON.stringify([[...excludedRoles], [...locales], from, until]) : gain
    const earlier = joined.get(key)?.gained.roleLists[0]
    const roles = earlier && new Set([...earlier, ...(roleLists[0] ?? [])])
    joined.set(key, roles ? { ...gain, gained: { ...gain.gained, roleLists: [roles] } } : gain)
  }
  return [...joined.values()]
}

export function describeGains(gains: Gain[], context: GainContext): string {
  const simplified = joinRoleLists(gains.map((gain) => ({ ...gain, gained: simplify(gain) })))
  const widest = dropRedundant(simplified, (one, other) => contains(one.gained, other.gained))
  const phrases = widest.slice(0, MAX_DESCRIBED_AUDIENCES).map((gain) => {
    const { locales } = gain.gained
    const languages = locales ? ` reading in ${describeLanguages(locales)}` : ''
    const visitors = describeVisitors(gain.gained, context)
    const separator = languages && visitors !== 'everyone' ? ', when' : ''
    return visitors + separator + languages + describeDates(gain, context)
  })
  if (widest.length > phrases.length) phrases.push('others')
  return phrases.join(', and to ')
}
