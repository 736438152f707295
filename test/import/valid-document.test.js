import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { importMenu } from '../../src/import/index.ts'
import { importValidDocument } from '../../src/import/valid-document.ts'
import { documents, SEED } from '../support/arbitraries.js'

const MAX_NODES = 1000
const toFile = (text, path = 'menu.json') => ({ path, bytes: new TextEncoder().encode(text) })

test('a valid document gives the same menu and warnings as through the whole importer', async () => {
  const layouts = fc.constantFrom(
    (document) => JSON.stringify(document),
    (document) => JSON.stringify(document, null, 2),
    (document) => `\ufeff\r\n${JSON.stringify(document, null, '\t').replaceAll('\n', '\r\n')}`,
  )
  const property = fc.property(documents, layouts, (document, write) => {
    const items = [{ title: 'Unsafe', url: 'javascript:go()', roles: ['*'], robots: 'noindex' }, ...document.items]
    const files = [toFile(write({ ...document, items }), './menus\\main.json')]
    expect(importValidDocument(files, MAX_NODES)).toEqual(importMenu(files))
  })
  await fc.assert(property, { seed: SEED, numRuns: 100 })
})

test.each([
  ['a document with an error', [toFile('{"items":[{"title":"A","rolse":["x"]}]}')]],
  ['a document with a comment', [toFile('{"items":[] /* none */}')]],
  ['a document with a side file', [toFile('{"items":[]}'), toFile('{"base":"/app"}', 'import.json')]],
  ["Shopify's menu", [toFile('{"items":[{"id":"gid://shopify/MenuItem/1","title":"A","url":"/a"}]}')]],
  ['a document with too many nodes', [toFile(JSON.stringify({ items: Array(5000).fill({ title: 'A' }) }))]],
  ['a document in a code page', [{ path: 'a', bytes: Buffer.from('{"items":[{"title":"Café"}]}', 'latin1') }]],
  ['a table', [toFile('title,url\nA,/a')]],
])('%s is left to the whole importer', (_name, files) => {
  expect(importValidDocument(files, MAX_NODES)).toBeUndefined()
})
