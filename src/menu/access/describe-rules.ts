// Puts access rules into words for people who do not read menu documents.
import type { Item } from '../model.ts'
import type { Rules } from './audience.ts'

const MAX_LISTED_WORDS = 8

let languageNames: Intl.DisplayNames | undefined
let dateFormat: Intl.DateTimeFormat | undefined

/** Joins words as in "a, b or c". A long list ends in the number of words that are left out. */
export function joinWords(words: string[], conjunction: 'and' | 'or'): string {
  if (words.length < 2) return words.join('')
  const leading = words.slice(0, Math.min(words.length, MAX_LISTED_WORDS) - 1)
  const last = words.length > MAX_LISTED_WORDS ? `${words.length - leading.length} others` : words.at(-1)
  return `${leading.join(', ')} ${conjunction} ${last}`
}

function nameLanguage(locale: string): string {
  languageNames ??= new Intl.DisplayNames('en', { type: 'language' })
  try {
    return languageNames.of(locale) ?? locale
  } catch {
    // A menu may use a tag that `Intl` refuses.
    return locale
  }
}

export const describeLanguages = (locales: Iterable<string>): string => joinWords([...locales].map(nameLanguage), 'or')

/** Writes a time as in "1 March 2027 at 09:00 UTC". The reader's time zone is not known here. */
export function describeTime(time: number): string {
  if (!Number.isFinite(time)) return 'an invalid date'
  dateFormat ??= new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeStyle: 'short', timeZone: 'UTC' })
  return `${dateFormat.format(time)} UTC`
}

/** Describes each of an item's own rules, as in "Only for signed-in visitors". */
export function describeRules({ enabled, access, roles, exceptRoles, locales, showFrom, showUntil }: Rules): string[] {
  if (enabled === false || roles?.length === 0 || locales?.length === 0) return ['Hidden from everyone']
  const rules: string[] = []
  if (access === 'signed-in') rules.push('Only for signed-in visitors')
  if (access === 'anonymous') rules.push('Only for visitors who are not signed in')
  if (roles) rules.push(`Only for visitors with the role ${joinWords(roles, 'or')}`)
  if (exceptRoles?.length) rules.push(`Not for visitors with the role ${joinWords(exceptRoles, 'or')}`)
  if (locales) rules.push(`Only in ${describeLanguages(locales)}`)
  if (showFrom) rules.push(`Only from ${describeTime(Date.parse(showFrom))}`)
  if (showUntil) rules.push(`Only until ${describeTime(Date.parse(showUntil))}`)
  return rules
}

/** Lists the rules that an item takes over from its ancestors, in the order of `ancestors`. */
export const describeInheritedRules = (ancestors: Item[]): { from: Item; rule: string }[] =>
  ancestors.flatMap((from) => describeRules(from).map((rule) => ({ from, rule })))
