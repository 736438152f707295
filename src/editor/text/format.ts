import type { PendingSchedule } from '../../menu/revision.ts'

const ISO_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)/g
const TIME_FORMAT: Intl.DateTimeFormatOptions = {
  year: 'numeric',
  month: 'short',
  day: 'numeric',
  hour: 'numeric',
  minute: '2-digit',
  timeZoneName: 'short',
}

/** Formats a time in the user's zone, and names the zone, because colleagues may be in another. */
export const formatTime = (time: string | number): string => new Date(time).toLocaleString(undefined, TIME_FORMAT)

/** Formats each ISO time in a text. */
export const localizeTimes = (text: string): string => text.replace(ISO_TIME, (time) => formatTime(time))

export const getTimeZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone

/** Formats a number with its noun, as in "1 item" or "1,200 items". */
export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`

export const formatMenuNames = (names: string[]): string =>
  new Intl.ListFormat('en-GB').format(names.map((name) => `“${name}”`))

export const describeSchedule = ({ revision, at }: PendingSchedule): string =>
  `Revision ${revision} will replace it on ${formatTime(at)}.`
