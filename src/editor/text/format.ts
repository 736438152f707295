import type { PendingSchedule } from '../../menu/revision.ts'

const ISO_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)/g
/** The Worker does not know the reader's zone, so its sentences have times such as "1 March 2027 at 09:00 UTC". */
const UTC_TIME = /\d+ [A-Z][a-z]+ \d{4}( at|,) \d\d:\d\d UTC/g
const TIME_FORMAT: Intl.DateTimeFormatOptions = {
  year: 'numeric',
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  timeZoneName: 'short',
}

/** Formats a time in the user's zone, and names the zone, because colleagues may be in another. */
export const formatTime = (time: string | number): string => new Date(time).toLocaleString(undefined, TIME_FORMAT)

function localizeTime(text: string): string {
  const time = Date.parse(text.replace(/ at|,/, ''))
  return Number.isNaN(time) ? text : formatTime(time)
}

/** Puts each time in a text into the user's zone, so that it agrees with the date inputs. */
export const localizeTimes = (text: string): string =>
  text.replace(UTC_TIME, localizeTime).replace(ISO_TIME, localizeTime)

export const getTimeZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone

/** Formats a number with its noun, as in "1 item" or "1,200 items". */
export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`

export const formatMenuNames = (names: string[]): string =>
  new Intl.ListFormat('en-GB').format(names.map((name) => `“${name}”`))

export const describeSchedule = ({ revision, at }: PendingSchedule): string =>
  `Revision ${revision} will replace it on ${formatTime(at)}.`
