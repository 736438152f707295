import type { VNode } from 'preact'
import { useId } from 'preact/hooks'

interface CheckboxProps {
  label: string
  checked: boolean
  hint?: string
  onChange(checked: boolean): void
}

export function Checkbox({ label, checked, hint, onChange }: CheckboxProps): VNode {
  const hintId = useId()
  return (
    <>
      <label class="check">
        <input
          type="checkbox"
          checked={checked}
          aria-describedby={hint && hintId}
          onChange={({ currentTarget }) => onChange(currentTarget.checked)}
        />
        {label}
      </label>
      {hint && (
        <small id={hintId} class="muted">
          {hint}
        </small>
      )}
    </>
  )
}
