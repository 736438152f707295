import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { PreparedMenu } from '../../src/engine/prepared-menu.ts'
import { renderHtml, renderJson } from '../../src/index.ts'
import { ANONYMOUS } from '../../src/menu/access/visitor.ts'
import { THEMES } from '../../src/menu/model.ts'
import { planSitemap, renderSitemap } from '../../src/render/sitemap.ts'
import { documents, SEED, visitors } from '../support/arbitraries.js'
import { everyItem, imported, link, menuOf, planRender, refusalOf, renderSketch } from '../support/menus.js'

const origin = 'https://www.port.test'
const hrefs = (html) => Array.from(html.matchAll(/ href="([^"]*)"/g), ([, url]) => url.replaceAll('&amp;', '&'))
const urls = (menu, options) => everyItem(renderJson(menu, options).items).map(({ url }) => url)

describe('the active item', () => {
  const menu = menuOf({
    origin,
    items: [
      link('Start', '/'),
      link('Knots', '/guide/knots.html'),
      link('Ropes', '/guide/ropes'),
      link('Fees', '/Fees.aspx'),
      link('New fees', '/fees'),
      link('Fleet', '/Fleet.aspx'),
      link('Edit', '/boats/:id/edit.php'),
      link('Settings', '/settings'),
      link('Again', '/tides?'),
      link('Tide table', '/tides.html#table'),
      link('Tides', '/tides'),
      link('Crew', '/about#crew'),
      link('Story', '/about#story'),
      link('Lone', '/lone#top'),
      link('Help', `${origin}/help`),
      link('Shop', 'https://shop.port.test/'),
      link('App', '/app/#/'),
      link('Stock', '/app/index.html#!/stock'),
      link('Low', '/app/#/stock?level=low'),
      link('Lot', '/app/#/stock/:id'),
      link('Anywhere', '#/anywhere'),
      link('Manual', '/docs/start', { covers: ['/docs', '/api/:v'] }),
      link('Log', '/log', { exact: true }),
      link('Charts', '/charts/:year=2026/north'),
    ],
  })

  test.each([
    ['/guide/knots', 'Knots'],
    ['/guide/ropes.HTML', 'Ropes'],
    ['/guide/knots.php'],
    ['/guide/ropes.pdf'],
    ['/fees', 'New fees'],
    ['/fees.aspx', 'Fees'],
    ['/Fleet/7', 'Fleet+'],
    ['/Default', 'Start'],
    ['/settings/default', 'Settings+'],
    ['/boats/7/edit', 'Edit'],
    ['/fleet.aspx;jsessionid=A1?x=1', 'Fleet'],
    ['/(S(lit3py55t21z5v55vlm25s55))/Fleet.aspx', 'Fleet'],
    ['/(X(1)A(ab-c_d)S(e))/guide/ropes', 'Ropes'],
    ['/tides', 'Tides'],
    ['/tides.html', 'Tides'],
    ['/about'],
    ['/about/more'],
    ['/lone', 'Lone'],
    ['/help', 'Help'],
    ['https://other.test/help'],
    ['https://shop.port.test/', 'Shop'],
    ['https://shop.port.test/cart/7', 'Shop+'],
    [`${origin}/cart`],
    ['/app/', 'App'],
    ['/app/#/stock', 'Stock'],
    ['/app#!/stock?level=low&x=1', 'Low'],
    ['/app/?x=1#/stock/7', 'Lot'],
    ['/app/#/stock/7/notes', 'Lot+'],
    ['/app/#/unknown'],
    ['/help#/stock', 'Help'],
    ['/help#/anywhere', 'Anywhere'],
    ['/docs', 'Manual+'],
    ['/api/2/pumps', 'Manual+'],
    ['/log/7'],
    ['/charts/north', 'Charts'],
    ['/charts/1999/north/7', 'Charts+'],
  ])('for %s is %s', (path, expected) => {
    const { active } = renderJson(menu, { path })
    expect(active ? active.title + (active.match === 'section' ? '+' : '') : undefined).toBe(expected)
  })

  test('fills defaults and routes', () => {
    expect(urls(menu, { path: '/charts/1999/north/7' })).toContain('/charts/1999/north')
    expect(urls(menu, { path: '/app/#/stock/a%20b' })).toEqual(
      expect.arrayContaining(['/app/#/stock/a%20b', '/charts/2026/north']),
    )
  })

  test("without an origin, the root that leads a host's links is no section", () => {
    const absolute = menuOf({
      items: [link('Start', `${origin}/`), link('Help', `${origin}/help`), link('Shop', 'https://shop.test/')],
    })
    expect([`${origin}/x`, 'https://shop.test/x'].map((path) => renderSketch(absolute, { path }))).toEqual([
      'Start Help Shop',
      'Start Help Shop+',
    ])
  })

  test('a child that repeats its link stands in for it, and the pager passes over the page', () => {
    const kit = menuOf({
      items: [
        link('Kit', '/kit', { items: [link('All', '/kit'), link('Top', '/kit/#top'), link('Parts', '/kit/parts')] }),
      ],
    })
    expect(
      [{}, { level: 2 }, { from: 'kit' }].map((slicing) => renderSketch(kit, { path: '/kit', ...slicing })),
    ).toEqual(['Kit!(All Top Parts)', 'All! Top Parts', 'All! Top Parts'])
    expect(renderHtml(kit, { path: '/kit', level: 'children' })).toContain('aria-current="page">All')
    expect(renderJson(kit, { path: '/kit' }).next.title).toBe('Parts')
  })
})

