import { expect, test } from 'vitest'
import { compareMenus } from '../../src/menu/changes/difference.ts'
import { matchItems } from '../../src/menu/changes/match-items.ts'
import { link, menuOf, RULE } from '../support/menus.js'

const group = (title, ...items) => ({ title, items })
const [a, b, c, d] = ['A', 'B', 'C', 'D'].map((title) => link(title, `/${title}`))
const numbered = (...items) => items.map((item, index) => ({ ...item, id: String(index + 1) }))
const name = ({ title, url = '' }) => `${title?.en ?? title}${url.en ?? url}`

/** Lists the matches whose title or link differs. `?` marks a weak match, and `~` one with rivals. */
function describeMatches(before, after) {
  const matches = matchItems(menuOf({ items: before }), menuOf({ items: after }))
  return [...matches]
    .filter(([item, match]) => name(item) !== name(match.item))
    .map(
      ([item, match]) =>
        `${name(match.item)} → ${name(item)}${match.isWeak ? '?' : ''}${match.rivals.length ? '~' : ''}`,
    )
}

test.each([
  ['a rename', [a, b], [link('X', '/A'), b], ['A/A → X/A']],
  ['a rename with a move', [group('G', a, b)], [group('G', b), link('X', '/A')], ['A/A → X/A']],
  ['a renamed group with no link', [group('G', a, b), c], [c, group('H', a, b)], ['G → H']],
  ['renamed groups inside each other', [group('G', group('H', a))], [group('X', group('Y', a))], ['G → X', 'H → Y']],
  ['swapped titles', [a, b], [link('B', '/A'), link('A', '/B')], ['A/A → B/A', 'B/B → A/B']],
  [
    'swapped titles of groups',
    [group('G', a, b), group('H', c, d)],
    [group('H', a, b), group('G', c, d)],
    ['G → H', 'H → G'],
  ],
  ['a new link', [a, b], [b, link('A', '/new')], ['A/A → A/new']],
  ['a new link with a move, in doubt', [group('G', a, b)], [group('G', b), link('A', '/new')], ['A/A → A/new?']],
  ['another spelling of a link', [a, b], [b, link('X', '/a/')], ['A/A → X/a/']],
  ['a translated link', [a, b], [b, link('X', { en: '/x', de: '/A' })], ['A/A → X/x']],
  ['an included menu', [{ title: 'G', include: 'shop' }, a], [a, { title: 'H', include: 'shop' }], ['G → H']],
  ['a chosen id', [{ ...a, id: 'one' }, b], [b, link('X', '/x', { id: 'one' })], ['A/A → X/x']],
  [
    'a chosen id, when a new group takes the title and the place',
    [{ ...a, id: 'one' }],
    [{ id: 'two', ...group('A', link('X', '/x', { id: 'one' })) }],
    ['A/A → X/x'],
  ],
  ['a namesake with another chosen id', [{ ...a, id: 'one' }], [link('A', '/x', { id: 'two' })], []],
  ['a derived id that the editor kept', [a, b], [b, link('X', '/x', { id: 'a' })], ['A/A → X/x']],
  ['a description', [{ ...a, description: 'First' }, b], [link('X', '/x', { description: 'First' }), b], ['A/A → X/x']],
  ['an id that a namesake changed', [a], [link('A', '/other'), a], []],
  ['renumbered items', numbered(a, b, c), numbered(d, a, b, c), []],
  ['a renumbered group', numbered(a, group('G', b)), numbered(a, d, group('G', b)), []],
  ['an unrelated item in the same place', [a, b], [a, c], []],
  ['unrelated items that link to #', [link('A', '#', { items: [a] })], [link('B', '#', { items: [b] })], []],
  [
    'one link twice, with different rules',
    [link('In', '/me', { access: 'anonymous' }), link('Me', '/me', { access: 'signed-in' })],
    [link('Account', '/me', { access: 'signed-in' }), link('In', '/me', { access: 'anonymous' })],
    ['Me/me → Account/me'],
  ],
  [
    'one link twice, in doubt',
    [group('G', link('One', '/x'), a), group('H', link('Two', '/x'), b)],
    [group('G', a), group('H', b), link('Three', '/x')],
    ['One/x → Three/x~'],
  ],
])('items are matched across %s', (_, before, after, expected) => {
  expect(describeMatches(before, after)).toEqual(expected)
})

test('home is the same item after any edit', () => {
  const changes = compareMenus({ home: link('Home', '/'), items: [] }, { home: link('Start', '/start'), items: [] })
  expect(changes.map(({ kind }) => kind)).toEqual(['changed'])
})

test('many equal items without ids keep their places', () => {
  const build = () => Array.from({ length: 40 }, () => group('G', { ...a }, { ...RULE }, { ...a }))
  expect(
    compareMenus({ items: build() }, { items: [...build(), b] }).map(({ kind, title }) => `${kind} ${title}`),
  ).toEqual(['added B'])
})
