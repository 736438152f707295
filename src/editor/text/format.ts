import type { PendingSchedule } from '../../menu/revision.ts'

export const formatTime = (time: string | number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })

/** Formats a number with its noun, as in "1 item" or "1,200 items". */
export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`

export const describeSchedule = ({ revision, at }: PendingSchedule): string =>
  `Revision ${revision} will replace it on ${formatTime(at)}.`
