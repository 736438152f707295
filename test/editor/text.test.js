import * as fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { formatCommaList, parseCommaList } from '../../src/editor/text/comma-list.ts'
import {
  fromLocalTime,
  isUnfinished,
  toLocalTime,
  UNFINISHED_DATE,
  UNFINISHED_TIME,
} from '../../src/editor/text/local-time.ts'
import { isShownAt } from '../../src/menu/access/visitor.ts'
import { SEED } from '../support/arbitraries.js'

afterEach(() => vi.unstubAllEnvs())

test.each([
  ['Europe/Berlin', '2027-03-01', '', '2027-02-28T23:00:00Z'],
  ['Europe/Berlin', '2027-07-01', '09:30', '2027-07-01T07:30:00Z'],
  ['America/New_York', '2027-03-01', '', '2027-03-01T05:00:00Z'],
  ['UTC', '1970-01-01', '', '1970-01-01T00:00:00Z'],
])('in %s, the date %s with the time %j is %s', (zone, date, time, expected) => {
  vi.stubEnv('TZ', zone)
  expect(fromLocalTime({ date, time })).toBe(expected)
  expect(toLocalTime(expected)).toEqual({ date, time: time || '00:00' })
})

test.each([
  [UNFINISHED_DATE, ''],
  ['', '09:00'],
  ['', UNFINISHED_TIME],
  ['0027-03-01', ''],
  ['20277-03-01', ''],
  ['2020-03-01', UNFINISHED_TIME],
])('the date %j with the time %j is unfinished, and hides its item', (date, time) => {
  const showFrom = fromLocalTime({ date, time })
  expect(isUnfinished(showFrom)).toBe(true)
  expect(isShownAt({ showFrom }, Date.now())).toBe(false)
})

test.each([
  ['a, b,,c, ', ['a', 'b', 'c']],
  ['"CN=Staff,OU=Groups", crew', ['CN=Staff,OU=Groups', 'crew']],
  ['crew, "half', ['crew', '"half']],
])('the text %j is a list', (text, list) => expect(parseCommaList(text)).toEqual(list))

test('any list is the same after it has been shown as text', async () => {
  const entry = fc.string({ unit: fc.constantFrom('a', ',', '"', ' '), minLength: 1 })
  const survives = (list) => {
    expect(parseCommaList(formatCommaList(list))).toEqual(list)
  }
  await fc.assert(fc.property(fc.array(entry), survives), { seed: SEED })
})
