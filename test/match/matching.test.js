import { describe, expect, test } from 'vitest'
import { renderJson } from '../../src/index.ts'
import { link, menuOf, RULE, renderSketch } from '../support/menus.js'

const shop = menuOf({
  home: link('Start', '/'),
  items: [
    link('Boats', '/boats', {
      aliases: ['/Fleet.aspx', '/vessel/:slug'],
      items: [
        link('Anchor', '/boats#moorings'),
        link('Sail', '/boats?type=sail'),
        link('Small sail', '/boats?size=s&type=sail'),
        link('Compare', '/boats/compare'),
        link('Boat {id}', '/boats/:id', { items: [link('Log', '/boats/:id/log/:year?')] }),
        link('Any log', '/:kind/:id/log'),
      ],
    }),
    link('Café', '/café menu/'),
    link('Help folder', '/help/'),
    link('Help page', '/help/index.html'),
    link('Files', '/files/*'),
    link('Tide', '/tide?at=100%'),
    link('Partner', 'https://Partner.test:443/deals'),
    link('Partner home', 'https://partner.test/'),
    link('Mail', 'mailto:desk@harbour.test'),
  ],
})

test.each([
  ['/boats', 'Boats', 'exact'],
  ['boats', 'Boats', 'exact'],
  ['//BOATS//', 'Boats', 'exact'],
  ['http://anywhere.test/boats#top', 'Boats', 'exact'],
  ['/fleet.ASPX', 'Boats', 'exact'],
  ['/boats?utm=x&TYPE=Sail', 'Sail', 'exact'],
  ['/boats?type=sail&size=s', 'Small sail', 'exact'],
  ['/boats?size=s', 'Boats', 'exact'],
  ['/boats/default.aspx?type=sail', 'Sail', 'exact'],
  ['/cafe%CC%81%20menu', 'Café', 'exact'],
  ['/CAF%C3%89 menu', 'Café', 'exact'],
  ['/tide?at=100%', 'Tide', 'exact'],
  ['/tide?at=100%25', 'Tide', 'exact'],
  ['/help', 'Help folder', 'exact'],
  ['/help/index.html', 'Help page', 'exact'],
  ['/help/index.php', 'Help folder', 'exact'],
  ['/Home/Index', 'Start', 'exact'],
  ['https://anywhere.test', 'Start', 'exact'],
  ['/boats/compare', 'Compare', 'exact'],
  ['/boats/Wren', 'Boat Wren', 'pattern'],
  ['/boats/Wren/index.html', 'Boat Wren', 'pattern'],
  ['/boats/7/log', 'Log', 'pattern'],
  ['/boats/7/log/1999', 'Log', 'pattern'],
  ['/rafts/7/log', 'Any log', 'pattern'],
  ['/vessel/wren', 'Boats', 'pattern'],
  ['/files', 'Files', 'pattern'],
  ['/files/a/b.pdf', 'Files', 'pattern'],
  ['/boats/7/crew/list', 'Boat 7', 'section'],
  ['/help/knots', 'Help folder', 'section'],
  ['https://partner.test/deals', 'Partner', 'exact'],
  ['https://partner.test/deals/may', 'Partner', 'section'],
  ['https://partner.test/', 'Partner home', 'exact'],
  ['/deals'],
  ['/boatswain'],
  ['/tide'],
  ['/tide/high'],
  ['/home/elsewhere'],
  ['mailto:desk@harbour.test'],
  ['/%E0%A4%A'],
])('the page %s is %s', (path, title, match) => {
  const { active } = renderJson(shop, { path })
  expect(active?.title).toEqual(title)
  expect(active?.match).toEqual(match)
})

