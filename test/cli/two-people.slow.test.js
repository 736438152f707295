// Each edit adds an item of its own, so an edit is lost just when its item is gone.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import * as fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { backup } from '../../src/cli/commands/backup.ts'
import { publish } from '../../src/cli/commands/publish.ts'
import { pull } from '../../src/cli/commands/pull.ts'
import { restore } from '../../src/cli/commands/restore.ts'
import { rollback } from '../../src/cli/commands/rollback.ts'
import { CliError } from '../../src/cli/error.ts'
import { SEED } from '../support/arbitraries.js'
import { ROOT, scratch, startWorker, TOKEN } from '../support/system.js'

const FILE = 'main.json'
const editsIn = (menu) => menu.items.map(({ id }) => id)
const readMenu = (folder) => JSON.parse(readFileSync(`${folder}/${FILE}`, 'utf8'))
const without = (edits, kept) => edits.filter((edit) => !kept.includes(edit))

let made = 0
const edited = ({ items }) => ({ items: [...items, { id: `edit-${++made}`, title: 'Edit', url: `/${made}` }] })
const edit = () => writeFileSync(FILE, JSON.stringify(edited(readMenu('.'))))
function editAndPublish(flags) {
  edit()
  return publish([FILE], flags)
}

const STEPS = {
  edit,
  publish: ({ url }) => editAndPublish({ url }),
  'publish --carry': ({ url }) => editAndPublish({ url, carry: true }),
  'publish --force': ({ url }) => editAndPublish({ url, force: true }),
  draft: ({ url }) => editAndPublish({ url, draft: true }),
  schedule: ({ url }) => editAndPublish({ url, at: new Date(Date.UTC(2099, 0, made)).toISOString() }),
  pull: ({ url }) => pull(['main'], { url, output: FILE }),
  'pull --merge': ({ url }) => pull(['main'], { url, output: FILE, merge: true }),
  'pull elsewhere': ({ url }) => pull(['main'], { url, output: 'copies' }),
  rollback: ({ url }) => rollback('main', undefined, { url }),
  backup: ({ url }) => backup({ url, output: 'all.backup' }),
  restore: ({ url }) => existsSync('all.backup') && restore('all.backup', { url }),
  'restore --force': ({ url }) => existsSync('all.backup') && restore('all.backup', { url, force: true }),
  editor: async ({ client }) => client.publish('main', edited((await client.live('main')).menu), { source: 'editor' }),
  // The Worker's clock cannot be moved, so this does what the clock would.
  'a schedule comes due': async ({ client }) => {
    const [due] = (await client.list())[0].pending
    if (due) await client.cancel('main', due.revision).then(() => client.activate('main', due.revision))
  },
}
const MAY_GO_BACK = ['publish --force', 'restore --force', 'rollback', 'a schedule comes due']

async function readEdits({ client }, folders, revisions) {
  const [{ live, latest, pending }] = await client.list()
  while (revisions.length <= latest.revision) revisions.push(editsIn(await client.revision('main', revisions.length)))
  return {
    live: revisions[live.revision],
    scheduled: pending.map(({ revision }) => revisions[revision]),
    anywhere: [...revisions, ...folders.map(readMenu).map(editsIn)].flat(),
  }
}

afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
  process.chdir(ROOT)
})

test('no edit is lost without a refusal or a --force', async () => {
  vi.stubEnv('FINGERPOST_TOKEN', TOKEN)
  const writeOutput = vi.spyOn(process.stdout, 'write').mockReturnValue(true)
  const outcomes = new Set()
  const anyStep = fc.oneof(
    fc.constantFrom(...Object.keys(STEPS)),
    fc.constantFrom('pull --merge', 'pull --merge', 'publish', 'publish --carry', 'schedule'),
  )
  const steps = fc.array(fc.tuple(fc.nat(1), anyStep), { minLength: 40, maxLength: 40 })
  const property = fc.asyncProperty(steps, async (chosen) => {
    const worker = await startWorker()
    await worker.client.publish('main', edited({ items: [] }), {})
    const folders = [scratch(), scratch()]
    for (const folder of folders) {
      process.chdir(folder)
      await STEPS.pull(worker)
    }
    const revisions = [[]]
    let before = await readEdits(worker, folders, revisions)
    const everLive = new Set()
    for (const [person, step] of chosen) {
      for (const liveEdit of before.live) everLive.add(liveEdit)
      process.chdir(folders[person])
      writeOutput.mockClear()
      let isRefused = false
      try {
        await STEPS[step](worker)
      } catch (error) {
        if (!(error instanceof CliError)) throw error
        isRefused = true
      }
      outcomes.add(`${step}${isRefused ? ' refused' : ''}`)
      const after = await readEdits(worker, folders, revisions)
      expect(without(before.anywhere, after.anywhere), step).toEqual([])
      if (isRefused) {
        expect(after.live, step).toEqual(before.live)
        expect(after.scheduled, step).toEqual(before.scheduled)
      }
      if (!MAY_GO_BACK.includes(step)) expect(without(before.live, after.live), step).toEqual([])
      if (step !== 'restore --force' && step !== 'a schedule comes due') {
        // An edit that has been taken out of the live menu is a change like any other, and may be carried.
        const takenBack = step === 'publish --carry' ? without([...everLive], after.live) : []
        expect(without(before.scheduled.flat(), [...after.scheduled.flat(), ...takenBack]), step).toEqual([])
      }
      if (step === 'schedule' && !isRefused) {
        expect(without([before.live, ...before.scheduled].flat(), after.scheduled.at(-1)), step).toEqual([])
      }
      const undone = after.scheduled.flatMap((edits) => without(without(after.live, before.live), edits))
      if (step === 'publish --carry') expect(undone).toEqual([])
      if (step === 'publish' && undone.length) expect(writeOutput.mock.calls.join()).toContain('is scheduled for')
      before = after
    }
    await worker.miniflare.dispose()
  })
  await fc.assert(property, { seed: SEED, numRuns: 8, endOnFailure: true })
  // Refusing everything would lose nothing too.
  for (const step of ['publish', 'schedule', 'pull', 'restore'])
    expect([...outcomes]).toEqual(expect.arrayContaining([step, `${step} refused`]))
})
