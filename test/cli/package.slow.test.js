import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { link } from '../support/menus.js'
import { ROOT, recipes, run, scratch, serve, writeFiles } from '../support/system.js'

let folder
let files

/** Unpacks the tarball as npm would, with only its declared dependencies in reach and no call to a registry. */
beforeAll(async () => {
  const copy = scratch()
  for (const path of ['package.json', 'README.md', 'LICENSE', 'build.mjs', 'tsconfig.json', 'src', 'test', 'menus'])
    cpSync(join(ROOT, path), join(copy, path), { recursive: true })
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'))
  folder = scratch({ 'package.json': { type: 'module' }, 'menus/main.json': { items: [link('Packed', '/p')] } })
  const [packed] = JSON.parse(
    (
      await run('npm', ['pack', '--json', '--offline', '--no-update-notifier', '--pack-destination', folder], {
        cwd: copy,
      })
    ).stdout,
  )
  files = packed.files.map(({ path }) => path)
  const installed = join(folder, 'node_modules/fingerpost')
  mkdirSync(installed, { recursive: true })
  await run('tar', ['-xzf', join(folder, packed.filename), '-C', installed, '--strip-components=1'])
  const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'))
  for (const name of [...Object.keys(dependencies), '@cloudflare/workers-types']) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name))
  }
  expect(dependencies).not.toHaveProperty('node')
})

/** A program as someone wrote it for an earlier release, with each type and option that has been renamed since. */
const RELEASED_NAMES = `
  import { type Answer, type AnswerItem, type Diagnostic, FingerpostError, importMenu, prepareMenu, type Question } from 'fingerpost'
  import * as client from 'fingerpost/client'
  import * as worker from 'fingerpost/worker'
  const question: Question & client.Question & worker.Question & worker.RpcQuestion = { path: '/', depth: '2' }
  const answer: Answer & client.Answer = prepareMenu({ items: [] }).json(question)
  export const trail: (AnswerItem & client.AnswerItem)[] = answer.trail
  const own: Diagnostic = { code: 'a-code-of-my-own', message: 'Mine.' }
  export const error = new FingerpostError('invalid-definition', 'Mine.', [own])
  importMenu([], { mostNodes: 10 }).warnings.push(own)
  client.expressMenus(client.createClient({ url: '', token: '' }), { question: () => question })
  export const fill = (service: worker.NavigationService) => worker.fillMenus({ service: () => service, question: () => question })`

const BIN = 'node_modules/fingerpost/dist/cli.js'

test('the tarball holds the build and nothing else', () => {
  expect(files.filter((path) => !/^dist\/(types|chunks)\//.test(path)).sort()).toEqual([
    'LICENSE',
    'README.md',
    'dist/c-sharp.wasm.gz',
    'dist/cli.js',
    'dist/client.js',
    'dist/index.js',
    'dist/serve-worker.js',
    'dist/starter.sql',
    'dist/worker-library.js',
    'package.json',
  ])
})

test('its command renders and serves', async () => {
  expect(
    (await run(join(folder, BIN), ['render', 'menus/main.json', '--path', '/p'], { cwd: folder })).stdout,
  ).toContain('aria-current="page">Packed')
  const server = await serve(folder, [], { command: [join(folder, BIN)] })
  expect((await server.json('main.json')).items[0].title).toBe('Packed')
})

test('its exports run and are typed', async () => {
  writeFiles(folder, {
    'use.ts': `import { importMenu, renderJson } from 'fingerpost'
      const { menu } = importMenu([{ path: 'a', bytes: new TextEncoder().encode('title,url\\nA,/a') }])
      console.log(renderJson(menu, { path: '/a' }).active?.match)
      // @ts-expect-error: the types are real ones
      menu.nothing`,
    'client.ts': `import { createClient } from 'fingerpost/client'
      export const html: Promise<string> = createClient({ url: '', token: '' }).html('main', { headers: new Headers() })`,
    'released.ts': RELEASED_NAMES,
    'site.ts': recipes('includes.md', 'Another Worker')[1],
    'mounted.ts': recipes('publishing.md', 'In your own Worker')[0],
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        module: 'preserve',
        lib: ['es2024'],
        types: ['@cloudflare/workers-types'],
      },
    },
  })
  expect((await run(process.execPath, ['use.ts'], { cwd: folder })).stdout).toBe('exact\n')
  expect(await run(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], { cwd: folder })).toMatchObject({
    code: 0,
    stdout: '',
  })
})

test('wrangler accepts the committed configuration, and sends every chunk', async () => {
  const sent = scratch()
  const words = [join(ROOT, 'node_modules/wrangler/bin/wrangler.js'), 'deploy', '--dry-run', '--outdir', sent]
  const { code, stdout } = await run(process.execPath, words, {
    cwd: ROOT,
    env: { ...process.env, WRANGLER_HIDE_BANNER: 'true' },
  })
  expect(code).toBe(0)
  expect(stdout).toMatch(/PUBLISHER.*MENUS/s)
  expect(readdirSync(join(sent, 'chunks'))).toEqual(readdirSync(join(ROOT, 'dist/chunks')))
})
