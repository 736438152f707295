import { once } from 'node:events'
import { copyFileSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { build } from 'esbuild'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { hasChromium, openPage } from '../support/browser.js'
import { link } from '../support/menus.js'
import { findProgram } from '../support/programs.js'
import {
  BACKEND_TOKEN,
  faultyRelay,
  freePort,
  ROOT,
  recipes,
  run,
  scratch,
  start,
  startWorker,
} from '../support/system.js'

const MENU = {
  items: [
    link('Tides & "currents" 潮', '/tides.aspx'),
    link('Wind', '/wind.aspx'),
    link('Bridge', '/bridge.aspx', { roles: ['pilot'] }),
  ],
}
const env = { ...process.env, BACKEND_TOKEN }
const marked = (html) => Array.from(html.matchAll(/aria-current="page"[^>]*>([^<]+)/g), ([, title]) => title)
const recipesFor = (heading, { url }) =>
  recipes('includes.md', heading).map((code) => code.replace('https://nav.example.com', url))

let worker
beforeAll(async () => {
  worker = await startWorker()
  await worker.client.publish('main', MENU, {})
})

/** Starts a server on a free port. Gives a function that reads a page, as a visitor with this one role or as nobody. */
async function serving(program, wordsFor, cwd) {
  const port = await freePort()
  const server = start(program, wordsFor(port), { cwd, env })
  const url = `http://127.0.0.1:${port}`
  await vi.waitFor(() => fetch(`${url}/ready.txt`).catch(() => expect.fail(server.output)), 60_000)
  const request = (page, role) => fetch(`${url}/${page}`, { headers: role ? { 'x-role': role } : {} })
  return Object.assign(async (...given) => (await request(...given)).text(), { url, request, server })
}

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

function startPhp(service) {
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
    '-S',
    `127.0.0.1:${port}`,
    'router.php',
  ]
  return serving(findProgram('php'), words, cwd)
}

describe.each([
  ['ASP.NET', startAspNet, ['mcs', 'mono']],
  ['PHP', startPhp, ['php']],
])('%s', (_name, startSite, programs) => {
  describe.skipIf(!programs.every(findProgram))('with the recipe from the docs', () => {
    test('a page is one request, for its own visitor', async () => {
      const service = await faultyRelay(worker.url)
      const page = await startSite(service)
      await expect
        .poll(async () => marked(await page('tides.aspx')))
        .toEqual(Array(2).fill('Tides &amp; &quot;currents&quot; 潮'))
      const before = service.requests
      expect(await page('wind.aspx', 'pilot')).toContain('Bridge')
      expect(await page('wind.aspx', 'cook,pilot')).not.toContain('Bridge')
      expect(marked(await page('wind.aspx'))).toEqual(['Wind', 'Wind'])
      expect(service.requests - before).toBe(3)
    })

    test.each([
      ['hangs', () => {}],
      ['responds with a page', (_request, response) => response.end('<html>Sign in</html>')],
    ])("while the service %s, everyone gets the anonymous menu and never the last visitor's", async (_kind, fault) => {
      const service = await faultyRelay(worker.url)
      const page = await startSite(service)
      await expect.poll(() => page('wind.aspx', 'pilot')).toContain('Bridge')
      service.fault = fault
      for (const role of [undefined, 'pilot']) {
        const html = await page('wind.aspx', role)
        expect(marked(html)).toEqual([])
        expect(html).toMatch(/^\s*<header><nav.*Wind/)
        expect(html).not.toMatch(/Bridge|Sign in/)
      }
    })
  })
})

/** A project in which `fingerpost` is this one. Its `main.js` serves `app` behind a stand-in for signing in. */
function nodeProject(service, appFile, files) {
  const cwd = scratch({
    'package.json': { type: 'module' },
    'nav.js': recipesFor('The client', service)[0],
    'main.js': `import express from 'express'
      import { app } from './${appFile}'
      express().get('/ready.txt', (_request, response) => response.end()).use((request, _response, next) => {
        if (request.headers['x-role']) request.user = { roles: [request.headers['x-role']] }
        next()
      }).use(app).listen(process.argv[2], '127.0.0.1')`,
    'node_modules/.keep': '',
    ...files,
  })
  symlinkSync(ROOT, join(cwd, 'node_modules/fingerpost'))
  for (const name of ['express', 'ejs', 'react', 'react-dom'])
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name))
  return cwd
}

const startNode = (cwd) => serving(process.execPath, (port) => ['main.js', `${port}`], cwd)

test('Express renders in its own process, and after a restart without the service', async () => {
  const service = await faultyRelay(worker.url)
  const [code, view] = recipes('includes.md', 'Express')
  const cwd = nodeProject(service, 'app.js', { 'app.js': code, 'views/page.ejs': view })
  const page = await startNode(cwd)
  const [signedIn, anonymous] = [await page.request('bridge.aspx', 'pilot'), await page.request('wind.aspx')]
  expect(marked(await signedIn.text())).toEqual(['Bridge', 'Bridge'])
  expect(signedIn.headers.get('cache-control')).toBe('private')
  expect(await anonymous.text()).not.toContain('Bridge')
  expect(anonymous.headers.get('vary')).toContain('Accept-Language')
  expect(service.requests).toBe(1)
  await expect.poll(() => readFileSync(join(cwd, 'menus.snapshot'), 'utf8')).toContain('Bridge')
  await page.server.kill()
  await service.close()
  expect(marked(await (await startNode(cwd))('wind.aspx'))).toEqual(['Wind', 'Wind'])
})

test.skipIf(!hasChromium)('React renders on the server, and follows links without a reload', async () => {
  const [site, server, browser] = recipes('includes.md', 'React')
  const cwd = nodeProject(worker, 'server.js', { 'site.jsx': site, 'server.jsx': server, 'browser.jsx': browser })
  const shared = { absWorkingDir: cwd, bundle: true, jsx: 'automatic' }
  await build({
    ...shared,
    entryPoints: ['server.jsx'],
    outfile: 'server.js',
    platform: 'node',
    format: 'esm',
    packages: 'external',
  })
  await build({ ...shared, entryPoints: ['browser.jsx'], outfile: 'public/browser.js' })
  const read = await startNode(cwd)
  expect(marked(await read('bridge.aspx', 'pilot'))).toEqual(['Bridge'])

  const page = await openPage(`${read.url}/wind.aspx`)
  await page.waitForFunction(() =>
    Object.keys(document.querySelector('a')).some((key) => key.startsWith('__reactProps')),
  )
  await page.evaluate(() => Object.assign(window, { isSamePage: true }))
  await page.getByRole('link', { name: 'Tides' }).click()
  await expect.poll(() => page.locator('[aria-current=page]').textContent()).toContain('Tides')
  await page.goBack()
  await expect.poll(() => page.locator('[aria-current=page]').textContent()).toBe('Wind')
  expect(await page.evaluate(() => window.isSamePage)).toBe(true)
  expect(page.problems).toEqual([])
})
