import type { VNode } from 'preact'
import { useId, useLayoutEffect, useRef } from 'preact/hooks'
import { formatTime, getTimeZone } from '../text/format.ts'
import {
  fromLocalTime,
  isUnfinished,
  type LocalTime,
  toLocalTime,
  UNFINISHED_DATE,
  UNFINISHED_TIME,
} from '../text/local-time.ts'
import { IconButton } from './icon.tsx'

function readInput(input: HTMLInputElement | null, unfinishedText: string): string {
  return input?.validity.badInput ? unfinishedText : (input?.value ?? '')
}

function describeUnfinished(value: string | undefined): string | undefined {
  if (!isUnfinished(value)) return undefined
  return `Finish the ${value?.startsWith(UNFINISHED_DATE) ? 'date' : 'time'}, or clear it.`
}

interface TimeInputProps {
  label: string
  /** An ISO time, or a value for which `isUnfinished` is true. */
  value: string | undefined
  error?: string
  /** What it means to leave the inputs empty. */
  emptyHint?: string
  onChange(value: string | undefined): void
}

/**
 * Edits an ISO time in the user's own time zone. It has two inputs, because a `datetime-local` input has no value
 * until both parts are filled in. A half-typed entry is reported too, so that nobody takes it for an empty one.
 */
export function TimeInput({ label, value, error, emptyHint = '', onChange }: TimeInputProps): VNode {
  const id = useId()
  const dateRef = useRef<HTMLInputElement>(null)
  const timeRef = useRef<HTMLInputElement>(null)
  const shown = useRef<{ value: string | undefined; entry: LocalTime }>(undefined)
  const readEntry = (): LocalTime => ({
    date: readInput(dateRef.current, UNFINISHED_DATE),
    time: readInput(timeRef.current, UNFINISHED_TIME),
  })

  // The inputs are written only when the value comes from elsewhere, because writing erases what is half typed.
  useLayoutEffect(() => {
    if (shown.current && shown.current.value === value) return
    const { date, time } = toLocalTime(value)
    if (dateRef.current) dateRef.current.value = date === UNFINISHED_DATE ? '' : date
    if (timeRef.current) timeRef.current.value = time === UNFINISHED_TIME ? '' : time
    shown.current = { value, entry: readEntry() }
  })

  const reportEntry = (): void => {
    const entry = readEntry()
    if (entry.date === shown.current?.entry.date && entry.time === shown.current.entry.time) return
    shown.current = { value: fromLocalTime(entry), entry }
    onChange(shown.current.value)
  }
  const clear = (): void => {
    onChange(undefined)
    dateRef.current?.focus()
  }

  const errorMessage = describeUnfinished(value) ?? error
  const hint = value ? `${formatTime(value)} (${getTimeZone()})` : `${emptyHint} Time zone: ${getTimeZone()}.`
  // Browsers send no input event while an entry stays incomplete.
  const sharedProps = {
    'aria-invalid': Boolean(errorMessage),
    'aria-describedby': `${id}-note`,
    onInput: reportEntry,
    onKeyUp: reportEntry,
    onBlur: reportEntry,
  }
  return (
    <div class="field time-field">
      <label for={id}>{label}</label>
      <div>
        <input ref={dateRef} id={id} type="date" max="9998-12-31" {...sharedProps} />
        <input ref={timeRef} type="time" aria-label={`${label}, time of day`} {...sharedProps} />
        <IconButton icon="xmark" label={`Clear “${label}”`} disabled={!value} onClick={clear} />
      </div>
      <small id={`${id}-note`} class={errorMessage ? 'field-error' : 'muted'}>
        {errorMessage ?? hint}
      </small>
    </div>
  )
}
