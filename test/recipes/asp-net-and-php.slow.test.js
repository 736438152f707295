import { once } from 'node:events'
import { copyFileSync, readFileSync } from 'node:fs'
import { createServer } from 'node:https'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { beforeAll, describe, expect, test } from 'vitest'
import { findProgram } from '../support/programs.js'
import { currentTitles, env, recipesFor, startServer, startWorkerWithMenu } from '../support/recipe-servers.js'
import { atEnd, faultyRelay, ROOT, relay, run, scratch, start } from '../support/system.js'

let worker
beforeAll(async () => {
  worker = await startWorkerWithMenu()
})

async function startAspNet(service) {
  const page = '<%@ Page Language="C#" MasterPageFile="~/Site.master" %>'
  const cwd = scratch({
    'Site.master': recipesFor('ASP.NET', service)[0],
    'tides.aspx': page,
    'wind.aspx': page,
    'bin/.keep': '',
    'web.config': `<configuration><system.web><customErrors mode="Off"/><authentication mode="None"/>
      <compilation><assemblies><clear/><add assembly="System"/><add assembly="System.Web"/><add assembly="Host"/></assemblies></compilation>
      <pages><namespaces><clear/><add namespace="System"/><add namespace="System.Web"/><add namespace="System.Web.UI"/><add namespace="System.Web.Security"/></namespaces></pages>
      <httpHandlers><clear/><add verb="*" path="*.aspx" type="System.Web.UI.PageHandlerFactory, System.Web"/></httpHandlers>
      <httpModules><clear/><add name="Roles" type="System.Web.Security.RoleManagerModule, System.Web"/><add name="SignIn" type="SignIn"/></httpModules>
      <roleManager enabled="true" defaultProvider="own"><providers><clear/><add name="own" type="NameAsRole"/></providers></roleManager>
      </system.web></configuration>`,
  })
  const references =
    '-r:System.Web,System.Web.ApplicationServices,System.Configuration,System.Net.Http,System.Runtime.Serialization'
  const sources = ['docs/recipes/Fingerpost.cs', 'test/support/AspNetHost.cs'].map((file) => join(ROOT, file))
  expect(
    await run(findProgram('mcs'), ['-langversion:5', references, '-out:bin/Host.exe', ...sources], { cwd }),
  ).toMatchObject({ code: 0, stderr: '' })
  copyFileSync(join(cwd, 'bin/Host.exe'), join(cwd, 'Host.exe'))
  const { child } = start(findProgram('mono'), ['Host.exe'], { cwd, env: { ...env, LANG: 'C.UTF-8' } })
  const lines = createInterface(child.stdout)
  return async (address, role = '-') => {
    child.stdin.write(`${address} ${role}\n`)
    return (await once(lines, 'line'))[0]
  }
}

function startPhp(service, settings = []) {
  const cwd = scratch({
    'public/Fingerpost.php': readFileSync(join(ROOT, 'docs/recipes/Fingerpost.php'), 'utf8'),
    'public/index.php': recipesFor('PHP', service)[0],
    'router.php': `<?php if ($_SERVER['REQUEST_URI'] === '/ready.txt') exit;
      session_start();
      if (isset($_SERVER['HTTP_X_ROLE'])) $_SESSION['roles'] = [$_SERVER['HTTP_X_ROLE']];
      session_write_close();
      require 'public/index.php';`,
  })
  const words = (port) => [
    '-d',
    `session.save_path=${cwd}`,
    '-d',
    'display_errors=1',
    ...settings.flatMap((setting) => ['-d', setting]),
    '-S',
    `127.0.0.1:${port}`,
    'router.php',
  ]
  return startServer(findProgram('php'), words, cwd)
}

/** Writes often enough that no timeout for a single read would ever end the request. */
function trickle(stream, beginning) {
  stream.write(beginning)
  const timer = setInterval(() => stream.write(' '), 100)
  stream.on('close', () => clearInterval(timer))
}

const respondWith = (status) => (_request, response) => response.writeHead(status).end('{}')

