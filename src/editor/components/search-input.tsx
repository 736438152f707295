import type { VNode } from 'preact'

interface SearchInputProps {
  label: string
  value: string
  onChange(value: string): void
}

export function SearchInput({ label, value, onChange }: SearchInputProps): VNode {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      onInput={({ currentTarget }) => onChange(currentTarget.value)}
    />
  )
}
