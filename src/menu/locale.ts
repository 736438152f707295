import type { Text } from './model.ts'

export const LOCALE_TAG = /^[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{2,8}){0,3}$/

// .NET's older names for the two Chinese scripts.
const LEGACY_TAGS: Record<string, string> = { 'zh-chs': 'zh-Hans', 'zh-cht': 'zh-Hant' }

/** `ZH_hant_tw` as `zh-Hant-TW`. */
export function normalizeLocale(tag: string): string {
  const lower = tag.toLowerCase().replaceAll('_', '-')
  return LEGACY_TAGS[lower] ?? lower.replace(/-[a-z]{2}\b|-[a-z](?=[a-z]{3}\b)/g, (part) => part.toUpperCase())
}

function languageOf(tag: string): string {
  const dash = tag.indexOf('-')
  return dash < 0 ? tag : tag.slice(0, dash)
}

const scripts = new Map<string, string>()

function scriptOf(tag: string): string {
  let script = scripts.get(tag)
  if (script === undefined) {
    try {
      script = new Intl.Locale(tag).maximize().script ?? ''
    } catch {
      script = tag.includes('-') ? scriptOf(languageOf(tag)) : ''
    }
    // Visitors choose these tags, so the memo must not grow without end.
    if (scripts.size >= 500) scripts.clear()
    scripts.set(tag, script)
  }
  return script
}

// Loading likely subtags is slow in a fresh isolate, and matters only where a language has several scripts.
const MAY_DIFFER_IN_SCRIPT = /^(zh|yue|sr|az|uz|pa|mn|kk|ku|ha|sd|ms|tg)\b|-[A-Z][a-z]{3}\b/

export function isSameLanguage(one: string, other: string): boolean {
  if (one === other) return true
  if (languageOf(one) !== languageOf(other)) return false
  return !(MAY_DIFFER_IN_SCRIPT.test(one) || MAY_DIFFER_IN_SCRIPT.test(other)) || scriptOf(one) === scriptOf(other)
}

/** `en-GB` is within `en`, and within itself. */
export const isWithinLocale = (tag: string, wider: string): boolean => `${tag}-`.startsWith(`${wider}-`)

/** The locales that a reader of `tag` can read, nearest first: itself, its parents, then its siblings. */
function relatives(tag: string, locales: readonly string[]): string[] {
  const nearness = (locale: string): number => (isWithinLocale(tag, locale) ? locale.length : 0)
  return locales.filter((locale) => isSameLanguage(tag, locale)).sort((one, other) => nearness(other) - nearness(one))
}

export function matchLocale(wanted: string | undefined, locales: readonly string[]): string | undefined {
  if (!wanted) return undefined
  if (locales.includes(wanted)) return wanted
  return LOCALE_TAG.test(wanted) ? relatives(normalizeLocale(wanted), locales)[0] : undefined
}

/** The locale that an `Accept-Language` header weighs highest. */
export function matchAcceptLanguage(header: string, locales: readonly string[]): string | undefined {
  let best: string | undefined
  let bestWeight = 0
  for (const range of header.split(',', 32)) {
    const [tag = '', quality] = range.split(';', 2)
    const weight = quality ? Number(quality.split('=')[1]) : 1
    const locale = weight > bestWeight ? matchLocale(tag.trim(), locales) : undefined
    if (locale) [best, bestWeight] = [locale, weight]
  }
  return best
}

/** The order in which a field's translations are tried for `locale`. The menu's default is `locales[0]`. */
export const getFallbackOrder = (locale: string, locales: readonly string[]): string[] => [
  ...new Set([...relatives(locale, locales), ...relatives(locales[0] ?? locale, locales), ...locales]),
]

export function translate(text: Text | undefined, order: readonly string[]): string | undefined {
  if (typeof text !== 'object') return text || undefined
  for (const locale of order) if (text[locale]) return text[locale]
  return undefined
}

/** The menu's locales whose readers would get a text in another language. A plain string is in the default. */
export function findMissingLocales(text: Text | undefined, locales: readonly string[]): string[] {
  if (!text) return []
  const given = typeof text === 'object' ? Object.keys(text) : locales.slice(0, 1)
  return locales.filter((wanted) => !given.some((locale) => isSameLanguage(locale, wanted)))
}

const RIGHT_TO_LEFT =
  /^(ar|he|iw|fa|ur|ps|sd|ug|yi|dv|ckb|prs|syr|nqo)(?!.*-(Latn|Cyrl|Deva))\b|-(Arab|Hebr|Thaa|Adlm)\b/

export const getDirection = (locale: string): 'ltr' | 'rtl' => (RIGHT_TO_LEFT.test(locale) ? 'rtl' : 'ltr')
