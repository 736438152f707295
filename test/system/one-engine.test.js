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
  const question = await request.json()
  const { fragments } = await NAV.parts({ only: { menu: 'main' } }, question)
  return Response.json([await NAV.html('main', question), fragments.only, await NAV.json('main', question)])
} }`

const withCaller = (options) => {
  const [{ config }] = options.workers
  const manifest = { ...config.manifest, modules: { [config.manifest.mainModule]: { type: 'esm', contents: CALLER } } }
  const env = { NAV: { type: 'worker', worker: 'fingerpost', exportName: 'Navigation' } }
  return { ...options, workers: [{ config }, { config: { ...config, name: 'caller', manifest, env, exports: {} } }] }
}

/** Enough for an answer to be drawn, remembered under its decision, and remembered under its request. */
const REPEATS = 6

test('HTTP, parts, RPC, the prepared menu and the client give one answer, remembered or not, through republishes', async () => {
  const worker = await startWorker({}, { adjust: withCaller })
  const caller = await worker.miniflare.getWorker('caller')
  const client = createClient({ url: worker.url, token: BACKEND_TOKEN, refreshAfter: 0 })
  const ways = fc.record({
    view: fc.constantFrom(...VIEWS),
    theme: fc.constantFrom(...THEMES),
    isByHeaders: fc.boolean(),
  })
  // The same questions for every revision, so that whatever is remembered is asked for again.
  const askings = (await fc.sample(fc.tuple(visitors, pages, slices, ways), { seed: SEED, numRuns: 8 })).flatMap(
    ([visitor, page, slicing, way]) =>
      [visitor, { locale: visitor.locale === 'en' ? 'ar' : 'en' }].map((who) => ({
        ...who,
        ...page,
        ...slicing,
        ...way,
      })),
  )
  let drawn = 0
  const property = fc.asyncProperty(documents, async (document) => {
    const { revision } = await worker.client.publish('main', document, {})
    await expect.poll(async () => (await client.json('main')).revision).toBe(revision)
    const prepared = prepareMenu(document, 'main')
    const check = async ({ isByHeaders, ...plain }) => {
      const { path, locale, ...rest } = plain
      const headers = isByHeaders ? { 'x-page-url': path, 'accept-language': locale } : {}
      const stated = isByHeaders ? rest : plain
      const question = { ...stated, headers }
      const [html, json] = [
        renderHtml(menuOf(document), question, 'main'),
        { ...renderJson(menuOf(document), question, 'main'), revision },
      ]
      const query = new URLSearchParams(
        Object.entries({ ...stated, values: undefined }).filter(([, value]) => value !== undefined),
      )
      for (const [name, value] of Object.entries(plain.values ?? {})) query.set(`value.${name}`, value)
      const init = { headers: { ...headers, ...(plain.roles && { authorization: `Bearer ${BACKEND_TOKEN}` }) } }
      const get = async (address) => (await fetch(`${worker.url}/menus/${address}`, init)).text()
      for (let repeat = 0; repeat < REPEATS; repeat++) {
        const answers = await Promise.all(
          [`main.html?${query}`, `main.json?${query}`, `?part.only=main&${query}`].map(get),
        )
        expect([answers[0], JSON.parse(answers[1]), JSON.parse(answers[2])]).toEqual([html, json, { only: html }])
      }
      const overRpc = await caller.fetch('https://caller.test/', { method: 'POST', body: JSON.stringify(question) })
      expect(await overRpc.json()).toEqual([html, html, json])
      expect([await client.html('main', question), await client.json('main', question)]).toEqual([html, json])
      expect([prepared.html(question), { ...prepared.json(question), revision }]).toEqual([html, json])
      if (html) drawn++
    }
    await Promise.all(askings.map(check))
  })
  await fc.assert(property, { seed: SEED, numRuns: 12, endOnFailure: true })
  expect(drawn).toBeGreaterThan(60)
})

test('prepareMenu checks a document, and keeps its own copy', () => {
  expect(() => prepareMenu({ items: [{ title: 'A', role: 'staff' }] })).toThrow(/role/)
  const document = { items: [{ title: 'A', url: '/a' }] }
  const { json } = prepareMenu(document)
  document.items[0].title = 'B'
  expect(json({ path: '/a' }).active).toMatchObject({ id: 'a', title: 'A' })
})