describe('a canonical link', () => {
  const menu = menuOf({
    origin,
    items: [
      link('News', '/news', { aliases: ['/News.aspx?old=1', '/press/*'], carry: ['q'] }),
      link('Sail', '/boats?type=sail'),
      link('Boat', '/boats/:id'),
      link('Rates', '/rates', { canonical: '/prices' }),
      link({ en: 'Tides', fr: 'Marées' }, { en: '/tides', fr: '/marees' }),
    ],
  })

  test.each([
    ['/NEWS/?utm_campaign=a&gclid=b', '/news'],
    ['/News.aspx?old=1', '/news'],
    ['/news?page=2'],
    ['/news?q=rope'],
    ['/news#/archive'],
    ['/news/7'],
    ['/press/2020'],
    ['/boats?type=sail', '/boats?type=sail'],
    ['/boats/7', '/boats/7'],
    ['/rates?page=2', '/prices'],
    ['/marees', '/marees'],
    ['/other', undefined, 'news'],
  ])('for %s is %s', (path, expected, current) => {
    const html = renderHtml(menu, { view: 'head', path, current })
    expect(/rel="canonical" href="https:..www.port.test([^"]*)/.exec(html)?.[1]).toBe(expected)
    if (!expected) expect(html).not.toContain('hreflang')
  })
})

