import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { mergeMenus } from '../../src/menu/changes/merge.ts'
import { validateMenu } from '../../src/menu/schema/validate.ts'
import { SEED } from '../support/arbitraries.js'
import { everyItem, link, menuOf, RULE } from '../support/menus.js'
import { applyEdits, baseMenus, editLists, getKeyOfLink, listVisibleItems, toDocument } from './edited-menus.js'

const merge = (...menus) => mergeMenus(...menus.map((menu) => menuOf(Array.isArray(menu) ? { items: menu } : menu)))

/** Writes items as `Staff[hr](Payroll/pay)`, with the roles in brackets. */
const outline = (items) =>
  items
    .map(
      ({ title = '|', url = '', roles, items }) =>
        `${title}${url}${roles ? `[${roles}]` : ''}${items ? `(${outline(items)})` : ''}`,
    )
    .join(' ')

const pay = (more) => link('Payroll', '/pay', more)
const [a, b] = [link('A', '/a'), link('B', '/b')]
const HR = { roles: ['hr'] }
const group = (title, items, more) => ({ title, items, ...more })

test.each([
  ['a rename and a new rule', [pay()], [link('Salaries', '/pay')], [pay(HR)], 'Salaries/pay[hr]', []],
  ['a new link and a new rule', [pay()], [link('Payroll', '/p')], [pay(HR)], 'Payroll/p[hr]', []],
  ['a renamed group and a new rule', [group('G', [a])], [group('H', [a])], [group('G', [a], HR)], 'H[hr](A/a)', []],
  ['a namesake and a new rule', [pay()], [link('Payroll', '/p'), pay()], [pay(HR)], 'Payroll/p Payroll/pay[hr]', []],
  ['a new link that they have with a new title', [a], [link('A', '/x')], [link('X', '/x')], 'X/x', []],
  ['new items with one title', [a], [a, link('R', '/1')], [a, link('R', '/2', HR)], 'A/a R/1 R/2[hr]', []],
  ['the same new items', [a], [a, RULE, b], [a, RULE, b], 'A/a | B/b', []],
  ['the same new item with a rule', [a], [a, pay()], [a, pay(HR)], 'A/a Payroll/pay[hr]', []],
  ['the same new group', [], [group('G', [a])], [group('G', [b])], 'G(A/a B/b)', []],
  ['new groups for different people', [], [group('G', [a])], [group('G', [b], HR)], 'G(A/a) G[hr](B/b)', []],
  ['new items with one link', [], [link('X', '/a')], [a], 'X/a A/a', ['X']],
  ['new items with one id', [], [{ ...a, id: 'x' }], [{ ...b, id: 'x' }], 'A/a B/b', ['A']],
  ['two titles', [a], [link('X', '/a')], [link('Y', '/a')], 'X/a', ['X']],
  [
    'two lists of roles',
    [pay()],
    [pay({ roles: ['a', 'b'] })],
    [pay({ roles: ['B', 'c'] })],
    'Payroll/pay[b]',
    ['Payroll'],
  ],
  ['a removed and a changed rule', [pay({ roles: ['a', 'hr'] })], [pay()], [pay(HR)], 'Payroll/pay[hr]', ['Payroll']],
  ['a deletion and an edit', [a, pay()], [a], [a, pay(HR)], 'A/a Payroll/pay[hr]', ['Payroll']],
  ['a deletion and a move', [a, b], [a], [{ ...a, items: [b] }], 'A/a', ['B']],
  [
    'a move out of a newly restricted group',
    [group('G', [a, b])],
    [group('G', [a]), b],
    [group('G', [a, b], HR)],
    'G[hr](A/a) B/b[hr]',
    ['B'],
  ],
  [
    'two moves',
    [group('G', [a], HR), b, pay()],
    [group('G', [a], HR), { ...b, items: [pay()] }],
    [group('G', [a, pay()], HR), b],
    'G[hr](A/a Payroll/pay) B/b',
    ['Payroll'],
  ],
  ['a move into a deleted group', [group('G', [a], HR), b], [b], [group('G', [a, b], HR)], 'G[hr](B/b)', ['G']],
  [
    'a move into an opened group',
    [group('G', [a], HR), b],
    [group('G', [a]), b],
    [group('G', [a, b], HR)],
    'G(A/a B/b[hr])',
    ['B'],
  ],
  [
    'dropping each of two equal rules',
    [group('G', [a, pay(HR)], HR)],
    [group('G', [a, pay()], HR)],
    [group('G', [a], HR), pay(HR)],
    'G[hr](A/a) Payroll/pay[hr]',
    ['Payroll'],
  ],
  [
    'a copy of a newly restricted item',
    [pay()],
    [pay(), link('X', '/pay')],
    [pay(HR)],
    'Payroll/pay[hr] X/pay[hr]',
    ['X'],
  ],
  [
    'a new title and link, and a new rule',
    [pay()],
    [link('X', '/x')],
    [pay(HR)],
    'X/x[hr] Payroll/pay[hr]',
    ['X', 'Payroll'],
  ],
  ['a button and a new child', [{ title: 'X' }], [{ title: 'X', form: 'out' }], [group('X', [a])], 'X A/a', ['A']],
  ['a button and a new link', [{ title: 'X' }], [{ title: 'X', form: 'out' }], [link('X', '/x')], 'X', ['X']],
])('merging %s', (_, base, ours, theirs, expected, conflictTitles) => {
  const { menu, conflicts } = merge(base, ours, theirs)
  expect(outline(menu.items)).toBe(expected)
  expect(conflicts.map(({ title }) => title)).toEqual(conflictTitles)
  expect(validateMenu(menu)).toEqual([])
})

