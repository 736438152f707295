import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { expect, test } from 'vitest'

const SOURCE = join(import.meta.dirname, '../src')

const MAY_IMPORT = {
  menu: [],
  import: ['menu'],
  render: ['menu'],
  store: ['menu', 'import'],
  worker: ['menu', 'import', 'render', 'store'],
  browser: ['menu'],
  cli: ['menu', 'import', 'render', 'browser'],
}

const imports = readdirSync(SOURCE, { recursive: true })
  .filter((file) => /\.tsx?$/.test(file) && file.includes(sep))
  .flatMap((file) =>
    Array.from(readFileSync(join(SOURCE, file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g), ([, target]) => ({
      file,
      layer: file.split(sep)[0],
      target: target.startsWith('.') ? relative(SOURCE, join(SOURCE, dirname(file), target)).split(sep)[0] : target,
    })),
  )

test('imports run one way between the folders', () => {
  const crossings = imports.filter(({ layer, target }) => target in MAY_IMPORT && target !== layer)
  const isAllowed = ({ file, layer, target }) =>
    MAY_IMPORT[layer].includes(target) || (['render', 'import'].includes(target) && file.includes('editor'))
  expect(crossings.length).toBeGreaterThan(100)
  expect(crossings.filter((crossing) => !isAllowed(crossing))).toEqual([])
})

test('only the command uses Node, and only the store and the Worker use Cloudflare', () => {
  const layersUsing = (pattern) =>
    new Set(imports.filter(({ target }) => pattern.test(target)).map(({ layer }) => layer))
  expect(layersUsing(/^node:/)).toEqual(new Set(['cli']))
  expect(layersUsing(/^(cloudflare:|hono)/)).toEqual(new Set(['store', 'worker']))
})