describe('values from the page', () => {
  test('fill links and titles, encoded', () => {
    const { trail } = renderJson(shop, { path: '/boats/A%2FB%20c/log' })
    expect(trail.map(({ title, url }) => [title, url]).slice(2)).toEqual([
      ['Boat A/B c', '/boats/A%2FB%20c'],
      ['Log', '/boats/A%2FB%20c/log'],
    ])
  })

  test('decide whether a pattern is rendered', () => {
    expect(renderSketch(shop, { path: '/boats', from: 'boats' })).toBe('Anchor Sail Small sail Compare')
    expect(renderSketch(shop, { path: '/boats/7', from: 'boats' })).toBe('Anchor Sail Small sail Compare Boat 7!(Log)')
  })

  test("give one item's rest to no other", () => {
    const menu = menuOf({ items: [link('A', '/a/*'), link('B', '/b/*')] })
    expect(renderJson(menu, { path: '/a/x/y' }).items.map(({ url }) => url)).toEqual(['/a/x/y', '/b'])
  })

  test("are carried in place of the link's own, before its fragment", () => {
    const menu = menuOf({ items: [link('Year {y}', '/r?y=1&keep=%#top', { carry: ['Y'] })] })
    expect(renderJson(menu, { path: '/?y=2%263&z=1' }).items[0]).toMatchObject({
      title: 'Year 2&3',
      url: '/r?keep=%&y=2%263#top',
    })
  })

  test('tell an optional mark from a query', () => {
    const menu = menuOf({ items: [link('Tab', '/t/:id?tab=2'), link('Opt', '/o/:id??tab=2')] })
    expect(['/t/1?tab=2', '/t/1', '/o?tab=2'].map((path) => renderJson(menu, { path }).active?.url)).toEqual([
      '/t/1?tab=2',
      undefined,
      '/o?tab=2',
    ])
  })

  test('cannot be multiplied into a huge response', () => {
    const menu = menuOf({ items: Array.from({ length: 500 }, (_, at) => link('A', `/a${at}/:id?`, { carry: ['q'] })) })
    const lastLink = (path) => renderJson(menu, { path }).items.at(-1).url
    expect(lastLink('/a1/7?q=x')).toBe('/a499/7?q=x')
    expect(lastLink(`/a1/${'7'.repeat(3000)}?${'q=x&'.repeat(1200)}`)).toBe('/a499')
  })

  test('cannot make a run of optional segments take exponential time', () => {
    const menu = menuOf({ items: [link('Long', `${Array.from({ length: 80 }, (_, at) => `/:p${at}?`).join('')}/end`)] })
    expect(renderJson(menu, { path: '/x'.repeat(40) }).active).toBeNull()
    expect(renderJson(menu, { path: `${'/x'.repeat(40)}/end` }).active.match).toBe('pattern')
  })
})

test('`current` wins only when the visitor sees that item', () => {
  const menu = menuOf({ items: [link('A', '/a'), link('B', '/b'), link('C', '/c', { roles: ['x'] })] })
  expect(renderSketch(menu, { path: '/a', current: 'b' })).toBe('A B!')
  expect(renderSketch(menu, { path: '/a', current: 'c' })).toBe('A! B')
})

test('a page URL has a limit', () => {
  expect(renderJson(shop, { path: `/help/${'x'.repeat(8186)}` }).active.match).toBe('section')
  expect(() => renderJson(shop, { path: `/help/${'x'.repeat(8187)}` })).toThrow(/8192/)
})

describe('slices and neighbours', () => {
  const menu = menuOf({
    home: link('H', '/'),
    items: [
      link('A', '/a', {
        items: [
          link('A1', '/a/1', { items: [link('A11', '/a/1/1')] }),
          RULE,
          link('A2', '/a/2', { onlyInTrail: true }),
        ],
      }),
      link('Out', 'https://out.test/'),
      { title: 'G', items: [link('G1', '/g1', { hiddenIn: ['breadcrumb'] })] },
      link('Foot', '/foot', { hiddenIn: ['menu'], items: [link('F1', '/foot/1')] }),
    ],
  })

  test.each([
    [{}, 'H A(A1(A11)) Out G(G1)'],
    [{ path: '/a/2' }, 'H A+(A1(A11) | A2!) Out G(G1)'],
    [{ path: '/a/1/1', depth: 1, home: 'hide' }, 'A+ Out G'],
    [{ path: '/a', expand: 'trail' }, 'H A!(A1) Out G'],
    [{ path: '/a/1/1', level: 3 }, 'A11!'],
    [{ path: '/a', level: 3 }, ''],
    [{ path: '/', level: 2 }, ''],
    [{ path: '/a/1', level: 'children' }, 'A11'],
    [{ path: '/a', level: 'siblings', depth: 1 }, 'H A! Out G'],
    [{ level: 'siblings' }, ''],
    [{ path: '/a/1/1', from: 'a', level: 2 }, 'A11!'],
    [{ path: '/g1', from: 'a', level: 2 }, ''],
    [{ path: '/foot/1', level: 2 }, ''],
    [{ path: '/foot/1', from: 'foot' }, 'F1!'],
    [{ from: 'nothing' }, ''],
  ])('%j renders "%s"', (options, expected) => expect(renderSketch(menu, options)).toBe(expected))

  test('previous and next keep to rendered internal links', () => {
    const around = (path) =>
      ['previous', 'next', 'previousSibling', 'nextSibling', 'parent'].map(
        (key) => renderJson(menu, { path })[key]?.title,
      )
    expect(around('/a/1/1')).toEqual(['A1', 'G1', undefined, undefined, 'A1'])
    expect(around('/a')).toEqual(['H', 'A1', 'H', 'Out', 'H'])
    expect(around('/g1')).toEqual(['A11', undefined, undefined, undefined, 'G'])
  })

  test('the trail leaves out what is hidden in breadcrumbs, and a label ends a section', () => {
    const trail = (options) => renderJson(menu, options).trail.map(({ title }) => title)
    expect(trail({ path: '/g1' })).toEqual(['H', 'G'])
    expect(trail({ path: '/a/9', label: 'Nine' })).toEqual(['H', 'A', 'Nine'])
    expect(trail({ path: '/a', label: 'Ay' })).toEqual(['H', 'Ay'])
  })
})
