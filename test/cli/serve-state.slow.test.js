// What `serve` stores, through restarts, crashes and moves.
import { renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { AdminClient } from '../../src/client/admin-client.ts'
import { generatedMenu, link } from '../support/menus.js'
import { fingerpost, freePort, ROOT, run, scratch, serve, TOKEN, writeFiles } from '../support/system.js'

const titled = (title) => ({ items: [link(title, '/a')] })
const first = async (server, name) => (await server.json(`${name}.json`)).items?.[0].title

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
