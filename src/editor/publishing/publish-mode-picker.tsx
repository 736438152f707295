import type { VNode } from 'preact'

export const PUBLISH_MODES = {
  now: { label: 'Now', buttonLabel: 'Publish now' },
  schedule: { label: 'At a time', buttonLabel: 'Schedule' },
  request: { label: 'Once someone releases it', buttonLabel: 'Ask for release' },
  draft: { label: 'As a draft', buttonLabel: 'Save draft' },
}
export type PublishMode = keyof typeof PUBLISH_MODES

/** These modes store a draft, so they need no right to publish. */
export const DRAFT_MODES: PublishMode[] = ['request', 'draft']
const ALL_MODES: PublishMode[] = ['now', 'schedule', ...DRAFT_MODES]

interface PublishModePickerProps {
  hasPublishRight: boolean
  mode: PublishMode
  /** The time to schedule for, as the value of a `datetime-local` input. */
  localTime: string
  onModeChange(mode: PublishMode): void
  onTimeChange(localTime: string): void
}

export function PublishModePicker({
  hasPublishRight,
  mode,
  localTime,
  onModeChange,
  onTimeChange,
}: PublishModePickerProps): VNode {
  const choices = hasPublishRight ? ALL_MODES : DRAFT_MODES
  return (
    <fieldset class="checks">
      <legend>When</legend>
      {choices.map((choice) => (
        <label key={choice} class="check">
          <input type="radio" name="when" checked={choice === mode} onChange={() => onModeChange(choice)} />
          {PUBLISH_MODES[choice].label}
        </label>
      ))}
      {mode === 'schedule' && (
        <input
          type="datetime-local"
          aria-label="A time in the future, in your time zone"
          value={localTime}
          onInput={({ currentTarget }) => onTimeChange(currentTarget.value)}
        />
      )}
    </fieldset>
  )
}
