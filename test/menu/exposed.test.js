import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { describeInheritedRules } from '../../src/menu/access/describe-rules.ts'
import { findExposedItems } from '../../src/menu/access/exposed.ts'
import { SEED } from '../support/arbitraries.js'
import { everyItem, link, menuOf } from '../support/menus.js'
import { applyEdits, baseMenus, editLists, listVisibleItems, NOW, SCOPES, toDocument } from './edited-menus.js'

const toMenu = (menu) => menuOf(Array.isArray(menu) ? { items: menu } : menu)
const listExposed = (before, after) =>
  findExposedItems(toMenu(before), toMenu(after), NOW).map(({ title, to }) => `${title}: ${to}`)

const pay = (rules) => link('Payroll', '/pay', rules)
const desk = link('Desk', '/desk')
const STAFF = { roles: ['staff'] }
const staff = (...items) => ({ title: 'Staff', ...STAFF, items })
const [PAST, MARCH, MAY] = ['2026-03-01T09:00:00Z', '2027-03-01T09:00:00Z', '2027-05-01T09:00:00Z']

test.each([
  [STAFF, {}, 'everyone'],
  [{ access: 'signed-in' }, {}, 'everyone'],
  [{ enabled: false }, { access: 'anonymous' }, 'visitors who are not signed in'],
  [STAFF, { access: 'signed-in' }, 'all signed-in visitors'],
  [{ access: 'anonymous' }, {}, 'all signed-in visitors'],
  [STAFF, { roles: ['Staff', 'Guest'] }, 'visitors with the role Guest'],
  [STAFF, { roles: ['a', 'b', 'c'] }, 'visitors with the role a, b or c'],
  [STAFF, { exceptRoles: ['temp'] }, 'everyone except those with the role temp'],
  [
    { exceptRoles: ['temp', 'guest'] },
    { exceptRoles: ['guest'] },
    'visitors with the role temp except those with the role guest',
  ],
  [{ ...STAFF, exceptRoles: ['temp'] }, STAFF, 'visitors with the role staff and also the role temp'],
  [{ locales: ['de'] }, {}, 'everyone reading in English'],
  [
    { ...STAFF, locales: ['en'] },
    { ...STAFF, locales: ['en', 'de'] },
    'visitors with the role staff, when reading in German',
  ],
  [{ showFrom: MARCH }, {}, 'everyone, now instead of from 1 March 2027 at 09:00 UTC'],
  [
    { showFrom: MAY },
    { showFrom: MARCH },
    'everyone, from 1 March 2027 at 09:00 UTC instead of from 1 May 2027 at 09:00 UTC',
  ],
  [{ showUntil: PAST }, { showUntil: MAY }, 'everyone, until 1 May 2027 at 09:00 UTC'],
  [STAFF, { showFrom: MAY }, 'everyone, from 1 May 2027 at 09:00 UTC'],
])('changing the rules %j to %j shows an item to %s', (before, after, to) => {
  expect(listExposed([pay(before)], [pay(after)])).toEqual([`Payroll: ${to}`])
})

test.each([
  [{}, STAFF],
  [{ access: 'signed-in' }, STAFF],
  [STAFF, { roles: [' STAFF'] }],
  [STAFF, { roles: ['staff', 'guest'], exceptRoles: ['guest'] }],
  [{ showFrom: PAST }, {}],
  [{ showFrom: MARCH }, { showFrom: MAY }],
  [{ showUntil: MARCH }, { showUntil: MAY }],
  [STAFF, { showUntil: PAST }],
  [{ locales: ['en'] }, {}],
])('changing the rules %j to %j exposes nothing', (before, after) => {
  expect(listExposed([pay(before)], [pay(after)])).toEqual([])
})

