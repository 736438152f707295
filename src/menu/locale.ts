import { memoize } from './memoize.ts'
import type { Text } from './model.ts'

export const LOCALE_TAG = /^[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{2,8}){0,3}$/

// These are .NET's older names for the two Chinese scripts.
const LEGACY_TAGS: Record<string, string> = { 'zh-chs': 'zh-Hans', 'zh-cht': 'zh-Hant' }

const REGION_OR_SCRIPT_INITIAL = /-[a-z]{2}\b|-[a-z](?=[a-z]{3}\b)/g

// Looking up a script is slow in a new isolate, so it is done only for languages that are written in several.
const MAY_DIFFER_IN_SCRIPT = /^(zh|yue|sr|az|uz|pa|mn|kk|ku|ha|sd|ms|tg)\b|-[A-Z][a-z]{3}\b/

const RIGHT_TO_LEFT =
  /^(ar|he|iw|fa|ur|ps|sd|ug|yi|dv|ckb|prs|syr|nqo)(?!.*-(Latn|Cyrl|Deva))\b|-(Arab|Hebr|Thaa|Adlm)\b/

const MAX_ACCEPTED_LANGUAGES = 32

/** Visitors choose the tags that are looked up, so the cache must not grow without end. */
const MAX_CACHED_SCRIPTS = 500
const scriptsByTag = new Map<string, string>()

/** Turns a tag such as `ZH_hant_tw` into its standard spelling, `zh-Hant-TW`. */
export function normalizeLocale(tag: string): string {
  const lowerCase = tag.toLowerCase().replaceAll('_', '-')
  return LEGACY_TAGS[lowerCase] ?? lowerCase.replace(REGION_OR_SCRIPT_INITIAL, (letters) => letters.toUpperCase())
}

function getLanguage(tag: string): string {
  const dashIndex = tag.indexOf('-')
  return dashIndex < 0 ? tag : tag.slice(0, dashIndex)
}

/** Returns the script that a locale is most likely written in, such as `Hant` for `zh-TW`. */
function getScript(tag: string): string {
  let script = scriptsByTag.get(tag)
  if (script === undefined) {
    try {
      script = new Intl.Locale(tag).maximize().script ?? ''
    } catch {
      script = tag.includes('-') ? getScript(getLanguage(tag)) : ''
    }
    if (scriptsByTag.size >= MAX_CACHED_SCRIPTS) scriptsByTag.clear()
    scriptsByTag.set(tag, script)
  }
  return script
}

/** Whether two locales have the same language and script, so that a reader of one can read the other. */
export function isSameLanguage(one: string, other: string): boolean {
  if (one === other) return true
  if (getLanguage(one) !== getLanguage(other)) return false
  const mayDifferInScript = MAY_DIFFER_IN_SCRIPT.test(one) || MAY_DIFFER_IN_SCRIPT.test(other)
  return !mayDifferInScript || getScript(one) === getScript(other)
}

/** Whether `tag` is `wider` or a variant of it, as `en-GB` is of `en`. */
export const isWithinLocale = (tag: string, wider: string): boolean => `${tag}-`.startsWith(`${wider}-`)

const scoreCloseness = (tag: string, locale: string): number => (isWithinLocale(tag, locale) ? locale.length : 0)

/** Lists the locales that a reader of `tag` can read. For `en-GB`, that is itself, then `en`, then `en-US`. */
function findRelatedLocales(tag: string, locales: readonly string[]): string[] {
  const related = locales.filter((locale) => isSameLanguage(tag, locale))
  return related.sort((one, other) => scoreCloseness(tag, other) - scoreCloseness(tag, one))
}

/** Finds the one of `locales` that is closest to `wanted`, if any is in the same language. */
export function matchLocale(wanted: string | undefined, locales: readonly string[]): string | undefined {
  if (!wanted) return undefined
  if (locales.includes(wanted)) return wanted
  return LOCALE_TAG.test(wanted) ? findRelatedLocales(normalizeLocale(wanted), locales)[0] : undefined
}

