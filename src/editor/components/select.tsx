import type { VNode } from 'preact'
import { useId } from 'preact/hooks'

interface SelectProps<T> {
  label: string
  value: T
  /** An option that is a plain string is its own label. */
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
          const [optionValue, optionLabel] = typeof option === 'string' ? [option, option] : option
          return (
            <option key={optionValue} value={optionValue}>
              {optionLabel}
            </option>
          )
        })}
      </select>
    </div>
  )
}
