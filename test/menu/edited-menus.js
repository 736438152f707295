// Generates menus with edits to them, and finds by brute force who sees what.
import * as fc from 'fast-check'
import { buildTree } from '../../src/match/tree.ts'
import { ANONYMOUS, createSignedInVisitor } from '../../src/menu/access/visitor.ts'
import { assignIds } from '../../src/menu/ids.ts'
import { analyzeMenu } from '../../src/menu/menu-info.ts'
import { everyItem } from '../support/menus.js'

const ROLES = ['a', 'b', 'c']
const DATES = ['2026-01-01T00:00:00Z', '2028-01-01T00:00:00Z', '2029-01-01T00:00:00Z']
const TITLES = ['Reports', 'Help', 'Payroll', 'Staff', 'News', 'Shop', 'Team', 'Docs']

export const NOW = Date.parse('2027-01-01T00:00:00Z')

const roleSets = ROLES.reduce((sets, role) => sets.flatMap((set) => [set, [...set, role]]), [[]])

/** Every kind of visitor, in each locale, now and at each later time at which a rule can change. */
export const SCOPES = [ANONYMOUS, ...roleSets.map(createSignedInVisitor)].flatMap((visitor) =>
  ['en', 'de'].flatMap((locale) => [NOW, ...DATES.slice(1).map(Date.parse)].map((time) => ({ visitor, locale, time }))),
)

/** Lists for each of `SCOPES` the items that the tree builder keeps. */
export function listVisibleItems(menu) {
  const info = analyzeMenu(menu)
  return SCOPES.map((scope) =>
    buildTree(info, scope)
      .allItems.slice(1)
      .map(({ source }) => source),
  )
}

const roles = fc.subarray(ROLES, { minLength: 1 })
const rule = fc.oneof(
  { weight: 4, arbitrary: fc.record({ roles }, { noNullPrototype: true }) },
  ...[
    { exceptRoles: roles },
    { access: fc.constantFrom('signed-in', 'anonymous') },
    { enabled: fc.constant(false) },
    { locales: fc.constantFrom(['en'], ['de']) },
    { showFrom: fc.constantFrom(...DATES) },
    { showUntil: fc.constantFrom(...DATES) },
  ].map((fields) => ({ weight: 1, arbitrary: fc.record(fields, { noNullPrototype: true }) })),
)
const title = fc.constantFrom(...TITLES)
const pick = fc.nat(40)

/** Each item has a `key` that follows it through edits, and a link that tells the key. */
export const baseMenus = fc
  .array(
    fc.record({
      title,
      parent: pick,
      isGroup: fc.boolean(),
      rules: fc.array(rule, { maxLength: 2 }),
      isRestricted: fc.boolean(),
    }),
    { minLength: 3, maxLength: 9 },
  )
  .map((rows) => {
    const all = [{ items: [] }]
    for (const [key, { title, parent, rules, isRestricted }] of rows.entries()) {
      const item = Object.assign({ key, title, url: `/${key}` }, ...(isRestricted ? rules : []))
      const holder = all[parent % all.length]
      holder.items = [...(holder.items ?? []), item]
      all.push(item)
    }
    for (const item of all.slice(1)) if (item.items && rows[item.key].isGroup) delete item.url
    return { locale: 'en', title: { en: 'Menu', de: 'Menü' }, items: all[0].items }
  })

const KINDS = ['restrict', 'restrict', 'relax', 'move', 'move', 'rename', 'relink', 'add', 'group', 'delete', 'ungroup']
export const editLists = (kinds = KINDS) =>
  fc.array(fc.record({ kind: fc.constantFrom(...kinds), target: pick, other: pick, rule, title }), {
    minLength: 1,
    maxLength: 4,
  })

/** Returns an edited copy of a menu. The keys of new items start with `side`. */
export function applyEdits(base, edits, side) {
  const menu = structuredClone(base)
  for (const [step, { kind, target, other, rule, title }] of edits.entries()) {
    const all = everyItem(menu.items)
    const item = all[target % all.length]
    if (!item) break
    const siblings = [menu, ...all].find(({ items }) => items?.includes(item)).items
    const replaceWith = (...items) => siblings.splice(siblings.indexOf(item), 1, ...items)
    const insert = (child) => {
      const holders = [menu, ...everyItem(menu.items)]
      const holder = holders[other % holders.length]
      holder.items = (holder.items ?? []).toSpliced(target % 3, 0, child)
    }
    const key = `${side}${step}`
    if (kind === 'restrict') Object.assign(item, rule)
    if (kind === 'relax') for (const field of ['roles', ...Object.keys(rule)]) delete item[field]
    if (kind === 'rename') item.title = title
    if (kind === 'relink' && item.url) item.url = `/${item.key}/${side}`
    if (kind === 'add') insert({ key, title, url: `/${key}` })
    if (kind === 'group') replaceWith({ key, title, ...rule, items: [item] })
    if (kind === 'ungroup') replaceWith(...(item.items ?? []))
    if (kind === 'delete' || kind === 'move') replaceWith()
    if (kind === 'move') insert(item)
  }
  for (const item of everyItem(menu.items)) if (!item.items?.length) delete item.items
  return menu
}

export const getKeyOfLink = ({ url }) => url?.split('/')[1]

/** Removes the keys, and gives ids in one of the ways in which menus get them. */
export function toDocument(menu, idStyle) {
  const copy = structuredClone(menu)
  for (const item of everyItem(copy.items)) {
    if (idStyle === 'chosen') item.id = `key-${item.key}`
    delete item.key
  }
  if (idStyle === 'derived') assignIds(copy)
  return copy
}
