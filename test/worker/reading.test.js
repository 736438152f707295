import { env } from 'cloudflare:workers'
import { Hono } from 'hono'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { app } from '../../src/worker/app.ts'
import { generatedMenu, link } from '../support/menus.js'
import { bearer, isolate, SECRETS, sign } from '../support/worker.js'

const site = {
  items: [
    link({ en: 'Tides', fr: 'Marées', de: 'Gezeiten' }, '/tides', {
      carry: ['day'],
      items: [link('Day {n}', '/tides/:n')],
    }),
    link('Bridge', '/bridge', { roles: ['Pilot'] }),
  ],
}
const worker = isolate({ JWT_COOKIE: 'session', CORS_ORIGINS: 'https://app.test, https://other.test/' })

beforeAll(async () => {
  await worker.put('site', site)
  await worker.put('plain', { items: [link('A', '/a')] })
})

test.each([
  [undefined, 'text/html'],
  ['*/*', 'text/html'],
  ['application/json, text/plain, */*', 'application/json'],
  ['text/html, application/json;q=0.9', 'text/html'],
  ['text/html;q=0.1, application/json', 'application/json'],
])('Accept %s gets %s', async (accept, type) => {
  const { headers } = await worker.get('site', accept && { accept })
  expect(headers.get('content-type')).toContain(type)
  expect(headers.get('vary')).toMatch(/^Accept,/)
})

test('the page comes from the parameter, then X-Page-Url, then HX-Current-URL', async () => {
  const headers = { 'x-page-url': '/tides/2', 'hx-current-url': 'https://app.test/tides/3' }
  const requests = [
    ['?path=/tides/1', headers],
    ['', headers],
    ['', { 'hx-current-url': headers['hx-current-url'] }],
  ]
  const titles = await Promise.all(
    requests.map(async ([query, given]) => (await worker.json(`site.json${query}`, given)).active.title),
  )
  expect(titles).toEqual(['Day 1', 'Day 2', 'Day 3'])
})

test.each([
  ['?locale=de', { cookie: '_culture=fr' }, 'de'],
  ['?locale=xx', { cookie: '_culture=fr', 'accept-language': 'de' }, 'fr'],
  ['', { cookie: 'x_culture=de; .AspNetCore.Culture=c%3Dde-DE%7Cuic%3Dfr-CA' }, 'fr'],
  ['', { cookie: '_culture=%', 'accept-language': 'de-AT' }, 'de'],
])('%s with %j is in %s, and sets no cookie', async (query, headers, locale) => {
  const response = await worker.get(`site.json${query}`, headers)
  expect((await response.json()).locale).toEqual(locale)
  expect(response.headers.get('set-cookie')).toBeNull()
})

test('LOCALE_COOKIE names another cookie', async () => {
  expect((await isolate({ LOCALE_COOKIE: 'lang' }).json('site.json', { cookie: '_culture=fr; lang=de' })).locale).toBe(
    'de',
  )
})

describe('HTTP caching', () => {
  test('Vary names what could change the response, and no more', async () => {
    const vary = async (from, path) => (await from.get(path)).headers.get('vary')
    expect(await vary(worker, 'site.html')).toBe(
      'X-Page-Url, HX-Current-URL, Accept-Language, Authorization, Cf-Access-Jwt-Assertion, Cookie, Origin',
    )
    expect(await vary(isolate(), 'site.html?path=/&locale=fr')).toBe('Authorization, Cf-Access-Jwt-Assertion')
    expect(await vary(isolate(), 'plain.html?path=/')).toBeNull()
  })

  test('anonymous responses are public, and any response to a credential is private', async () => {
    const control = async (headers) => (await worker.get('plain.html', headers)).headers.get('cache-control')
    expect(await control()).toBe('public, max-age=60, stale-while-revalidate=300, stale-if-error=86400')
    expect(await control({ cookie: `session=${await sign({})}` })).toBe('private, no-cache')
    expect(await control({ authorization: 'Basic eDp5' })).toBe('private, no-cache')
    expect(await control(bearer('junk'))).toBe('private, no-store')
  })

  test('responses that differ have different ETags', async () => {
    const queries = [
      '',
      'path=/tides',
      'path=/tides/1',
      'path=/tides/2',
      'path=/tides/1/x',
      'path=/tides%3Fday=1',
      'locale=fr',
      'path=/tides&label=a',
      'class=a',
      'id=a',
      'view=list',
      'theme=bootstrap5',
      'view=languages&path=/x',
      'view=languages&path=/y',
    ]
    const tags = await Promise.all(
      queries.map(async (query) => (await worker.get(`site.html?${query}`)).headers.get('etag')),
    )
    expect(new Set(tags).size).toBe(queries.length)
  })

  test('a 304 renders nothing, keeps its headers, and takes a weakened tag', async () => {
    const etag = (await worker.get('site.html?path=/tides')).headers.get('etag')
    const again = await isolate().get('site.html?path=/TIDES/%3Futm=1', { 'if-none-match': `"other", W/${etag}` })
    expect(again.status).toBe(304)
    expect(Object.fromEntries(again.headers)).toMatchObject({
      etag,
      'server-timing': 'menu;desc=miss, tree;desc=miss',
      'access-control-allow-origin': '*',
    })
  })
})

