import { Hono } from 'hono'
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest'
import { fillMenus, localNavigation } from '../../src/worker/index.ts'
import { getIsolate } from '../../src/worker/isolate.ts'
import { link } from '../support/menus.js'
import { bearer, isolate, SECRETS, sign, titled } from '../support/worker.js'

const HOUR_MS = 3_600_000
const worker = isolate({ CORS_ORIGINS: 'https://app.test' })
const backend = bearer(SECRETS.BACKEND_TOKEN)
const parts = (query, headers) => worker.get(`?${new URLSearchParams(query)}`, headers)

beforeAll(async () => {
  await worker.put('site', {
    items: [link({ en: 'Tides', fr: 'Marées' }, '/tides'), link('Bridge', '/bridge', { roles: ['pilot'] })],
  })
  await worker.put('plain', titled('Plain'))
})
afterEach(() => vi.useRealTimers())

describe('parts', () => {
  test('vary by what any of them varies by, and can be a 304', async () => {
    const query = { 'part.a': 'plain', 'part.__proto__': 'site?view=tabs&path=/tides' }
    const response = await parts(query)
    expect(Object.keys(await response.json())).toEqual(['a', '__proto__'])
    expect(response.headers.get('vary')).toMatch(/X-Page-Url.*Accept-Language.*Authorization/)
    expect(response.headers.get('cache-control')).toMatch(/^public/)
    expect((await parts(query, { 'if-none-match': response.headers.get('etag') })).status).toBe(304)
  })

  test.each(['none', 'Upper', 'site?view=wheel', 'site?roles=pilot', 'site?%72oles=pilot'])(
    'the part %s fails alone',
    async (part) => {
      const response = await parts({ 'part.good': 'plain', 'part.bad': part })
      expect(await response.json()).toEqual({
        good: expect.stringContaining('Plain'),
        bad: expect.stringMatching(/^<!-- fingerpost .* -->$/),
      })
      expect(response.headers.get('cache-control')).toContain('no-store')
    },
  )

  test('are 1 to 16, and roles need the token', async () => {
    const many = (count) => Array.from({ length: count }, (_, at) => [`part.${at}`, 'plain'])
    const queries = [many(0), many(16), many(17), [...many(1), ['roles', 'pilot']]]
    expect(await Promise.all(queries.map(async (query) => (await parts(query)).status))).toEqual([400, 200, 400, 403])
  })
})

describe('a cached response', () => {
  const often = async (path, headers) => {
    for (let round = 0; round < 6; round++) await worker.get(path, headers)
    return worker.get(path, headers)
  }

  test("is never another visitor's, page's or origin's", async () => {
    const visitors = [
      {},
      backend,
      { origin: 'https://app.test' },
      { 'accept-language': 'fr' },
      { 'x-page-url': '/tides' },
      { accept: 'application/json' },
      bearer('expired'),
    ]
    const bodyAndHeaders = async (response) => [
      await response.text(),
      [...response.headers].filter(([name]) => name !== 'server-timing'),
    ]
    for (const headers of visitors) {
      const fresh = await isolate({ CORS_ORIGINS: 'https://app.test' }).get('site', headers)
      expect(await bodyAndHeaders(await often('site', headers))).toEqual(await bodyAndHeaders(fresh))
    }
  })

  test('counts down to a schedule, and stops when that is cancelled', async () => {
    await worker.put('timed', titled('One'))
    const at = new Date(Date.now() + HOUR_MS)
    await worker.put(`timed?at=${at.toISOString()}`, titled('Two'))
    vi.setSystemTime(at - 70_000)
    await often('timed.html')
    vi.setSystemTime(at - 50_000)
    expect((await worker.get('timed.html')).headers.get('cache-control')).toContain('max-age=50,')
    await worker.admin('DELETE', '/timed/revisions/2/schedule')
    expect((await worker.get('timed.html')).headers.get('cache-control')).toContain('max-age=60,')
  })
})

test("a claim is its own visitor's, is private, and enters no cache", async () => {
  await worker.put('named', { items: [link('Hi {visitor.name|you}', '/me', { badge: '{unread}' })] })
  const request = async (claims, query = '') =>
    worker.get(`named.html?path=/me${query}`, claims && bearer(await sign(claims)))
  for (const claims of [undefined, {}]) for (let round = 0; round < 6; round++) await request(claims)
  const { menus, responses, queries } = getIsolate(worker.env)
  const sizes = () => [menus.cache.bytes, responses.bytes, queries.bytes]
  const before = sizes()
  for (const name of ['A', 'A', 'A', 'A', 'A', 'B']) {
    const response = await request({ name })
    expect(await response.text()).toContain(`Hi ${name}<`)
    expect(response.headers.get('cache-control')).toBe('private, no-cache')
    expect(await (await request(undefined, '&value.unread=3&value.visitor.name=C')).text()).toMatch(/Hi you<.*>3</)
  }
  expect(sizes()).toEqual(before)
  expect((await request()).headers.get('vary')).toContain('Authorization')
})

