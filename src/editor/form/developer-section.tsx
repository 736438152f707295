import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { isTemporaryId, replaceItem } from '../../menu/changes/edits.ts'
import { Input } from '../components/input.tsx'
import { Section } from '../components/section.tsx'
import { AttributesField } from './attributes-field.tsx'
import type { BindingProps } from './item-binding.ts'
import { CodeField } from './item-fields.tsx'

/** The form has no controls for these fields, but it keeps their values. */
const FIELDS_WITHOUT_CONTROLS = ['style', 'data', 'changeFrequency', 'priority'] as const

function describeIdError(rejectedText: string | undefined): string | undefined {
  if (rejectedText === undefined) return undefined
  return rejectedText.trim() ? 'Another item has this id.' : 'An id cannot be empty.'
}

function IdField({ binding: { workingCopy, position } }: BindingProps): VNode {
  // An id that is empty or taken is shown but not stored, because the outline tells items apart by their ids.
  const [rejected, setRejected] = useState<{ text: string; itemId: string }>()
  const rejectedText = rejected?.itemId === position.id ? rejected.text : undefined
  const isTemporary = isTemporaryId(position.id)
  const storedText = isTemporary ? '' : position.id

  const handleChange = (id: string): void => {
    const isTaken = id !== position.id && workingCopy.positions.value.has(id)
    if (isTaken || !id.trim()) {
      setRejected({ text: id, itemId: position.id })
      return
    }
    setRejected(undefined)
    workingCopy.change(replaceItem(workingCopy.menu.value, position, [{ ...position.item, id }]), id, 'id')
  }

  return (
    <Input
      label="Id"
      isCode
      value={rejectedText ?? storedText}
      placeholder={isTemporary ? 'From the title' : undefined}
      hint="The name by which a page can point to this item."
      error={describeIdError(rejectedText)}
      onChange={handleChange}
    />
  )
}

export function DeveloperSection({ binding }: BindingProps): VNode {
  const keptFields = FIELDS_WITHOUT_CONTROLS.filter((field) => binding.hasAny(field))
  return (
    <Section title="For developers" isOpen={binding.hasAny('form', 'attributes', 'class', 'rel')}>
      <div class="columns">
        <IdField binding={binding} />
        <CodeField binding={binding} field="class" label="CSS class" />
        <CodeField binding={binding} field="target" label="Target" />
        <CodeField binding={binding} field="rel" label="Rel" />
        <CodeField
          binding={binding}
          field="form"
          label="Form to submit"
          hint="Its id. The item becomes a button, as for signing out."
        />
        <AttributesField binding={binding} />
      </div>
      {keptFields.length > 0 && <p class="muted">Kept as they are: {keptFields.join(', ')}.</p>}
    </Section>
  )
}
