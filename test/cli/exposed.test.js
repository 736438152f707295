import { beforeAll, expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { link } from '../support/menus.js'
import { listen, relay, scratch, startWorker, writeFiles } from '../support/system.js'

const payroll = link('Payroll', '/pay')
const RESTRICTED = { items: [link('Staff', '/staff', { roles: ['staff'], items: [payroll] })] }
const MOVED_OUT = { items: [link('Staff', '/staff', { roles: ['staff'] }), payroll] }
const STARTS_WITH_PAYROLL = /^! \w+: EXPOSES 1 item.*\n {2}! exposed "Payroll" to /
let worker
beforeAll(async () => {
  worker = await startWorker()
})
const remote = (folder, ...words) => runCommand(folder, ...words, '--url', worker.url)

test('a dry run, a publish, a rollback and the history print exposed items first', async () => {
  const folder = scratch({ 'site.json': RESTRICTED })
  await remote(folder, 'publish', 'site.json')
  writeFiles(folder, { 'site.json': MOVED_OUT })
  for (const flags of [['--dry-run'], ['--draft'], []]) {
    const { stdout } = await remote(folder, 'publish', 'site.json', ...flags)
    expect(stdout).toMatch(STARTS_WITH_PAYROLL)
    expect(stdout.match(/EXPOSES/g)).toHaveLength(1)
  }
  // Revision 3 is the same as the draft before it, but visitors had revision 1.
  expect((await remote(folder, 'history', 'site', '--diff', '--limit', '1')).stdout).toMatch(/^ +3 .*\n.*EXPOSES/)
  expect((await remote(folder, 'rollback', 'site')).stdout).not.toContain('EXPOSES')
  expect((await remote(folder, 'rollback', 'site', '3')).stdout).toMatch(STARTS_WITH_PAYROLL)
})

test('--fail-on-exposed publishes none of the menus if one exposes an item, even with --force', async () => {
  await worker.client.publish('second', RESTRICTED, {})
  const folder = scratch({ 'menus/first.json': RESTRICTED, 'menus/second.json': MOVED_OUT })
  const publish = () => remote(folder, 'publish', 'menus', '--fail-on-exposed', '--force')
  expect(await publish()).toMatchObject({ code: 1, stdout: expect.stringMatching(STARTS_WITH_PAYROLL) })
  expect(await worker.client.live('first')).toBeUndefined()
  expect((await worker.client.live('second')).revision).toBe(1)

  writeFiles(folder, { 'menus/second.json': RESTRICTED })
  expect((await publish()).code).toBe(0)
  expect((await worker.client.live('first')).revision).toBe(1)
})

test('--fail-on-exposed publishes nothing to a Worker that does not report exposed items', async () => {
  const forward = relay(worker.url)
  const { url } = await listen((request, response) =>
    request.url.includes('dryRun') ? response.end('{"status":"dry-run"}') : forward(request, response),
  )
  const result = await runCommand(
    scratch({ 'old.json': RESTRICTED }),
    'publish',
    'old.json',
    '--fail-on-exposed',
    '--url',
    url,
  )
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('does not report exposed items') })
  expect(await worker.client.live('old')).toBeUndefined()
})

test('a dry run passes files that turn an include round', async () => {
  const folder = scratch({ 'menus/hen.json': { items: [{ include: 'egg' }] }, 'menus/egg.json': MOVED_OUT })
  await remote(folder, 'publish', 'menus')
  writeFiles(folder, { 'menus/hen.json': MOVED_OUT, 'menus/egg.json': { items: [{ include: 'hen' }] } })
  expect((await remote(folder, 'publish', 'menus/hen.json', 'menus/egg.json', '--dry-run')).code).toBe(0)
})