test('an item that the editor added in the place of a deleted one does not get its rules', () => {
  const { menu } = mergeMenus(
    menuOf({ items: [pay()] }),
    { items: [{ ...a, id: 'new:1' }] },
    menuOf({ items: [pay(HR)] }),
  )
  expect(outline(menu.items)).toBe('A/a Payroll/pay[hr]')
})

test('a conflict names the item, the value that is used and the value that is not', () => {
  expect(merge([a], [link('X', '/a')], [link('Y', '/a')]).conflicts).toEqual([
    { id: 'x', title: 'X', message: 'Both sides changed title. It is now "X", and not "Y".' },
  ])
})

test.each([
  [{ access: 'signed-in' }, { access: 'anonymous' }, { access: 'signed-in', enabled: false }],
  [{ exceptRoles: ['a'] }, { exceptRoles: ['b'] }, { exceptRoles: ['a', 'b'] }],
  [{ locales: ['en', 'fr'] }, { locales: ['en-GB'] }, { locales: ['en-GB'] }],
  [{ showFrom: '2027-01-01T09:00+05:00' }, { showFrom: '2027-01-01T08:00Z' }, { showFrom: '2027-01-01T08:00Z' }],
  [{ aliases: ['/x'] }, { aliases: ['/y'] }, { aliases: ['/x', '/y'] }],
])('the fields %j and %j merge to %j', (ours, theirs, expected) => {
  expect(merge([pay()], [pay(ours)], [pay(theirs)]).menu.items).toEqual([pay({ id: 'payroll', ...expected })])
})

test('trust in one included menu does not pass to another', () => {
  const shop = { title: 'Shop', include: 'shop' }
  const { menu } = merge([shop], [{ ...shop, trusted: true }], [{ ...shop, include: 'other' }])
  expect(menu.items).toEqual([{ id: 'shop', title: 'Shop', include: 'other' }])
})

test('only the menus that both sides allow may include the merged one', () => {
  const allowing = (...includedBy) => ({ includedBy, items: [a] })
  const { menu, conflicts } = merge([a], allowing('main', 'shop'), allowing('main', 'blog'))
  expect(menu.includedBy).toEqual(['main'])
  expect(conflicts.map(({ title }) => title)).toEqual(['Menu settings'])
})

test('of two new homes, theirs goes to the top level', () => {
  const { menu } = merge([], { home: a, items: [] }, { home: b, items: [] })
  expect(outline([menu.home, ...menu.items])).toBe('A/a B/b')
  expect(validateMenu(menu)).toEqual([])
})

test("the editor's temporary id gives way to the id of the same item that they published", () => {
  const { menu } = mergeMenus(
    { items: [] },
    {
      items: [
        { ...a, id: 'new:1' },
        { ...b, id: 'new:2' },
      ],
    },
    menuOf({ items: [a] }),
  )
  expect(menu.items.map(({ id }) => id)).toEqual(['a', 'new:2'])
})

const scenarios = fc
  .tuple(baseMenus, editLists(), editLists(), fc.constantFrom('derived', 'chosen', 'none'))
  .map(([base, ours, theirs, idStyle]) =>
    [base, applyEdits(base, ours, 'ours'), applyEdits(base, theirs, 'theirs')].map((menu) => toDocument(menu, idStyle)),
  )
const listLinks = (menu) => everyItem(menu.items).flatMap(({ url }) => url ?? [])

test('a merge never shows an item to someone from whom either side newly hid it', async () => {
  const listVisibleKeys = (menu) => listVisibleItems(menu).map((items) => new Set(items.map(getKeyOfLink)))
  const property = fc.property(scenarios, ([base, ...sides]) => {
    const inBase = listVisibleKeys(base)
    const inMerged = listVisibleKeys(mergeMenus(base, ...sides).menu)
    for (const side of sides) {
      const keys = listLinks(side).map((url) => getKeyOfLink({ url }))
      const leaked = listVisibleKeys(side).flatMap((visible, scope) =>
        keys.filter((key) => inBase[scope].has(key) && !visible.has(key) && inMerged[scope].has(key)),
      )
      expect(leaked).toEqual([])
    }
  })
  await fc.assert(property, { seed: SEED, numRuns: 150 })
})

test('a merge is a valid menu, and loses no new link without a conflict', async () => {
  const property = fc.property(scenarios, ([base, ours, theirs]) => {
    const { menu, conflicts } = mergeMenus(base, ours, theirs)
    expect(validateMenu(menu)).toEqual([])
    const accountedFor = JSON.stringify([listLinks(base), listLinks(menu), conflicts])
    expect([...listLinks(ours), ...listLinks(theirs)].filter((url) => !accountedFor.includes(url))).toEqual([])
  })
  await fc.assert(property, { seed: SEED, numRuns: 200 })
})

test('edits that only one side made, or that both made alike, are kept exactly and without conflicts', async () => {
  const withoutIds = (value) => JSON.stringify(value, (key, field) => (key === 'id' ? undefined : field))
  const property = fc.property(scenarios, ([base, edited]) => {
    for (const sides of [
      [edited, base],
      [base, edited],
      [edited, edited],
    ]) {
      const { menu, conflicts } = mergeMenus(base, ...sides)
      expect(JSON.parse(withoutIds(menu))).toEqual(JSON.parse(withoutIds(edited)))
      expect(conflicts).toEqual([])
    }
  })
  await fc.assert(property, { seed: SEED, numRuns: 200 })
})
