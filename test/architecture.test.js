import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { expect, test } from 'vitest'

const SOURCE = join(import.meta.dirname, '../src')

const PURE = ['menu', 'match', 'render', 'engine', 'import']
const MAY_IMPORT = {
  menu: [],
  match: ['menu'],
  render: ['menu', 'match'],
  engine: ['menu', 'match', 'render'],
  import: ['menu'],
  store: ['menu', 'engine', 'import'],
  worker: [...PURE, 'store'],
  client: ['menu', 'engine'],
  browser: ['menu'],
  editor: [...PURE, 'client'],
  cli: [...PURE, 'client'],
}

const imports = readdirSync(SOURCE, { recursive: true })
  .filter((file) => /\.tsx?$/.test(file) && file.includes(sep))
  .flatMap((file) =>
    Array.from(readFileSync(join(SOURCE, file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g), ([, written]) => {
      const path = written.startsWith('.') ? relative(SOURCE, join(SOURCE, dirname(file), written)) : undefined
      return { file, layer: file.split(sep)[0], path, target: path?.split(sep)[0] ?? written }
    }),
  )

const layersUsing = (pattern) =>
  new Set(imports.filter(({ path, target }) => pattern.test(path ?? target)).map(({ layer }) => layer))

test('imports run one way between the folders', () => {
  const crossings = imports.filter(({ layer, path, target }) => path && target !== layer)
  expect(crossings.length).toBeGreaterThan(100)
  expect(crossings.filter(({ layer, target }) => !MAY_IMPORT[layer].includes(target))).toEqual([])
})

test('no folder has twenty files', () => {
  const files = readdirSync(SOURCE, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
  const folders = Object.entries(Object.groupBy(files, ({ parentPath }) => parentPath))
  expect(folders.flatMap(([folder, { length }]) => (length < 20 ? [] : folder))).toEqual([])
})

test('only the command uses Node, and only the store and the Worker use Cloudflare', () => {
  expect(layersUsing(/^node:/)).toEqual(new Set(['cli']))
  expect(layersUsing(/^(cloudflare:|hono)/)).toEqual(new Set(['store', 'worker']))
})

test('no two types share a name', () => {
  const names = readdirSync(SOURCE, { recursive: true })
    .filter((file) => /\.tsx?$/.test(file) && !/^(import|cli.csharp)\b/.test(file))
    .flatMap((file) => [
      ...readFileSync(join(SOURCE, file), 'utf8').matchAll(/^(?:export )?(?:type|interface|class) (\w+)/gm),
    ])
    .map(([, name]) => name)
  expect(names.length).toBeGreaterThan(100)
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([])
})

test('every property test is awaited, since one that is not can never fail its test', () => {
  const lines = readdirSync(import.meta.dirname, { recursive: true })
    .filter((file) => file.endsWith('.test.js'))
    .flatMap((file) => readFileSync(join(import.meta.dirname, file), 'utf8').split('\n'))
    .filter((line) => /\bfc\.assert\(/.test(line))
  expect(lines.length).toBeGreaterThan(5)
  expect(lines.filter((line) => !/\b(await|return) fc\./.test(line))).toEqual([])
})
