import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { withField, withoutLocale } from '../../menu/changes/edits.ts'
import type { Menu } from '../../menu/model.ts'
import { IconButton } from '../components/icon.tsx'
import { Input } from '../components/input.tsx'
import { Section } from '../components/section.tsx'
import { Select } from '../components/select.tsx'
import { announce } from '../notice.tsx'
import { getLanguageName, listLanguages, toLanguageOption } from '../text/languages.ts'
import type { WorkingCopy, WorkingCopyProps } from '../working-copy/working-copy.ts'
import type { ErrorLookup } from './field-errors.ts'

/** The ways in which a site's URLs can depend on the locale. */
const URL_STYLE_OPTIONS = [
  ['', 'The same in every language'],
  ['prefix', 'Start with the language: /fr/about'],
  ['roots', 'Each language has its own start'],
] as const
type LocaleUrlStyle = (typeof URL_STYLE_OPTIONS)[number][0]

function getUrlStyle(menu: Menu): LocaleUrlStyle {
  if (menu.localeRoots) return 'roots'
  return menu.localePrefix ? 'prefix' : ''
}

function setUrlStyle(workingCopy: WorkingCopy, style: LocaleUrlStyle): void {
  const locales = workingCopy.locales.value
  const roots = Object.fromEntries(locales.map((locale) => [locale, locale === locales[0] ? '/' : `/${locale}`]))
  const menu = withField(workingCopy.menu.value, 'localePrefix', style === 'prefix' ? true : undefined)
  workingCopy.change(withField(menu, 'localeRoots', style === 'roots' ? roots : undefined))
}

function setLocaleRoot(workingCopy: WorkingCopy, locale: string, root: string): void {
  const menu = workingCopy.menu.value
  const localeRoots = withField(menu.localeRoots ?? {}, locale, root)
  workingCopy.change({ ...menu, localeRoots }, undefined, `root ${locale}`)
}

function addLocale(workingCopy: WorkingCopy, locale: string): void {
  workingCopy.addedLocales.value = [...workingCopy.addedLocales.value, locale]
  announce(`Every item now has a field for ${getLanguageName(locale)}.`)
}

function removeLocale(workingCopy: WorkingCopy, locale: string): void {
  workingCopy.addedLocales.value = workingCopy.addedLocales.value.filter((added) => added !== locale)
  const isUsedByMenu = workingCopy.info.value.locales.includes(locale)
  if (isUsedByMenu) workingCopy.change(withoutLocale(workingCopy.menu.value, locale))
  announce(`${getLanguageName(locale)} is removed, with its texts. Undo brings them back.`)
}

interface LanguagesSectionProps extends WorkingCopyProps {
  getError: ErrorLookup
}

export function LanguagesSection({ workingCopy, getError }: LanguagesSectionProps): VNode {
  const menu = workingCopy.menu.value
  const locales = workingCopy.locales.value
  const [defaultLocale = 'en'] = locales
  const allLanguages = useMemo(listLanguages, [])
  const unusedLanguages = allLanguages.filter(([locale]) => !locales.includes(locale))
  return (
    <Section title="Languages" isOpen>
      <ul class="chips">
        {locales.map((locale) => (
          <li key={locale}>
            {getLanguageName(locale)}
            {locale === defaultLocale ? (
              <span class="muted">(main)</span>
            ) : (
              <IconButton
                icon="xmark"
                label={`Remove ${getLanguageName(locale)}`}
                onClick={() => removeLocale(workingCopy, locale)}
              />
            )}
          </li>
        ))}
      </ul>
      <div class="columns">
        <Select
          label="Add a language"
          value=""
          options={[['', 'Choose…'], ...unusedLanguages]}
          onChange={(locale) => locale && addLocale(workingCopy, locale)}
        />
        <Select
          label="Main language"
          value={defaultLocale}
          options={[...locales.map(toLanguageOption), ...unusedLanguages]}
          onChange={(locale) => workingCopy.change(withField(menu, 'locale', locale))}
        />
        <Select
          label="Addresses"
          value={getUrlStyle(menu)}
          options={URL_STYLE_OPTIONS}
          onChange={(style) => setUrlStyle(workingCopy, style)}
        />
        {menu.localeRoots &&
          locales.map((locale) => (
            <Input
              key={locale}
              label={`${getLanguageName(locale)} starts with`}
              isCode
              value={menu.localeRoots?.[locale]}
              error={getError(`localeRoots/${locale}`)}
              onChange={(root) => setLocaleRoot(workingCopy, locale, root)}
            />
          ))}
      </div>
    </Section>
  )
}
