import { distance } from 'fastest-levenshtein'
import { LOCALE_TAG, matchLocale, normalizeLocale } from '../menu/locale.ts'
import { forEachItem, type Menu, type Text, TRANSLATED_FIELDS } from '../menu/model.ts'
import type { BasicContext } from './context.ts'

/** The key of a text whose language its file does not say: a literal, or one from a neutral `.resx`. */
export const NEUTRAL = ''

let languageNames: Intl.DisplayNames | undefined

/** Tells `fr` in `Menu.fr.resx` or `title_fr` from `Nav` in `Site.Nav.resx` or `Cn` in `NameCn`. */
export function asLocale(word: string): string | undefined {
  if (!LOCALE_TAG.test(word)) return undefined
  const locale = normalizeLocale(word)
  const [language = '', ...subtags] = locale.split('-')
  if (!subtags.every((subtag) => /^([A-Z]{2}|[A-Z][a-z]{3}|\d{3})$/.test(subtag))) return undefined
  if (language.length === 3 && !subtags.length && !['fil', 'haw', 'kok', 'yue', 'ckb'].includes(language))
    return undefined
  languageNames ??= new Intl.DisplayNames(['en'], { type: 'language', fallback: 'none' })
  return languageNames.of(language) ? locale : undefined
}

export function withTranslations(neutral: string | undefined, translations: Record<string, string>): Text | undefined {
  if (!Object.keys(translations).length) return neutral
  return neutral === undefined ? translations : { [NEUTRAL]: neutral, ...translations }
}

/** Regional English may respell a word, so it says that the neutral texts are foreign only where most are unlike it. */
function differsFromEnglish(titles: Record<string, string>[]): boolean {
  if (titles.some((title) => title[NEUTRAL] && title.en && title[NEUTRAL] !== title.en)) return true
  const areUnlike = titles.flatMap(({ [NEUTRAL]: neutral, ...translations }) => {
    const english = Object.entries(translations).find(([locale]) => locale.startsWith('en-'))?.[1]
    return neutral && english
      ? distance(neutral.slice(0, 200).toLowerCase(), english.slice(0, 200).toLowerCase()) * 3 > neutral.length
      : []
  })
  return areUnlike.filter(Boolean).length * 2 > areUnlike.length
}

function guessLocale(titles: (Text | undefined)[], context: BasicContext): string | undefined {
  const translated = titles.filter((title) => typeof title === 'object')
  if (differsFromEnglish(translated)) {
    const message =
      'There are English translations, so the untranslated texts are in another language. Name it as "locale" in import.json.'
    context.report.warn('unknown-locale', message, { file: context.definition.path, line: 1 })
    return 'und'
  }
  if (translated.some((title) => title[NEUTRAL])) return undefined
  const locales = [...new Set(translated.flatMap(Object.keys))]
  return matchLocale('en', locales) ?? locales[0]
}

/** Decides which language the neutral texts are in, and files them under it. */
export function settleLocale(menu: Menu, context: BasicContext): void {
  const titles = [menu.title]
  forEachItem(menu, (item) => titles.push(item.title))
  menu.locale ??= context.settings.locale ?? guessLocale(titles, context)
  const locale = normalizeLocale(menu.locale ?? 'en')
  const settle = (text: Text | undefined): Text | undefined => {
    if (typeof text !== 'object' || !(NEUTRAL in text)) return text
    const { [NEUTRAL]: neutral = '', ...translations } = text
    return { [locale]: neutral, ...translations }
  }
  menu.title = settle(menu.title)
  forEachItem(menu, (item) => {
    for (const field of TRANSLATED_FIELDS) if (typeof item[field] === 'object') item[field] = settle(item[field])
  })
}
