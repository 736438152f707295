// Each test deletes the large modules that a request must not need from the bundle, and then makes that request.
import { expect, test } from 'vitest'
import { link } from '../support/menus.js'
import { startWorker, TOKEN } from '../support/system.js'

/** A text that only that module has. */
const MODULES = {
  detector: 'minimumThreshold',
  formats: 'This WordPress export has no menu items',
  editorFiles: '"fa-solid-900.woff2":',
}

function startWithout(...markers) {
  const adjust = (options) => {
    const { modules } = options.workers[0].config.manifest
    for (const marker of markers) {
      const names = Object.keys(modules).filter((name) => modules[name].contents.includes(marker))
      expect(names, marker).toHaveLength(1)
      delete modules[names[0]]
    }
    return options
  }
  return startWorker({}, { adjust })
}

const put = (worker, body) =>
  fetch(`${worker.url}/admin/menus/main`, { method: 'PUT', headers: { authorization: `Bearer ${TOKEN}` }, body })

test('a menu document is published without the other formats or the code page detector', async () => {
  const worker = await startWithout(MODULES.formats, MODULES.detector)
  const response = await put(worker, JSON.stringify({ items: [link('Café', '/a'), { url: '/untitled' }] }))
  expect(await response.json()).toMatchObject({ status: 'live', warnings: [{ code: 'untitled', line: 1 }] })
  expect((await put(worker, 'title,url\nA,/a')).status).toBe(500)
})

test('only a file in a code page needs the detector', async () => {
  const worker = await startWithout(MODULES.detector)
  const table = 'title,url\nCafé,/a'
  expect((await put(worker, table)).status).toBe(200)
  expect((await put(worker, Buffer.from(`\ufeff${table}`, 'utf16le'))).status).toBe(200)
  expect((await put(worker, Buffer.from(table, 'latin1'))).status).toBe(500)
})

test('the whole bundle detects a code page', async () => {
  const worker = await startWorker()
  const title = Buffer.from([
    0xcd, 0xee, 0xe2, 0xee, 0xf1, 0xf2, 0xe8, 0x20, 0xea, 0xee, 0xec, 0xef, 0xe0, 0xed, 0xe8, 0xe8,
  ])
  await put(worker, Buffer.concat([Buffer.from('url,title\n/a,'), title]))
  expect((await worker.json('main.json')).items[0].title).toBe('Новости компании')
})

test("a browser that has the editor's files gets a 304 without their being loaded", async () => {
  const worker = await startWithout(MODULES.editorFiles)
  const etag = (await fetch(`${worker.url}/fingerpost.js`)).headers.get('etag')
  const url = `${worker.url}/admin/assets/editor.js`
  expect((await fetch(url, { headers: { 'if-none-match': etag } })).status).toBe(304)
  expect((await fetch(url)).status).toBe(500)
})
