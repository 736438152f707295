import { runInDurableObject } from 'cloudflare:test'
import { env } from 'cloudflare:workers'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { app } from '../../src/worker/app.ts'
import { everyItem, link, sketch } from '../support/menus.js'
import { addToken, bearer, isolate, publisher, SECRETS, sign, titled } from '../support/worker.js'

const EDITORS = { Writers: { menus: ['ours'], may: 'draft' }, 'chief@port.test': { menus: ['*'], may: 'publish' } }
const worker = isolate({ EDITORS, JWT_COOKIE: 'session' })
const renderSketch = async (name, headers) => sketch((await worker.json(name, headers)).items)
const including = (...names) => ({ items: names.map((include) => link(include, `/${include}`, { include })) })
const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString()

const tokens = (method, path = '', body) =>
  worker.send(`/admin/tokens${path}`, { method, body: JSON.stringify(body), headers: bearer(SECRETS.ADMIN_TOKEN) })
const tokenFor = (name, menus, may) => addToken(worker, name, menus, may)

afterEach(() => vi.useRealTimers())

describe('an included menu', () => {
  test("is under the includer's rules, keeps ids apart, and leaves the rest in place while it is missing", async () => {
    const items = [
      { id: 'only', title: 'Crew', access: 'signed-in', include: 'team' },
      { include: 'team' },
      link('End', '/end'),
    ]
    expect((await (await worker.put('outer', { items })).json()).warnings).toMatchObject([{ code: 'missing-part' }])
    expect(await renderSketch('outer.json')).toBe('End')
    await worker.put('team', titled('Page'))
    expect(await renderSketch('outer.json?path=/page')).toBe('Page! End')
    const ids = everyItem((await worker.json('outer.json', bearer(await sign({})))).items).map(({ id }) => id)
    expect(ids).toEqual(['only', 'team/only', 'team/only-2', 'end'])
  })

  test('follows its own schedule and rollback, and no cache outlasts the switch', async () => {
    await worker.put('timed-inner', titled('One'))
    await worker.put('timed', including('timed-inner'))
    const at = inSeconds(3600)
    await worker.put(`timed-inner?at=${at}`, titled('Two'))
    await worker.put('timed-inner?draft=true', titled('Draft'))
    vi.setSystemTime(Date.parse(at) - 30_000)
    for (let round = 0; round < 6; round++) expect(await renderSketch('timed.json')).toBe('timed-inner(One)')
    const { headers } = await worker.get('timed.json')
    expect(headers.get('cache-control')).toContain('max-age=30,')
    vi.setSystemTime(at)
    expect(await renderSketch('timed.json', { 'if-none-match': headers.get('etag') })).toBe('timed-inner(Two)')
    await worker.admin('POST', '/timed-inner/revisions/1/activate')
    expect(await renderSketch('timed.json')).toBe('timed-inner(One)')
    expect(await worker.history('timed')).toHaveLength(1)
  })

  test('costs a cold isolate one read for each menu, and a warm one none', async () => {
    await worker.put('leaf', titled('Leaf'))
    await worker.put('branch', including('leaf', 'absent'))
    await worker.put('trunk', including('branch', 'leaf'))
    const get = vi.fn((...given) => env.MENUS.get(...given))
    const reader = isolate({}, { get })
    expect(sketch((await reader.json('trunk.json')).items)).toBe('branch(leaf(Leaf) absent) leaf(Leaf)')
    await reader.get('trunk.html')
    const timing = (await reader.get('trunk.html')).headers.get('server-timing')
    expect(get).toHaveBeenCalledTimes(4)
    expect(timing).not.toContain('miss')
  })

  test('keeps its links on its own host', async () => {
    await worker.put('away', {
      origin: 'https://shop.test',
      localePrefix: true,
      items: [link({ en: 'Cart', fr: 'Panier' }, '/cart')],
    })
    const title = { en: 'Menu', fr: 'Menu' }
    await worker.put('here', { title, origin: 'https://www.test', localePrefix: true, items: [{ include: 'away' }] })
    expect((await worker.json('here.json?path=https://shop.test/fr/cart')).active).toMatchObject({
      title: 'Panier',
      url: 'https://shop.test/fr/cart',
    })
  })

  test('that would make a cycle is refused, whether by a publish, a schedule, a rollback or a cancellation', async () => {
    const refusal = async (response) => (await (await response).json()).errors?.[0].code
    expect(await refusal(worker.put('self', including('self')))).toBe('include-cycle')
    await worker.put('hen', including('egg'))
    for (const query of ['', '?dryRun=true', `?at=${inSeconds(500)}`])
      expect(await refusal(worker.put(`egg${query}`, including('hen')))).toBe('include-cycle')
    await worker.put(`hen?at=${inSeconds(1000)}`, titled('Plain'))
    expect(await refusal(worker.put(`egg?at=${inSeconds(2000)}`, including('hen')))).toBeUndefined()
    expect(await refusal(worker.admin('DELETE', '/hen/revisions/2/schedule'))).toBe('include-cycle')
    expect(await refusal(worker.admin('POST', '/egg/revisions/1/activate'))).toBe('include-cycle')
  })

  test('that outgrows the composed menu is published, left out, and reported to both sides', async () => {
    const nested = (depth, last) => (depth ? [{ title: 'In', url: '/in', items: nested(depth - 1, last) }] : [last])
    await worker.put('deep', titled('Shallow'))
    await worker.put('deeper', { items: nested(20, { include: 'deep' }) })
    const warning = { code: 'whole-too-large', message: expect.stringMatching(/"deep".*"deeper".*32 levels/) }
    const response = await worker.put('deep', { items: nested(20, link('End', '/end')) })
    expect(await response.json()).toMatchObject({ status: 'live', warnings: [warning] })
    expect(await renderSketch('deep.json')).toContain('End')
    expect(everyItem((await worker.json('deeper.json')).items)).toHaveLength(20)
    const { menus } = await (await worker.admin('GET', '')).json()
    expect(menus.find(({ name }) => name === 'deep')).toMatchObject({ usedBy: ['deeper'], warnings: [warning] })
    expect(menus.find(({ name }) => name === 'deeper').warnings).toEqual([warning])
  })

  test('that a schedule will leave out is warned of, with the time', async () => {
    await worker.put('private', { includedBy: ['somebody'], items: [link('Secret', '/secret')] })
    const { warnings } = await (await worker.put('nosy?at=2126-01-01T00:00:00Z', including('private'))).json()
    expect(warnings).toMatchObject([{ code: 'include-not-allowed', message: expect.stringMatching(/^From 2126/) }])
  })

  test('can be restored against the direction of a live include, and that blocks nobody', async () => {
    await worker.put('left', including('right'))
    const restore = '/right/revisions?createdAt=2026-01-01T00:00:00Z&live=this'
    expect((await worker.admin('POST', restore, { body: JSON.stringify(including('left')) })).status).toBe(200)
    expect((await worker.put('left', { items: [...including('right').items, link('More', '/more')] })).status).toBe(200)
  })

  test('in a cycle of source files in KV, which nobody checked, is rendered only once', async () => {
    await env.MENUS.put('menu:ping', JSON.stringify(including('pong')))
    await env.MENUS.put('menu:pong', JSON.stringify(including('ping')))
    expect(await renderSketch('ping.json')).toBe('pong(ping)')
  })
})

