import { env } from 'cloudflare:workers'
import { afterEach, expect, test, vi } from 'vitest'
import { isolate, titled } from '../support/worker.js'

afterEach(() => vi.useRealTimers())

const readKey = (name) => env.MENUS.get(`menu:${name}`)

async function publishAndEmptyKv(name) {
  await isolate().put(name, titled('Kept'))
  await expect.poll(() => readKey(name)).toContain('Kept')
  await env.MENUS.delete(`menu:${name}`)
}

test('a read of an emptied namespace is served by the publisher, which refills it', async () => {
  await publishAndEmptyKv('read')
  expect(await isolate().first('read')).toBe('Kept')
  await expect.poll(() => readKey('read')).toContain('Kept')
})

test('an included menu is refilled too', async () => {
  await isolate().put('host', { items: [{ include: 'included' }] })
  await publishAndEmptyKv('included')
  expect(await isolate().first('host')).toBe('Kept')
})

test('listing the menus refills it', async () => {
  await publishAndEmptyKv('listed')
  await isolate().admin('GET', '')
  await expect.poll(() => readKey('listed')).toContain('Kept')
})

test('an unchanged publish replaces a missing or older value', async () => {
  const worker = isolate()
  await worker.put('stale', titled('Old'))
  const old = await readKey('stale')
  await publishAndEmptyKv('stale')
  for (const spoil of [() => undefined, () => env.MENUS.put('menu:stale', old)]) {
    await spoil()
    expect((await (await worker.put('stale', titled('Kept'))).json()).status).toBe('unchanged')
    await expect.poll(() => readKey('stale')).toContain('Kept')
  }
})

test('a miss that KV cached before the first publish does not hide the menu', async () => {
  await isolate().put('first', titled('New'))
  expect(await isolate({}, { get: async () => null }).first('first')).toBe('New')
})

test('an isolate keeps its menu when the key is missing and the publisher is down', async () => {
  await isolate().put('lonely', titled('Kept'))
  const worker = isolate({ PUBLISHER: undefined })
  expect(await worker.first('lonely')).toBe('Kept')
  await env.MENUS.delete('menu:lonely')
  vi.setSystemTime(Date.now() + 3_600_000)
  await worker.first('lonely')
  expect(await worker.first('lonely')).toBe('Kept')
})

test('made-up names cost a bounded number of calls to the publisher', async () => {
  const getByName = vi.fn((name) => env.PUBLISHER.getByName(name))
  const worker = isolate({ PUBLISHER: { getByName } })
  vi.setSystemTime(Date.now())
  for (let number = 0; number < 100; number++) await worker.get(`guess-${number}.html`)
  expect(getByName).toHaveBeenCalledTimes(21)
})
