// What an included menu can and cannot change about the site that includes it.
import { describe, expect, test } from 'vitest'
import { PreparedMenu } from '../../src/engine/prepared-menu.ts'
import { prepareMenu } from '../../src/index.ts'
import { ANONYMOUS } from '../../src/menu/access/visitor.ts'
import { composeMenu } from '../../src/menu/includes/compose.ts'
import { planSitemap, renderSitemap } from '../../src/render/sitemap.ts'
import { link, menuOf, refusalOf, sketch } from '../support/menus.js'

const origin = 'https://a.test'

// The include comes first, so that reading order is on its side.
const SITE = {
  origin,
  home: link('Home', '/'),
  items: [
    link('Shop', '/shop', { include: 'shop' }),
    link('About', '/about', { aliases: ['/company'] }),
    link('Blog', '/blog'),
    link('Post', '/posts/:slug'),
    link('Search', '/search', { robots: 'noindex' }),
    link('Docs', 'https://docs.test/'),
  ],
}

function prepare(shop, site = SITE) {
  const included = menuOf(Array.isArray(shop) ? { items: shop } : shop)
  return new PreparedMenu(
    composeMenu(menuOf(site), 'site', () => included),
    'site',
  )
}

function getSitemap(prepared) {
  const { tree } = prepared.findTree('en', ANONYMOUS, true)
  return renderSitemap(tree, origin, planSitemap(tree, origin)[0])
}

describe('the active item', () => {
  test.each([
    ['/about', { url: '/about' }, 'About'],
    [`${origin}/about`, { url: `${origin}/about` }, 'About'],
    ['/about.html', { url: '/about.html' }, 'About'],
    ['/company', { url: '/company' }, 'About'],
    ['/about?x=1', { aliases: ['/about?x=1'] }, 'About'],
    ['/about#/x', { aliases: ['#/*'] }, 'About'],
    [`${origin}/`, { aliases: [`${origin}/`] }, 'Home'],
    ['/posts/one', { aliases: ['/posts/one'] }, 'Post'],
    ['/posts/one', { url: '/posts/:id' }, 'Post'],
    ['/posts/one', { url: '/posts/one/*' }, 'Post'],
    ['/posts/one', { url: '#/' }, 'Post'],
    ['/blog/one', { aliases: ['/*'] }, 'Blog'],
    ['/blog/one', { url: '/:a/:b' }, 'Blog'],
    ['/blog/one', { url: '/blog/*' }, 'Blog'],
    ['/blog/one', { covers: ['/blog'] }, 'Blog'],
    ['https://docs.test/', { url: 'https://docs.test/' }, 'Docs'],
    ['/shop', { url: '/shop/*' }, 'Shop'],
    ['/shop/cart', { url: '/shop/cart' }, 'Included'],
    ['/shop/cart/pay', { url: '/shop/cart' }, 'Included'],
    ['/shop/basket', { aliases: ['/shop/basket'] }, 'Included'],
    ['/shop/7', { url: '/shop/:id' }, 'Included'],
    ['/shop/7', { url: '/shop/*' }, 'Included'],
    ['/shop?kind=ropes', { url: '/shop?kind=ropes' }, 'Included'],
    ['/shop#/cart', { url: '/shop#/cart' }, 'Included'],
    ['/posts/one', { url: '/posts/one' }, 'Included'],
    ['/ropes/7', { covers: ['/ropes'] }, 'Included'],
    ['https://shop.test/', { url: 'https://shop.test/' }, 'Included'],
  ])('on %s, with an included %j, is %s', (path, fields, title) => {
    expect(prepare([link('Included', '/x', fields)]).json({ path }).active.title).toBe(title)
  })

  test.each(['/*', '/shop/*'])("can be an included alias where the site's %s is only a fallback", (url) => {
    const site = { items: [link('Shop', url, { include: 'shop' })] }
    const prepared = prepare([link('Cart', '/shop/cart', { aliases: ['/shop/basket'] })], site)
    expect(prepared.json({ path: '/shop/basket' }).active.title).toBe('Cart')
  })

  test("stays the site's anchor when an included menu has other anchors on that page", () => {
    const site = { items: [{ include: 'shop' }, link('Team', '/about#team')] }
    expect(prepare([link('Other', '/about#other')], site).json({ path: '/about' }).active.title).toBe('Team')
  })
})

describe("an included item's robots and canonical", () => {
  const claim = { id: 'x', robots: 'nofollow', canonical: 'https://b.test/' }
  const getTags = (items, options) =>
    prepare(items)
      .html({ view: 'head', ...options })
      .replace(/<script.*/, '')

  test.each([
    [{ aliases: [`${origin}/`, '/*'] }, { path: `${origin}/` }],
    [{ aliases: ['/*'] }, { path: '/unlisted/page' }],
    [{ aliases: ['/unlisted'] }, { path: '/unlisted' }],
    [{ covers: ['/unlisted'] }, { path: '/unlisted' }],
    [{ url: '/*' }, { path: '/unlisted' }],
    [{ url: '/:a/:b' }, { path: '/unlisted/page' }],
    [{ url: '#/' }, { path: '/unlisted' }],
    [{ url: '/blog/:slug' }, { path: '/blog/one' }],
    [{ url: '/about' }, { path: '/about' }],
    [{ url: '/about?utm_source=mail' }, { path: '/about?utm_source=mail' }],
    [{ url: '/search?q=1' }, { path: '/search?q=1' }],
  ])('with %j change nothing for %j', (fields, options) => {
    expect(getTags([link('Included', '/x', { ...claim, ...fields })], options)).toBe(getTags([], options))
  })

  test.each([
    ['/x', '/about'],
    ['/about', '/about'],
    ['/*', '/unlisted'],
    ['/x', undefined],
  ])('with the link %s do not reach the page %s through current', (url, path) => {
    expect(getTags([link('Included', url, claim)], { path, current: 'shop/x' })).not.toMatch(/nofollow|b\.test/)
  })

  test.each([
    ['/cart', { path: '/cart' }],
    ['/cart', { path: '/cart', current: 'shop/x' }],
    ['/shop/:id', { path: '/shop/7' }],
    ['/orders/:id', { path: '/orders/7' }],
    ['/shop?kind=ropes', { path: '/shop?kind=ropes' }],
    ['https://shop.test/*', { path: 'https://shop.test/any' }],
  ])('apply to its own link %s for %j', (url, options) => {
    const tags = '<link rel="canonical" href="https://b.test/"><meta name="robots" content="nofollow">'
    expect(getTags([link('Included', url, claim)], options)).toBe(tags)
  })
})

