import { beforeAll, expect, test } from 'vitest'
import { carryChange } from '../../src/client/carry.ts'
import { runCommand } from '../support/command.js'
import { link, sketch } from '../support/menus.js'
import { scratch, startWorker, writeFiles } from '../support/system.js'

const [MARCH, APRIL] = ['2099-03-01T00:00:00.000Z', '2099-04-01T00:00:00.000Z']
const menuOf = (titles) => ({ items: titles.split(' ').map((title, at) => link(title, `/${at}`, { id: `i${at}` })) })
let worker
beforeAll(async () => {
  worker = await startWorker()
})

/** A menu whose first revision is "A B C", with the means to change it from a file and from elsewhere. */
async function createMenu(name) {
  const { client, url } = worker
  const folder = scratch()
  const run = async (...words) => {
    const { stdout, stderr } = await runCommand(folder, ...words, '--url', url)
    expect(stderr).toBe('')
    return stdout
  }
  const publish = (titles, ...flags) => {
    writeFiles(folder, { [`${name}.json`]: menuOf(titles) })
    return run('publish', `${name}.json`, '--force', ...flags)
  }
  const summarize = async () => (await client.list()).find((summary) => summary.name === name)
  const readRevision = async ({ revision }) => sketch((await client.revision(name, revision)).items)
  await publish('A B C')
  return {
    run,
    publish,
    summarize,
    store: (titles, options) => client.publish(name, menuOf(titles), { source: 'editor', ...options }),
    readSchedules: async () => Promise.all((await summarize()).pending.map(readRevision)),
  }
}

test('publish warns of a schedule that will undo it, and --carry then carries the change there once', async () => {
  const menu = await createMenu('once')
  await menu.store('A B Sale', { at: MARCH, message: 'Spring sale' })
  expect(await menu.publish('Fixed B C')).toMatch(/revision 2 is scheduled for 2099.*\n.*--carry/)
  expect(await menu.publish('Fixed B C', '--carry')).toMatch(/1 change carried\n.*"Fixed".*\nAt that time.*\n.*"Sale"/)
  expect(await menu.publish('Fixed B C', '--carry')).toContain('nothing was carried')
  expect(await menu.readSchedules()).toEqual(['Fixed B Sale'])
  expect((await menu.summarize()).latest).toMatchObject({
    revision: 4,
    scheduledAt: MARCH,
    message: 'Spring sale (with the changes up to revision 3)',
  })
})

test('an earlier change that the schedule lacks is carried too', async () => {
  const menu = await createMenu('earlier')
  await menu.store('A B Sale', { at: MARCH })
  await menu.publish('First B C')
  expect(await menu.publish('First Second C', '--carry')).toContain('2 changes carried')
  expect(await menu.readSchedules()).toEqual(['First Second Sale'])
})

test('a scheduled item that was published by mistake, and taken back, stays in the schedule', async () => {
  const menu = await createMenu('mistake')
  await menu.store('A B C Sale', { at: MARCH })
  await menu.publish('A B C Sale')
  await menu.publish('Fixed B C', '--carry')
  expect(await menu.readSchedules()).toEqual(['Fixed B C Sale'])
})

test('a revision that was rolled back is not taken for the base', async () => {
  const menu = await createMenu('early')
  await menu.publish('A B Sale')
  await menu.run('rollback', 'early')
  await menu.store('A B Sale', { at: MARCH })
  await menu.publish('Fixed B C', '--carry')
  expect(await menu.readSchedules()).toEqual(['Fixed B Sale'])
})

test('an old revision that is scheduled to return still undoes what it was meant to', async () => {
  const menu = await createMenu('return')
  await menu.publish('A B Sale')
  await worker.client.activate('return', 1, undefined, MARCH)
  await menu.publish('Fixed B Sale', '--carry')
  expect(await menu.readSchedules()).toEqual(['Fixed B C'])
})

test('a scheduled change is carried into later schedules, and repeating that schedules nothing more', async () => {
  const menu = await createMenu('both')
  await menu.store('A B Sale', { at: APRIL })
  for (const _round of [1, 2]) {
    await menu.publish('Spring B C', '--at', MARCH, '--carry')
    expect(await menu.readSchedules()).toEqual(['Spring B C', 'Spring B Sale'])
  }
})

test('of two revisions that are scheduled for one time, the newer still wins', async () => {
  const menu = await createMenu('tie')
  await menu.store('A B Old', { at: MARCH })
  await menu.store('Fixed B New', { at: MARCH })
  await menu.publish('Fixed B C', '--carry')
  expect(await menu.readSchedules()).toEqual(['A B Old', 'Fixed B New'])
})

test('rollback carries the draft that it releases, also in a second run', async () => {
  const menu = await createMenu('release')
  await menu.store('Draft B C', { draft: true })
  await menu.store('A B Sale', { at: MARCH })
  expect(await menu.run('rollback', 'release', '2')).toContain('run "fingerpost rollback release 2" with --carry')
  for (const _round of [1, 2]) await menu.run('rollback', 'release', '2', '--carry')
  expect(await menu.readSchedules()).toEqual(['Draft B Sale'])
  expect((await menu.summarize()).latest.revision).toBe(4)
})

test('a conflict is reported, and the replaced revision stays in the history', async () => {
  const menu = await createMenu('conflict')
  await menu.store('A B Sale', { at: MARCH })
  expect(await menu.publish('A B Fixed', '--carry')).toContain('1 conflict')
  expect(await worker.client.revision('conflict', 2)).toEqual(menuOf('A B Sale'))
})

test('a schedule that was cancelled meanwhile does not come back', async () => {
  const menu = await createMenu('cancelled')
  await menu.store('A B Sale', { at: MARCH })
  const { revision, pending } = await menu.store('Fixed B C')
  await worker.client.cancel('cancelled', 2)
  const carrying = carryChange(worker.client, 'cancelled', { revision, previous: 1, source: 'cli' }, pending[0])
  await expect(carrying).rejects.toThrow('no longer scheduled')
  expect(await menu.readSchedules()).toEqual([])
})

test('a revision that was rolled back is not taken for the base in a second run either', async () => {
  const menu = await createMenu('early-again')
  await menu.publish('A B Sale')
  await menu.run('rollback', 'early-again')
  await menu.store('A B Sale', { at: MARCH })
  await menu.publish('Fixed B C')
  await menu.publish('Fixed B C', '--carry')
  expect(await menu.readSchedules()).toEqual(['Fixed B Sale'])
})
