import { once } from 'node:events'
import { chmodSync, mkdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:https'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { link } from '../support/menus.js'
import { findProgram } from '../support/programs.js'
import {
  atEnd,
  freePort,
  listen,
  recipes,
  relay,
  run,
  scratch,
  start,
  startWorker,
  tokenFor,
  writeFiles,
} from '../support/system.js'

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
  origin: 'https://site.test',
  items: [
    link({ en: 'Tides', fr: 'Marées' }, '/tides'),
    link('C++', '/c++?a=1'),
    link('Bridge', '/bridge', { roles: ['pilot'] }),
  ],
}

const current = (html) => /aria-current="page">([^<]+)/.exec(html)?.[1]
const withoutComments = (html) => html.replace(/<!--.*?-->|\n/g, '')
const EMPTY_PAGE = '<header></header><p>The end</p>'

const OWN_HEADERS = {
  '/logo.png': { 'content-type': 'image/png' },
  '/statement': { 'cache-control': 'no-store' },
  '/statement/split': { 'cache-control': ['no-cache', 'no-store'] },
}

/** Starts an app and the recipe's proxy before it, and gives the proxy's URL. A page `/menu/x` includes the menu `x`. */
async function startSite(heading, adjust) {
  const [include, config] = recipes('includes.md', heading)
  const app = await listen((request, response) => {
    const html = `<header>${include.replace('main', /^\/menu\/(.+)/.exec(request.url)?.[1] ?? 'main')}</header><p>The end</p>`
    const isZipped = request.headers['accept-encoding']?.includes('gzip')
    response.writeHead(request.url === '/missing' ? 404 : 200, {
      'content-type': 'text/html',
      'cache-control': 'public, max-age=60',
      ...(isZipped && { 'content-encoding': 'gzip' }),
      ...OWN_HEADERS[request.url],
    })
    response.end(isZipped ? gzipSync(html) : html)
  })
  const [folder, port] = [scratch(), await freePort()]
  chmodSync(folder, 0o755)
  const { program, words } = PROXIES[heading]
  const proxy = start(findProgram(program), words(folder, adjust(config.replace(/\b5000\b/, app.port)), port))
  const url = `http://127.0.0.1:${port}`
  await vi.waitFor(
    async () =>
      expect(
        await fetch(url).then(
          (response) => response.text(),
          () => proxy.output,
        ),
      ).toContain('The end'),
    60_000,
  )
  return url
}

/** What stands before a deployed Worker: it wants a User-Agent, and `status-<code>` gets a page of its own. */
const cloudflare = (worker) => (request, response) => {
  const status = request.headers['user-agent'] ? /status-(\d+)/.exec(request.url)?.[1] : 403
  if (status) response.writeHead(Number(status), { location: '/sign-in' }).end('<h1>Not the menu</h1>')
  else relay(worker.url)(request, response)
}

async function startMenus() {
  const worker = await startWorker()
  await worker.client.publish('main', MENU, {})
  return worker
}