describe('locales', () => {
  const cart = link({ en: 'Cart', de: 'Korb', ar: 'سلة', 'fr-CA': 'Panier' }, '/cart')
  const headers = { 'accept-language': 'ar, de' }
  const site = { origin, localePrefix: true, items: [{ include: 'shop' }, link({ en: 'About', fr: 'Sur' }, '/about')] }
  const plain = prepare([link('Cart', '/cart')], site)

  test.each(['head', 'languages'])("of an included menu do not change the site's %s", (view) => {
    const shop = [cart, link('Local', '/local', { locales: ['it'] })]
    for (const path of ['/en/about', '/de/about', '/fr/cart']) {
      const withoutJsonLd = (prepared) => prepared.html({ view, path, headers }).replace(/<script.*/, '')
      expect(withoutJsonLd(prepare(shop, site))).toBe(withoutJsonLd(plain))
    }
  })

  test("of an included menu do not change the site's language, direction, links or sitemap", () => {
    const prepared = prepare([cart], site)
    expect(prepared.json({ headers })).toEqual(plain.json({ headers }))
    expect(getSitemap(prepared)).toBe(getSitemap(plain))
  })

  test("that the site has take an included menu's closest translation", () => {
    expect(prepare([cart], site).json({ locale: 'fr' }).items[0]).toMatchObject({ title: 'Panier', url: '/fr/cart' })
  })

  test('stay when the only text in one is the heading of an empty include', () => {
    const heading = { title: { en: 'Shop', de: 'Laden' }, include: 'shop' }
    const prepared = prepare([], { localePrefix: true, items: [heading, link('About', '/about')] })
    expect(prepared.json({ locale: 'de' }).items[0].url).toBe('/de/about')
  })

  test("that only an included menu's roots have still mark its items", () => {
    const prepared = prepare({ origin: 'https://shop.test', localePrefix: true, items: [cart] })
    const { active } = prepared.json({ path: 'https://shop.test/de/cart' })
    expect(active).toMatchObject({ title: 'Cart', url: 'https://shop.test/en/cart' })
  })

  test('in the switcher do not follow an included alias', () => {
    const options = { view: 'languages', path: '/en/unlisted' }
    const shop = [link('Away', 'https://b.test/', { aliases: ['/unlisted'], locales: ['en'] })]
    expect(prepare(shop, site).html(options)).toBe(plain.html(options))
  })

  test('past the limit are still served from a stored menu', () => {
    const title = Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`en-x${index}`, `Title ${index}`]))
    const prepared = new PreparedMenu({ localePrefix: true, items: [link(title, '/a')] }, 'stored')
    expect(prepared.json({ path: '/en-x999/a' }).active).toMatchObject({ title: 'Title 999', url: '/en-x999/a' })
    expect(prepared.html({ path: '/en/a', view: 'languages' }).match(/<a /g)).toHaveLength(1001)
  })
})

describe('sitemap.xml', () => {
  const site = { ...SITE, title: { en: 'Menu', de: 'Menü' } }

  test.each([
    { url: '/about', hiddenIn: ['sitemap'], robots: 'noindex' },
    { url: '/about', priority: 0, lastModified: '1999' },
    { url: { en: '/about', de: '/blog' } },
    { url: '/search' },
    { url: '/company' },
  ])('is not changed by an included %j', (fields) => {
    expect(getSitemap(prepare([{ title: 'Included', ...fields }], site))).toBe(getSitemap(prepare([], site)))
  })

  test.each(['/shop/cart', '/shop?kind=ropes', '/posts/one'])('lists the included page %s', (url) => {
    expect(getSitemap(prepare([link('Included', url)], site))).toContain(`<loc>${origin}${url}</loc>`)
  })
})

test("an included menu cannot use up the room for the site's values", () => {
  const fields = { url: '/in?next={page}', carry: ['q'] }
  const site = { items: [{ title: 'Own', ...fields }, { include: 'shop' }] }
  const query = `q=${'x'.repeat(2000)}`
  const { items } = prepare(Array(1000).fill({ title: 'Included', ...fields }), site).json({ path: `/a?${query}` })
  expect(items[0].url).toBe(`/in?next=${encodeURIComponent(`/a?${query}`)}&${query}`)
  expect(items[1].url).toBe('/in?next=%2F')
})

test.each(['included', 'isIncluded', 'Symbol(included)'])('a document cannot mark an item with %s', (field) => {
  expect(refusalOf({ 'menu.json': { items: [link('A', '/a', { [field]: false })] } })[0].code).toBe('unknown-field')
})

test('the library renders a menu that has includedBy by itself', () => {
  expect(sketch(prepareMenu({ includedBy: [], items: [link('A', '/a')] }).json().items)).toBe('A')
})
