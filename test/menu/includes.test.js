import { describe, expect, test } from 'vitest'
import { findIncludeError, measureMenu } from '../../src/menu/includes/check.ts'
import { composeMenu } from '../../src/menu/includes/compose.ts'
import { MAX_DEPTH, MAX_DOCUMENT_BYTES, MAX_ITEMS } from '../../src/menu/limits.ts'
import { everyItem, generatedMenu, link, menuOf, renderSketch, sketch } from '../support/menus.js'

describe('composeMenu', () => {
  const compose = (document, others) =>
    composeMenu(menuOf(document), 'site', (name) => others[name] && menuOf(others[name]))
  const shop = { home: link('Front', '/front'), items: [link('Ropes', '/ropes')] }
  const shopItem = (more) => link('Shop', '/shop', { include: 'shop', ...more })

  test("puts the included items after the item's own children, without their home", () => {
    const { items } = compose({ items: [shopItem({ items: [link('Sale', '/sale')] })] }, { shop })
    expect(sketch(items)).toBe('Shop(Sale Ropes)')
  })

  test('changes neither menu', () => {
    const menus = { site: menuOf({ items: [shopItem()] }), shop: menuOf(shop) }
    const before = structuredClone(menus)
    composeMenu(menus.site, 'site', (name) => menus[name])
    expect(menus).toEqual(before)
  })

  test("prefixes included ids with their menu's name, and keeps every id unique", () => {
    const { items } = compose(
      { items: [shopItem(), link('Own', '/own', { id: 'shop/ropes', include: 'shop' })] },
      { shop },
    )
    expect(everyItem(items).map(({ id }) => id)).toEqual(['shop', 'shop/ropes-2', 'shop/ropes', 'shop/ropes-3'])
  })

  test("applies the including item's rules to the included items", () => {
    const menu = compose({ items: [{ include: 'shop', roles: ['crew'] }] }, { shop })
    expect(renderSketch(menu, { roles: [] })).toBe('')
    expect(renderSketch(menu, { roles: ['crew'] })).toBe('Ropes')
  })

  test('keeps a link whose included menu is missing, and removes a heading', () => {
    expect(sketch(compose({ items: [shopItem(), { title: 'Heading', include: 'shop' }] }, {}).items)).toBe('Shop')
  })

  test('stops at a cycle', () => {
    const site = { items: [shopItem()] }
    const { items } = compose(site, { site, shop: { items: [link('Back', '/back', { include: 'site' })] } })
    expect(sketch(items)).toBe('Shop(Back)')
  })

  test('leaves out a menu that would pass the item limit, and still includes a later one that fits', () => {
    const menus = { large: generatedMenu(MAX_ITEMS - 1), shop: menuOf(shop) }
    const site = menuOf({ items: [link('Large', '/large', { include: 'large' }), shopItem()] })
    expect(sketch(composeMenu(site, 'site', (name) => menus[name]).items)).toBe('Large Shop(Ropes)')
  })

  test.each([
    ['the same origin', { origin: 'https://www.test' }, '/ropes'],
    ['no origin', {}, '/ropes'],
    ['another origin', { origin: 'https://shop.test' }, 'https://shop.test/ropes'],
    ['its own locale prefix', { localePrefix: true }, { en: '/en/ropes' }],
  ])('writes the link of a menu with %s', (_kind, settings, url) => {
    const { items } = compose({ origin: 'https://www.test', items: [shopItem()] }, { shop: { ...shop, ...settings } })
    expect(items[0].items[0].url).toEqual(url)
  })
})

test('measureMenu counts items and levels, and finds the level of each include', () => {
  const menu = { items: [{ include: 'top' }, link('A', '/a', { items: [{ include: 'inner' }] })] }
  expect(measureMenu(menu, 99)).toEqual({
    items: 3,
    bytes: 99,
    height: 2,
    includes: [
      ['top', 1],
      ['inner', 2],
    ],
  })
})

describe('findIncludeError', () => {
  /** The shape of a menu that includes the named ones at its top level. */
  const shape = (names, sizes) => ({
    items: 1,
    bytes: 1,
    height: 1,
    includes: names.map((name) => [name, 1]),
    ...sizes,
  })
  const check = (name, shapes) => findIncludeError(name, new Map(Object.entries(shapes)))

  test('accepts a missing menu, and one that is included along two paths', () => {
    expect(
      check('a', { a: shape(['b', 'c', 'absent']), b: shape(['d']), c: shape(['d']), d: shape([]) }),
    ).toBeUndefined()
  })

  test.each([
    ['a → a', { a: shape(['a']) }],
    ['a → b → c → a', { a: shape(['b']), b: shape(['c']), c: shape(['a']) }],
  ])('names the cycle %s', (cycle, shapes) => {
    expect(check('a', shapes)).toEqual({ code: 'include-cycle', message: expect.stringContaining(cycle) })
  })

  test('does not blame a menu for the errors of menus that do not include it', () => {
    const others = { b: shape(['c']), c: shape(['b']), large: shape([], { items: MAX_ITEMS + 1 }) }
    expect(check('a', { a: shape([]), ...others })).toBeUndefined()
  })

  describe.each([
    ['items', MAX_ITEMS, '25,000 items'],
    ['height', MAX_DEPTH, '32 levels'],
    ['bytes', MAX_DOCUMENT_BYTES, '12 MiB'],
  ])('at the limit of %s', (field, limit, words) => {
    const totalling = (total) => ({ outer: shape(['inner']), inner: shape([], { [field]: total - 1 }) })

    test('accepts a composed menu', () => expect(check('outer', totalling(limit))).toBeUndefined())

    test.each(['outer', 'inner'])('refuses one more in a change to the %s menu', (name) => {
      const error = check(name, totalling(limit + 1))
      expect(error.code).toBe('whole-too-large')
      expect(error.message).toContain('"outer"')
      expect(error.message).toContain(words)
    })
  })

  test('counts a menu once for each time that it is included', () => {
    const shapes = { outer: shape(['inner', 'inner']), inner: shape([], { items: MAX_ITEMS / 2 }) }
    expect(check('inner', shapes).code).toBe('whole-too-large')
  })
})
