import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import express from 'express'
import { createClient, expressMenus } from 'fingerpost/client'
import { afterEach, beforeAll, expect, test, vi } from 'vitest'
import { link } from '../support/menus.js'
import { BACKEND_TOKEN, faultyRelay, listen, ROOT, relay, run, startWorker } from '../support/system.js'

const titled = (title) => ({ items: [link(title, '/a')] })
const first = async (client, name) => (await client.json(name)).items[0].title
let worker
beforeAll(async () => {
  worker = await startWorker({ LOCALE_COOKIE: 'lang' })
})
afterEach(() => vi.useRealTimers())

async function connect(options) {
  const service = await faultyRelay(worker.url)
  const errors = []
  const create = (more) =>
    createClient({
      url: service.url,
      token: BACKEND_TOKEN,
      onError: ({ message }) => errors.push(message),
      ...options,
      ...more,
    })
  return { service, errors, create, client: create() }
}

test("many pages at once make one request, and use the Worker's own locale cookie", async () => {
  await worker.client.publish('crowd', titled({ en: 'Tides', fr: 'Marées' }), {})
  const { service, client } = await connect()
  const pages = await Promise.all(
    Array.from({ length: 200 }, () => client.html('crowd', { headers: { Cookie: 'lang=fr' } })),
  )
  expect(new Set(pages).size).toBe(1)
  expect(pages[0]).toContain('Marées')
  expect(service.requests).toBe(1)
})

test.each([
  ['hangs', () => {}],
  ['drops the connection', (request) => request.destroy()],
  ['is behind a sign-in page', (_request, response) => response.end('<html>')],
  ['redirects', (_request, response) => response.writeHead(302, { location: '/sign-in' }).end()],
  ['is not found by a proxy', (_request, response) => response.writeHead(404).end('{}')],
  ['lags', (_request, response) => response.writeHead(404).end('{"code":"menu-not-found"}')],
  [
    'responds with an older revision',
    (_request, response) => response.end('{"fingerpost":1,"sequence":1,"settings":{},"revisions":[]}'),
  ],
  ['is of a later release', (_request, response) => response.end('{"fingerpost":99,"settings":{},"revisions":[]}')],
])('a menu outlasts a service that %s, and a restart', async (_kind, fault) => {
  await worker.client.publish('kept', titled('Kept'), {})
  let saved
  const snapshot = { load: async () => saved, save: async (text) => (saved = text) }
  const { service, client, create } = await connect({ snapshot, refreshAfter: 0, timeout: 1000 })
  await client.html('kept')
  service.fault = fault
  await vi.waitUntil(async () => {
    await client.html('kept')
    return service.requests > 1
  }, 20_000)
  const restarted = create()
  for (let page = 0; page < 5; page++) {
    expect(await first(client, 'kept')).toBe('Kept')
    expect(await first(restarted, 'kept')).toBe('Kept')
    await new Promise((resume) => setTimeout(resume, 10))
  }
})

test('with nothing cached, html is a comment and json rejects, until the service is back', async () => {
  await worker.client.publish('late', titled('Late'), {})
  const { service, client, errors } = await connect({
    timeout: 0.05,
    snapshot: { load: () => '{"late":', save: () => Promise.reject(new Error('Disk full')) },
  })
  service.fault = (_request, response) => response.writeHead(502).end()
  await expect.poll(() => client.html('late')).toMatch(/^<!-- fingerpost unavailable: .*502.* -->$/)
  await expect(client.json('late')).rejects.toMatchObject({ code: 'unavailable' })
  service.fault = undefined
  await expect.poll(() => client.html('late')).toContain('Late')
  expect(errors).toEqual([
    expect.stringContaining('cannot be read'),
    expect.stringContaining('502'),
    expect.stringContaining('Disk full'),
  ])
  await expect.poll(() => client.html('none')).toContain('menu-not-found')
  expect(await client.html('../admin')).toContain('menu-not-found')
})

test('it follows a publish and a removal, and switches by its own clock', async () => {
  await worker.client.publish('moving', titled('One'), {})
  const { service, client } = await connect({ refreshAfter: 0 })
  await client.html('moving')
  await worker.client.withdraw('moving')
  await expect.poll(() => client.html('moving')).toContain('menu-not-found')
  await worker.client.publish('moving', titled('Three'), { at: '2099-01-01T00:00:00Z' })
  await worker.client.publish('moving', titled('Two'), {})
  await expect.poll(() => client.html('moving')).toContain('Two')
  service.fault = (request) => request.destroy()
  vi.setSystemTime('2099-01-01T00:00:00Z')
  expect(await first(client, 'moving')).toBe('Three')
})

