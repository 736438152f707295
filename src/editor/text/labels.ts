// What the editor calls things, for someone who has not read the manual.
import { THEMES, type Theme, VIEWS, type View } from '../../menu/model.ts'

const VIEW_NAMES: Record<View, string> = {
  dropdown: 'Dropdown bar',
  cascade: 'Side fly-outs',
  tabs: 'Tabs',
  list: 'Plain list',
  tree: 'Folding tree',
  toolbar: 'Icon toolbar',
  images: 'Picture bar',
  mega: 'Mega menu',
  footer: 'Footer',
  breadcrumb: 'Breadcrumb',
  pager: 'Previous, next',
  languages: 'Languages',
  head: 'Search tags',
}
const THEME_NAMES: Record<Theme, string> = { default: 'Standard', bootstrap3: 'Bootstrap 3', bootstrap5: 'Bootstrap 5' }

export const VIEW_OPTIONS = VIEWS.map((view) => [view, VIEW_NAMES[view]] as const)
export const THEME_OPTIONS = THEMES.map((theme) => [theme, THEME_NAMES[theme]] as const)

/** For the list of changes. A field that is not here reads well as it is. */
export const FIELD_LABELS: Record<string, string> = {
  url: 'link',
  exceptRoles: 'hidden from',
  access: 'visitors',
  hiddenIn: 'left out of',
  onlyInTrail: 'only in its own section',
  carry: 'kept from the address',
  aliases: 'other addresses',
  covers: 'also its section',
  showFrom: 'shown from',
  showUntil: 'shown until',
  locale: 'main language',
  locales: 'languages',
  localeRoot: 'language in the link',
  localeRoots: 'language addresses',
  localePrefix: 'language in links',
  target: 'opens in',
  include: 'items from',
}

const english = new Intl.DisplayNames(['en'], { type: 'language', fallback: 'none', languageDisplay: 'standard' })

export function getLanguageName(tag: string): string {
  try {
    return english.of(tag) ?? tag
  } catch {
    return tag
  }
}

const VARIANTS = 'en-GB en-US fr-CA de-CH es-MX pt-BR pt-PT nl-BE zh-Hans zh-Hant sr-Latn fil'.split(' ')

/** Every language that has a two-letter tag, and the usual variants, by name. */
export function listLanguages(): (readonly [tag: string, name: string])[] {
  const letters = [...'abcdefghijklmnopqrstuvwxyz']
  const tags = letters.flatMap((one) => letters.map((other) => one + other))
  return [...tags.filter((tag) => english.of(tag) && Intl.getCanonicalLocales(tag)[0] === tag), ...VARIANTS]
    .map((tag) => [tag, getLanguageName(tag)] as const)
    .sort(([, one], [, other]) => one.localeCompare(other))
}