/** Finds the one of `locales` to which an `Accept-Language` header gives the highest weight. */
export function matchAcceptLanguage(header: string, locales: readonly string[]): string | undefined {
  let bestLocale: string | undefined
  let bestWeight = 0
  for (const range of header.split(',', MAX_ACCEPTED_LANGUAGES)) {
    const [tag = '', quality] = range.split(';', 2)
    const weight = quality ? Number(quality.split('=')[1]) : 1
    const locale = weight > bestWeight ? matchLocale(tag.trim(), locales) : undefined
    if (locale) {
      bestLocale = locale
      bestWeight = weight
    }
  }
  return bestLocale
}

/** Lists a tag and the tags that it is a variant of: `zh`, `zh-Hant` and `zh-Hant-TW` for the last of these. */
export const listWiderLocales = (tag: string): string[] =>
  tag.split('-').map((_, index, subtags) => subtags.slice(0, index + 1).join('-'))

/** The order in which translations are tried for one locale. It is not a list, which would cost a walk over them all. */
export interface FallbackOrder {
  locale: string
  /** A lower rank is tried first. A locale that the menu does not have is never tried, and its rank is infinite. */
  getRank(candidate: string): number
}

/** This is longer than any tag, so no score for closeness can make up for being in a later group. */
const GROUP_DISTANCE = 100

/**
 * Returns a function that gives each locale's order: its own language with the closest variant first, then that of the
 * default, which is `locales[0]`, and then the rest in the menu's order.
 */
export function createFallbackOrders(locales: readonly string[]): (locale: string) => FallbackOrder {
  const positions = new Map(locales.map((locale, position) => [locale, position]))
  return memoize((locale) => {
    const preferred = [locale, locales[0] ?? locale]
    const measureDistance = (candidate: string): number => {
      const group = preferred.findIndex((tag) => isSameLanguage(tag, candidate))
      const tag = preferred[group]
      return tag ? group * GROUP_DISTANCE - scoreCloseness(tag, candidate) : preferred.length * GROUP_DISTANCE
    }
    const getRank = (candidate: string): number =>
      measureDistance(candidate) * locales.length + (positions.get(candidate) ?? Number.POSITIVE_INFINITY)
    return { locale, getRank: memoize(getRank) }
  })
}

/** Finds the first locale in a fallback order that has a value which is not empty. */
export function findBestLocale(byLocale: Record<string, unknown>, order: FallbackOrder): string | undefined {
  if (byLocale[order.locale]) return order.locale
  let bestLocale: string | undefined
  let bestRank = Number.POSITIVE_INFINITY
  for (const locale in byLocale) {
    const rank = order.getRank(locale)
    if (rank < bestRank && byLocale[locale]) {
      bestLocale = locale
      bestRank = rank
    }
  }
  return bestLocale
}

/** Returns the first translation that is not empty. */
export function translate(text: Text | undefined, fallbackOrder: FallbackOrder): string | undefined {
  if (typeof text !== 'object') return text || undefined
  const locale = findBestLocale(text, fallbackOrder)
  return locale && text[locale]
}

/** Finds the locales whose readers would get a text in another language. A plain string is in the default locale. */
export function findMissingLocales(text: Text | undefined, locales: readonly string[]): string[] {
  if (!text) return []
  const textLocales = typeof text === 'object' ? Object.keys(text) : locales.slice(0, 1)
  const exactLocales = new Set(textLocales)
  const isReadable = (wanted: string): boolean =>
    exactLocales.has(wanted) || textLocales.some((locale) => isSameLanguage(locale, wanted))
  return locales.filter((wanted) => !isReadable(wanted))
}

export const getDirection = (locale: string): 'ltr' | 'rtl' => (RIGHT_TO_LEFT.test(locale) ? 'rtl' : 'ltr')
