import { runInDurableObject } from 'cloudflare:test'
import * as fc from 'fast-check'
import { beforeEach, expect, test, vi } from 'vitest'
import { SEED } from '../support/arbitraries.js'
import { isolate, publisher, titled } from '../support/worker.js'

/** KV as Cloudflare describes it and Miniflare does not show it. */
class UnreliableKv {
  /** Every value that a key has had, starting with none. */
  versions = [null]
  /** How many writes behind a read is. Far enough back is a cached miss. */
  lag = 0
  isDown = false
  refusesNext = 0
  tooSoon = 0
  writtenAt = 0

  async put(_key, value) {
    if (Date.now() - this.writtenAt < 1000) this.tooSoon++
    if (this.isDown || this.refusesNext-- > 0) throw new Error('KV PUT failed: 429 Too Many Requests')
    await scheduler.wait(15)
    this.writtenAt = Date.now()
    this.versions.push(value.slice().buffer)
  }

  get = async () => {
    if (this.isDown) throw new Error('KV GET failed: 500 Internal Server Error')
    return this.versions[Math.max(0, this.versions.length - 1 - this.lag)]
  }

  newestRevision() {
    return (
      this.versions.at(-1) &&
      (JSON.parse(new TextDecoder().decode(this.versions.at(-1))).releases[0]?.revision ?? 'deleted')
    )
  }
}

let kv
const reader = () => isolate({ REFRESH_AFTER: 0 }, { get: kv.get })

beforeEach(async () => {
  kv = new UnreliableKv()
  await runInDurableObject(publisher(), (instance) => {
    instance.env = { MENUS: kv }
  })
})

test('through 429s, every acknowledged publish is in the history and KV ends on the newest', async () => {
  kv.refusesNext = 2
  const writer = reader()
  const receipts = await Promise.all(
    Array.from({ length: 15 }, async (_, at) => (await writer.put('burst', titled(`T${at}`))).json()),
  )
  for (const [at, { revision }] of receipts.entries()) {
    expect(await (await writer.admin('GET', `/burst/revisions/${revision}`)).json()).toEqual(titled(`T${at}`))
  }
  expect((await writer.json('burst.json')).revision).toBe(15)
  await expect.poll(() => kv.newestRevision()).toBe(15)
  expect(kv.tooSoon).toBe(0)
})

test('a reader never goes back, however KV lags, and a rollback or a delete is a step forward', async () => {
  const writer = reader()
  const steps = [
    [() => writer.put('order', titled('One')), 1],
    [() => writer.put('order', titled('Two')), 2],
    [() => writer.admin('POST', '/order/revisions/1/activate'), 1],
    [() => writer.admin('DELETE', '/order'), 'deleted'],
  ]
  for (const [step, revision] of steps) {
    await step()
    await expect.poll(() => kv.newestRevision()).toBe(revision)
  }
  expect(kv.tooSoon).toBe(0)
  const byLag = [undefined, 'One', 'Two', 'One']
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 3 }),
    fc.array(fc.nat(4), { minLength: 6 }),
    async (first, lags) => {
      const visitor = reader()
      let least = first
      for (const lag of [first, ...lags]) {
        kv.lag = lag
        // At a lag of 4 the key is missing, and the reader gets the newest value from the publisher.
        least = lag === 4 ? 0 : Math.min(least, lag)
        await visitor.first('order')
        expect(await visitor.first('order')).toBe(byLag[least])
      }
    },
  )
  await fc.assert(property, { seed: SEED, numRuns: 30 })
})

test('while KV is down, reads keep the last good menu and publishes are caught up afterwards', async () => {
  const [writer, visitor] = [reader(), reader()]
  await writer.put('outage', titled('One'))
  await expect.poll(() => visitor.first('outage')).toBe('One')
  kv.isDown = true
  expect(await (await writer.put('outage', titled('Two'))).json()).toMatchObject({ revision: 2 })
  const kvStatus = async () =>
    (await (await writer.admin('GET', '')).json()).menus.find(({ name }) => name === 'outage').kv
  await expect.poll(kvStatus).toBe('failing')
  expect(await visitor.first('outage')).toBe('One')
  expect(await visitor.first('outage')).toBe('One')
  expect(await writer.first('outage')).toBe('Two')
  kv.isDown = false
  await expect.poll(() => visitor.first('outage')).toBe('Two')
  expect(await kvStatus()).toBe('written')
})

test('a publish that KV refuses says so, and a cold isolate gets the menu from the publisher', async () => {
  kv.refusesNext = 1
  expect(await (await reader().put('refused', titled('One'))).json()).toMatchObject({
    kv: 'failing',
    warnings: [{ code: 'not-in-kv' }],
  })
  kv.isDown = true
  expect(await reader().first('refused')).toBe('One')
  expect((await reader().get('never-published.html')).status).toBe(503)
  kv.isDown = false
  await expect.poll(() => kv.newestRevision()).toBe(1)
})

/** A publisher whose first responses to a publish are lost on the way back, after it has done the work. */
function losingResponses(count, errorFields) {
  let left = count
  const stub = new Proxy(
    {},
    {
      get:
        (_target, method) =>
        async (...given) => {
          const outcome = await publisher()[method](...given)
          if (method === 'publish' && left-- > 0) throw Object.assign(new Error('Connection lost.'), errorFields)
          return outcome
        },
    },
  )
  return isolate({ PUBLISHER: { getByName: () => stub } }, { get: kv.get })
}

test('a call that may be tried again is, and makes one revision', async () => {
  const writer = losingResponses(2, { retryable: true })
  const response = await writer.put('again?draft=true', titled('One'), { 'if-none-match': '*' })
  expect(await response.json()).toMatchObject({ revision: 1, status: 'draft' })
  expect(await writer.history('again')).toHaveLength(1)
})

test('an overloaded publisher is not called again', async () => {
  const response = await losingResponses(1, { retryable: true, overloaded: true }).put('busy', titled('One'))
  expect(await response.json()).toMatchObject({ status: 503, detail: expect.stringContaining('history') })
})

test('names that are no menus cost a bounded number of reads, and hide no real menu', async () => {
  await reader().put('real', titled('One'))
  await expect.poll(() => kv.newestRevision()).toBe(1)
  const get = vi.fn(async (key) => (key === 'menu:real' ? kv.get() : null))
  const visitor = isolate({}, { get })
  for (let number = 0; number < 300; number++) expect((await visitor.get(`guess-${number}.html`)).status).toBe(404)
  expect(get.mock.calls.length).toBeLessThan(40)
  expect(await visitor.first('real')).toBe('One')
})