describe.each([
  ['ASP.NET', startAspNet, ['mcs', 'mono']],
  ['PHP', startPhp, ['php']],
])('%s', (_name, startSite, programs) => {
  describe.skipIf(!programs.every(findProgram))('with the recipe from the docs', () => {
    test('a page is one request, for its own visitor', async () => {
      const service = await faultyRelay(worker.url)
      const page = await startSite(service)
      await expect
        .poll(async () => currentTitles(await page('tides.aspx')))
        .toEqual(Array(2).fill('Tides &amp; &quot;currents&quot; 潮'))
      const before = service.requests
      expect(await page('wind.aspx', 'pilot')).toContain('Bridge')
      expect(await page('wind.aspx', 'cook,pilot')).not.toContain('Bridge')
      expect(currentTitles(await page('wind.aspx'))).toEqual(['Wind', 'Wind'])
      expect(service.requests - before).toBe(3)
    })

    test.each([
      ['hangs', () => {}],
      ['never finishes its headers', ({ socket }) => trickle(socket, 'HTTP/1.1 200 OK\r\nX-Slow: ')],
      ['never finishes its body', (_request, response) => trickle(response, '{')],
      ['responds with a page', (_request, response) => response.end('<html>Sign in</html>')],
    ])("while the service %s, everyone gets the anonymous menu and never the last visitor's", async (_kind, fault) => {
      const service = await faultyRelay(worker.url)
      const page = await startSite(service)
      await expect.poll(() => page('wind.aspx', 'pilot')).toContain('Bridge')
      service.fault = fault
      for (const role of [undefined, 'pilot']) {
        const html = await page('wind.aspx', role)
        expect(currentTitles(html)).toEqual([])
        expect(html).toMatch(/^\s*<header><nav.*Wind/)
        expect(html).not.toMatch(/Bridge|Sign in/)
      }
    })

    test("one visitor's 4xx does not take the menu from the next visitor", async () => {
      const service = await faultyRelay(worker.url)
      const page = await startSite(service)
      await expect.poll(() => page('wind.aspx', 'pilot')).toContain('Bridge')
      for (const status of [400, 401, 403, 404, 414, 431]) {
        service.fault = respondWith(status)
        expect(await page('wind.aspx', 'cook')).toMatch(/^\s*<header><nav.*Wind/)
        service.fault = undefined
        expect(await page('wind.aspx', 'pilot')).toContain('Bridge')
      }
    })

    test.each([
      ['a time-out', () => {}],
      ['a dropped connection', (request) => request.destroy()],
      ['a body that is cut short', ({ socket }) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n{')],
      ['a 429', respondWith(429)],
      ['a 503', respondWith(503)],
    ])('after %s, the next page does not ask the service', async (_kind, fault) => {
      const service = await faultyRelay(worker.url)
      const page = await startSite(service)
      await expect.poll(() => page('wind.aspx', 'pilot')).toContain('Bridge')
      service.fault = fault
      await page('wind.aspx')
      service.fault = undefined
      expect(await page('wind.aspx', 'pilot')).not.toContain('Bridge')
    })

    test('a fallback that never finishes does not keep a page from its own menu', async () => {
      const service = await faultyRelay(worker.url)
      service.fault = (request, response) =>
        request.url.includes('path=') ? relay(worker.url)(request, response) : trickle(response, '{')
      const page = await startSite(service)
      await expect.poll(() => page('wind.aspx', 'pilot')).toContain('Bridge')
    })
  })
})

describe.skipIf(!findProgram('php') || !findProgram('openssl'))('PHP over TLS', () => {
  async function startTlsRelay(certifiedAddress) {
    const cwd = scratch()
    const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=nav -keyout key.pem -out cert.pem -addext subjectAltName=IP:${certifiedAddress}`
    await run(findProgram('openssl'), words.split(' '), { cwd })
    const [key, cert] = ['key.pem', 'cert.pem'].map((file) => readFileSync(join(cwd, file)))
    const server = createServer({ key, cert }, relay(worker.url)).listen(0, '127.0.0.1')
    await once(server, 'listening')
    atEnd(() => server.close().closeAllConnections())
    return { url: `https://127.0.0.1:${server.address().port}`, trust: `openssl.cafile=${join(cwd, 'cert.pem')}` }
  }

  test('a trusted certificate gives the menu', async () => {
    const service = await startTlsRelay('127.0.0.1')
    const page = await startPhp(service, [service.trust])
    await expect.poll(() => page('wind.aspx', 'pilot')).toContain('Bridge')
  })

  test.each([
    ['from an unknown issuer', '127.0.0.1', false, 'certificate verify failed'],
    ['for another host', '127.0.0.2', true, 'did not match'],
  ])('a certificate %s is refused, and the log says why', async (_kind, address, isTrusted, cause) => {
    const service = await startTlsRelay(address)
    const page = await startPhp(service, isTrusted ? [service.trust] : [])
    expect(await page('wind.aspx', 'pilot')).toContain('<header></header>')
    await expect.poll(() => page.server.output).toContain(cause)
  })
})
