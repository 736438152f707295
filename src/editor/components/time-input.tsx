import type { VNode } from 'preact'
import { useId } from 'preact/hooks'

const MS_PER_MINUTE = 60_000

/** Converts an ISO time to the value of a `datetime-local` input, in the user's time zone. */
function toLocalTime(isoTime: string): string {
  const time = new Date(isoTime)
  const shifted = new Date(time.getTime() - time.getTimezoneOffset() * MS_PER_MINUTE)
  return shifted.toISOString().slice(0, 'YYYY-MM-DDThh:mm'.length)
}

function toIsoTime(localTime: string): string | undefined {
  return Date.parse(localTime) ? new Date(localTime).toISOString().replace('.000', '') : undefined
}

interface TimeInputProps {
  label: string
  value: string | undefined
  onChange(isoTime: string | undefined): void
}

/** Edits an ISO time in the user's own time zone. */
export function TimeInput({ label, value, onChange }: TimeInputProps): VNode {
  const id = useId()
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="datetime-local"
        max="9999-01-01T00:00"
        value={value ? toLocalTime(value) : ''}
        onChange={({ currentTarget }) => onChange(toIsoTime(currentTarget.value))}
      />
    </div>
  )
}
