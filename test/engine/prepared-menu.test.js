import { afterEach, describe, expect, test, vi } from 'vitest'
import { LruCache } from '../../src/engine/lru-cache.ts'
import { PreparedMenu } from '../../src/engine/prepared-menu.ts'
import { link, menuOf, sketch } from '../support/menus.js'

const MENU = menuOf({
  items: [link({ en: 'Tides', fr: 'Marées' }, '/tides'), link('Bridge', '/bridge', { roles: ['pilot'] })],
})

afterEach(() => vi.useRealTimers())

test('it renders HTML and JSON for a page and a visitor', () => {
  const menu = new PreparedMenu(MENU, 'main', { revision: 7 })
  const options = { path: '/bridge', roles: ['pilot'] }
  expect(menu.html(options)).toContain('aria-current="page">Bridge')
  expect(menu.json(options)).toMatchObject({ menu: 'main', revision: 7, active: { title: 'Bridge' } })
})

test('one request leaves no trace in the next', () => {
  const menu = new PreparedMenu(MENU, 'main')
  menu.json({ path: '/bridge', roles: ['pilot'], locale: 'fr' })
  menu.json({ path: '/tides' })
  expect(sketch(menu.json().items)).toBe('Tides')
})

test('the page comes from a header only when there is no path', () => {
  const menu = new PreparedMenu(MENU, 'main')
  const headers = { 'x-page-url': '/tides' }
  expect(menu.json({ headers }).active.title).toBe('Tides')
  expect(menu.json({ headers, path: '/other' }).active).toBeNull()
})

test("a request's options override the menu's defaults", () => {
  const menu = new PreparedMenu({ ...MENU, defaults: { view: 'tabs' } }, 'main')
  expect(menu.html()).toContain('fp-tabs')
  expect(menu.html({ view: 'tree' })).toContain('fp-tree')
})

test('linkOrigins moves links without changing the menu that it was given', () => {
  const source = menuOf({ items: [link('Cart', 'https://shop.test/cart')] })
  const settings = { linkOrigins: { 'https://shop.test': 'https://staging.test' } }
  expect(new PreparedMenu(source, 'main', { settings }).json().items[0].url).toBe('https://staging.test/cart')
  expect(source.items[0].url).toBe('https://shop.test/cart')
})

describe('a tree', () => {
  test.each([
    ['another page', { roles: ['pilot'], path: '/tides' }, true],
    ['a role that the menu does not name', { roles: ['PILOT', 'cook'] }, true],
    ['a visitor without the role', { roles: [] }, false],
    ['an anonymous visitor', {}, false],
    ['another locale', { roles: ['pilot'], locale: 'fr' }, false],
  ])('for a pilot, then for %s (%j), is reused: %s', (_kind, options, isReused) => {
    const menu = new PreparedMenu(MENU, 'main')
    menu.plan({ roles: ['pilot'] })
    expect(menu.plan(options).isTreeHit).toBe(isReused)
  })

  test.each([
    ['name', 'other', { revision: 1, digest: 'aaa' }],
    ['revision', 'main', { revision: 2, digest: 'aaa' }],
    ['digest', 'main', { revision: 1, digest: 'bbb' }],
  ])('is not shared with a menu of another %s in the same cache', (_field, name, options) => {
    const cache = new LruCache()
    new PreparedMenu(MENU, 'main', { revision: 1, digest: 'aaa', cache }).json()
    const other = new PreparedMenu(menuOf({ items: [link('Other', '/other')] }), name, { ...options, cache })
    expect(sketch(other.json().items)).toBe('Other')
  })
})

describe('items with dates', () => {
  const SALE = { showFrom: '2030-01-01T00:00:00Z', showUntil: '2030-02-01T00:00:00Z' }
  const start = Date.parse(SALE.showFrom)
  const end = Date.parse(SALE.showUntil)
  const dated = menuOf({ items: [link('Shop', '/shop'), link('Sale', '/sale', SALE)] })

  test('appear at showFrom and disappear at showUntil, in whatever order the times are asked for', () => {
    const menu = new PreparedMenu(dated, 'main')
    const sketchAt = (time) => sketch(menu.at(time).json().items)
    expect(sketchAt(end)).toBe('Shop')
    expect(sketchAt(end - 1)).toBe('Shop Sale')
    expect(sketchAt(start - 1)).toBe('Shop')
    expect(sketchAt(start)).toBe('Shop Sale')
  })

  test('make a response valid until the next date, or until the next revision if that is sooner', () => {
    const menu = new PreparedMenu(dated, 'main')
    expect(menu.at(start - 1).until).toBe(start)
    expect(menu.at(start).until).toBe(end)
    expect(menu.at(end).until).toBe(Number.POSITIVE_INFINITY)
    expect(new PreparedMenu(dated, 'main', { until: start + 5 }).at(start).until).toBe(start + 5)
  })

  test('follow the clock when no time is given', () => {
    const menu = new PreparedMenu(dated, 'main')
    vi.setSystemTime(start - 1)
    expect(sketch(menu.json().items)).toBe('Shop')
    vi.setSystemTime(start)
    expect(sketch(menu.json().items)).toBe('Shop Sale')
  })
})
