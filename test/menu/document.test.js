import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { compareMenus, formatDocument } from '../../src/index.ts'
import { describeChange } from '../../src/menu/changes/difference.ts'
import { documents, SEED } from '../support/arbitraries.js'
import { everyItem, imported, link, menuOf, refusalOf } from '../support/menus.js'

test('every error is reported at once, with its pointer and line', () => {
  const text = `{
    "itmes": [],
    "defaults": { "view": "dropdwn" },
    "items": [
      { "title": "A", "role": ["x"], "href": "/a" },
      { "title": { "en": 7 }, "roles": "admin", "style": { "color": "red;x:y" } },
      { "id": "same", "image": {} }, { "id": "same", "data": [] },
      null
    ]
  }`
  expect(refusalOf({ 'm.json': text }).map(({ line, pointer, message }) => `${line} ${pointer} ${message}`)).toEqual([
    '2 /itmes Unknown field "itmes". Did you mean "items"?',
    expect.stringMatching(/^3 \/defaults\/view .* not "dropdwn". Did you mean "dropdown"\?$/),
    '5 /items/0/role Unknown field "role". Did you mean "roles"?',
    '5 /items/0/href Unknown field "href". Did you mean "url"?',
    '6 /items/1/title/en "title" expects string, not 7.',
    '6 /items/1/roles "roles" expects Array, not "admin".',
    '6 /items/1/style/color "color" expects a CSS colour, such as #0b57d0, not "red;x:y".',
    '7 /items/2/image "image" needs "src".',
    '7 /items/3/data "data" cannot be a list.',
    '7 /items/3/id The id "same" is already used at /items/2.',
    '8 /items/4 An object was expected here.',
  ])
})

test('a document whose `items` is misspelt is not taken for a table', () => {
  expect(refusalOf({ f: { itms: [link('A', '/a', { rolse: ['x'] })] } })[0].message).toContain('Did you mean "items"?')
})

test('the limits hold exactly', () => {
  const nested = (depth) => (depth ? [{ title: 'x', items: nested(depth - 1) }] : [])
  const flat = (count) => Array.from({ length: count }, () => ({ title: 'x' }))
  expect(everyItem(menuOf({ items: nested(32) }).items)).toHaveLength(32)
  expect(new Set(menuOf({ items: flat(25_000) }).items.map(({ id }) => id)).size).toBe(25_000)
  expect(refusalOf({ f: { items: nested(33) } })[0].code).toBe('too-deep')
  expect(refusalOf({ f: { items: [link('A', '/x'.repeat(4097))] } })[0].code).toBe('link-too-long')
  expect(refusalOf({ f: { items: flat(25_001) } })[0].code).toBe('too-many-items')
})

test.each(['javascript:x()', ' JAVA\tSCRIPT:x()', '\u0001javascript:x()', 'data:text/html,x', 'file:///c'])(
  'the link %j is removed',
  (url) => {
    const { menu, warnings } = imported({
      f: { items: [{ title: 'A', url, aliases: [url], canonical: url, image: { src: url } }] },
    })
    expect(JSON.parse(JSON.stringify(menu.items))).toEqual([{ id: 'a', title: 'A', aliases: [] }])
    expect(warnings.map(({ code }) => code)).toEqual(Array(4).fill('unsafe-link'))
  },
)

test('derived ids do not depend on order', () => {
  const items = [
    { title: 'P', items: [link('List', '/p')] },
    { title: 'Q', items: [link('List', '/q')] },
    link('Über uns', '/u'),
  ]
  const ids = (list) =>
    Object.fromEntries(everyItem(menuOf({ items: list }).items).map(({ url, title, id }) => [url ?? title, id]))
  expect(ids(items)).toEqual(ids(items.toReversed()))
  expect(ids(items)).toMatchObject({ P: 'p', '/u': 'über-uns' })
})

test('a converted menu imports to the same menu', async () => {
  const roundTrip = (document) => {
    const menu = menuOf(document)
    expect(menuOf(formatDocument(menu))).toEqual(menu)
  }
  await fc.assert(fc.property(documents, roundTrip), { seed: SEED, numRuns: 200 })
  roundTrip({
    home: link('Home', '/'),
    items: [link('Home', '/h'), link('A', '/1', { id: 'b' }), link('B', '/2'), link('A', '/3')],
  })
})

test('a difference names what was added, removed, moved and changed, and no more', () => {
  const [a, b, c, d] = ['A', 'B', 'C', 'D'].map((title) => link(title, `/${title}`))
  const before = menuOf({ items: [a, b, c, { title: 'G', items: [d, link('Old', '/old')] }, link('Was', '/same')] })
  const after = menuOf({
    origin: 'https://x.test',
    items: [b, c, a, d, { title: 'G', items: [link('New', '/new')] }, link('Is', '/same')],
  })
  expect(compareMenus(before, before)).toEqual([])
  expect(
    compareMenus(before, after).map((change) => `${change.kind} ${change.title} ${describeChange(change)}`),
  ).toEqual([
    'changed Menu settings origin: none → "https://x.test"',
    'moved A within the top level',
    'moved D from G to the top level',
    'added New to G',
    'changed Is title: "Was" → "Is"; id: "was" → "is"',
    'removed Old from G',
  ])
})
