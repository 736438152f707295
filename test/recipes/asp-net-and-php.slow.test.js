import { once } from 'node:events'
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { beforeAll, describe, expect, test } from 'vitest'
import { findProgram } from '../support/programs.js'
import { currentTitles, env, recipesFor, startServer, startWorkerWithMenu } from '../support/recipe-servers.js'
import { faultyRelay, ROOT, run, scratch, start } from '../support/system.js'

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
  return startServer(findProgram('php'), words, cwd)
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
  })
})
