import { once } from 'node:events'
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { generatedMenu, link } from '../support/menus.js'
import { CLI, fingerpost, listen, relay, run, scratch, start, startWorker, TOKEN } from '../support/system.js'

const SMALL = { items: [link('A', '/a')] }
const read = (folder, file) => readFileSync(join(folder, file), 'utf8')
let worker
beforeAll(async () => {
  worker = await startWorker()
  await worker.client.publish('main', generatedMenu(200), {})
})

/** Runs a shell script in which `fingerpost` is the built command. */
function runShell(cwd, script) {
  const env = { ...process.env, ADMIN_TOKEN: TOKEN, FINGERPOST_URL: worker.url }
  return run('sh', ['-c', `fingerpost() { "${process.execPath}" "${CLI}" "$@"; }\n${script}`], { cwd, env })
}

test.each([
  ['pull main --force', '{"items":[]}'],
  ['convert ../big.json', 'Old'],
  ['backup', '{"fingerpostBackup":1}'],
])('%s leaves the old file whole, and no other, if the new one does not fit', async (command, old) => {
  const folder = join(scratch({ 'big.json': generatedMenu(200), 'out/main.json': old }), 'out')
  const result = await runShell(folder, `ulimit -f 2; fingerpost ${command} -o main.json`)
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('main.json was not written (EFBIG)') })
  expect(read(folder, 'main.json')).toBe(old)
  expect(readdirSync(folder)).toEqual(['main.json'])
})

test('a file keeps its mode, and a link stays a link even if its target is new', async () => {
  const folder = scratch({ 'm.json': SMALL, 'real/old.html': 'Old' })
  chmodSync(join(folder, 'real/old.html'), 0o660)
  for (const name of ['old.html', 'new.html']) {
    symlinkSync(`real/${name}`, join(folder, name))
    await runCommand(folder, 'render', 'm.json', '-o', name)
    expect(lstatSync(join(folder, name)).isSymbolicLink()).toBe(true)
    expect(read(folder, `real/${name}`)).toContain('href="/a"')
  }
  expect(statSync(join(folder, 'real/old.html')).mode & 0o777).toBe(0o660)
})

test.each([
  ['file/out.json', 'a file where its path needs a folder'],
  ['folder', 'it is a folder'],
  ['loop', 'form a circle'],
])('writing to %s is refused in words', async (output, reason) => {
  const folder = scratch({ 'm.json': SMALL, file: '', 'folder/kept': '' })
  symlinkSync('loop', join(folder, 'loop'))
  const result = await runCommand(folder, 'convert', 'm.json', '-o', output)
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) })
})

test('standard output and named pipes are written to, and not replaced', async () => {
  const folder = scratch({ 'm.json': SMALL, log: 'Before\n' })
  // If the command did replace its output, it would replace this link and not the system's own.
  symlinkSync('/dev/fd/1', join(folder, 'stdout'))
  const script = `fingerpost convert m.json -o stdout >> log
    mkfifo pipe; cat pipe > piped & fingerpost pull main -o pipe; wait`
  await runShell(folder, script)
  expect(read(folder, 'log')).toMatch(/^Before\n\{.*"\/a"/s)
  expect(JSON.parse(read(folder, 'piped'))).toEqual(generatedMenu(200))
  const { stdout } = await fingerpost(folder, 'backup', '-o', 'stdout', '--url', worker.url)
  expect(stdout).toMatch(/^\{"fingerpostBackup".*\{"end":\d+\}\n$/s)
})

test('an interrupted backup leaves no temporary file', async () => {
  const forward = relay(worker.url)
  const { url } = await listen((request, response) => request.url.includes('/revisions') || forward(request, response))
  const cwd = scratch()
  const env = { ...process.env, ADMIN_TOKEN: TOKEN }
  const { child } = start(process.execPath, [CLI, 'backup', '-o', 'all.backup', '--url', url], { cwd, env })
  await expect.poll(() => readdirSync(cwd)).toHaveLength(1)
  child.kill('SIGINT')
  await once(child, 'exit')
  expect(readdirSync(cwd)).toEqual([])
})

test('publish finishes, with a warning, where it cannot keep its records', async () => {
  const folder = scratch({ 'a.json': SMALL, 'b.json': SMALL, '.fingerpost': '' })
  const result = await runCommand(folder, 'publish', 'a.json', 'b.json', '--url', worker.url)
  expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('the revision of b.json is not recorded') })
  expect((await worker.client.live('b')).revision).toBe(1)
})