describe.each(Object.entries(PROXIES))('%s', (heading, { program }) => {
  const path = findProgram(program)
  let worker
  let url
  const page = async (address, init) => (await fetch(url + address, init)).text()

  beforeAll(async () => {
    if (!path) return
    worker = await startMenus()
    url = await startSite(heading, (config) => config.replace(/\b8787\b/, worker.port))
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
        expect(await signedIn.text()).toContain('Bridge')
        expect(signedIn.headers.get('cache-control').split(', ').sort()).toEqual(['no-cache', 'private'])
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

    test('a cookie makes an error page private too, and leaves no-store and assets as they are', async () => {
      const headers = async (address) => (await fetch(url + address, { headers: { cookie: 'seen=1' } })).headers
      expect((await headers('/missing')).get('cache-control')).toContain('private')
      expect((await headers('/statement')).get('cache-control')).toBe('no-store')
      expect((await headers('/statement/split')).get('cache-control')).toBe('no-cache, no-store')
      const asset = await headers('/logo.png')
      expect(asset.get('cache-control')).toBe('public, max-age=60')
      expect(String(asset.get('vary'))).not.toContain('Cookie')
    })

    if (heading === 'nginx')
      test("sitemap.xml is served from the site's root", async () => {
        expect(await page('/sitemap.xml')).toContain('<loc>https://site.test/tides</loc>')
        expect((await fetch(`${url}/sitemap.xml?part=2`)).status).toBe(503)
      })

    test("Cloudflare's own pages and redirects stay out of the page", async () => {
      const { port } = await listen(cloudflare(worker))
      const site = await startSite(heading, (config) => config.replace(/\b8787\b/, port))
      const behind = async (address) => (await fetch(site + address, { headers: { 'user-agent': '' } })).text()
      expect(current(await behind('/tides'))).toBe('Tides')
      for (const status of [302, 403, 520, 522, 530])
        expect(withoutComments(await behind(`/menu/status-${status}`))).toBe(EMPTY_PAGE)
    })

    test('the page is complete when the Worker fails or is down', async () => {
      expect(withoutComments(await page('/menu/unknown'))).toBe(EMPTY_PAGE)
      await worker.miniflare.dispose()
      expect(withoutComments(await page('/never-requested'))).toBe(EMPTY_PAGE)
    })
  })
})

describe.skipIf(!findProgram('nginx') || !findProgram('openssl'))('nginx before a deployed Worker', () => {
  const folder = scratch()
  const read = (file) => readFileSync(join(folder, file), 'utf8')
  let worker

  const certify = (name, issuer, extension = 'basicConstraints=critical,CA:true') =>
    run(
      findProgram('openssl'),
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem -addext ${extension}${issuer ? ` -CA ${issuer}.pem -CAkey ${issuer}.key` : ''}`.split(
        ' ',
      ),
      { cwd: folder },
    )

  beforeAll(async () => {
    chmodSync(folder, 0o755)
    worker = await startMenus()
    // Two certificates between the root and the host, which is more than nginx allows by default.
    for (const [name, issuer] of [['root'], ['upper', 'root'], ['lower', 'upper']]) await certify(name, issuer)
    await certify('nav.example.com', 'lower', 'subjectAltName=DNS:nav.example.com')
    await certify('other.example.com', 'lower', 'subjectAltName=DNS:other.example.com')
    await certify('self-signed', undefined, 'subjectAltName=DNS:nav.example.com')
  })

  async function deployedWith(certificate) {
    const requests = []
    const chain = [certificate, 'lower', 'upper'].map((name) => read(`${name}.pem`)).join('')
    const server = createServer({ key: read(`${certificate}.key`), cert: chain }, (request, response) => {
      requests.push({ host: request.headers.host, name: request.socket.servername, port: request.socket.remotePort })
      cloudflare(worker)(request, response)
    }).listen(0, '127.0.0.1')
    await once(server, 'listening')
    atEnd(() => server.close().closeAllConnections())
    const lines = recipes('includes.md', 'nginx')[2].replace(
      '/etc/ssl/certs/ca-certificates.crt',
      join(folder, 'root.pem'),
    )
    const url = await startSite('nginx', (config) =>
      config.replace(/\b8787\b/, server.address().port).replace('proxy_pass http://fingerpost/menus/;', lines),
    )
    return { requests, page: async (address) => (await fetch(url + address)).text() }
  }

  test('it names the host, uses one connection for many pages, and leaves out error pages', async () => {
    const { requests, page } = await deployedWith('nav.example.com')
    for (const _visit of [1, 2, 3]) expect(current(await page('/tides'))).toBe('Tides')
    expect(requests).toEqual(
      Array(4).fill({ host: 'nav.example.com', name: 'nav.example.com', port: requests[0].port }),
    )
    expect(withoutComments(await page('/menu/status-522'))).toBe(EMPTY_PAGE)
  })

  test.each(['other.example.com', 'self-signed'])(
    'it sends nothing to a host with the certificate %s',
    async (name) => {
      const { requests, page } = await deployedWith(name)
      expect(withoutComments(await page('/tides'))).toEqual(EMPTY_PAGE)
      expect(requests).toEqual([])
    },
  )
})
