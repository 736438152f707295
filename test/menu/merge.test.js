import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { indexPositions, insertItem, isWithin, replaceItem } from '../../src/menu/changes/edits.ts'
import { mergeMenus } from '../../src/menu/changes/merge.ts'
import { SEED } from '../support/arbitraries.js'
import { everyItem, generatedMenu, menuOf, sketch } from '../support/menus.js'

/** Moves an item to `index` among the new parent's children, counted as they are before the move. */
function moveItem(menu, moved, parent, index) {
  const menuWithoutItem = replaceItem(menu, moved, [])
  // Removing the item copied its ancestors, so `parent` may point into the old menu.
  const newParent = parent && indexPositions(menuWithoutItem).get(parent.id)
  const movesDownInSameList = parent === moved.parent && moved.index < index
  return insertItem(menuWithoutItem, newParent, movesDownInSameList ? index - 1 : index, moved.item)
}

/** `a(b c=New)` is the item `a` with the children `b` and `c`, of which `c` has a new title. */
function parse(text) {
  const lists = [[]]
  for (const [token, id, title = id] of text.matchAll(/(\w+)(?:=(\w+))?|[()]/g)) {
    if (token === '(') lists.push([])
    else if (token === ')') Object.assign(lists.at(-2).at(-1), { items: lists.pop() })
    else lists.at(-1).push({ id, title })
  }
  return { items: lists[0] }
}

test.each([
  ['a b', 'a=Mine b', 'a b=Theirs', 'Mine Theirs'],
  ['a', 'a=Mine', 'a=Theirs', 'Mine'],
  ['a b', 'a x b', 'y a b', 'y a x b'],
  ['a b c', 'a c', 'a(c) b', 'a(c)'],
  ['a b', 'a', 'a b=Theirs', 'a Theirs'],
  ['a(b)', '', 'a(b y)', 'a(y)'],
  ['a(b) c', 'a(b=Mine) c', 'c', 'a(Mine) c'],
  ['a b', 'b(a)', 'a(b)', 'b(a)'],
])('from %s, mine %s and theirs %s merge to %s', (base, mine, theirs, expected) => {
  expect(sketch(mergeMenus(parse(base), parse(mine), parse(theirs)).menu.items)).toBe(expected)
})

test('translations of one field merge by locale', () => {
  const titled = (title) => ({ items: [{ id: 'a', title }] })
  expect(mergeMenus(titled({ en: 'A' }), titled({ en: 'A', fr: 'À' }), titled({ en: 'Ay' })).menu).toEqual(
    titled({ en: 'Ay', fr: 'À' }),
  )
})

test('any moves and renames merge with every item once, and alone they are kept exactly', async () => {
  const base = menuOf(generatedMenu(25))
  const edits = fc.array(fc.tuple(fc.nat(24), fc.nat(30), fc.nat(3)), { maxLength: 6 })
  const apply = (list) =>
    list.reduce((menu, [from, to, index]) => {
      const positions = [...indexPositions(menu).values()]
      const [moved, parent] = [positions[from], positions[to]]
      return isWithin(parent, moved.id)
        ? replaceItem(menu, moved, [{ ...moved.item, title: `T${index}` }])
        : moveItem(menu, moved, parent, index)
    }, base)
  const ids = (menu) =>
    everyItem(menu.items)
      .map(({ id }) => id)
      .sort()
  const property = fc.property(edits.map(apply), edits.map(apply), (mine, theirs) => {
    expect(ids(mergeMenus(base, mine, theirs).menu)).toEqual(ids(base))
    expect(mergeMenus(base, mine, base).menu).toEqual(mine)
    expect(mergeMenus(base, base, theirs).menu).toEqual(theirs)
  })
  await fc.assert(property, { seed: SEED, numRuns: 200 })
})
