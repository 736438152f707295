import { evictDurableObject, runInDurableObject } from 'cloudflare:test'
import { env } from 'cloudflare:workers'
import { afterEach, expect, test, vi } from 'vitest'
import value from '../fixtures/format-1/kv-value.json?raw'
import document from '../fixtures/format-1/menu-document.json?raw'
import tables from '../fixtures/format-1/publisher.sql?raw'
import tablesOfFormat2 from '../fixtures/format-2/publisher.sql?raw'
import tablesOfFormat3 from '../fixtures/format-3/publisher.sql?raw'
import { sketch } from '../support/menus.js'
import { bearer, isolate, publisher, SECRETS, titled } from '../support/worker.js'

// The fixtures are what a release stored. They never change: a new format gets a new folder.

afterEach(() => vi.useRealTimers())

test('a KV value of format 1 is served, with its schedule', async () => {
  await env.MENUS.put('menu:kept', value)
  const worker = isolate()
  const json = await worker.json('kept.json?path=/fr/bateaux/7')
  expect(json.revision).toBe(2)
  expect(sketch(json.items)).toBe('Accueil Bateaux+(Bateau 7!)')
  vi.setSystemTime('2126-01-01T00:00:00Z')
  expect(await worker.first('kept')).toBe('Later')
})

async function startFrom(statements) {
  await runInDurableObject(publisher(), async (_publisher, { storage }) => {
    await storage.deleteAll()
    storage.sql.exec(statements)
  })
  await evictDurableObject(publisher())
  return isolate()
}

test('the tables of format 3 open with their release requests and the authors of their schedules', async () => {
  const worker = await startFrom(tablesOfFormat3)
  expect(await worker.history('chandlery')).toMatchObject([
    { revision: 4, waiting: true, requestedAt: '2126-02-01T00:00:00.000Z' },
    { revision: 3, withdrawn: true },
    { revision: 2, declined: { by: 'admin', reason: 'Not this season' } },
    { revision: 1, live: true, wasLive: true },
  ])
  const init = { method: 'DELETE', headers: bearer(SECRETS.ADMIN_TOKEN) }
  const { pending } = await (await worker.send('/admin/tokens/writer?pending=true', init)).json()
  expect(pending).toEqual([{ menu: 'chandlery', revision: 1, at: '2126-01-01T00:00:00.000Z' }])
})

test('the tables of format 2 open with their tokens, authors and includes', async () => {
  const worker = await startFrom(tablesOfFormat2)
  const { menus } = await (await worker.admin('GET', '', { headers: bearer('fp_fixture') })).json()
  expect(menus).toMatchObject([
    { name: 'part', live: { author: 'admin' }, drafts: [{ revision: 2, author: 'writer', base: 1, waiting: true }] },
  ])
  expect((await worker.put('part', { items: [{ include: 'site' }] })).status).toBe(422)
})

test('the tables of format 1 open with their history, and take new revisions', async () => {
  const worker = await startFrom(tables)
  expect((await worker.put('holder', { items: [{ include: 'kept' }] })).status).toBe(200)
  expect(await worker.history('kept')).toMatchObject([
    { revision: 4, scheduledAt: '2126-01-01T00:00:00.000Z' },
    { revision: 3, draft: true },
    { revision: 2, live: true, message: 'Every field' },
    { revision: 1, live: false, draft: false },
  ])
  expect(await (await worker.admin('GET', '/kept')).json()).toEqual(JSON.parse(document))
  expect((await (await worker.put('kept', titled('New'))).json()).revision).toBe(5)
})

test('a menu document of format 1 imports unchanged', async () => {
  const json = await (await isolate().put('fresh?document=true', document)).json()
  expect(json.document).toEqual(JSON.parse(document))
  expect(json.warnings).toEqual([])
})

test('a menu with more locales than can be published now still opens from a backup and from KV', async () => {
  const title = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`en-x${1000 + index}`, 'Many']))
  const body = JSON.stringify({ items: [{ title, url: '/many' }] })
  const worker = isolate()
  expect((await worker.put('restored', body)).status).toBe(422)
  await worker.admin('POST', '/restored/revisions?createdAt=2026-01-01T00:00:00Z&live=this', { body })
  expect(await worker.first('restored')).toBe('Many')
  await env.MENUS.put('menu:raw', body)
  expect(await worker.first('raw')).toBe('Many')
})
