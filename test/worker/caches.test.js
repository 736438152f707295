import { env } from 'cloudflare:workers'
import { afterEach, expect, test, vi } from 'vitest'
import { getIsolate } from '../../src/worker/isolate.ts'
import { generatedMenu, link } from '../support/menus.js'
import { bearer, isolate, SECRETS, titled } from '../support/worker.js'

afterEach(() => vi.useRealTimers())

const timing = async (response) => (await response).headers.get('server-timing')
const later = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000)
const storedValue = (name) => env.MENUS.get(`menu:${name}`, 'arrayBuffer')

test('a thousand visitors with one role key, all at once, cost one KV read and one tree', async () => {
  await isolate().put('crowd', { items: [link('A', '/a', { roles: ['crew'] })] })
  const value = await storedValue('crowd')
  // The clock stands still, so that a slow machine cannot make the waiting requests give up.
  vi.setSystemTime(Date.now())
  const get = vi.fn(() => scheduler.wait(20).then(() => value))
  const worker = isolate({}, { get })
  const visit = (_, visitor) =>
    timing(worker.get(`crowd.html?path=/${visitor}&roles=Crew,team-${visitor}`, bearer(SECRETS.BACKEND_TOKEN)))
  const timings = await Promise.all(Array.from({ length: 1000 }, visit))
  expect(get).toHaveBeenCalledOnce()
  expect(timings.filter((one) => one.includes('tree;desc=miss'))).toHaveLength(1)
  expect(timings.filter((one) => one.includes('template;desc=miss'))).toHaveLength(1)
})

test('a read that never ends does not hold up the requests after it', async () => {
  await isolate().put('stuck', titled('One'))
  const get = vi.fn((...given) => env.MENUS.get(...given)).mockImplementationOnce(() => new Promise(() => {}))
  const worker = isolate({}, { get })
  worker.get('stuck.json')
  expect(await worker.first('stuck')).toBe('One')
})

test("a caller's free-form values add nothing to the cache", async () => {
  const worker = isolate()
  await worker.put('free', generatedMenu(100))
  await worker.get('free.html')
  const { bytes } = getIsolate(worker.env).menus.cache
  for (let at = 1; at <= 100; at++) {
    const query = `path=/s1/s11/${at}&label=L${at}&class=c${at}&id=i${at}&currentClass=n${at}&title=t${at}&depth=${at + 1}&locale=x${at}&current=${at}`
    expect(await timing(worker.get(`free.html?${query}`))).toBe('menu;desc=hit, tree;desc=hit, template;desc=hit')
  }
  expect(getIsolate(worker.env).menus.cache.bytes).toBe(bytes)
})

test("an old revision's trees and prerendered lists leave the cache", async () => {
  const worker = isolate()
  const sizes = []
  for (const title of ['One', 'Two', 'Six']) {
    await worker.put('tidy', titled(title))
    await worker.get('tidy.html')
    sizes.push(getIsolate(worker.env).menus.cache.bytes)
  }
  expect(new Set(sizes).size).toBe(1)
})

test('a source file written straight to KV is served, a stale one at once, and a broken one never', async () => {
  const worker = isolate()
  const put = (title) => env.MENUS.put('menu:raw', `<siteMap><siteMapNode url="~/" title="${title}"/></siteMap>`)
  expect((await worker.get('raw.json')).status).toBe(404)
  await put('One')
  later(2)
  expect(await worker.json('raw.json')).toMatchObject({ revision: 0, items: [{ title: 'One' }] })
  await put('Two')
  later(31)
  expect(await worker.first('raw')).toBe('One')
  expect(await worker.first('raw')).toBe('Two')
  for (const broken of [
    '<siteMap>',
    '{"fingerpost":1,"sequence":9,"releases":[',
    '{"fingerpost":99,"sequence":9,"releases":[]}',
  ]) {
    await env.MENUS.put('menu:raw', broken)
    later(31)
    expect(await worker.first('raw')).toBe('Two')
    expect(await worker.first('raw')).toBe('Two')
    expect(await isolate().json('raw.json')).toMatchObject({ status: 503, code: 'unavailable' })
  }
  await env.MENUS.delete('menu:raw')
  later(31)
  expect(await worker.first('raw')).toBe('Two')
  expect(await worker.first('raw')).toBeUndefined()
})

test('an isolate that lost a menu from its cache still never goes back', async () => {
  await isolate().put('evicted', titled('One'))
  const old = await storedValue('evicted')
  const worker = isolate({}, { get: async () => old })
  await worker.put('evicted', titled('Two'))
  getIsolate(worker.env).menus.cache.deleteWhere(() => true)
  expect(await worker.first('evicted')).toBe('Two')
})
