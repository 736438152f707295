// The times between which a row is shown.
import { quote } from '../../menu/error.ts'
import type { Item } from '../../menu/model.ts'
import type { Fields } from './fields.ts'

const DAY = 86_400_000
const SHOWN = '(show|visible|valid|active|available|effective|display|publish(ed)?|live|date)'
const WHEN = '(date|time|datetime|at|on)?(utc)?'
const NAMES = {
  showFrom: new RegExp(
    `^(${SHOWN}(from|start|up|since)|(start|begin)s?(?=.)|from(?=date)|(publish|effective)(?=date|at|on$))${WHEN}$`,
  ),
  showUntil: new RegExp(
    `^(${SHOWN}(until|till|to|thru|through|end|down)|ends?(?=.)|to(?=date)|expir(e[sd]?|y|ation)|unpublish(?=.))${WHEN}$`,
  ),
}

const ISO = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/
const LOCAL = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})/
const CLOCK = /^[T, ]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([AP]M)? ?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i

/** Year, month, day and what follows. Nothing for `03/04/2026`, which could be either way round. */
function dayIn(text: string): [number, number, number, string] | undefined {
  const iso = ISO.exec(text)
  if (iso) return [Number(iso[1]), Number(iso[2]), Number(iso[3]), text.slice(iso[0].length)]
  const local = LOCAL.exec(text)
  if (!local) return undefined
  const [one, other, year, rest] = [Number(local[1]), Number(local[3]), Number(local[4]), text.slice(local[0].length)]
  if (local[2] === '.' || one > 12 || one === other) return [year, other, one, rest]
  return other > 12 ? [year, one, other, rest] : undefined
}

/** A time without a zone is taken as UTC. A last day counts in full. */
function timeIn(text: string, isEnd: boolean): number {
  const [, milliseconds, seconds] = /^(?:\/Date\((-?\d+)[+\d-]*\)\/|(\d{9,10}))$/.exec(text) ?? []
  if (/^\d{12,13}$/.test(text) || milliseconds || seconds)
    return seconds ? Number(seconds) * 1000 : Number(milliseconds ?? text)
  const [year, month, day, rest] = dayIn(text) ?? []
  if (year === undefined || !month || !day) return Number.NaN
  const midnight = new Date(0).setUTCFullYear(year, month - 1, day)
  if (new Date(midnight).getUTCMonth() !== month - 1) return Number.NaN
  if (!rest) return midnight + (isEnd ? DAY : 0)
  const [isClock, hour, minute, second = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = CLOCK.exec(rest) ?? []
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour)
  const zone = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes))
  return isClock ? midnight + ((hours * 60 + Number(minute) - zone) * 60 + Number(second)) * 1000 : Number.NaN
}

// What databases hold in place of no date.
const isNone = (text: string): boolean => /^(0|0000-00-00.*|-?infinity|never|none)$/i.test(text)
const isPlausible = (time: number): boolean => time > 2 * DAY && time < Date.UTC(9000)

/** An item's dates. One that cannot be read turns the item off, since it might have hidden it. */
export function takeDates(fields: Fields): Pick<Item, 'showFrom' | 'showUntil' | 'enabled'> {
  const dates: ReturnType<typeof takeDates> = {}
  for (const { written, value, meaning } of fields.takeAll((field) => field.meaning.date)) {
    const field = meaning.date as keyof typeof NAMES
    const time = isNone(value) ? 0 : timeIn(value, field === 'showUntil')
    if (Number.isNaN(time)) {
      const remedy = 'Write it as 2026-03-14 or 2026-03-14T09:00:00Z, or list the field under "data" in import.json.'
      fields.warn(
        'hidden-item',
        `${written} is ${quote(value)}, which is no clear date, so the item is hidden. ${remedy}`,
      )
      dates.enabled = false
    } else if (isPlausible(time) || (field === 'showFrom' && time > 2 * DAY)) {
      const both = [new Date(Math.min(time, Date.UTC(9999))).toISOString().replace('.000', ''), dates[field] ?? []]
        .flat()
        .sort()
      dates[field] = both.at(field === 'showFrom' ? -1 : 0)
    }
  }
  return dates
}

export const dateKindOf = (key: string): keyof typeof NAMES | undefined =>
  (['showFrom', 'showUntil'] as const).find((field) => NAMES[field].test(key))
