import { describe, expect, test } from 'vitest'
import { PreparedMenu } from '../../src/engine/prepared-menu.ts'
import { MAX_EXPANDED_LENGTH } from '../../src/match/value-budget.ts'
import { link } from '../support/menus.js'

const OUTPUTS = [
  { format: 'json' },
  { view: 'toolbar' },
  { view: 'tree' },
  { view: 'dropdown', theme: 'bootstrap3' },
  { view: 'mega', theme: 'bootstrap5' },
]

const render = (prepared, { format = 'html', ...options }) => prepared.plan(options).renderText(format)

/** Finds the largest size for which a request's values are still filled in. */
function findLargestSize(prepared, getRequest) {
  let [low, high] = [1, 900]
  while (low < high) {
    const size = Math.ceil((low + high) / 2)
    const { patternValues, textValues, carriedQuery, pageForLinks } = prepared.plan(getRequest(size)).marked
      .placeholders
    if (patternValues.size || textValues.size || carriedQuery.size || pageForLinks) low = size
    else high = size - 1
  }
  return low
}

describe.each([
  ['a repeated empty parameter', 300, { carry: ['q'] }, (size) => ({ path: `/p?${'q&'.repeat(size * 4)}` })],
  ['a parameter that grows by encoding', 300, { carry: ['q'] }, (size) => ({ path: `/p?q=${'語'.repeat(size)}` })],
  ['a parameter that grows by escaping', 300, { carry: ['q'] }, (size) => ({ path: `/p?q=${"'".repeat(size)}` })],
  [
    'a parameter in titles',
    30,
    { carry: ['q'], title: '{q}'.repeat(20) },
    (size) => ({ path: `/p?q=${'"'.repeat(size)}` }),
  ],
  [
    'a parameter in one title',
    1,
    { carry: ['q'], title: '{q}'.repeat(900) },
    (size) => ({ path: `/a?q=${'\u0001'.repeat(size)}` }),
  ],
  ['a repeated {page}', 30, { url: `/a?to=${'{page}'.repeat(20)}` }, (size) => ({ path: `/${'語'.repeat(size)}` })],
  ['a pattern value', 300, { url: '/a/:id', title: '{id}' }, (size) => ({ path: `/a/${'語'.repeat(size)}` })],
  ["a caller's value", 300, { badge: '{n}', title: '{n}' }, (size) => ({ values: { n: '<'.repeat(size) } })],
])('%s', (_kind, count, fields, getRequest) => {
  const item = link('Item', '/a', { items: [link('Child', '/child')], ...fields })
  const prepared = new PreparedMenu({ items: Array(count).fill(item) }, 'menu')
  const size = findLargestSize(prepared, getRequest)

  test('is dropped when it is too long', () => expect(size).toBeLessThan(900))

  test('adds at most a million characters before that, and not far fewer', () => {
    const growths = OUTPUTS.map((output) => {
      const [long, short] = [size, 1].map((each) => render(prepared, { ...getRequest(each), ...output }).length)
      return long - short
    })
    expect(Math.max(...growths)).toBeLessThanOrEqual(MAX_EXPANDED_LENGTH)
    expect(Math.max(...growths)).toBeGreaterThan(MAX_EXPANDED_LENGTH / 4)
  })
})

test.each([
  ['languages', `/en/a/1?${'q&'.repeat(4000)}`],
  ['languages', `/en/${'語'.repeat(8000)}`],
  ['head', `/en/a/${'語'.repeat(8000)}`],
])('the %s view does not repeat a long page for each of many locales', (view, path) => {
  const title = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`en-x${index}`, 'A']))
  const prepared = new PreparedMenu({ localePrefix: true, items: [link(title, '/a/:id')] }, 'menu')
  expect(prepared.html({ view, path }).length).toBeLessThan(MAX_EXPANDED_LENGTH)
})
