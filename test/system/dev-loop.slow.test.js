import { cpSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { link } from '../support/menus.js'
import { freePort, ROOT, scratch, start } from '../support/system.js'

test('npm run dev rebuilds on every save, outlives a syntax error, and reports errors at their place in src', async () => {
  const copy = scratch({ 'menus/main.json': { items: [link('A', '/a')] } })
  for (const path of ['package.json', 'build.mjs', 'dev.mjs', 'tsconfig.json', 'src']) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true })
  }
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'))
  const file = join(copy, 'src/worker/app.ts')
  const original = readFileSync(file, 'utf8')
  // Many editors save by writing another file and renaming it.
  const save = (addition) => {
    writeFileSync(join(copy, 'saved'), original + addition)
    renameSync(join(copy, 'saved'), file)
  }
  const port = await freePort()
  const dev = start(process.execPath, ['dev.mjs', '--port', String(port)], { cwd: copy })
  const waitFor = (pattern) => expect.poll(() => dev.output, { timeout: 80_000 }).toMatch(pattern)

  await waitFor('Watching')
  save('let = =')
  await waitFor('The build failed')
  save("app.get('/added', () => { throw new Error('Added.') })")
  await waitFor(/The build failed.*Watching/s)
  await fetch(`http://127.0.0.1:${port}/added`)
  await waitFor(`src/worker/app.ts:${original.split('\n').length}:`)
  expect(await (await fetch(`http://127.0.0.1:${port}/admin/assets/editor.js`)).text()).toContain('sourceMappingURL=')
}, 240_000)
