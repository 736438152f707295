import { readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { COMPATIBILITY_DATE } from '../../src/cli/runtime.ts'
import { link } from '../support/menus.js'
import { fingerpost, listen, ROOT, scratch, serve, TOKEN, writeFiles } from '../support/system.js'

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

  writeFiles(folder, { 'menus/staff.json': { items: [link('Pay', '/pay', { roles: ['hr'] })] } })
  await expect.poll(() => server.output).toContain('staff: menu document')
  writeFiles(folder, { 'menus/staff.json': { items: [link('Pay', '/pay')] } })
  await expect.poll(() => server.output).toMatch(/staff: EXPOSES 1 item.*\n.*"Pay" to /)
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

test('serve and a deploy use one compatibility date', () => {
  expect(readFileSync(join(ROOT, 'wrangler.toml'), 'utf8')).toContain(`compatibility_date = "${COMPATIBILITY_DATE}"`)
})
