// What `serve` stores, through restarts, crashes and moves.
import { once } from 'node:events'
import { chmodSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { AdminClient } from '../../src/client/admin-client.ts'
import { generatedMenu, link } from '../support/menus.js'
import { CLI, fingerpost, freePort, ROOT, run, scratch, serve, start, TOKEN, writeFiles } from '../support/system.js'

const titled = (title) => ({ items: [link(title, '/a')] })
const first = async (server, name) => (await server.json(`${name}.json`)).items?.[0].title

test('a second server on one state is refused', async () => {
  const folder = scratch({ 'menus/a.json': titled('A') })
  await serve(folder)
  const { code, stderr } = await fingerpost(folder, 'serve', '--port', String(await freePort()))
  expect(code).toBe(1)
  expect(stderr).toContain('Another "fingerpost serve" is using')
})

const isListening = ({ url }) =>
  fetch(url).then(
    () => true,
    () => false,
  )
const readPid = (folder, file) => Number(readFileSync(join(folder, 'state', file), 'utf8'))

/** Kills a server and its watchdog, and so leaves its workerd running. */
async function leaveWorkerdBehind(server, folder) {
  const { pid } = server.child
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ').map(Number)
  const watchdog = children.find((child) => child !== readPid(folder, 'workerd.pid'))
  process.kill(watchdog, 'SIGKILL')
  server.child.kill('SIGKILL')
  await once(server.child, 'exit')
}

test('workerd ends when the command alone is killed', async () => {
  const server = await serve(scratch({ 'menus/a.json': titled('A') }))
  server.child.kill('SIGKILL')
  await expect.poll(() => isListening(server)).toBe(false)
})

test('workerd ends when a command that has run itself on a newer Node is killed', async () => {
  const folder = scratch({
    'menus/a.json': titled('A'),
    'old-node.cjs': "Object.defineProperty(process.versions, 'node', { value: '20.19.0' })",
    // Like npm, this stays between the two and forwards no signal.
    'bin/npm': `#!/bin/sh\nshift 5\n"${process.execPath}" "$@"\nexit $?`,
  })
  chmodSync(join(folder, 'bin/npm'), 0o755)
  const env = { ...process.env, PATH: `${folder}/bin:${process.env.PATH}` }
  const server = await serve(folder, [], { command: [process.execPath, '-r', './old-node.cjs', CLI], env })
  expect(server.output).toContain('switching to Node 24')
  server.child.kill('SIGKILL')
  await expect.poll(() => isListening(server)).toBe(false)
})

describe.runIf(process.platform === 'linux')('a workerd that outlived its watchdog', () => {
  test('is stopped by the next server', async () => {
    const folder = scratch({ 'menus/a.json': titled('A') })
    const leftover = await serve(folder, ['--state', 'state'])
    await leaveWorkerdBehind(leftover, folder)
    expect(await isListening(leftover)).toBe(true)
    const next = await serve(folder, ['--state', 'state'])
    expect(await isListening(leftover)).toBe(false)
    expect(await first(next, 'a')).toBe('A')
  })

  test('turns the next server away if another id is on record, and neither process is killed', async () => {
    const folder = scratch({ 'menus/a.json': titled('A') })
    const leftover = await serve(folder, ['--state', 'state'])
    const leftoverPid = readPid(folder, 'workerd.pid')
    await leaveWorkerdBehind(leftover, folder)
    const bystander = start('sleep', ['600'])
    writeFiles(folder, { 'state/workerd.pid': String(bystander.child.pid) })
    const { stderr } = await fingerpost(folder, 'serve', '--state', 'state', '--port', '0')
    expect(stderr).toContain(`process id ${leftoverPid} is still using`)
    expect(await isListening(leftover)).toBe(true)
    expect(bystander.child.signalCode).toBe(null)
  })
})

test('an error while watching is printed again when it returns', async () => {
  const folder = scratch({ 'menus/a.json': titled('A') })
  const server = await serve(folder)
  for (const round of [1, 2]) {
    renameSync(join(folder, 'menus'), join(folder, 'away'))
    await expect.poll(() => server.output.match(/There is no file or folder/g)).toHaveLength(round)
    writeFiles(folder, { 'away/a.json': titled(`Round ${round}`) })
    renameSync(join(folder, 'away'), join(folder, 'menus'))
    await expect.poll(() => server.output).toContain(`revision ${round + 1}`)
  }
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
