import * as fc from 'fast-check'
import { prepareMenu } from 'fingerpost'
import { createClient } from 'fingerpost/client'
import { expect, test } from 'vitest'
import { renderHtml, renderJson } from '../../src/index.ts'
import { THEMES, VIEWS } from '../../src/menu/model.ts'
import { documents, pages, SEED, slices, visitors } from '../support/arbitraries.js'
import { menuOf } from '../support/menus.js'
import { BACKEND_TOKEN, startWorker } from '../support/system.js'

const CALLER = `export default { async fetch(request, { NAV }) {
  const options = await request.json()
  const { fragments } = await NAV.parts({ only: { menu: 'main' } }, options)
  return Response.json([await NAV.html('main', options), fragments.only, await NAV.json('main', options)])
} }`

const withCaller = (options) => {
  const [{ config }] = options.workers
  const manifest = { ...config.manifest, modules: { [config.manifest.mainModule]: { type: 'esm', contents: CALLER } } }
  const env = { NAV: { type: 'worker', worker: 'fingerpost', exportName: 'Navigation' } }
  return { ...options, workers: [{ config }, { config: { ...config, name: 'caller', manifest, env, exports: {} } }] }
}

/** Enough requests for a response to be rendered and then served from every cache. */
const REPEATS = 6

test('HTTP, parts, RPC, the prepared menu and the client give the same response, cached or not, through republishes', async () => {
  const worker = await startWorker({}, { adjust: withCaller })
  const caller = await worker.miniflare.getWorker('caller')
  const client = createClient({ url: worker.url, token: BACKEND_TOKEN, refreshAfter: 0 })
  const ways = fc.record({
    view: fc.constantFrom(...VIEWS),
    theme: fc.constantFrom(...THEMES),
    isByHeaders: fc.boolean(),
  })
  // Every revision gets the same requests, so that a stale cache entry would be hit.
  const requests = (await fc.sample(fc.tuple(visitors, pages, slices, ways), { seed: SEED, numRuns: 8 })).flatMap(
    ([visitor, page, slicing, way]) =>
      [visitor, { locale: visitor.locale === 'en' ? 'ar' : 'en' }].map((who) => ({
        ...who,
        ...page,
        ...slicing,
        ...way,
      })),
  )
  let rendered = 0
  const property = fc.asyncProperty(documents, async (document) => {
    const { revision } = await worker.client.publish('main', document, {})
    await expect.poll(async () => (await client.json('main')).revision).toBe(revision)
    const prepared = prepareMenu(document, 'main')
    const check = async ({ isByHeaders, ...plain }) => {
      const { path, locale, ...rest } = plain
      const headers = isByHeaders ? { 'x-page-url': path, 'accept-language': locale } : {}
      const stated = isByHeaders ? rest : plain
      const options = { ...stated, headers }
      const [html, json] = [
        renderHtml(menuOf(document), options, 'main'),
        { ...renderJson(menuOf(document), options, 'main'), revision },
      ]
      const query = new URLSearchParams(
        Object.entries({ ...stated, values: undefined }).filter(([, value]) => value !== undefined),
      )
      for (const [name, value] of Object.entries(plain.values ?? {})) query.set(`value.${name}`, value)
      const init = { headers: { ...headers, ...(plain.roles && { authorization: `Bearer ${BACKEND_TOKEN}` }) } }
      const get = async (address) => (await fetch(`${worker.url}/menus/${address}`, init)).text()
      for (let repeat = 0; repeat < REPEATS; repeat++) {
        const [htmlBody, jsonBody, partsBody] = await Promise.all(
          [`main.html?${query}`, `main.json?${query}`, `?part.only=main&${query}`].map(get),
        )
        expect(htmlBody).toEqual(html)
        expect(JSON.parse(jsonBody)).toEqual(json)
        expect(JSON.parse(partsBody)).toEqual({ only: html })
      }
      const overRpc = await caller.fetch('https://caller.test/', { method: 'POST', body: JSON.stringify(options) })
      expect(await overRpc.json()).toEqual([html, html, json])
      expect(await client.html('main', options)).toEqual(html)
      expect(await client.json('main', options)).toEqual(json)
      expect(prepared.html(options)).toEqual(html)
      expect({ ...prepared.json(options), revision }).toEqual(json)
      if (html) rendered++
    }
    await Promise.all(requests.map(check))
  })
  await fc.assert(property, { seed: SEED, numRuns: 12, endOnFailure: true })
  expect(rendered).toBeGreaterThan(60)
})

test('prepareMenu checks a document, and keeps its own copy', () => {
  expect(() => prepareMenu({ items: [{ title: 'A', role: 'staff' }] })).toThrow(/role/)
  const document = { items: [{ title: 'A', url: '/a' }] }
  const { json } = prepareMenu(document)
  document.items[0].title = 'B'
  expect(json({ path: '/a' }).active).toMatchObject({ id: 'a', title: 'A' })
})
