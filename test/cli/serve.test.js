import { readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { COMPATIBILITY_DATE } from '../../src/cli/runtime.ts'
import { AdminClient } from '../../src/client/admin-client.ts'
import { generatedMenu, link } from '../support/menus.js'
import { fingerpost, freePort, listen, ROOT, run, scratch, serve, TOKEN, writeFiles } from '../support/system.js'

const titled = (title) => ({ items: [link(title, '/a')] })
const first = async (server, name) => (await server.json(`${name}.json`)).items?.[0].title

test('serve follows the folder: saves, errors, edits from elsewhere and removals', async () => {
  const folder = scratch({ 'menus/Main.json': titled('One') })
  const server = await serve(folder)
  expect(await first(server, 'main')).toBe('One')
  expect(server.output).toContain(`${server.url}/menus/main.html?path=/a`)

  writeFiles(folder, { 'saving.tmp': titled('Two') })
  renameSync(join(folder, 'saving.tmp'), join(folder, 'menus/Main.json'))
  await expect.poll(() => first(server, 'main')).toBe('Two')

  writeFiles(folder, { 'menus/Main.json': '{\n"itms": []}', 'menus/new/rows.csv': 'title,url\nNew,/n' })
  await expect.poll(() => first(server, 'new')).toBe('New')
  expect(server.output).toMatch(/menus\/Main\.json:2 .*Did you mean "items"/)
  expect(await first(server, 'main')).toBe('Two')

  await server.client.publish('main', titled('Edited'), { source: 'editor' })
  writeFiles(folder, { 'menus/Main.json': titled('Three') })
  await expect.poll(() => server.output).toContain('published elsewhere (editor')
  expect(await first(server, 'main')).toBe('Edited')

  await fingerpost(folder, 'pull', 'main', '--url', server.url, '-o', 'menus/Main.json', '--force')
  await expect.poll(() => server.output).toContain('1 item, revision 3')
  writeFiles(folder, { 'menus/Main.json': titled('Four') })
  await expect.poll(() => first(server, 'main')).toBe('Four')

  rmSync(join(folder, 'menus/new'), { recursive: true })
  await expect.poll(() => first(server, 'new')).toBeUndefined()
})

test('serve makes up a token, reads .dev.vars, and loads D1 from a file', async () => {
  const rows = "INSERT INTO menu_items (title, url) VALUES ('From; SQL', '/s'); -- done"
  const folder = scratch({
    'menus/a.json': titled('A'),
    '.dev.vars': 'MAX_AGE="7"',
    'rows.sql': readFileSync(join(ROOT, 'dist/starter.sql'), 'utf8') + rows,
  })
  const server = await serve(folder, ['--sql', 'rows.sql'], { env: { ...process.env, ADMIN_TOKEN: '' } })
  const [, token] = /#token=(\S+)/.exec(server.output)
  await fetch(`${server.url}/admin/menus/main/sync`, { method: 'POST', headers: { authorization: `Bearer ${token}` } })
  expect(await first(server, 'main')).toBe('From; SQL')
  expect((await fetch(`${server.url}/menus/a.html`)).headers.get('cache-control')).toContain('max-age=7,')
})

test('a client that sends too much gets the reason, not a broken pipe', async () => {
  const server = await serve(scratch(), ['.'])
  const body = Buffer.alloc(11 * 2 ** 20)
  const response = await fetch(`${server.url}/admin/menus/big`, {
    method: 'PUT',
    headers: { authorization: `Bearer ${TOKEN}` },
    body,
  })
  expect(await response.json()).toMatchObject({ status: 413, code: 'too-large' })
})

test('a busy port gets a clear message', async () => {
  const { port } = await listen()
  const { code, stderr } = await fingerpost(scratch(), 'serve', '.', '--port', String(port))
  expect(code).toBe(1)
  expect(stderr).toContain(`Port ${port} is already in use`)
})

test('a second server on one state is refused', async () => {
  const folder = scratch({ 'menus/a.json': titled('A') })
  await serve(folder)
  const { code, stderr } = await fingerpost(folder, 'serve', '--port', String(await freePort()))
  expect(code).toBe(1)
  expect(stderr).toContain('Another "fingerpost serve" is using')
})

test('a file that is gone for a while comes back, and keeps its schedule', async () => {
  const folder = scratch({ 'menus/plain.json': titled('Plain'), 'menus/timed.json': titled('Now') })
  const server = await serve(folder)
  await server.client.publish('timed', titled('Later'), { source: 'editor', at: '2099-01-01T00:00:00Z' })
  for (const name of ['plain', 'timed']) rmSync(join(folder, `menus/${name}.json`))
  await expect.poll(() => server.output).toContain('timed: its file is gone')
  expect(await first(server, 'plain')).toBeUndefined()
  writeFiles(folder, { 'menus/plain.json': titled('Plain'), 'menus/timed.json': titled('Now') })
  await expect.poll(() => first(server, 'plain')).toBe('Plain')
  expect((await server.client.list()).at(-1).pending).toMatchObject([{ revision: 2 }])
})

test("the state of format 1 opens with all its data, wherever the project's folder has moved", async () => {
  const parent = scratch({ 'first/README': '' })
  await run('tar', ['-xzf', join(ROOT, 'test/fixtures/format-1/serve-project.tar.gz'), '-C', join(parent, 'first')])
  for (const [earlier, name] of [
    ['first', 'second'],
    ['second', 'third'],
  ]) {
    renameSync(join(parent, earlier), join(parent, name))
    writeFiles(join(parent, name), { 'menus/main.json': titled(name) })
    const server = await serve(join(parent, name))
    expect(await first(server, 'main')).toEqual(name)
    expect((await server.json('kept.json')).revision).toBe(2)
    expect((await server.client.history('kept')).revisions).toMatchObject([
      { scheduledAt: '2126-01-01T00:00:00.000Z' },
      { draft: true },
      { live: true, message: 'Every field' },
      { revision: 1 },
    ])
    await server.kill('SIGINT')
  }
})

test('killed during a burst of publishes, serve loses nothing that it acknowledged', async () => {
  const folder = scratch({ 'menus/a.json': titled('A') })
  const server = await serve(folder)
  const acknowledged = []
  let sent = 0
  const burst = async (name) => {
    const client = new AdminClient(server.url, TOKEN)
    for (let round = 0; round < 500; round++) {
      const word = `Take${sent++}`
      acknowledged.push({ name, word, ...(await client.publish(name, generatedMenu(300, word), {})) })
    }
  }
  const writers = Promise.allSettled(['x', 'x', 'y', 'y'].map(burst))
  await expect.poll(() => acknowledged.length, { interval: 5 }).toBeGreaterThan(30)
  await server.kill('SIGKILL')
  expect((await writers).map(({ status }) => status)).toEqual(Array(4).fill('rejected'))

  const restarted = await serve(folder)
  for (const { name, word, revision } of acknowledged)
    expect(await restarted.client.revision(name, revision)).toMatchObject(generatedMenu(300, word))
  for (const name of ['x', 'y']) {
    const { revision, menu } = await restarted.client.live(name)
    expect(revision).toBeGreaterThanOrEqual(
      Math.max(...acknowledged.filter((one) => one.name === name).map((one) => one.revision)),
    )
    expect(await restarted.json(`${name}.json`)).toMatchObject({ revision, items: menu.items })
  }
})

test('serve and a deploy use one compatibility date', () => {
  expect(readFileSync(join(ROOT, 'wrangler.toml'), 'utf8')).toContain(`compatibility_date = "${COMPATIBILITY_DATE}"`)
})
