import { env } from 'cloudflare:workers'
import { afterEach, describe, expect, test, vi } from 'vitest'
import starter from '../../src/store/starter.sql?raw'
import { sketch } from '../support/menus.js'
import { bearer, isolate, SECRETS, titled } from '../support/worker.js'

const worker = isolate()
const result = async (response) => (await response).json()
const status = async (response) => (await response).status
const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString()

afterEach(() => vi.useRealTimers())

test('admin routes need the admin token, and are closed while it is unset', async () => {
  for (const [method, path] of [
    ['GET', ''],
    ['PUT', '/a'],
    ['DELETE', '/a'],
    ['POST', '/a/sync'],
    ['GET', '/a/revisions/1'],
  ]) {
    expect(await status(worker.admin(method, path, { headers: bearer(SECRETS.BACKEND_TOKEN) }))).toBe(401)
    expect(
      await status(isolate({ ADMIN_TOKEN: undefined }).admin(method, path, { headers: bearer('undefined') })),
    ).toBe(401)
  }
})

test.each([
  'Upper',
  'a'.repeat(65),
  'ok?draft=maybe',
  'ok?at=tomorrow',
  'ok?at=2099-02-30T00:00Z',
  'ok?at=2099-01-01T00:00',
  'ok?draft=true&at=2099-01-01T00:00Z',
])('PUT to %s is a bad request', async (path) => expect(await status(worker.put(path, titled('A')))).toBe(400))

test('a multipart upload takes side files by their paths', async () => {
  const body = new FormData()
  body.append(
    'file',
    new Blob([
      '<siteMap><siteMapNode><siteMapNode url="~/In/a" title="A"/><siteMapNode url="b" title="B"/></siteMapNode></siteMap>',
    ]),
    'Web.sitemap',
  )
  body.append(
    'file',
    new Blob([
      '<configuration><system.web><authorization><deny users="?"/></authorization></system.web></configuration>',
    ]),
    'In/web.config',
  )
  expect(await result(worker.admin('PUT', '/multipart', { body }))).toEqual({
    menu: 'multipart',
    revision: 1,
    status: 'live',
    kv: 'written',
    pending: [],
    format: 'Web.sitemap',
    items: 2,
    warnings: [],
    notes: [],
    exposed: [],
  })
  expect(sketch((await worker.json('multipart.json')).items)).toBe('B')
})

test('input past a limit is refused without being read to its end', async () => {
  let pulled = 0
  const endless = () =>
    new ReadableStream(
      { pull: (stream) => stream.enqueue(new Uint8Array(2 ** 20).fill(32 + (pulled++ % 2))) },
      { highWaterMark: 0 },
    )
  expect(
    await status(worker.admin('PUT', '/big', { body: endless(), headers: { 'content-length': String(2 ** 30) } })),
  ).toBe(413)
  expect(pulled).toBe(0)
  expect(await status(worker.admin('PUT', '/big', { body: endless() }))).toBe(413)
  expect(pulled).toBeLessThan(35)
  expect(await result(worker.put('big', `<menu>${'<a/>'.repeat(300_000)}`))).toMatchObject({
    status: 413,
    detail: expect.stringContaining('fingerpost publish'),
  })
})

test('the same content makes no new revision, and a dry run gives the difference', async () => {
  await worker.put('same', titled('One'))
  expect(await result(worker.put('same', '{"items":[{"url":"/page","title":"One","id":"only"}]}'))).toMatchObject({
    revision: 1,
    status: 'unchanged',
  })
  expect(await result(worker.put('same?dry-run', titled('Two')))).toMatchObject({
    revision: null,
    difference: [{ kind: 'changed', title: 'Two' }],
  })
  expect(await worker.history('same')).toHaveLength(1)
})

test('conditions guard every change', async () => {
  expect(await status(worker.put('guarded', titled('One'), { 'if-match': '*' }))).toBe(412)
  expect(await status(worker.put('guarded', titled('One'), { 'if-none-match': '*' }))).toBe(200)
  expect(await status(worker.put('guarded', titled('Two'), { 'if-none-match': '*' }))).toBe(412)
  expect((await worker.put('guarded', titled('Two'), { 'if-match': 'W/"1"' })).headers.get('etag')).toBe('"2"')
  const headers = { 'if-match': '"1"' }
  expect(await status(worker.admin('POST', '/guarded/revisions/1/activate', { headers }))).toBe(412)
  expect(await status(worker.admin('DELETE', '/guarded', { headers }))).toBe(412)
  expect(await worker.first('guarded')).toBe('Two')
})

