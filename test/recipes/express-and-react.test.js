import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { beforeAll, expect, test } from 'vitest'
import { hasChromium, openPage } from '../support/browser.js'
import { currentTitles, recipesFor, startServer, startWorkerWithMenu } from '../support/recipe-servers.js'
import { faultyRelay, ROOT, recipes, scratch } from '../support/system.js'

let worker
beforeAll(async () => {
  worker = await startWorkerWithMenu()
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

const startNode = (cwd) => startServer(process.execPath, (port) => ['main.js', `${port}`], cwd)

test('Express renders in its own process, and after a restart without the service', async () => {
  const service = await faultyRelay(worker.url)
  const [code, view] = recipes('includes.md', 'Express')
  const cwd = nodeProject(service, 'app.js', { 'app.js': code, 'views/page.ejs': view })
  const page = await startNode(cwd)
  const [signedIn, anonymous] = [await page.request('bridge.aspx', 'pilot'), await page.request('wind.aspx')]
  expect(currentTitles(await signedIn.text())).toEqual(['Bridge', 'Bridge'])
  expect(signedIn.headers.get('cache-control')).toBe('private')
  expect(await anonymous.text()).not.toContain('Bridge')
  expect(anonymous.headers.get('vary')).toContain('Accept-Language')
  expect(service.requests).toBe(1)
  await expect.poll(() => readFileSync(join(cwd, 'menus.snapshot'), 'utf8')).toContain('Bridge')
  await page.server.kill()
  await service.close()
  expect(currentTitles(await (await startNode(cwd))('wind.aspx'))).toEqual(['Wind', 'Wind'])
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
  expect(currentTitles(await read('bridge.aspx', 'pilot'))).toEqual(['Bridge'])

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
