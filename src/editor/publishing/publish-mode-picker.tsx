import type { VNode } from 'preact'
import { TimeInput } from '../components/time-input.tsx'
import { getFinishedTime } from '../text/local-time.ts'

export const PUBLISH_MODES = {
  now: { label: 'Now', buttonLabel: 'Publish now' },
  schedule: { label: 'At a time', buttonLabel: 'Schedule' },
  request: { label: 'Once someone releases it', buttonLabel: 'Ask for release' },
  draft: { label: 'As a draft', buttonLabel: 'Save draft' },
}
export type PublishMode = keyof typeof PUBLISH_MODES

export const LIVE_MODES: PublishMode[] = ['now', 'schedule']
/** These modes store a draft, so they need no right to publish. */
export const DRAFT_MODES: PublishMode[] = ['request', 'draft']

export interface Timing {
  mode: PublishMode
  /** The value of the time input, which only a schedule and a request use. */
  time?: string
}

const usesTime = (mode: PublishMode): boolean => mode === 'schedule' || mode === 'request'

/** Returns the ISO time of a schedule or a request, if one is entered and has not passed. */
export function getFutureTime({ mode, time }: Timing): string | undefined {
  const isInFuture = Date.parse(getFinishedTime(time) ?? '') > Date.now()
  return usesTime(mode) && isInFuture ? time : undefined
}

/** A schedule needs a time. A request may go without one, but not with one that is half typed or has passed. */
export function isTimingValid(timing: Timing): boolean {
  const needsTime = timing.mode === 'schedule' || (timing.mode === 'request' && timing.time !== undefined)
  return !needsTime || getFutureTime(timing) !== undefined
}

const PAST_TIME_MESSAGE = 'That time has passed. Choose a later one.'

interface PublishModePickerProps {
  modes: PublishMode[]
  timing: Timing
  onChange(timing: Timing): void
}

export function PublishModePicker({ modes, timing, onChange }: PublishModePickerProps): VNode {
  const { mode, time } = timing
  const isRequest = mode === 'request'
  return (
    <>
      <fieldset class="checks">
        <legend>When</legend>
        {modes.map((choice) => (
          <label key={choice} class="check">
            <input
              type="radio"
              name="when"
              checked={choice === mode}
              onChange={() => onChange({ mode: choice, time })}
            />
            {PUBLISH_MODES[choice].label}
          </label>
        ))}
      </fieldset>
      {usesTime(mode) && (
        <TimeInput
          label={isRequest ? 'Ask for it to go live on' : 'Go live on'}
          value={time}
          error={time && !isTimingValid(timing) ? PAST_TIME_MESSAGE : undefined}
          emptyHint={
            isRequest ? 'Leave it empty for as soon as possible.' : 'A date alone means the start of that day.'
          }
          onChange={(value) => onChange({ mode, time: value })}
        />
      )}
    </>
  )
}