test("no cache lifetime or ETag outlasts an item's date", async () => {
  const soon = new Date(Date.now() + HOUR_MS).toISOString()
  await worker.put('dated', {
    items: [link('Sale', '/s', { showFrom: soon }), link('Wait', '/w', { showUntil: soon })],
  })
  vi.setSystemTime(Date.parse(soon) - 30_000)
  const paths = ['dated.html', '?part.a=plain&part.b=dated', 'dated/sitemap.xml']
  const tags = []
  for (const path of paths) {
    for (let round = 0; round < 6; round++) await worker.get(path)
    const { headers } = await worker.get(path)
    expect(headers.get('cache-control')).toContain('max-age=30, stale-while-revalidate=0, stale-if-error=0')
    tags.push(headers.get('etag'))
  }
  vi.setSystemTime(soon)
  for (const [at, path] of paths.entries()) {
    expect((await (await worker.get(path, { 'if-none-match': tags[at] })).text()).match(/\/[sw](?=[\\"<])/g)).toEqual([
      '/s',
    ])
  }
})

test('LINK_ORIGINS moves links, roots and the origin, and matching follows', async () => {
  const items = [link('Cart', 'https://Shop.a.test:443/cart'), link('Near', 'https://shop.a.test.other.test/')]
  await worker.put('staged', { origin: 'https://shop.a.test', items })
  const staging = isolate({ LINK_ORIGINS: '{"https://shop.a.test/":"http://localhost:3000"}' })
  const { items: rendered } = await staging.json('staged.json?path=/cart')
  expect(rendered.map(({ url, state }) => [url, state])).toEqual([
    ['http://localhost:3000/cart', 'current'],
    ['https://shop.a.test.other.test/', undefined],
  ])
  expect((await (await isolate({ LINK_ORIGINS: '{"a":1}' }).send('/health')).json()).errors).toEqual([
    expect.stringContaining('LINK_ORIGINS'),
  ])
})

test('the definition route needs the backend token, and has an ETag', async () => {
  expect((await worker.get('site/definition')).status).toBe(401)
  const { headers } = await worker.get('site/definition', backend)
  expect(headers.get('cache-control')).toContain('private')
  expect(
    (await worker.get('site/definition', { ...backend, 'if-none-match': `W/${headers.get('etag')}` })).status,
  ).toBe(304)
  expect((await worker.get('none/definition', backend)).status).toBe(404)
})

test('a wrong setting is named, and the menus stay up', async () => {
  const wrong = isolate({ MAX_AGE: '1 minute', CORS_ORIGINS: 'app.test', JWT_COOKIE: 'a, b', JWKS_URL: 'login.test' })
  const { errors } = await (await wrong.send('/health')).json()
  expect(errors.map((error) => error.split(' ')[2]).sort()).toEqual([
    'CORS_ORIGINS',
    'JWKS_URL',
    'JWT_COOKIE',
    'MAX_AGE',
  ])
  expect((await wrong.get('plain.html')).headers.get('cache-control')).toContain('max-age=60,')
  expect(await (await worker.send('/health')).json()).toEqual({ status: 'ok' })
})

describe('fillMenus', () => {
  const PAGE =
    '<nav data-menu="plain"></nav><nav data-menu="site" data-view="tabs"></nav><nav data-menu="none">Fallback</nav>'
  const real = () => localNavigation(worker.env, { waitUntil() {} })
  const filled = (service, body) =>
    new Hono()
      .use(fillMenus({ service: () => service }))
      .get('/', (c) => c.body(body, 200, { 'content-type': 'text/html' }))
      .request('/')

  test('makes one call for a page', async () => {
    const service = { parts: vi.fn(real().parts) }
    expect(await (await filled(service, PAGE)).text()).toMatch(/Plain.*Tides.*Fallback/)
    expect(service.parts).toHaveBeenCalledOnce()
  })

  test('sends the start of a page before its end has come', async () => {
    const { readable, writable } = new TransformStream()
    const writer = writable.getWriter()
    const write = (text) => writer.write(new TextEncoder().encode(text))
    write('<nav data-menu="plain"></nav><p>')
    const reader = (await filled(real(), readable)).body.pipeThrough(new TextDecoderStream()).getReader()
    const readUntil = async (wanted, text = '') =>
      text.includes(wanted) ? text : readUntil(wanted, text + (await reader.read()).value)
    expect(await readUntil('<p>')).toContain('Plain')
    write('<nav data-menu="site"></nav><hr>').then(() => writer.close())
    expect(await readUntil('<hr>')).toContain('Tides')
  })

  test('works with a service that has no parts, and leaves the page alone when it is down', async () => {
    const { html, audience } = real()
    expect(await (await filled({ html, audience }, PAGE)).text()).toMatch(/Plain.*Tides.*Fallback/)
    const down = () => Promise.reject(new Error('Down'))
    expect(await (await filled({ html: down, audience: down, parts: down }, PAGE)).text()).toBe(PAGE)
  })
})