describe('locale roots', () => {
  const menu = menuOf({
    origin,
    localeRoots: { en: '/', 'pt-br': '/br/', de: 'https://de.port.test/shop' },
    home: link('Start', '/'),
    items: [
      link('Events', { en: '/events', 'pt-BR': '/agenda' }, { items: [link('Fair', '/feira', { locales: ['pt'] })] }),
      link('Terms', '/terms', { localeRoot: false }),
    ],
  })
  const switcher = (path) => hrefs(renderHtml(menu, { view: 'languages', path }))

  test('a page has the locale of its root, and links keep it', () => {
    expect(urls(menu, { path: '/BR/agenda', headers: { 'accept-language': 'en' } })).toEqual([
      '/br',
      '/br/agenda',
      '/br/feira',
      '/terms',
    ])
    expect(urls(menu, { path: 'https://de.port.test/shop/' })).toEqual([
      'https://de.port.test/shop',
      'https://de.port.test/shop/events',
      '/terms',
    ])
    expect(renderJson(menu, { path: '/brand', headers: { 'accept-language': 'de' } }).locale).toBe('en')
  })

  test.each([
    [
      '/br/agenda/2026/maio?x=1',
      ['/events/2026/maio?x=1', '/br/agenda/2026/maio?x=1', 'https://de.port.test/shop/events/2026/maio?x=1'],
    ],
    ['/br/feira', ['/events', '/br/feira', 'https://de.port.test/shop/events']],
    [
      'https://de.port.test/shop/unknown',
      [`${origin}/unknown`, `${origin}/br/unknown`, 'https://de.port.test/shop/unknown'],
    ],
    ['/terms', ['/terms?locale=en', '/terms?locale=pt-BR', '/terms?locale=de']],
  ])('the switcher on %s', (path, expected) => expect(switcher(path)).toEqual(expected))

  test("the switcher's own parameter switches", () => {
    expect(renderJson(menu, { path: '/terms?locale=pt-BR' }).locale).toBe('pt-BR')
    const plain = menuOf({ items: [link({ en: 'A', fr: 'À' }, '/a')] })
    expect(renderSketch(plain, { path: '/a?locale=fr', headers: { cookie: '_culture=en' } })).toBe('À!')
  })

  test('head and sitemap.xml give each locale its own URL, and only where the item exists', () => {
    const all = [`${origin}/events`, `${origin}/br/agenda`, 'https://de.port.test/shop/events']
    expect(hrefs(renderHtml(menu, { view: 'head', path: '/br/agenda' }))).toEqual([all[1], ...all, all[0]])
    const { tree } = new PreparedMenu(menu, 'menu').findTree('en', ANONYMOUS, true)
    const listed = renderSitemap(tree, origin, planSitemap(tree, origin)[0]).match(/(?<=<loc>)[^<]+/g)
    expect(listed.slice(3)).toEqual([...all, `${origin}/br/feira`, `${origin}/terms`])
  })

  test('the locale comes after a base, and a link outside it gets neither', () => {
    const items = [link({ en: 'Guide', fr: 'Aide' }, '~/guide'), link('Out', '/out')]
    const { menu: based } = imported({ 'm.json': { localePrefix: true, items }, 'import.json': { base: '/portal/' } })
    expect(urls(based, { path: '/portal/fr/guide' })).toEqual(['/portal/fr/guide', '/out'])
    expect(renderSketch(based, { path: '/portal/guide' })).toBe('Guide! Out')
    expect(menuOf(based)).toEqual(based)
  })

  test('two locales cannot share a root', () => {
    expect(refusalOf({ 'm.json': { localeRoots: { en: '/x', fr: '/X/' }, items: [] } })[0].message).toContain(
      'same root',
    )
  })
})

