// A misspelt access field must not go to `data`, because its item would then be public.
import { fieldKey, HOLDERS } from './names.ts'
import { switchKindOf } from './switches.ts'

const ACCESS_NAMES = [
  ...['roles', 'role', 'exceptRoles', 'denyRoles', 'access', 'permissions', 'permission', 'rights', 'privileges'],
  ...['authority', 'authorities', 'authorizationPolicy', 'requiresAuth', 'requiresLogin', 'loginRequired'],
  ...['hideFromAnonymous', 'hideFromAuthenticated', 'enabled', 'disabled'],
]

/** These English words, with or without an `s`, are as close to an access name as a misspelling is. */
const ORDINARY_WORDS = new Set([
  ...['rule', 'rile', 'robe', 'rode', 'roe', 'roll', 'rome', 'rope', 'rose', 'rote', 'rove'],
  ...['ole', 'bole', 'cole', 'dole', 'hole', 'mole', 'pole', 'sole', 'vole'],
  ...['right', 'bight', 'bright', 'eight', 'fight', 'fright', 'light', 'night', 'sight', 'tight'],
  ...['emission', 'remission', 'percussion', 'permissive', 'privilege', 'privileged', 'enable', 'enabler', 'disable'],
])

/** A name of this length is still recognisable with two typing errors. A shorter one may have only one. */
const MIN_LENGTH_FOR_TWO_ERRORS = 10
const MAX_KEY_LENGTH = 48
const MAX_NESTED_STEPS = 10

const PREFIX = new RegExp(`^(${HOLDERS}|is|user|allow(ed)?|required?|view|visible(to|for)|hidefrom|denied|excluded?)`)
const SUFFIX = /(names?|list|ids?|allowed|required)?\d*$/

/** An error is a letter that is missing, extra or wrong, or two letters that are swapped. */
function isWithinErrors(typed: string, name: string, errors: number): boolean {
  if (Math.abs(typed.length - name.length) > errors) return false
  let at = 0
  while (at < typed.length && typed[at] === name[at]) at++
  if (at === typed.length) return name.length - at <= errors
  const matchesAfter = (typedCount: number, nameCount: number): boolean =>
    isWithinErrors(typed.slice(at + typedCount), name.slice(at + nameCount), errors - 1)
  const isSwap = typed[at] === name[at + 1] && typed[at + 1] === name[at]
  return matchesAfter(0, 1) || matchesAfter(1, 0) || matchesAfter(1, 1) || (isSwap && matchesAfter(2, 2))
}

const isSpeltCorrectly = (word: string): boolean =>
  ORDINARY_WORDS.has(word.replace(/s$/, '')) || ACCESS_NAMES.some((name) => name.toLowerCase() === word)

const isNear = (word: string, name: string): boolean =>
  isWithinErrors(word, name.toLowerCase(), name.length < MIN_LENGTH_FOR_TWO_ERRORS ? 1 : 2)

function findNearName(key: string): string | undefined {
  if (key.length > MAX_KEY_LENGTH || switchKindOf(key)) return undefined
  const words = [key, key.replace(SUFFIX, '')]
  if (words.some(isSpeltCorrectly)) return undefined
  const nearName = ACCESS_NAMES.find((name) => words.some((word) => isNear(word, name)))
  return nearName ?? (PREFIX.test(key) ? findNearName(key.replace(PREFIX, '')) : undefined)
}

/** Returns the access field that a name probably misspells, such as `roles` for `allowedRolse` or `params.rolse`. */
export function findIntendedAccessName(name: string): string | undefined {
  const steps = name.split('.', MAX_NESTED_STEPS)
  return steps.map((step) => findNearName(fieldKey(step))).find(Boolean)
}