test('it renders included menus, follows their changes, and has them after a restart', async () => {
  await worker.client.publish('inner', titled('Inner'), {})
  await worker.client.publish('middle', { items: [link('Middle', '/m', { include: 'inner' })] }, {})
  await worker.client.publish('outer', { items: [{ include: 'middle' }, { include: 'absent' }] }, {})
  let saved
  const { service, client, create } = await connect({
    refreshAfter: 0,
    snapshot: { load: () => saved, save: (text) => (saved = text) },
  })
  expect(await client.html('outer', { path: '/a' })).toBe(
    await (await fetch(`${worker.url}/menus/outer.html?path=/a`)).text(),
  )
  await worker.client.publish('inner', titled('Changed'), {})
  await expect.poll(() => client.html('outer')).toContain('Changed')
  service.fault = () => {}
  expect(await create({ timeout: 1000 }).html('outer')).toMatch(/Middle.*Changed/)
})

test('a snapshot of format 1 is rendered', async () => {
  const { service, client } = await connect({
    snapshot: { load: () => readFileSync(join(ROOT, 'test/fixtures/format-1/menus.snapshot'), 'utf8'), save() {} },
  })
  service.fault = (request) => request.destroy()
  expect(await client.json('kept', { path: '/fr/bateaux/7' })).toMatchObject({
    revision: 2,
    active: { title: 'Bateau 7' },
  })
})

test('extra headers go with the token on every request, also for an included menu', async () => {
  await worker.client.publish('guarded-inner', titled('Inner'), {})
  await worker.client.publish('guarded', { items: [{ include: 'guarded-inner' }] }, {})
  const { service, client } = await connect({ headers: { 'CF-Access-Client-Secret': 'hush\n' }, timeout: 1000 })
  const received = []
  service.fault = (request, response) => {
    received.push([request.headers['cf-access-client-secret'], request.headers.authorization])
    relay(worker.url)(request, response)
  }
  expect(await first(client, 'guarded')).toBe('Inner')
  expect(received).toEqual(Array(2).fill(['hush', `Bearer ${BACKEND_TOKEN}`]))
})

test.each([
  ["the token's header", { headers: { AUTHORIZATION: 'Basic hush' } }, /"AUTHORIZATION".*client's own/],
  ['a header that fetch refuses', { headers: { Connection: 'hush' } }, /"Connection".*client's own/],
  ['a whole line as a name', { headers: { 'X-Id': 'a', 'X-Key: hush': '' } }, /Entry 2 .*name/],
  ['a line break in a value', { headers: { 'X-Key': 'hush\r\nX-Other: 1' } }, /"X-Key".*line break/],
  ['a value outside Latin-1', { headers: { 'X-Key': 'hush…' } }, /"X-Key".*character/],
  ['an unset variable as a value', { headers: { 'X-Key': undefined } }, /"X-Key".*needs a string/],
  ['headers as a string', { headers: 'X-Key: hush' }, /plain object/],
  ['a Headers object', { headers: new Headers({ 'X-Key': 'hush' }) }, /plain object/],
  ['a line break in the token', { token: 'hush\nhush' }, /"token".*line break/],
])('createClient refuses %s, and does not print the value', (_case, options, cause) => {
  const create = () => createClient({ url: worker.url, token: BACKEND_TOKEN, ...options })
  expect(create).toThrow(cause)
  expect(create).toThrow(
    expect.objectContaining({ code: 'not-configured', message: expect.not.stringContaining('hush') }),
  )
})

test.each([
  ['renderOptions', { renderOptions: () => ({ roles: ['pilot'] }) }],
  ['the deprecated question', { question: async () => ({ roles: ['pilot'] }) }],
  ['renderOptions before question', { renderOptions: () => ({ roles: ['pilot'] }), question: () => ({}) }],
])('expressMenus takes the roles from %s', async (_case, options) => {
  await worker.client.publish('main', { items: [link('Bridge', '/bridge', { roles: ['pilot'] })] }, {})
  const { client } = await connect({ timeout: 1000 })
  const app = express().use(expressMenus(client, options))
  const site = await listen(app.use((_request, response) => response.send(response.locals.menu('main'))))
  const page = await fetch(site.url)
  expect(await page.text()).toContain('Bridge')
  expect(page.headers.get('cache-control')).toBe('private')
})

test('it imports nothing, and keeps no process alive', async () => {
  expect(readFileSync(join(ROOT, 'dist/client.js'), 'utf8')).not.toMatch(/^import |import\(|src\/import\//m)
  await worker.client.publish('brief', titled('Brief'), {})
  const script = `import { createClient } from 'fingerpost/client'
    console.log(await createClient({ url: '${worker.url}', token: '${BACKEND_TOKEN}', timeout: 1000 }).html('brief'))`
  expect((await run(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT })).stdout).toContain('Brief')
})
