import { expect, test } from 'vitest'
import { link } from '../support/menus.js'
import { addToken, isolate } from '../support/worker.js'

const worker = isolate()
const LATER = '2126-01-01T00:00:00Z'
const CART = link('Cart', '/cart', { attributes: { 'data-track': 'cart' } })
const MODAL = link('Offers', '/offers', { attributes: { 'data-toggle': 'modal' } })
const FORM = { title: 'Sale', form: 'delete-account' }

let count = 0

/** Publishes a shop's menu and a site's that includes it. `put` then publishes with a token for the shop alone. */
async function createTeams({ shopItems = [CART], include = {}, query = '' } = {}) {
  const site = `site-${++count}`
  const shop = `shop-${count}`
  const extra = `extra-${count}`
  await worker.put(shop, { items: shopItems })
  const siteResult = await (await worker.put(site + query, { items: [{ include: shop, ...include }] })).json()
  const headers = await addToken(worker, shop, [shop, extra])
  const put = async (items, path = shop, fields = {}) => (await worker.put(path, { ...fields, items }, headers)).status
  return { site, shop, extra, headers, put, siteResult }
}

test.each([
  ['a form', [CART, FORM]],
  ['an attribute', [CART, MODAL]],
  ["an attribute's value", [link('Cart', '/cart', { attributes: { 'data-track': 'other' } })]],
  ['a copy of an item with attributes', [CART, { ...CART, title: 'Again' }]],
])('an untrusted team cannot add %s', async (_name, items) => {
  const { put } = await createTeams()
  expect(await put(items)).toBe(403)
})

test('the refusal names the item, the including menu and the remedy', async () => {
  const { site, shop, headers } = await createTeams()
  const { detail } = await (await worker.put(shop, { items: [FORM] }, headers)).json()
  expect(detail).toMatch(new RegExp(`"Sale".*"${site}".*"trusted"`))
})

test('an untrusted team can rename, move, relink and remove an item that has attributes', async () => {
  const { put } = await createTeams()
  expect(await put([{ title: 'Group', items: [{ ...CART, title: 'Basket', url: '/basket' }] }])).toBe(200)
  expect(await put([])).toBe(200)
})

test('an untrusted team cannot change the link that a modal loads', async () => {
  const { put } = await createTeams({ shopItems: [MODAL] })
  expect(await put([{ ...MODAL, url: 'https://elsewhere.test/' }])).toBe(403)
})

test.each(['?draft=true', '?dryRun=true', `?at=${LATER}`])('the rule also holds for %s', async (query) => {
  const { shop, put } = await createTeams()
  expect(await put([FORM], shop + query)).toBe(403)
})

test('the rule holds for a rollback and a restore', async () => {
  const { shop, headers } = await createTeams({ shopItems: [FORM] })
  await worker.put(shop, { items: [] })
  expect((await worker.admin('POST', `/${shop}/revisions/1/activate`, { headers })).status).toBe(403)
  const restore = `/${shop}/revisions?createdAt=2026-01-01T00:00:00Z&live=this`
  const body = JSON.stringify({ items: [MODAL] })
  expect((await worker.admin('POST', restore, { headers, body })).status).toBe(403)
  expect(await worker.history(shop)).toHaveLength(2)
})

test('an include that is only scheduled already counts', async () => {
  const { put } = await createTeams({ query: `?at=${LATER}` })
  expect(await put([FORM])).toBe(403)
})

test('a team cannot bring the fields in through a menu of its own, in either order', async () => {
  const first = await createTeams()
  expect(await first.put([FORM], first.extra)).toBe(200)
  expect(await first.put([{ include: first.extra, trusted: true }])).toBe(403)
  const second = await createTeams()
  expect(await second.put([{ include: second.extra, trusted: true }])).toBe(200)
  expect(await second.put([FORM], second.extra)).toBe(403)
})

test('includedBy frees a team from a stranger, but is no way round the rule', async () => {
  const { shop, put } = await createTeams()
  expect(await put([FORM], shop, { includedBy: [] })).toBe(200)
  expect(await put([FORM])).toBe(403)
})

test('trusted allows the fields, unless another include of the same menu lacks it', async () => {
  const { site, shop, put } = await createTeams({ include: { trusted: true } })
  expect(await put([FORM])).toBe(200)
  await worker.put(site, { items: [{ include: shop, trusted: true }, { include: shop }] })
  expect(await put([FORM, MODAL])).toBe(403)
})

test('rights to the including menu allow the fields', async () => {
  const { site, shop } = await createTeams()
  const headers = await addToken(worker, site, [site, shop])
  expect((await worker.put(shop, { items: [FORM] }, headers)).status).toBe(200)
})

test('whoever adds an include is told once of the fields that it already has', async () => {
  const { site, shop, siteResult } = await createTeams({ shopItems: [FORM] })
  expect(siteResult.warnings).toMatchObject([{ code: 'privileged-fields', message: expect.stringContaining('"Sale"') }])
  const again = await worker.put(site, { items: [link('New', '/new'), { include: shop }] })
  expect((await again.json()).warnings).toEqual([])
})
