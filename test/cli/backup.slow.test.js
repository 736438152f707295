import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { runCommand } from '../support/command.js'
import { link } from '../support/menus.js'
import { listen, ROOT, relay, scratch, startWorker } from '../support/system.js'

const titled = (title) => ({ items: [link(title, '/a', { id: 'a' })] })
const folder = scratch({ 'notes.txt': 'Mine' })
const against = ({ url }, ...words) => runCommand(folder, ...words, '--url', url)
const read = (file) => readFileSync(join(folder, file), 'utf8')

/** All that a Worker holds, as the admin API shows it. */
async function contentOf({ client }) {
  const menus = {}
  for (const { name } of await client.list()) {
    const { revisions } = await client.history(name)
    menus[name] = await Promise.all(
      revisions.map(async (about) => ({ ...about, menu: await client.revision(name, about.revision) })),
    )
  }
  return menus
}

let source
let content
beforeAll(async () => {
  source = await startWorker()
  const { client } = source
  await client.publish('main', titled('One'), { message: 'The first, “quoted”', source: 'editor' })
  await client.publish('main', titled('Two\u2028'), {})
  const writer = new client.constructor(
    source.url,
    await client.addToken({ name: 'writer', menus: ['main'], may: 'draft' }),
  )
  await writer.publish('main', titled('Draft'), { draft: true })
  await client.publish('main', titled('Later'), { at: '2099-01-01T00:00:00Z' })
  await client.activate('main', 1)
  await client.activate('main', 2, undefined, '2099-02-01T00:00:00Z')
  await writer.publish('main', titled('Withdrawn'), { draft: true })
  await writer.decline('main', 5)
  await writer.publish('main', titled('Timed'), { draft: true, requestedAt: '2099-03-01T00:00:00Z' })
  await writer.publish('main', titled('Declined'), { draft: true })
  await client.decline('main', 7, 'Too early')
  await client.publish('closed', titled('Gone'), {})
  await client.withdraw('closed')
  content = await contentOf(source)
  await against(source, 'backup', '-o', 'all.backup')
})

test('a restore brings back history, drafts, schedules and what is off line, once however often it runs', async () => {
  const target = await startWorker()
  for (const _round of [1, 2]) {
    expect((await against(target, 'restore', 'all.backup')).code).toBe(0)
    expect(await contentOf(target)).toEqual(content)
  }
  expect(content.main).toMatchObject([
    { declined: { by: 'admin', reason: 'Too early' } },
    { requestedAt: '2099-03-01T00:00:00.000Z' },
    { withdrawn: true },
    { scheduledAt: '2099-01-01T00:00:00.000Z' },
    { draft: true },
    { wasLive: true },
    { live: true },
  ])
  expect((await target.json('main.json')).items[0].title).toBe('One')
  expect((await target.json('closed.json')).status).toBe(404)
})

test('a restore that loses its connection shows visitors nothing half done, and can be run again', async () => {
  const target = await startWorker()
  let posts = 0
  const forward = relay(target.url)
  const cutting = await listen((request, response) =>
    request.method === 'POST' && ++posts === 4 ? request.destroy() : forward(request, response),
  )
  expect((await against(cutting, 'restore', 'all.backup')).code).toBe(1)
  expect((await contentOf(target)).main).toHaveLength(2)
  expect((await target.json('main.json')).status).toBe(404)
  expect((await against(target, 'restore', 'all.backup')).code).toBe(0)
  expect(await contentOf(target)).toEqual(content)
})

test('a restore over other work needs --force, and keeps that work in the history', async () => {
  const target = await startWorker()
  await target.client.publish('main', titled('Newer'), {})
  expect((await against(target, 'restore', 'all.backup')).stderr).toContain('already have revisions: main')
  expect(Object.keys(await contentOf(target))).toEqual(['main'])
  await against(target, 'restore', 'all.backup', '--force')
  const { main } = await contentOf(target)
  expect(main.map(({ menu }) => menu)).toEqual([...content.main.map(({ menu }) => menu), titled('Newer')])
  expect(main.find(({ live }) => live).menu).toEqual(titled('One'))
})

test('a file that is cut short, has a bad document or is of a later release, restores nothing', async () => {
  const target = await startWorker()
  const complete = read('all.backup')
  for (const [text, reason] of [
    [complete.slice(0, -40), 'cut short'],
    [complete.replace(/\{"end".*/, ''), 'cut short'],
    [complete.replace('"fingerpostBackup":1', '"fingerpostBackup":99'), 'later release'],
    [complete.replace('"title":"Later"', '"title":7,"roles":7'), 'revision 4 of "main"'],
    ['{"items":[]}', 'not a backup'],
  ]) {
    writeFileSync(join(folder, 'faulty.backup'), text)
    expect((await against(target, 'restore', 'faulty.backup')).stderr).toContain(reason)
  }
  expect(await contentOf(target)).toEqual({})
})

test('a token that may publish only some of the menus restores none', async () => {
  const target = await startWorker()
  vi.stubEnv('FINGERPOST_TOKEN', await target.client.addToken({ name: 'some', menus: ['closed'], may: 'publish' }))
  onTestFinished(() => vi.unstubAllEnvs())
  expect((await against(target, 'restore', 'all.backup')).stderr).toContain('may not publish these menus: main')
  expect(await contentOf(target)).toEqual({})
})

test('a restore gets past includes that now point the other way', async () => {
  const target = await startWorker()
  const { client } = target
  await client.publish('b', titled('B'), {})
  await client.publish('a', { items: [{ include: 'b' }] }, {})
  await against(target, 'backup', '-o', 'includes.backup')
  await client.publish('a', titled('A'), {})
  await client.publish('b', { items: [{ include: 'a' }] }, {})
  expect((await against(target, 'restore', 'includes.backup', '--force')).code).toBe(0)
  expect((await target.json('a.json')).items).toMatchObject([{ title: 'B' }])
})

test('a backup that fails leaves the earlier one, and none replaces another kind of file', async () => {
  const before = read('all.backup')
  const forward = relay(source.url)
  const failing = await listen((request, response) =>
    request.url.includes('/revisions/2') ? response.writeHead(502).end() : forward(request, response),
  )
  expect((await against(failing, 'backup', '-o', 'all.backup')).code).toBe(1)
  expect(read('all.backup')).toEqual(before)
  expect((await against(source, 'backup', '-o', 'notes.txt')).code).toBe(1)
  expect(read('notes.txt')).toBe('Mine')
})

test('a source file written straight to KV is in the backup', async () => {
  const [from, to] = [await startWorker(), await startWorker()]
  await (await from.miniflare.getKVNamespace('MENUS')).put('menu:bare', 'title,url\nRaw,/a')
  await against(from, 'backup', '-o', 'raw.backup')
  await against(to, 'restore', 'raw.backup')
  expect((await to.json('bare.json')).items[0].title).toBe('Raw')
})

test('a backup of format 1 is restored completely', async () => {
  const target = await startWorker()
  const fixtures = join(ROOT, 'test/fixtures/format-1')
  await against(target, 'restore', join(fixtures, 'menus.backup'))
  expect((await contentOf(target)).kept).toMatchObject([
    { revision: 4, scheduledAt: '2126-01-01T00:00:00.000Z' },
    { revision: 3, draft: true },
    { revision: 2, live: true, menu: JSON.parse(readFileSync(join(fixtures, 'menu-document.json'), 'utf8')) },
    { revision: 1, live: false, draft: false },
  ])
})