test('the history is paged, and keeps drafts, messages and deleted menus', async () => {
  for (const query of ['message=First', 'draft=true', 'source=cli']) await worker.put(`story?${query}`, titled(query))
  const first = await result(worker.admin('GET', '/story/revisions?limit=2'))
  expect(first).toMatchObject({
    revisions: [
      { revision: 3, live: true, source: 'cli' },
      { revision: 2, draft: true },
    ],
    next: 2,
  })
  expect(await result(worker.admin('GET', '/story/revisions?before=2'))).toMatchObject({
    revisions: [{ message: 'First', live: false }],
    next: null,
  })
  expect(await result(worker.admin('GET', '/story/revisions/3/difference?from=1'))).toMatchObject({
    difference: [{ fields: [{ before: 'message=First' }] }],
  })
  expect(await status(worker.admin('DELETE', '/story'))).toBe(204)
  expect(await status(worker.get('story.json'))).toBe(404)
  expect(await status(worker.admin('GET', '/story'))).toBe(404)
  expect((await result(worker.admin('POST', '/story/revisions/9/activate'))).code).toBe('revision-not-found')
  await worker.admin('POST', '/story/revisions/2/activate')
  expect(await worker.first('story')).toBe('draft=true')
})

test('a source file written straight to KV is listed and can be opened', async () => {
  await env.MENUS.put('menu:bare', 'title,url\nA,/a')
  expect((await result(worker.admin('GET', ''))).menus).toContainEqual({ name: 'bare', raw: true, pending: [] })
  expect(await result(worker.admin('GET', '/bare'))).toEqual({ items: [{ id: 'a', title: 'A', url: '/a' }] })
})

test('a source file in KV becomes a revision before a publish replaces it, and a broken one is put aside', async () => {
  await env.MENUS.put('menu:adopted', 'title,url\nRaw,/a')
  expect(await result(worker.put('adopted', titled('New')))).toMatchObject({ revision: 2 })
  expect(await worker.history('adopted')).toMatchObject([{ live: true }, { source: 'kv', draft: false }])
  expect((await result(worker.admin('GET', '/adopted/revisions/1'))).items[0].title).toBe('Raw')

  await env.MENUS.put('menu:broken', '<siteMap><siteMapNode')
  await worker.put('broken', titled('New'))
  expect(await worker.first('broken')).toBe('New')
  expect(await env.MENUS.get('replaced:broken')).toBe('<siteMap><siteMapNode')
})

test('a draft leaves a source file in KV live', async () => {
  await env.MENUS.put('menu:beside', 'title,url\nRaw,/a')
  await worker.put('beside?draft=true', titled('Draft'))
  expect(await isolate().first('beside')).toBe('Raw')
})