test.each([
  ['a move out of a restricted group', [staff(pay(), desk)], [staff(desk), pay()], ['Payroll: everyone']],
  ['a move with a rename', [staff(pay(), desk)], [staff(desk), link('Wages', '/pay')], ['Wages: everyone']],
  ['a move with a new link', [staff(pay(), desk)], [staff(desk), link('Payroll', '/p')], ['Payroll: everyone']],
  ['a renamed group', [staff(pay(), desk)], [{ ...staff(desk, pay()), title: 'Crew' }], []],
  ['a new item', [staff(pay())], [staff(pay()), desk], []],
  ['a public copy', [staff(pay())], [staff(pay()), link('Wages', '/Pay/')], ['Wages: everyone']],
  ['a restricted link on a public item', [pay(STAFF), desk], [pay(STAFF), link('Desk', '/pay')], ['Desk: everyone']],
  ['a link that was public elsewhere', [pay(STAFF), link('Wages', '/pay')], [pay(), link('Wages', '/pay')], []],
  [
    'a link that two items showed to everyone',
    [pay({ access: 'anonymous' }), pay({ access: 'signed-in' })],
    [pay()],
    [],
  ],
  [
    'a link that only a hidden item had',
    [pay(STAFF), link('P', '/pay', { hiddenIn: ['menu'] })],
    [pay()],
    ['Payroll: everyone'],
  ],
  ['a group whose children stay restricted', [staff(pay(STAFF))], [{ title: 'Staff', items: [pay(STAFF)] }], []],
  [
    'a group that gets a public child',
    [{ title: 'G', items: [pay(STAFF)] }],
    [{ title: 'G', items: [pay(STAFF), desk] }],
    ['G: everyone'],
  ],
  ['an include', [{ include: 'hr', ...STAFF }], [{ include: 'hr' }], ['Items of hr: everyone']],
  ['an include on another item', [{ include: 'hr', ...STAFF }, desk], [{ ...desk, include: 'hr' }], ['Desk: everyone']],
  ['home', { home: pay(STAFF), items: [] }, { home: pay(), items: [] }, ['Payroll: everyone']],
  [
    'removing includedBy',
    { includedBy: ['main'], items: [pay(STAFF)] },
    [pay(STAFF), desk],
    ['Payroll: visitors with the role staff'],
  ],
  [
    'widening includedBy',
    { includedBy: ['main'], items: [desk] },
    { includedBy: ['main', 'shop'], items: [desk] },
    ['Desk: everyone, through the menu shop'],
  ],
  ['adding includedBy', [desk], { includedBy: ['main'], items: [desk] }, []],
])('exposed items are found after %s', (_, before, after, expected) => {
  expect(listExposed(before, after)).toEqual(expected)
})

test('hundreds of roles are compared without trying their combinations', () => {
  const roles = Array.from({ length: 300 }, (_, index) => `role${index}`)
  const build = (...more) => [
    { title: 'G', items: [...roles.map((role) => link(role, `/${role}`, { roles: [role] })), ...more] },
  ]
  expect(listExposed(build(), build(pay({ roles })))).toEqual([])
  expect(listExposed(build(), build(pay({ roles: [...roles, 'guest'] })))).toEqual(['G: visitors with the role guest'])
})

test('the exposed items are those that trying every visitor, locale and time finds', async () => {
  const kinds = ['restrict', 'relax', 'relax', 'move', 'rename', 'add', 'group', 'ungroup']
  const property = fc.property(baseMenus, editLists(kinds), (base, edits) => {
    const before = toDocument(base, 'chosen')
    const after = toDocument(applyEdits(base, edits, 'new'), 'chosen')
    const oldIds = new Set(everyItem(before.items).map(({ id }) => id))
    const seen = listVisibleItems(before).map((items) => new Set(items.map(({ id }) => id)))
    const expected = listVisibleItems(after).flatMap((items, index) => {
      const { visitor, locale } = SCOPES[index]
      const present = SCOPES.findIndex((scope) => scope.visitor === visitor && scope.locale === locale)
      return items.map(({ id }) => id).filter((id) => oldIds.has(id) && !seen[index].has(id) && !seen[present].has(id))
    })
    // A new group that replaces one with the same children counts as that group.
    const found = findExposedItems(before, after, NOW).filter(({ id }) => oldIds.has(id))
    expect(new Set(found.map(({ id }) => id))).toEqual(new Set(expected))
  })
  await fc.assert(property, { seed: SEED, numRuns: 200 })
})

test('inherited rules are described with the ancestor that has each', () => {
  const outer = { title: 'Outer', roles: ['a', 'b'], exceptRoles: ['c'], showFrom: MARCH }
  const inner = { title: 'Inner', access: 'signed-in', locales: ['de'] }
  expect(
    describeInheritedRules([outer, desk, inner, { enabled: false }]).map(({ from, rule }) => [from.title, rule]),
  ).toEqual([
    ['Outer', 'Only for visitors with the role a or b'],
    ['Outer', 'Not for visitors with the role c'],
    ['Outer', 'Only from 1 March 2027 at 09:00 UTC'],
    ['Inner', 'Only for signed-in visitors'],
    ['Inner', 'Only in German'],
    [undefined, 'Hidden from everyone'],
  ])
})
