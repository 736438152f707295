import { join } from 'node:path'
import { build } from 'esbuild'
import { beforeAll, expect, test } from 'vitest'
import { link } from '../support/menus.js'
import { ROOT, recipes, startWorker, tokenFor } from '../support/system.js'

async function bundled(contents) {
  const { outputFiles } = await build({
    stdin: { contents, loader: 'ts', resolveDir: ROOT },
    alias: { 'fingerpost/worker': join(ROOT, 'dist/worker-library.js') },
    external: ['cloudflare:*'],
    bundle: true,
    format: 'esm',
    write: false,
  })
  return {
    mainModule: 'site.js',
    modulesRoot: ROOT,
    modules: { 'site.js': { type: 'esm', contents: outputFiles[0].text } },
  }
}

const PLACEHOLDERS = `site.get('/own', (c) => c.html(
  '<template data-menu="main" data-view="head"></template><nav data-menu="main" data-view="tabs" data-label="A &amp; B" data-current="tides" class="mine" aria-label="Ours"></nav><nav data-menu="none">Fallback</nav>',
  200, { 'cache-control': 'public, s-maxage=9, max-age=5', etag: '"page"' }))
site.get('*'`

let worker
let site

beforeAll(async () => {
  const [binding, code] = recipes('includes.md', 'Another Worker')
  const setting = (name) => new RegExp(`${name} = "(.*)"`).exec(binding)[1]
  const manifest = await bundled(code.replace("site.get('*'", PLACEHOLDERS))
  const env = {
    [setting('binding')]: { type: 'worker', worker: setting('service'), exportName: setting('entrypoint') },
  }
  const adjust = (options) => ({
    ...options,
    workers: [...options.workers, { config: { name: 'site', compatibilityDate: '2026-12-01', manifest, env } }],
  })
  worker = await startWorker({}, { adjust })
  site = await worker.miniflare.getWorker('site')
  await worker.client.publish(
    'main',
    {
      home: link('Start', '/'),
      items: [
        link({ en: 'Tides', fr: 'Marées' }, '/tides'),
        link('Staff', '/staff', { roles: ['staff'] }),
        link('Own', '/own'),
      ],
    },
    {},
  )
})

test('RPC renders for stated roles', async () => {
  expect(await (await site.fetch('https://site.test/trail')).json()).toMatchObject([
    { title: 'Start' },
    { title: 'Staff' },
  ])
})

test("the middleware fills placeholders for the page and the visitor's language", async () => {
  const response = await site.fetch('https://site.test/tides', { headers: { 'accept-language': 'fr' } })
  const html = await response.text()
  expect(html.match(/<nav data-menu="main"[^>]* class="fp fp-\w+"/g)).toHaveLength(2)
  expect(html.match(/aria-current="page">Marées/g)).toHaveLength(2)
  expect(html).not.toContain('Staff')
  expect(response.headers.get('cache-control')).toBeNull()
  expect(response.headers.get('vary')).toMatch(/Accept-Language.*Authorization/)
})

test("a personal menu makes the page private, and the page's own attributes and fallbacks stay", async () => {
  const response = await site.fetch('https://site.test/own', {
    headers: { cookie: `session=${await tokenFor('staff')}` },
  })
  expect(response.headers.get('cache-control')).toBe('private, max-age=5')
  expect(response.headers.get('etag')).toBeNull()
  expect(await response.text()).toMatch(
    /^<link rel="canonical".*class="fp fp-tabs mine" aria-label="Ours".*A &amp; B.*Staff.*<nav data-menu="none">Fallback<\/nav>$/,
  )
})

test("the app mounts in a Worker of one's own", async () => {
  const manifest = await bundled(recipes('publishing.md', 'In your own Worker')[0])
  const own = await startWorker(
    {},
    { adjust: (options) => ({ ...options, workers: [{ config: { ...options.workers[0].config, manifest } }] }) },
  )
  const client = new own.client.constructor(`${own.url}/nav`, 'the-admin-token')
  await client.publish('main', { items: [link('Mounted', '/')] }, {})
  expect(await (await fetch(`${own.url}/nav/menus/main.html`)).text()).toContain('Mounted')
})
