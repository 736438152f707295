import type { VNode } from 'preact'
import { withTranslation } from '../../menu/changes/edits.ts'
import type { Text } from '../../menu/model.ts'
import { getLanguageName } from '../text/languages.ts'
import { Input } from './input.tsx'

/** Returns the text in exactly this locale, with no fallback. A plain string is in the default locale. */
export function getTranslation(text: Text | undefined, locale: string, defaultLocale: string): string | undefined {
  if (typeof text === 'object') return text[locale]
  return locale === defaultLocale ? text : undefined
}

interface TranslationInputsProps {
  label: string
  text: Text | undefined
  /** The default locale comes first. */
  locales: string[]
  missingLocales?: string[]
  isCode?: boolean
  hint?: string
  getError(locale: string): string | undefined
  onChange(text: Text | undefined, locale: string): void
}

/** One input for each locale, side by side. An empty input shows the text that it falls back to. */
export function TranslationInputs({
  label,
  text,
  locales,
  missingLocales = [],
  isCode,
  hint,
  getError,
  onChange,
}: TranslationInputsProps): VNode {
  const [defaultLocale = 'en'] = locales
  return (
    <div class="translations">
      {locales.map((locale) => (
        <Input
          key={locale}
          label={
            <>
              {label} {locales.length > 1 && <span class="muted">{getLanguageName(locale)}</span>}
              {missingLocales.includes(locale) && <span class="tag warning">missing</span>}
            </>
          }
          value={getTranslation(text, locale, defaultLocale)}
          placeholder={getTranslation(text, defaultLocale, defaultLocale)}
          locale={locale}
          isCode={isCode}
          hint={locale === defaultLocale ? hint : undefined}
          error={getError(locale)}
          onChange={(value) => onChange(withTranslation(text, locale, value, defaultLocale), locale)}
        />
      ))}
    </div>
  )
}
