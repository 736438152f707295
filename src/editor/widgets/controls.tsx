import type { ComponentChildren, VNode } from 'preact'
import { useId, useState } from 'preact/hooks'
import { withTranslation } from '../../menu/changes/edits.ts'
import { directionOf } from '../../menu/locale.ts'
import type { Text } from '../../menu/model.ts'
import { localeName } from '../../render/views/languages.ts'

interface InputProps {
  label: ComponentChildren
  value: string | undefined
  error?: string
  hint?: string
  placeholder?: string
  locale?: string
  /** For links, classes and other text that runs left to right in any language. */
  isCode?: boolean
  /** The id of a list of suggestions. */
  list?: string
  onChange(value: string): void
}

export function Input({
  label,
  value = '',
  error,
  hint,
  placeholder,
  locale,
  isCode,
  list,
  onChange,
}: InputProps): VNode {
  const id = useId()
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        class={isCode ? 'code' : undefined}
        value={value}
        placeholder={placeholder}
        list={list}
        lang={isCode ? undefined : locale}
        dir={locale && !isCode ? directionOf(locale) : undefined}
        spellcheck={!isCode}
        aria-invalid={Boolean(error)}
        aria-describedby={error || hint ? `${id}-note` : undefined}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
      {(error || hint) && (
        <small id={`${id}-note`} class={error ? 'field-error' : 'muted'}>
          {error ?? hint}
        </small>
      )}
    </div>
  )
}

const parseList = (text: string): string[] =>
  text
    .split(',')
    .map((entry) => entry.trim())
    .filter(Boolean)

/** A list as text with commas. What was typed is kept while it means the same, so a last comma stays. */
export function ListInput({
  value = [],
  onChange,
  ...props
}: Omit<InputProps, 'value' | 'onChange'> & { value?: string[]; onChange(value: string[]): void }): VNode {
  const [typed, setTyped] = useState('')
  const shown = parseList(typed).join() === value.join() ? typed : value.join(', ')
  const change = (text: string): void => {
    setTyped(text)
    onChange(parseList(text))
  }
  return <Input {...props} value={shown} onChange={change} />
}

interface SelectProps<T> {
  label: string
  value: T
  options: readonly (T | readonly [value: T, label: string])[]
  onChange(value: NoInfer<T>): void
}

export function Select<T extends string>({ label, value, options, onChange }: SelectProps<T>): VNode {
  const id = useId()
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value as T)}>
        {options.map((option) => {
          const [own, text] = typeof option === 'string' ? [option, option] : option
          return (
            <option key={own} value={own}>
              {text}
            </option>
          )
        })}
      </select>
    </div>
  )
}

export const Checkbox = ({
  label,
  checked,
  onChange,
}: {
  label: string
  checked: boolean
  onChange(checked: boolean): void
}): VNode => (
  <label class="check">
    <input type="checkbox" checked={checked} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
    {label}
  </label>
)

interface TranslationsProps {
  label: string
  text: Text | undefined
  /** The default comes first. */
  locales: string[]
  missing?: string[]
  isCode?: boolean
  hint?: string
  errorFor(locale: string): string | undefined
  onChange(text: Text | undefined, locale: string): void
}

/** One field in every locale, side by side. An empty one shows what it falls back to. */
export function Translations({
  label,
  text,
  locales,
  missing = [],
  isCode,
  hint,
  errorFor,
  onChange,
}: TranslationsProps): VNode {
  const [first = 'en'] = locales
  const valueIn = (locale: string): string | undefined =>
    typeof text === 'object' ? text[locale] : locale === first ? text : undefined
  return (
    <div class="translations">
      {locales.map((locale) => (
        <Input
          key={locale}
          label={
            <>
              {label}{' '}
              {locales.length > 1 && (
                <span class="muted" lang={locale}>
                  {localeName(locale)}
                </span>
              )}
              {missing.includes(locale) && <span class="tag warning">missing</span>}
            </>
          }
          value={valueIn(locale)}
          placeholder={valueIn(first)}
          locale={locale}
          isCode={isCode}
          hint={locale === first ? hint : undefined}
          error={errorFor(locale)}
          onChange={(value) => onChange(withTranslation(text, locale, value, first), locale)}
        />
      ))}
    </div>
  )
}

export const Section = ({ title, children }: { title: string; children: ComponentChildren }): VNode => (
  <fieldset>
    <legend>{title}</legend>
    {children}
  </fieldset>
)