test('only listed origins may read a personal response or send a token', async () => {
  const credential = bearer(await sign({}))
  const allowed = async (headers) => (await worker.get('site.html', headers)).headers.get('access-control-allow-origin')
  expect(await allowed({ origin: 'https://x.test' })).toBe('*')
  expect(await allowed({ origin: 'https://x.test', ...credential })).toBeNull()
  expect(await allowed({ origin: 'https://other.test', ...credential })).toBe('https://other.test')
  const preflight = async (origin) =>
    (
      await worker.send('/menus/site.html', {
        method: 'OPTIONS',
        headers: { origin, 'access-control-request-headers': 'hx-request,authorization' },
      })
    ).headers.get('access-control-allow-headers')
  expect(await preflight('https://x.test')).toBe('hx-request')
  expect(await preflight('https://app.test')).toBe('hx-request, authorization')
})

test.each([
  ['none', '', 404, 'menu-not-found'],
  ['Not%20A%20Name', '', 404, 'menu-not-found'],
  ['site', 'view=--><script>', 400, 'bad-parameter'],
  ['site', 'depth=0', 400, 'bad-parameter'],
  ['site', 'id=1"', 400, 'bad-parameter'],
  ['site', `path=/${'x'.repeat(8192)}`, 400, 'bad-parameter'],
  ['site', 'roles=Pilot', 403, 'roles-not-allowed'],
])('error %# is a problem, or one comment', async (name, query, status, code) => {
  const [json, html] = [await worker.get(`${name}.json?${query}`), await worker.get(`${name}.html?${query}`)]
  expect(json.headers.get('content-type')).toBe('application/problem+json')
  expect(await json.json()).toMatchObject({ status, code })
  expect(html.status).toEqual(status)
  expect(html.headers.get('cache-control')).toBe('no-store')
  expect(await html.text()).toMatch(new RegExp(`^<!-- fingerpost ${code}: ((?!--)[^<>])+ -->$`))
})

test('an unknown parameter is ignored', async () =>
  expect((await worker.get('site.html?__proto__=1&x')).status).toBe(200))

test("sitemap.xml is the anonymous visitor's, on the request's origin where the menu has none", async () => {
  const xml = await (await worker.get('site/sitemap.xml', bearer(await sign({ roles: ['Pilot'] })))).text()
  expect(xml.match(/<loc>.*<\/loc>/g)).toEqual(['<loc>https://nav.test/tides</loc>'])
})

test("a hidden item's locale shows neither in languages nor in sitemap.xml", async () => {
  const items = [link({ en: 'A', fr: 'À' }, '/a'), link({ en: 'Launch', ja: '発売' }, '/launch', { roles: ['Pilot'] })]
  await worker.put('quiet', { localePrefix: true, items })
  const locales = async (path, headers) => [
    ...new Set((await (await worker.get(path, headers)).text()).match(/(?<=hreflang=")\w\w(?=")/g)),
  ]
  for (const path of ['quiet.html?view=languages', 'quiet/sitemap.xml']) {
    expect(await locales(path)).toEqual(['en', 'fr'])
  }
  expect(await locales('quiet.html?view=languages', bearer(await sign({ roles: ['Pilot'] })))).toContain('ja')
})

test.each(['..', '%2e%2E', '.'])('a page cannot fill a link with %s', async (segment) => {
  await worker.put('filled', { items: [link('Tide', '/tides/:n', { items: [link('Edit', '/tides/:n/edit')] })] })
  const html = async (page) => (await worker.get(`filled.html?path=${encodeURIComponent(page)}`)).text()
  expect(await html('/tides/7')).toContain('href="/tides/7/edit"')
  expect(await html(`/tides/${segment}`)).not.toMatch(/href="[^"]*(\.|%2e)/i)
})

test("a large sitemap is an index, which points to the site's own root where the site passes it on", async () => {
  await worker.put('vast', {
    ...generatedMenu(17_000),
    origin: 'https://site.test',
    localePrefix: true,
    title: { en: 'a', fr: 'b', de: 'c' },
  })
  const firstPage = async (page) =>
    /<loc>(.*?)</.exec(await (await worker.get('vast/sitemap.xml', { 'x-page-url': page })).text())[1]
  expect(await firstPage('https://site.test/sitemap.xml')).toBe('https://site.test/sitemap.xml?part=1')
  // Only the slow step, which shares the pages out, calls this.
  const planned = vi.spyOn(Uint32Array, 'from')
  expect(await firstPage('https://other.test/sitemap.xml')).toBe('https://nav.test/menus/vast/sitemap.xml?part=1')
  expect((await worker.get('vast/sitemap.xml?part=99')).status).toBe(404)
  expect(planned).toHaveBeenCalledTimes(0)
  planned.mockRestore()
})

test('the app can be mounted under a prefix', async () => {
  const host = new Hono().route('/nav', app)
  const status = async (path) => (await host.request(path, {}, { ...env, ...SECRETS })).status
  expect(
    await Promise.all(
      ['/nav/menus/site.html', '/nav/admin/menus', '/nav/admin/', '/nav/fingerpost.css', '/other'].map(status),
    ),
  ).toEqual([200, 401, 200, 200, 404])
})
