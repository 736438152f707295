import { describe, expect, test } from 'vitest'
import { findIncludeCycle, findOmittedIncludes, measureMenu } from '../../src/menu/includes/check.ts'
import { composeMenu } from '../../src/menu/includes/compose.ts'
import { MAX_DEPTH, MAX_DOCUMENT_BYTES, MAX_ITEMS } from '../../src/menu/limits.ts'
import { everyItem, generatedMenu, link, menuOf, refusalOf, renderSketch, sketch } from '../support/menus.js'

/** Puts an item at a depth, under a chain of links. */
const nest = (depth, last) => (depth > 1 ? [link('In', '/in', { items: nest(depth - 1, last) })] : [last])
const tags = (count, language = 'en') => Array.from({ length: count }, (_, index) => `${language}-x${index}`)
const inLocales = (locales) => Object.fromEntries(locales.map((locale) => [locale, 'A']))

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

  test('removes the children of an item, or a whole group, when they all come to nothing', () => {
    const items = [{ title: 'Heading', include: 'shop' }]
    const composed = compose({ items: [link('Link', '/link', { items }), { title: 'Group', items }] }, {})
    expect(composed.items).toEqual([{ id: 'link', title: 'Link', url: '/link' }])
  })

  test('leaves out the whole of a menu that would be too deep', () => {
    const site = { items: nest(MAX_DEPTH - 1, link('Last', '/last', { include: 'shop' })) }
    const deep = { items: [link('Flat', '/flat'), ...nest(2, link('Deep', '/deep'))] }
    expect(everyItem(compose(site, { shop: deep }).items).at(-1).title).toBe('Last')
  })

  test.each([
    ['links', [link('End', '/end')]],
    ['nothing', []],
  ])('ends a diamond that multiplies %s within the item limit, and keeps its neighbour', (_kind, last) => {
    const menus = { m20: { items: last }, shop: menuOf(shop) }
    for (let level = 0; level < 20; level++) {
      menus[`m${level}`] = menuOf({ items: Array(10).fill(link('In', '/in', { include: `m${level + 1}` })) })
    }
    const composed = composeMenu(menuOf({ items: [{ include: 'm0' }, shopItem()] }), 'site', (name) => menus[name])
    expect(everyItem(composed.items).length).toBeLessThanOrEqual(MAX_ITEMS)
    expect(sketch(composed.items.slice(-1))).toBe('Shop(Ropes)')
  })

  test('removes the sizes with which an included item could fill the page', () => {
    const style = { width: '100vw', height: 9999, fontSize: '40rem', borderWidth: 2, color: 'red' }
    const items = [link('Large', '/large', { style }), link('Wide', '/wide', { style: { width: '100%' } })]
    const composed = compose({ items: [shopItem({ style })] }, { shop: { items } })
    const styles = everyItem(composed.items).map((item) => item.style)
    expect(styles).toEqual([style, { borderWidth: 2, color: 'red' }, { width: '100%' }])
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
    locales: ['en'],
    includes: [
      ['top', 1],
      ['inner', 2],
    ],
  })
})

/** The shape of a menu that includes the named ones at its top level. */
const shape = (names, sizes) => ({ items: 1, bytes: 1, height: 1, includes: names.map((name) => [name, 1]), ...sizes })

describe('findIncludeCycle', () => {
  const check = (name, shapes) => findIncludeCycle(name, new Map(Object.entries(shapes)))

  test('accepts a missing menu, and one that is included along two paths', () => {
    const shapes = { a: shape(['b', 'c', 'absent']), b: shape(['d']), c: shape(['d']), d: shape([]) }
    expect(check('a', shapes)).toBeUndefined()
  })

  test.each([
    ['a → a', { a: shape(['a']) }],
    ['a → b → c → a', { a: shape(['b']), b: shape(['c']), c: shape(['a']) }],
  ])('names the cycle %s', (cycle, shapes) => {
    expect(check('a', shapes)).toEqual({ code: 'include-cycle', message: expect.stringContaining(cycle) })
  })

  test('does not blame a menu for a cycle that it is not part of', () => {
    expect(check('a', { a: shape(['b']), b: shape(['c']), c: shape(['b']) })).toBeUndefined()
  })

  test('follows a chain that is longer than the call stack', () => {
    const chain = Array.from({ length: 20_000 }, (_, index) => [`m${index}`, shape([`m${(index + 1) % 20_000}`])])
    expect(findIncludeCycle('m0', new Map(chain)).code).toBe('include-cycle')
  })
})

