import { createClient } from 'fingerpost/client'
import { expect, test } from 'vitest'
import { link } from '../support/menus.js'
import { BACKEND_TOKEN, startWorker } from '../support/system.js'

const CALLER = `export default { async fetch(request, { NAV }) {
  const calls = [NAV.html('hr'), NAV.json('hr'), NAV.parts({ only: { menu: 'hr' } })]
  return Response.json(await Promise.all(calls.map((call) => call.catch((error) => error.message))))
} }`

const withCaller = (options) => {
  const [{ config }] = options.workers
  const manifest = { ...config.manifest, modules: { [config.manifest.mainModule]: { type: 'esm', contents: CALLER } } }
  const env = { NAV: { type: 'worker', worker: 'fingerpost', exportName: 'Navigation' } }
  return { ...options, workers: [{ config }, { config: { ...config, name: 'caller', manifest, env, exports: {} } }] }
}

test('a menu that gains includedBy is gone from every way in, and stays in the menu that it names', async () => {
  const worker = await startWorker({}, { adjust: withCaller })
  const caller = await worker.miniflare.getWorker('caller')
  const client = createClient({ url: worker.url, token: BACKEND_TOKEN, refreshAfter: 0, onError: () => {} })
  const get = (address) => fetch(`${worker.url}/menus/${address}`)
  const ROUTES = ['hr.html', 'hr.json', 'hr/sitemap.xml']
  const countLeaks = async () => {
    const responses = await Promise.all([...ROUTES, '?part.only=hr'].map(get))
    const overHttp = await Promise.all(responses.map((response) => response.text()))
    const overRpc = await (await caller.fetch('https://caller.test/')).json()
    const fromClient = await client.html('hr').catch(({ code }) => code)
    return [...overHttp, ...overRpc, fromClient].filter((body) => JSON.stringify(body).includes('/reviews')).length
  }

  const hr = { origin: 'https://a.test', items: [link('Reviews', '/reviews')] }
  await worker.client.publish('hr', hr, {})
  await worker.client.publish('site', { items: [{ include: 'hr' }] }, {})
  // The repeats fill the response caches.
  for (let repeat = 0; repeat < 3; repeat++) expect(await countLeaks()).toBe(8)

  await worker.client.publish('hr', { ...hr, includedBy: ['site'] }, {})
  await expect.poll(countLeaks).toBe(0)
  for (const route of ROUTES) expect((await get(route)).status).toBe(404)
  expect(await (await get('site.html')).text()).toContain('Reviews')
  expect(await client.html('site')).toContain('Reviews')
})