describe('schedules', () => {
  test('are listed as pending by the response to every change that they will undo', async () => {
    await worker.put('undoing', titled('One'))
    await worker.put('undoing?at=2099-01-01T00:00Z', titled('Later'))
    const pending = [{ revision: 2, at: '2099-01-01T00:00:00.000Z' }]
    expect(await result(worker.put('undoing?dry-run', titled('Fix')))).toMatchObject({ pending })
    expect(await result(worker.put('undoing', titled('Fix')))).toMatchObject({ status: 'live', pending })
    expect(await result(worker.admin('POST', '/undoing/revisions/1/activate'))).toMatchObject({ pending })
    const { menus } = await result(worker.admin('GET', ''))
    expect(menus.find(({ name }) => name === 'undoing').pending).toEqual(pending)
  })

  test('may lie past the last alarm that can be set', async () => {
    expect(await result(worker.put('distant?at=9999-01-01T00:00Z', titled('One')))).toMatchObject({
      status: 'scheduled',
    })
    expect(await status(worker.admin('GET', ''))).toBe(200)
    expect(await status(worker.put('near', titled('A')))).toBe(200)
  })

  test('switch by the clock with no further word from KV, and no cache outlives them', async () => {
    await worker.put('timed', titled('One'))
    await worker.put(`timed?at=${inSeconds(200)}`, titled('Three'))
    await worker.put(`timed?at=${inSeconds(100)}`, titled('Two'))
    await expect.poll(() => env.MENUS.get('menu:timed')).toContain('Two')
    const get = vi
      .fn()
      .mockResolvedValueOnce(await env.MENUS.get('menu:timed', 'arrayBuffer'))
      .mockRejectedValue(new Error('KV is down'))
    const reader = isolate({}, { get })
    const [maxAge, ...stale] = (await reader.get('timed.html')).headers.get('cache-control').match(/\d+/g).map(Number)
    expect(maxAge + Math.max(...stale)).toBeLessThanOrEqual(100)
    const titles = []
    for (let step = 0; step < 3; step++) {
      titles.push(await reader.first('timed'))
      vi.setSystemTime(Date.now() + 100_000)
    }
    expect(titles).toEqual(['One', 'Two', 'Three'])
  })

  test('are recorded by alarm, even for a menu that was not live before', async () => {
    // The clock stands still during the publish, so that a slow machine cannot make it late.
    vi.setSystemTime(Date.now())
    expect(await result(worker.put(`debut?at=${inSeconds(2)}`, titled('One')))).toMatchObject({ status: 'scheduled' })
    vi.useRealTimers()
    await expect.poll(() => env.MENUS.get('menu:debut')).toContain('"from":0')
    expect(await worker.first('debut')).toBe('One')
    expect((await worker.history('debut'))[0].live).toBe(true)
  })

  test('can be cancelled, and end with their menu', async () => {
    await worker.put('undone', titled('One'))
    for (const title of ['Two', 'Three']) await worker.put(`undone?at=${inSeconds(100)}`, titled(title))
    const cancel = () => status(worker.admin('DELETE', '/undone/revisions/3/schedule'))
    expect(await cancel()).toBe(204)
    expect(await cancel()).toBe(409)
    await worker.admin('DELETE', '/undone')
    expect(await worker.history('undone')).toMatchObject([
      { revision: 3, draft: true },
      { revision: 2, draft: true },
      { revision: 1, draft: false },
    ])
  })
})

describe('a sync', () => {
  const sync = (from, name) => result(from.admin('POST', `/${name}/sync`))

  test('reads the starter tables, and rows change nothing until the next one', async () => {
    await env.MENU_DB.prepare(
      `${starter}
      INSERT INTO menu_items (id, menu, parent_id, title, url, sort_order) VALUES
        (1, 'rows', NULL, 'B', '/b', 2), (2, 'rows', NULL, 'A', '/a', 1), (3, 'rows', 2, 'Crew', '/c', NULL), (4, 'other', NULL, 'X', '/x', 1);
      INSERT INTO roles (id, name) VALUES (7, 'crew');
      INSERT INTO menu_item_roles VALUES (3, 7)`,
    ).run()
    expect(await sync(worker, 'rows')).toMatchObject({ revision: 1, items: 3, warnings: [] })
    await env.MENU_DB.prepare("UPDATE menu_items SET title = 'Z' WHERE id = 2").run()
    expect(sketch((await worker.json('rows.json')).items)).toBe('A B')
    expect(sketch((await worker.json('rows.json?roles=crew', bearer(SECRETS.BACKEND_TOKEN))).items)).toBe('A(Crew) B')
    await sync(worker, 'rows')
    expect(await worker.first('rows')).toBe('Z')
  })

  test('takes its tables from MENU_TABLES, and checks their names', async () => {
    await env.MENU_DB.prepare(
      "CREATE TABLE Pages (PageId, Parent, Heading, Url); INSERT INTO Pages VALUES (1, 0, 'Own', '/own')",
    ).run()
    const configured = (own) => isolate({ MENU_TABLES: JSON.stringify({ own }) })
    expect(await sync(configured({ table: 'Pages', columns: { title: 'Heading' } }), 'own')).toMatchObject({ items: 1 })
    for (const from of [
      configured({ table: 'Pages"; DROP TABLE Pages; --' }),
      configured({ table: 'Pages', joinTable: 'Missing' }),
      configured({}),
      isolate({ MENU_DB: undefined }),
    ]) {
      expect((await sync(from, 'own')).code).toBe('not-configured')
    }
    expect(await worker.first('own')).toBe('Own')
  })
})
