import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { PreparedMenu } from '../../src/engine/prepared-menu.ts'
import { VIEWS } from '../../src/menu/model.ts'
import { documents, pages, SEED, slices, visitors } from '../support/arbitraries.js'
import { link, menuOf } from '../support/menus.js'

const MENU = menuOf({
  items: [
    link({ en: 'Tides', fr: 'Marées' }, '/tides', { items: [link('Day {day}', '/tides/day/:day')] }),
    link('Bridge', '/bridge', { roles: ['pilot'] }),
    link('Mail', '/mail', { badge: '{unread}' }),
  ],
})
const plan = (options) => new PreparedMenu(MENU, 'main').plan(options)

describe("a plan's key", () => {
  test.each([
    ['two spellings of one page', { path: '/tides' }, { path: '/TIDES/?utm=1' }],
    ['two pages in one section', { path: '/tides/high' }, { path: '/tides/low' }],
    ['two pages outside the menu', { path: '/x' }, { path: '/y' }],
    ['roles that the menu does not name', { roles: ['cook'] }, { roles: ['mate'] }],
    ['values that the menu does not use', { values: { other: 1 } }, { values: { other: 2 } }],
  ])('is the same for %s', (_kind, one, other) => expect(plan(one).key).toBe(plan(other).key))

  test.each([
    ['a page and a page below it', { path: '/tides' }, { path: '/tides/high' }],
    ["a pattern's values", { path: '/tides/day/1' }, { path: '/tides/day/2' }],
    ['locales', { locale: 'en' }, { locale: 'fr' }],
    ['roles that the menu names', { roles: [] }, { roles: ['pilot'] }],
    ['values that the menu uses', { values: { unread: 1 } }, { values: { unread: 2 } }],
    ['views', { view: 'tabs' }, { view: 'tree' }],
    ['two options, and one whose text imitates both', { title: 'a', class: 'b' }, { title: 'a class 1 b' }],
    ['unknown pages in the languages view', { view: 'languages', path: '/x' }, { view: 'languages', path: '/y' }],
    ['queries in the head view', { view: 'head', path: '/tides' }, { view: 'head', path: '/tides?page=2' }],
  ])('differs for %s', (_kind, one, other) => expect(plan(one).key).not.toBe(plan(other).key))

  test('is equal only for plans that render the same HTML and JSON', async () => {
    let repeatedKeys = 0
    const paths = fc.array(pages, { minLength: 12 })
    const views = fc.constantFrom(...VIEWS)
    const property = fc.property(documents, visitors, slices, views, paths, (document, visitor, slice, view, all) => {
      const menu = new PreparedMenu(menuOf(document), 'main')
      const bodies = new Map()
      for (const page of all) {
        const planned = menu.plan({ ...visitor, ...slice, ...page, view })
        const body = { html: planned.renderText('html'), json: planned.renderText('json') }
        if (bodies.has(planned.key)) {
          expect(body).toEqual(bodies.get(planned.key))
          repeatedKeys++
        }
        bodies.set(planned.key, body)
      }
    })
    await fc.assert(property, { seed: SEED, numRuns: 100 })
    expect(repeatedKeys).toBeGreaterThan(100)
  })
})

test("a plan has a visitor's values only when the menu uses one", () => {
  expect(plan({ values: { unread: 3 } }).hasVisitorValues).toBe(true)
  expect(plan({ values: { other: 3 } }).hasVisitorValues).toBe(false)
})

test('a list is prerendered by the first render, and reused for other pages', () => {
  const menu = new PreparedMenu(MENU, 'main')
  const first = menu.plan({ path: '/tides' })
  const second = menu.plan({ path: '/mail' })
  first.renderText('html')
  second.renderText('html')
  expect(first.isPrerenderedHit).toBe(false)
  expect(second.isPrerenderedHit).toBe(true)
})
