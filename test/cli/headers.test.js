import { afterEach, expect, test, vi } from 'vitest'
import { runCommand } from '../support/command.js'
import { link } from '../support/menus.js'
import { listen, relay, scratch, startWorker } from '../support/system.js'

afterEach(() => vi.unstubAllEnvs())

test('every request of every remote command has the headers, and a flag wins over the variable', async () => {
  const forward = relay((await startWorker()).url)
  const seen = new Set()
  const { url } = await listen((request, response) => {
    seen.add(['x-id', 'x-secret', 'x-flag'].map((name) => request.headers[name]).join())
    forward(request, response)
  })
  const folder = scratch({ 'm.json': { items: [link('A', '/a')] } })
  const commands = ['publish m.json', 'pull m', 'history m --diff', 'rollback m 1', 'backup -o b', 'restore b']
  const variables = ['X-Id: a:b\r\n\nx-secret: old\n', '{"X-Id": "a:b", "x-secret": "old"}']
  for (const [index, command] of [
    ...commands,
    'token-add t --menus m --may draft',
    'tokens',
    'token-revoke t',
  ].entries()) {
    vi.stubEnv('FINGERPOST_HEADERS', variables[index % 2])
    const flags = ['--url', url, '--header', 'X-Secret: new', '--header', 'X-Flag:1']
    expect((await runCommand(folder, ...command.split(' '), ...flags)).code, command).toBe(0)
  }
  expect([...seen]).toEqual(['a:b,new,1'])
})

test.each([
  ['', 'hunter2', '--header number 1 has no colon'],
  ['', 'X-Id hunter2: a', 'has no valid name'],
  ['', 'X-Id:', 'has no value'],
  ['', 'X-Id: hunter2\nX-Other: b', 'has a line break'],
  ['', 'Authorization: hunter2', 'Set FINGERPOST_TOKEN instead'],
  ['', 'If-Match: hunter2', 'the command sets itself'],
  ['X-Id: a\nhunter2', 'A: b', 'Line 2 of FINGERPOST_HEADERS has no colon'],
  ['{"X-Id": hunter2}', 'A: b', 'not a valid JSON object'],
  ['{"X-Id": ["hunter2"]}', 'A: b', 'Entry 1 of FINGERPOST_HEADERS must have a string'],
])('the variable %j with the flag %j is refused without printing a value', async (variable, flag, reason) => {
  vi.stubEnv('FINGERPOST_HEADERS', variable)
  const { code, stdout, stderr } = await runCommand(
    scratch(),
    'tokens',
    '--url',
    (await listen()).url,
    '--header',
    flag,
  )
  expect(code).toBe(1)
  expect(stderr).toContain(reason)
  expect(stdout + stderr).not.toContain('hunter2')
})