describe('findOmittedIncludes', () => {
  const check = (name, shapes) => findOmittedIncludes(name, new Map(Object.entries(shapes)))
  const listOmitted = (name, shapes) => check(name, shapes).map(({ host, included }) => `${host}>${included}`)

  describe.each([
    ['25,000 items', (extra) => ({ items: MAX_ITEMS - 1 + extra })],
    ['32 levels', (extra) => ({ height: MAX_DEPTH - 1 + extra })],
    ['12 MiB', (extra) => ({ bytes: MAX_DOCUMENT_BYTES - 1 + extra })],
    ['250 locales', (extra) => ({ locales: ['en', ...tags(249 + extra)] })],
  ])('at the limit of %s', (words, getSizes) => {
    const shapes = (extra) => ({ outer: shape(['inner'], { locales: ['en'] }), inner: shape([], getSizes(extra)) })

    test('leaves nothing out', () => expect(check('outer', shapes(0))).toEqual([]))

    test('names both menus and the limit for one more', () => {
      const message = expect.stringMatching(new RegExp(`"inner".*"outer".*${words}`))
      const warning = { code: 'whole-too-large', message }
      expect(check('outer', shapes(1))).toEqual([{ host: 'outer', included: 'inner', warning }])
    })
  })

  test('leaves out a menu that includes more than 250 others, unless it is the site', () => {
    const shapes = { site: shape(['hub']), hub: shape(tags(251)) }
    expect(listOmitted('site', shapes)).toEqual(['site>hub'])
    expect(listOmitted('hub', shapes)).toEqual([])
  })

  test('lets a menu that was stored with too many locales include one that adds none', () => {
    const shapes = {
      site: shape(['a', 'b'], { locales: tags(251) }),
      a: shape([], { locales: tags(1) }),
      b: shape([], { locales: ['de'] }),
    }
    expect(listOmitted('site', shapes)).toEqual(['site>b'])
  })

  test('counts a menu once for each time that it is included, and reports it once', () => {
    const shapes = { outer: shape(['inner', 'inner', 'inner']), inner: shape([], { items: MAX_ITEMS / 2 }) }
    expect(listOmitted('outer', shapes)).toEqual(['outer>inner'])
  })

  test.each([
    ['items', { items: MAX_ITEMS - 5 }],
    ['locales', { locales: tags(249) }],
  ])('leaves out the menu that takes most of the %s, and not its later neighbour', (_limit, sizes) => {
    const legal = shape([], { items: 10, locales: ['de', 'fr'] })
    expect(listOmitted('site', { site: shape(['shop', 'legal']), shop: shape([], sizes), legal })).toEqual([
      'site>shop',
    ])
  })

  test("gives the site's includes their room before the menus that those include", () => {
    const half = shape([], { items: MAX_ITEMS / 2 })
    const shapes = { site: shape(['shop', 'legal']), shop: shape(['stock']), stock: half, legal: half }
    expect(listOmitted('site', shapes)).toEqual(['shop>stock'])
    expect(check('site', shapes)[0].warning.message).toMatch(/"stock".*"shop".*"site"/)
  })

  test.each([
    [['site'], ['shop>hr']],
    [['site', 'shop'], []],
    [[], ['site>hr', 'shop>hr']],
  ])('with includedBy %j leaves out %j', (includedBy, omitted) => {
    const shapes = { site: shape(['hr', 'shop']), shop: shape(['hr']), hr: shape([], { includedBy }) }
    expect(listOmitted('site', shapes)).toEqual(omitted)
  })
})

describe('a document', () => {
  const regions = 'AT AU BE BR CA CH CN DE DK ES FI FR GB IE IN IT JP MX NL NO NZ PL PT SE US ZA'.split(' ')
  const realTags = 'da de en es fi fr it nl pl pt'
    .split(' ')
    .flatMap((tag) => regions.map((region) => `${tag}-${region}`))
  const refuse = (document) => refusalOf({ 'menu.json': document })[0]

  test('cannot have "trusted" without "include"', () => {
    expect(refuse({ items: [link('A', '/a', { trusted: true })] })).toMatchObject({ pointer: '/items/0/trusted' })
  })

  test('cannot have an origin that would swell every link', () => {
    expect(refuse({ origin: `https://${'a'.repeat(500)}.test`, items: [] }).message).toContain('at most 500')
  })

  test('may have 250 locales', () => {
    expect(measureMenu(menuOf({ items: [link(inLocales(tags(249)), '/a')] })).locales).toHaveLength(250)
  })

  test.each([
    ['titles', { 'menu.json': { items: [link(inLocales(tags(250)), '/a')] } }],
    ['"locales" lists', { 'menu.json': { items: [link('A', '/a', { locales: tags(250, 'de') })] } }],
    ['a table', { 'menu.csv': `url,title,${realTags.map((tag) => `title_${tag}`)}\n/a,A,${realTags}` }],
    [
      'import.json',
      {
        'menu.csv': 'title,url\nA,/a',
        'import.json': { localeRoots: Object.fromEntries(tags(251).map((tag) => [tag, `/${tag}`])) },
      },
    ],
  ])('is refused for more locales in %s', (_place, files) => {
    expect(refusalOf(files)[0].message).toMatch(/\d locales/)
  })
})