describe('rights', () => {
  const routes = app.routes
    .filter(({ method, path }) => method !== 'ALL' && /^\/admin\/(?!assets|$)/.test(path))
    .map(({ method, path }) => `${method} ${path}`)

  /** The routes that do not turn these headers away. */
  async function openTo(headers, name, query = '') {
    const open = []
    for (const route of routes) {
      const [method, path] = route.split(' ')
      const body = /PUT|POST/.test(method) ? JSON.stringify(titled('New')) : undefined
      const { status } = await worker.send(path.replace(':name', name).replace(':revision', '1') + query, {
        method,
        headers,
        body,
      })
      if (status !== 401 && status !== 403) open.push(route)
    }
    return open
  }
  const ABOUT_ONESELF = ['GET /admin/menus', 'GET /admin/me']

  test('every admin route checks them', async () => {
    for (const name of ['ours', 'theirs']) await worker.put(name, titled('Kept'))
    const [drafter, owner] = [
      await tokenFor('drafter', ['ours'], 'draft'),
      await tokenFor('owner', ['ours'], 'publish'),
    ]
    const reading = routes.filter((route) => /^GET \/admin\/me/.test(route))
    expect(routes.length).toBeGreaterThan(14)
    for (const headers of [
      {},
      bearer('fp_unknown'),
      bearer(SECRETS.BACKEND_TOKEN),
      bearer(await sign({ roles: ['readers'] })),
    ]) {
      expect(await openTo(headers, 'ours')).toEqual([])
    }
    expect(await openTo(owner, 'theirs', '?draft=true')).toEqual(ABOUT_ONESELF)
    for (const headers of [drafter, bearer(await sign({ roles: ['writers'] }))]) {
      expect(await openTo(headers, 'ours')).toEqual(reading)
      const drafting = (await openTo(headers, 'ours', '?draft=true&dryRun=true')).filter(
        (route) => !reading.includes(route),
      )
      expect(drafting).toEqual(['PUT /admin/menus/:name', 'POST /admin/menus/:name/sync'])
      expect((await (await worker.admin('GET', '', { headers })).json()).menus.map(({ name }) => name)).toEqual([
        'ours',
      ])
    }
    expect(await worker.first('ours')).toBe('Kept')
    expect(await worker.first('theirs')).toBe('Kept')
    expect(await openTo(owner, 'ours')).toEqual(routes.filter((route) => !route.includes('tokens')))
  })

  test('a token is stored only as a hash, and stops at once', async () => {
    const headers = await tokenFor('brief', ['*'], 'publish')
    const rows = await runInDurableObject(publisher(), (_publisher, { storage }) => [
      storage.sql.exec('SELECT * FROM tokens').toArray(),
      [...storage.kv.list()],
    ])
    expect(JSON.stringify(rows)).toContain('brief')
    expect(JSON.stringify(rows)).not.toContain(headers.authorization.slice(-64))
    expect((await tokens('POST', '', { name: 'brief', menus: ['*'], may: 'draft' })).status).toBe(409)
    expect((await tokens('DELETE', '/brief')).status).toBe(204)
    expect((await worker.admin('GET', '', { headers })).status).toBe(401)
  })

  test.each([{ name: 'admin' }, { name: 'a@b' }, { menus: [] }, { menus: '*' }, { menus: ['A B'] }, { may: 'all' }])(
    'a token with %j is refused',
    async (wrong) => {
      expect((await tokens('POST', '', { name: 'n', menus: ['*'], may: 'draft', ...wrong })).status).toBe(400)
    },
  )

  test('an address must be verified, and is no role', async () => {
    const status = async (claims) => (await worker.admin('GET', '', { headers: bearer(await sign(claims)) })).status
    const claims = [
      { email: 'CHIEF@port.test' },
      { email: 'chief@port.test', email_verified: false },
      { roles: ['chief@port.test'] },
      { email: 'writers' },
    ]
    expect(await Promise.all(claims.map(status))).toEqual([200, 403, 403, 403])
  })

  test.each([
    [{ 'sec-fetch-site': 'same-origin', origin: 'https://proxy.test' }, 200],
    [{ origin: 'https://nav.test' }, 200],
    [{ 'sec-fetch-site': 'same-site', origin: 'https://blog.nav.test' }, 403],
    [{ origin: 'https://other.test' }, 403],
    [{ origin: 'null' }, 403],
    [{ authorization: 'Bearer wrong' }, 401],
  ])('a change with a cookie or an Access header and %j gets %i', async (more, expected) => {
    const token = await sign({ email: 'chief@port.test' })
    for (const credential of [{ cookie: `session=${token}` }, { 'cf-access-jwt-assertion': token }]) {
      const init = { method: 'PUT', body: JSON.stringify(titled('A')), headers: { ...credential, ...more } }
      expect((await worker.send('/admin/menus/crossed', init)).status).toBe(expected)
    }
  })

  test("a writer's draft has its author, and waits until it is released or taken back", async () => {
    const [one, other] = await Promise.all(
      ['one', 'other'].map(async (sub) => bearer(await sign({ sub, roles: ['writers'] }))),
    )
    const waiting = async () =>
      (await (await worker.admin('GET', '', { headers: one })).json()).menus[0].drafts.filter((draft) => draft.waiting)
    const save = async (query) =>
      (await (await worker.put(`ours?draft=true${query}`, titled(query || 'Asked'), one)).json()).revision
    const [first, second] = [await save(''), await save('&waiting'), await save('&waiting=false')]
    expect(await waiting()).toMatchObject([{ revision: second, author: 'one' }, { revision: first }])
    const takeBack = async (headers) =>
      (await worker.admin('DELETE', `/ours/revisions/${first}/request`, { headers })).status
    expect(await takeBack(other)).toBe(403)
    expect(await takeBack(one)).toBe(204)
    await worker.admin('POST', `/ours/revisions/${second}/activate`)
    expect(await waiting()).toEqual([])
  })
})
