import { chmodSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { link } from '../support/menus.js'
import { findProgram } from '../support/programs.js'
import { freePort, listen, recipes, scratch, start, startWorker, tokenFor, writeFiles } from '../support/system.js'

const PROXIES = {
  nginx: {
    program: 'nginx',
    words(folder, config, port) {
      const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
        .map((kind) => `${kind}_temp_path ${folder}/${kind};`)
        .join('\n')
      writeFiles(folder, {
        'nginx.conf': `daemon off; pid ${folder}/pid; events {} http { access_log off; ${temporary}\n${config.replace('8080', port)} }`,
      })
      return ['-c', join(folder, 'nginx.conf'), '-e', 'stderr']
    },
  },
  Varnish: {
    program: 'varnishd',
    words(folder, config, port) {
      writeFiles(folder, { 'default.vcl': config })
      mkdirSync(join(folder, 'work'))
      return [
        '-F',
        '-j',
        'none',
        '-T',
        'none',
        '-n',
        join(folder, 'work'),
        '-a',
        `127.0.0.1:${port}`,
        '-f',
        join(folder, 'default.vcl'),
        '-s',
        'malloc,16m',
      ]
    },
  },
}

const MENU = {
  items: [
    link({ en: 'Tides', fr: 'Marées' }, '/tides'),
    link('C++', '/c++?a=1'),
    link('Bridge', '/bridge', { roles: ['pilot'] }),
  ],
}

describe.each(Object.entries(PROXIES))('%s', (heading, { program, words }) => {
  const path = findProgram(program)
  let worker
  let url
  const page = async (address, init) => (await fetch(url + address, init)).text()
  const current = (html) => /aria-current="page">([^<]+)/.exec(html)?.[1]

  beforeAll(async () => {
    if (!path) return
    const [include, config] = recipes('includes.md', heading)
    worker = await startWorker()
    await worker.client.publish('main', MENU, {})
    const app = await listen((request, response) => {
      const html = `<header>${request.url === '/unknown' ? include.replace('main', 'unknown') : include}</header><p>The end</p>`
      const isZipped = request.headers['accept-encoding']?.includes('gzip')
      response.writeHead(200, {
        'content-type': 'text/html',
        'cache-control': 'public, max-age=60',
        ...(isZipped && { 'content-encoding': 'gzip' }),
      })
      response.end(isZipped ? gzipSync(html) : html)
    })
    const [folder, port] = [scratch(), await freePort()]
    chmodSync(folder, 0o755)
    const ports = { 5000: app.port, 8787: worker.port }
    const proxy = start(
      path,
      words(
        folder,
        config.replace(/5000|8787/g, (written) => ports[written]),
        port,
      ),
    )
    url = `http://127.0.0.1:${port}`
    await vi.waitFor(async () => expect(await page('/').catch(() => proxy.output)).toContain('The end'), 60_000)
  })

  describe.skipIf(!path)('with the recipe from the docs', () => {
    test("each page gets its own marks, and a page's query is no parameter", async () => {
      const pages = ['/tides', '/c++?a=1&view=head&roles=pilot', '/other', '/tides']
      expect((await Promise.all(pages.map((address) => page(address)))).map(current)).toEqual([
        'Tides',
        'C++',
        undefined,
        'Tides',
      ])
    })

    test("the visitor's language and cookies arrive, and reach nobody else", async () => {
      expect(current(await page('/tides', { headers: { 'accept-language': 'fr' } }))).toBe('Marées')
      expect(current(await page('/tides', { headers: { cookie: '_culture=fr' } }))).toBe('Marées')
      const token = await tokenFor('pilot')
      for (const headers of [
        { cookie: `session=${token}` },
        { authorization: `Bearer ${token}` },
        { 'cf-access-jwt-assertion': token },
      ]) {
        const signedIn = await fetch(`${url}/tides`, { headers })
        expect([await signedIn.text(), signedIn.headers.get('cache-control')]).toEqual([
          expect.stringContaining('Bridge'),
          'private, no-cache',
        ])
      }
      const anonymous = await fetch(`${url}/tides`)
      expect(anonymous.headers.get('cache-control')).toBe('public, max-age=60')
      expect(await anonymous.text()).not.toMatch(/Bridge|Marées/)
    })

    test("a page's own method and conditions do not garble the fragment", async () => {
      expect(current(await page('/tides', { method: 'POST', body: 'a=1', headers: { 'if-none-match': '*' } }))).toBe(
        'Tides',
      )
      expect(await page('/_menus/main.html')).not.toContain('Tides')
    })

    test('the page is whole when the Worker errs or is down', async () => {
      const withoutComments = (html) => html.replace(/<!--.*?-->|\n/g, '')
      expect(withoutComments(await page('/unknown'))).toBe('<header></header><p>The end</p>')
      await worker.miniflare.dispose()
      expect(withoutComments(await page('/never-asked'))).toBe('<header></header><p>The end</p>')
    })
  })
})
