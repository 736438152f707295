import { expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { link } from '../support/menus.js'
import { CLI, freePort, listen, run, scratch, startWorker, TOKEN } from '../support/system.js'

test('render finds included menus beside the file, and check and publish refuse an include cycle', async () => {
  const folder = scratch({
    'menus/a-shop/items.csv': 'title,url\nRopes,/ropes',
    'menus/site.json': { items: [link('Shop', '/shop', { include: 'a-shop' }), { include: 'absent' }] },
    'cycle/hen.json': { items: [{ include: 'egg' }] },
    'cycle/egg.json': { items: [{ include: 'hen' }] },
  })
  for (const path of ['menus', 'menus/site.json']) {
    expect(await runCommand(folder, 'render', path, '--path', '/ropes')).toMatchObject({
      stdout: expect.stringMatching(/Shop.*aria-current="page">Ropes/),
      stderr: expect.stringContaining('"absent"'),
    })
  }
  for (const words of [
    ['check', 'cycle'],
    ['render', 'cycle/hen.json'],
    ['publish', 'cycle', '--url', (await listen()).url],
  ]) {
    const { code, stdout, stderr } = await runCommand(folder, ...words)
    expect(code).toBe(1)
    expect(stdout + stderr).toContain('in a circle')
  }
})

test('an include that is left out is a warning in check, render, publish and rollback', async () => {
  const { url } = await startWorker()
  const folder = scratch({
    'menus/hr.json': { includedBy: ['intranet'], items: [link('Reviews', '/reviews')] },
    'menus/site.json': { items: [link('About', '/about'), { include: 'hr' }] },
  })
  const checked = JSON.parse((await runCommand(folder, 'check', 'menus', '--json')).stdout)
  const warned = { errors: [], warnings: [{ code: 'include-not-allowed' }] }
  expect(checked).toMatchObject({ ok: true, menus: [warned, warned] })
  for (const words of [
    ['render', 'menus/site.json'],
    ['publish', 'menus', '--url', url],
    ['rollback', 'site', '1', '--url', url],
  ]) {
    const { code, stdout, stderr } = await runCommand(folder, ...words)
    expect(code).toBe(0)
    expect(stderr).toContain('"hr" is left out of "site"')
    expect(stdout).not.toContain('Reviews')
  }
})

test('a token from the command publishes and backs up only its own menus, until it is revoked', async () => {
  const { url, client } = await startWorker()
  await client.publish('theirs', { items: [] }, {})
  const folder = scratch({ 'shop.json': { items: [link('A', '/a')] } })
  const { stdout } = await runCommand(
    folder,
    'token-add',
    'shop-ci',
    '--menus',
    'shop',
    '--may',
    'publish',
    '--url',
    url,
  )
  const env = { ...process.env, FINGERPOST_TOKEN: stdout.trim(), FINGERPOST_URL: url }
  const asShop = (...words) => run(process.execPath, [CLI, ...words], { cwd: folder, env })
  await asShop('publish', 'shop.json')
  expect((await asShop('history', 'shop')).stdout).toContain('shop-ci')
  expect((await asShop('publish', 'shop.json', '--name', 'theirs', '--force')).stderr).toContain('no rights')
  expect((await asShop('backup', '-o', 'own.backup')).stdout).toContain('1 menu and')
  expect((await runCommand(folder, 'tokens', '--url', url)).stdout).toContain('shop-ci: may publish shop')
  await asShop('publish', 'shop.json', '--at', '2099-01-01T00:00:00Z')
  const revoked = await runCommand(folder, 'token-revoke', 'shop-ci', '--url', url)
  expect(revoked.stdout).toContain('shop: revision 2 is scheduled for 2099-01-01')
  await fetch(/curl -X DELETE .* (\S+)/.exec(revoked.stdout)[1], {
    method: 'DELETE',
    headers: { authorization: `Bearer ${TOKEN}` },
  })
  expect((await client.list()).find(({ name }) => name === 'shop').pending).toEqual([])
  expect((await asShop('history', 'shop')).code).toBe(1)
})

test('check --links lists dead and redirected pages, a few at a time, and calls no other origin', async () => {
  const strays = []
  const other = await listen((request, response) => response.end(String(strays.push(request.url))))
  const requested = []
  let open = 0
  let maxOpen = 0
  const site = await listen((request, response) => {
    requested.push(request.url)
    if (request.url === '/slow') return
    maxOpen = Math.max(maxOpen, ++open)
    const status = { '/gone': 404, '/moved': 301, '/staff': 403, '/desk': 403 }[request.url] ?? 200
    setTimeout(() => response.writeHead(status, { location: other.url }).end(String(open--)), 5)
  })
  const items = [
    ...['/gone', '/moved', '/slow', '/p/:id', other.url, 'https://www.port.test/own#top', 'mailto:a@b.test'].map(
      (url) => link(url, url),
    ),
    link('Staff', '/staff', { roles: ['staff'] }),
    link('Desk', '/desk', { roles: ['staff'] }),
    link('Public desk', '/desk'),
    link('Two', { en: '/two', fr: '/deux' }),
    ...Array.from({ length: 40 }, (_, at) => link(`Page ${at}`, `/page-${at % 20}`)),
  ]
  const folder = scratch({ 'm.json': { origin: 'https://www.port.test', items } })
  const { code, stdout, stderr } = await runCommand(
    folder,
    'check',
    'm.json',
    '--links',
    site.url,
    '--timeout',
    '2',
    '--json',
  )
  const [{ errors, warnings }] = JSON.parse(stdout).menus
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringMatching(/gone.*404/),
    expect.stringMatching(/slow.*no answer/),
  ])
  expect(warnings.filter((one) => /^(redirected|refused)/.test(one.code)).map(({ message }) => message)).toEqual([
    expect.stringMatching(/moved.*301/),
    expect.stringMatching(/Public desk.*403/),
  ])
  expect(code).toBe(1)
  expect(requested).toHaveLength(28)
  expect(strays).toEqual([])
  expect(maxOpen).toBeLessThanOrEqual(6)
  expect(stderr).toContain('28 of 28 pages')
  expect(requested).toEqual(expect.arrayContaining(['/own', '/deux', '/staff']))
  expect(
    (await runCommand(folder, 'check', 'm.json', '--links', `http://127.0.0.1:${await freePort()}`)).stderr,
  ).toContain('cannot be reached')
})