test('following any rendered link marks that item or one with the same page, and keeps the locale', async () => {
  let followed = 0
  const property = fc.property(documents, visitors, (document, visitor) => {
    const menu = menuOf(document)
    const { locale, items } = renderJson(menu, { ...visitor, path: '/a/7' })
    const sources = new Map(everyItem(menu.items).map((item) => [item.id, item]))
    const isRooted = menu.localePrefix || menu.localeRoots
    const page = (url) =>
      url.replace(/\.aspx|\?$|\?to=.*|#x$|#\/r$/g, '').replace(/^https:..[^/]*|^\/(portal\/)?(en|ar|arabic)\b/, '')
    // An anchor need not mark its page, and what a pattern or a carried value gives may be another item's link.
    for (const { id, url } of everyItem(items).filter((item) => item.url && !item.url.endsWith('#x'))) {
      const isOwn = isRooted && sources.get(id)?.localeRoot !== false
      const json = renderJson(menu, { roles: visitor.roles, path: url, locale: isOwn ? undefined : locale })
      expect(json.locale, url).toEqual(locale)
      expect(json.active?.match, url).toMatch(/exact|pattern/)
      if (json.active.id !== id && json.active.match === 'exact')
        expect(page(json.active.url).split('?')[0]).toBe(page(url).split('?')[0])
      followed++
    }
  })
  await fc.assert(property, { seed: SEED, numRuns: 400 })
  expect(followed).toBeGreaterThan(500)
})

describe('values', () => {
  const menu = menuOf({
    origin,
    items: [
      link('{Client|Client} {braces}', '/clients/:client', { badge: '{unpaid}' }),
      link('{visitor.https://port.test/name}', '/me'),
      link('In', '/login?next={page}'),
      link('Away', 'https://id.test/?to={page}&x=1'),
    ],
  })
  const first = (options) => renderJson(menu, { path: '/clients/7', ...options }).items[0]

  test('are text, filled once, and never in a link', () => {
    const values = { CLIENT: '<b>{unpaid}$&', unpaid: 0 }
    expect(first({ values })).toMatchObject({ title: '<b>{unpaid}$& {braces}', badge: '0', url: '/clients/7' })
    for (const theme of THEMES)
      expect(renderHtml(menu, { path: '/clients/7', values, theme })).toMatch(/&lt;b&gt;.*class="fp-badge/)
    expect(first({}).title).toBe('7 {braces}')
    expect(first({}).badge).toBeUndefined()
    expect(() => first({ values: { unpaid: 'x'.repeat(1025) } })).toThrow(/1024/)
  })

  test('a claim comes only from a token, and without it the item is not rendered', () => {
    expect(renderSketch(menu, { values: { 'visitor.https://port.test/name': 'Forged' } })).toBe('In Away')
    const visitor = { signedIn: true, roles: [], claims: { 'https://port.test/name': 'Pilot 9' } }
    expect(new PreparedMenu(menu, 'menu').json({}, { visitor }).items[0].title).toBe('Pilot 9')
  })

  test.each([
    ['/a b?x=1&y=2#top', '/a b?x=1&y=2'],
    ['/\\elsewhere.test', '/elsewhere.test'],
    ['/(S(abc))/a', '/a'],
    [undefined, '/'],
  ])('{page} on %s is %s', (path, back) => {
    expect(urls(menu, { path })).toEqual([
      `/login?next=${encodeURIComponent(back)}`,
      `https://id.test/?to=${encodeURIComponent(origin + back)}&x=1`,
    ])
  })

  test('the sign-in page is marked, and keeps the page that the visitor came from', () => {
    expect(renderJson(menu, { path: '/login?next=%2Fa' }).active).toMatchObject({
      title: 'In',
      url: '/login?next=%2Fa',
    })
  })

  test('only the items that take one are rendered again', () => {
    const { marked } = planRender(menuOf({ items: [link('A', '/a'), link('B', '/b', { badge: '{n}' })] }), {
      values: { n: 1, other: 2 },
    })
    expect([...marked.findAffectedItems().values()].flat().map(({ title }) => title)).toEqual(['B'])
  })
})

test.each(THEMES)('buttons, attributes and open branches in %s', (theme) => {
  const attributes = { 'data-track': 'a"b', download: '' }
  const menu = menuOf({
    items: [
      {
        title: 'Me',
        open: true,
        attributes: { 'data-group': '1' },
        items: [{ title: 'Out', form: 'leave', attributes }],
      },
    ],
  })
  for (const view of ['dropdown', 'tree', 'mega', 'footer']) {
    expect(renderHtml(menu, { theme, view })).toMatch(
      /data-group="1".*<button type="submit" form="leave"[^>]* data-track="a&quot;b" download="">Out<\/button>/,
    )
  }
  expect(renderHtml(menu, { theme, view: 'tree' })).toContain('<details open>')
})

test.each([
  { attributes: { onclick: 'x' } },
  { attributes: { 'data-hx-get': '/' } },
  { attributes: { 'data-a b': '' } },
  { showFrom: '2027-01-01' },
  { form: 'f' },
])('an item with a link and %j is refused', (more) =>
  expect(refusalOf({ 'm.json': { items: [link('A', '/a', more)] } })[0].pointer).toContain(
    `/items/0/${Object.keys(more)[0]}`,
  ),
)

test.each([
  [
    'StartDate,EndDate',
    '2026-03-01,2026-03-31',
    { showFrom: '2026-03-01T00:00:00Z', showUntil: '2026-04-01T00:00:00Z' },
  ],
  ['publish_up,publish_down', '2026-03-01 09:30:00.000,0000-00-00 00:00:00', { showFrom: '2026-03-01T09:30:00Z' }],
  ['ValidFrom,ValidTo', '1900-01-01,9999-12-31 23:59:59', {}],
  [
    'valid_from,expires_at',
    '3/14/2026 1:05:00 PM,2026-04-01T02:00:00+02',
    { showFrom: '2026-03-14T13:05:00Z', showUntil: '2026-04-01T00:00:00Z' },
  ],
  [
    'DateFrom,ExpiryDate',
    '01.02.2026,1775001600',
    { showFrom: '2026-02-01T00:00:00Z', showUntil: '2026-04-01T00:00:00Z' },
  ],
  ['StartDate,CreatedDate', '03/04/2026,x', { enabled: false, data: { CreatedDate: 'x' } }],
  ['EndDate,Start', '2026-02-30,x', { enabled: false, data: { Start: 'x' } }],
])("a table's %s of %s", (columns, cells, expected) => {
  expect(imported({ 'm.csv': `title,url,${columns}\nA,/a,${cells}` }).menu.items).toEqual([
    { id: 'a', title: 'A', url: '/a', ...expected },
  ])
})
