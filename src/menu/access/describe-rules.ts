// Puts access rules into words for people who do not read menu documents.
import type { Item } from '../model.ts'

/** Joins words as in "a, b or c". */
export function joinWords(words: string[], conjunction: 'and' | 'or'): string {
  if (words.length < 2) return words.join('')
  return `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`
}

function describeRules({ enabled, access, roles, exceptRoles, locales, showFrom, showUntil }: Item): string[] {
  if (enabled === false || roles?.length === 0 || locales?.length === 0) return ['Hidden from everyone']
  const rules: string[] = []
  if (access === 'signed-in') rules.push('Only for signed-in visitors')
  if (access === 'anonymous') rules.push('Only for visitors who are not signed in')
  if (roles) rules.push(`Only for visitors with the role ${joinWords(roles, 'or')}`)
  if (exceptRoles?.length) rules.push(`Not for visitors with the role ${joinWords(exceptRoles, 'or')}`)
  if (locales) rules.push(`Only in ${joinWords(locales, 'and')}`)
  if (showFrom) rules.push(`Only from ${showFrom}`)
  if (showUntil) rules.push(`Only until ${showUntil}`)
  return rules
}

/** Lists the rules that an item takes over from its ancestors, in their order. A rule reads "Only for …", for example. */
export const describeInheritedRules = (ancestors: Item[]): { from: Item; rule: string }[] =>
  ancestors.flatMap((from) => describeRules(from).map((rule) => ({ from, rule })))
