import type { ComponentChildren, VNode } from 'preact'
import { useId } from 'preact/hooks'
import { getDirection } from '../../menu/locale.ts'

export interface InputProps {
  label: ComponentChildren
  value: string | undefined
  error?: string
  hint?: string
  placeholder?: string
  locale?: string
  /** Whether the value is a link, a class or other code, which runs left to right in any language. */
  isCode?: boolean
  datalistId?: string
  /** Whether the input gets the focus when its dialog opens. */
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
  datalistId,
  isAutofocused,
  onChange,
}: InputProps): VNode {
  const id = useId()
  const noteId = `${id}-note`
  const hasNote = Boolean(error || hint)
  const language = isCode ? undefined : locale
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        class={isCode ? 'code' : undefined}
        value={value}
        placeholder={placeholder}
        list={datalistId}
        data-focus={isAutofocused}
        lang={language}
        dir={language ? getDirection(language) : undefined}
        spellcheck={!isCode}
        aria-invalid={Boolean(error)}
        aria-describedby={hasNote ? noteId : undefined}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
      {hasNote && (
        <small id={noteId} class={error ? 'field-error' : 'muted'}>
          {error ?? hint}
        </small>
      )}
    </div>
  )
}
