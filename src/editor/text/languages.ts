const COMMON_VARIANTS = 'en-GB en-US fr-CA de-CH es-MX pt-BR pt-PT nl-BE zh-Hans zh-Hant sr-Latn fil'.split(' ')

const englishNames = new Intl.DisplayNames(['en'], { type: 'language', fallback: 'none', languageDisplay: 'standard' })

export function getLanguageName(locale: string): string {
  try {
    return englishNames.of(locale) ?? locale
  } catch {
    // `Intl` throws for a malformed language tag.
    return locale
  }
}

type LanguageOption = readonly [locale: string, name: string]

export const toLanguageOption = (locale: string): LanguageOption => [locale, getLanguageName(locale)]

/** Lists every language that has a two-letter tag, and the common variants, sorted by name. */
export function listLanguages(): LanguageOption[] {
  // `Intl` has no list of languages, so every pair of letters is tried.
  const letters = [...'abcdefghijklmnopqrstuvwxyz']
  const pairs = letters.flatMap((first) => letters.map((second) => first + second))
  const locales = pairs.filter((tag) => englishNames.of(tag) && Intl.getCanonicalLocales(tag)[0] === tag)
  return [...locales, ...COMMON_VARIANTS].map(toLanguageOption).sort(([, a], [, b]) => a.localeCompare(b))
}
