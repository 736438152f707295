// These functions convert between an ISO time and the values of a date input and a time input, in the user's zone.

const MS_PER_MINUTE = 60_000

/** These stand for the content of an input that is only partly filled in, which browsers do not reveal. */
export const UNFINISHED_DATE = '????-??-??'
export const UNFINISHED_TIME = '??:??'

export interface LocalTime {
  date: string
  time: string
}

/** Whether the user began to enter this value and did not finish. No such value can be published. */
export const isUnfinished = (value: string | undefined): boolean => value?.includes('?') ?? false

/** Returns the value if it is a whole time. */
export const getFinishedTime = (value: string | undefined): string | undefined =>
  isUnfinished(value) ? undefined : value

export function toLocalTime(value: string | undefined): LocalTime {
  if (!value) return { date: '', time: '' }
  let text = value
  if (!isUnfinished(value)) {
    const instant = new Date(value)
    text = new Date(instant.getTime() - instant.getTimezoneOffset() * MS_PER_MINUTE).toJSON() ?? ''
  }
  const [date = '', time = ''] = text.split('T')
  return { date, time: time.slice(0, 'hh:mm'.length) }
}

/** A date with no time means the start of that day. Anything else that lacks a part gives an unfinished value. */
export function fromLocalTime({ date, time }: LocalTime): string | undefined {
  if (!date && !time) return undefined
  // A date input reads the year "27" as 0027, which nobody means.
  const hasWholeDate = /^[1-9]\d{3}-/.test(date)
  if (!hasWholeDate) return `${UNFINISHED_DATE}T${time}`
  if (time === UNFINISHED_TIME) return `${date}T${time}`
  return new Date(`${date}T${time || '00:00'}`).toISOString().replace('.000', '')
}
