import type { ComponentChildren, VNode } from 'preact'
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks'
import { withTranslation } from '../../menu/changes/edits.ts'
import { getDirection } from '../../menu/locale.ts'
import type { Text } from '../../menu/model.ts'
import { getLanguageName } from '../text/labels.ts'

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
  datalistId?: string
  /** It has the cursor when its dialog opens. */
  isAutofocused?: boolean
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
  datalistId: list,
  isAutofocused: hasFocus,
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
        data-focus={hasFocus}
        lang={isCode ? undefined : locale}
        dir={locale && !isCode ? getDirection(locale) : undefined}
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

type ListProps = Omit<InputProps, 'value' | 'onChange'> & {
  value?: string[]
  /** Entries to offer for the one being typed. */
  suggestions?: string[]
  onChange(value: string[]): void
}

/** A list as text with commas. What was typed is kept while it means the same, so a last comma stays. */
export function ListInput({ value = [], suggestions = [], onChange, ...props }: ListProps): VNode {
  const [typed, setTyped] = useState('')
  const id = useId()
  const shown = parseList(typed).join() === value.join() ? typed : value.join(', ')
  const change = (text: string): void => {
    setTyped(text)
    onChange(parseList(text))
  }
  // A browser offers whole values, so each starts with the entries that are done.
  const start = /^.*,\s*/.exec(shown)?.[0] ?? ''
  return (
    <>
      <Input {...props} value={shown} datalistId={suggestions.length ? id : undefined} onChange={change} />
      {suggestions.length > 0 && (
        <datalist id={id}>
          {suggestions.map((entry) => !value.includes(entry) && <option key={entry} value={start + entry} />)}
        </datalist>
      )}
    </>
  )
}

/** An ISO time, shown in the user's own zone. */
export function TimeInput({
  label,
  value,
  onChange,
}: {
  label: string
  value: string | undefined
  onChange(time: string | undefined): void
}): VNode {
  const id = useId()
  const time = new Date(value ?? '')
  const local = value ? new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16) : ''
  const change = (text: string): void =>
    onChange(Date.parse(text) ? new Date(text).toISOString().replace('.000', '') : undefined)
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="datetime-local"
        max="9999-01-01T00:00"
        value={local}
        onChange={({ currentTarget }) => change(currentTarget.value)}
      />
    </div>
  )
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

/** A plain string is in the first locale. */
export const getTranslation = (text: Text | undefined, locale: string, first: string): string | undefined =>
  typeof text === 'object' ? text[locale] : locale === first ? text : undefined

interface TranslationsProps {
  label: string
  text: Text | undefined
  /** The default comes first. */
  locales: string[]
  missingLocales?: string[]
  isCode?: boolean
  hint?: string
  getError(locale: string): string | undefined
  onChange(text: Text | undefined, locale: string): void
}

/** One field in every locale, side by side. An empty one shows what it falls back to. */
export function TranslationInputs({
  label,
  text,
  locales,
  missingLocales: missing = [],
  isCode,
  hint,
  getError: errorFor,
  onChange,
}: TranslationsProps): VNode {
  const [first = 'en'] = locales
  const valueIn = (locale: string): string | undefined => getTranslation(text, locale, first)
  return (
    <div class="translations">
      {locales.map((locale) => (
        <Input
          key={locale}
          label={
            <>
              {label} {locales.length > 1 && <span class="muted">{getLanguageName(locale)}</span>}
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

/** Opens by itself where it has something to show, and closes only by hand. */
export function Section({
  title,
  isOpen,
  children,
}: {
  title: string
  isOpen?: boolean
  children: ComponentChildren
}): VNode {
  const details = useRef<HTMLDetailsElement>(null)
  useLayoutEffect(() => {
    if (isOpen && details.current) details.current.open = true
  }, [isOpen])
  return (
    <details ref={details}>
      <summary>{title}</summary>
      <div class="section">{children}</div>
    </details>
  )
}
