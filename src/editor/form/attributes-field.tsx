import type { VNode } from 'preact'
import { useId, useState } from 'preact/hooks'
import type { BindingProps } from './item-binding.ts'

type Attribute = [name: string, value: string]

const formatAttribute = ([name, value]: Attribute): string =>
  (value ? `${name}=${value}` : name).replace(/[\r\n]+/g, ' ')

/** Splits `name=value` at its first equals sign. An attribute without one has an empty value. */
function parseAttribute(line: string): Attribute {
  const [name = '', ...rest] = line.split('=')
  return [name.trim(), rest.join('=').trim()]
}

/** An untouched line keeps its stored value, which may have line breaks or spaces that the text cannot show. */
function parseAttributes(text: string, stored: Attribute[]): Record<string, string> {
  const lines = text.split('\n').filter((line) => line.trim())
  const findStored = (line: string): Attribute | undefined => stored.find((one) => formatAttribute(one) === line)
  return Object.fromEntries(lines.map((line) => findStored(line) ?? parseAttribute(line)))
}

/** Edits an item's attributes, one on each line, so that a value may have commas. */
export function AttributesField({ binding }: BindingProps): VNode {
  const id = useId()
  const [typedText, setTypedText] = useState('')
  const attributes = binding.item.attributes ?? {}
  const stored = Object.entries(attributes)
  // The typed text stays for as long as it means the same attributes. Otherwise a new line would vanish at once.
  const isTypedTextCurrent = JSON.stringify(parseAttributes(typedText, stored)) === JSON.stringify(attributes)
  const error = binding.getError('attributes')

  const handleChange = (text: string): void => {
    setTypedText(text)
    binding.set('attributes', parseAttributes(text, stored))
  }

  return (
    <div class="field">
      <label for={id}>Attributes</label>
      <textarea
        id={id}
        class="code"
        rows={Math.max(2, stored.length + 1)}
        spellcheck={false}
        value={isTypedTextCurrent ? typedText : stored.map(formatAttribute).join('\n')}
        aria-invalid={Boolean(error)}
        aria-describedby={`${id}-note`}
        onInput={({ currentTarget }) => handleChange(currentTarget.value)}
      />
      <small id={`${id}-note`} class={error ? 'field-error' : 'muted'}>
        {error ?? 'One on each line, such as data-track=sale or download.'}
      </small>
    </div>
  )
}
