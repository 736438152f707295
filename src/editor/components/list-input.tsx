import type { VNode } from 'preact'
import { useId, useState } from 'preact/hooks'
import { formatCommaList, parseCommaList } from '../text/comma-list.ts'
import { Input, type InputProps } from './input.tsx'

interface ListInputProps extends Omit<InputProps, 'value' | 'onChange'> {
  value?: string[]
  /** Completions for the entry that is being typed. */
  suggestions?: string[]
  onChange(value: string[]): void
}

/** Edits a list as comma-separated text. */
export function ListInput({ value = [], suggestions = [], onChange, ...inputProps }: ListInputProps): VNode {
  const [typedText, setTypedText] = useState('')
  const datalistId = useId()
  // The typed text stays for as long as it means the same list. Otherwise a trailing comma would vanish at once.
  const isTypedTextCurrent = formatCommaList(parseCommaList(typedText)) === formatCommaList(value)
  const text = isTypedTextCurrent ? typedText : formatCommaList(value)
  // A datalist completes the whole input, so each option starts with the entries that are already finished.
  const finishedText = /^.*,\s*/.exec(text)?.[0] ?? ''
  const unusedSuggestions = suggestions.filter((entry) => !value.includes(entry))
  const hasSuggestions = suggestions.length > 0

  const handleChange = (newText: string): void => {
    setTypedText(newText)
    onChange(parseCommaList(newText))
  }

  return (
    <>
      <Input
        {...inputProps}
        value={text}
        datalistId={hasSuggestions ? datalistId : undefined}
        onChange={handleChange}
      />
      {hasSuggestions && (
        <datalist id={datalistId}>
          {unusedSuggestions.map((entry) => (
            <option key={entry} value={finishedText + formatCommaList([entry])} />
          ))}
        </datalist>
      )}
    </>
  )
}
