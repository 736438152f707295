import { once } from 'node:events'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { link } from '../support/menus.js'
import { findProgram } from '../support/programs.js'
import { currentTitles, env } from '../support/recipe-servers.js'
import { faultyRelay, ROOT, recipes, run, scratch, start, startWorker } from '../support/system.js'

const MENU = {
  items: [
    link({ en: 'Wind', fr: 'Vent' }, '/wind.aspx'),
    link('Login', '/login', { access: 'anonymous' }),
    link('Account', '/account', { access: 'signed-in' }),
    link('Bridge', '/bridge', { roles: ['pilot'] }),
  ],
}

describe.skipIf(!['mcs', 'mono'].every(findProgram))("the code block of the docs' ASP.NET Core layout", () => {
  let cwd
  let worker
  let render

  async function startLayout(service) {
    const { child } = start(findProgram('mono'), ['Layout.exe', service.url], { cwd, env })
    const lines = createInterface(child.stdout)
    const renderLayout = async (visitor, { culture = 'en', cacheControl = 'public' } = {}) => {
      child.stdin.write(`${visitor} ${culture} ${cacheControl}\n`)
      const [line] = await once(lines, 'line')
      const [sentCacheControl, vary, html] = line.split('\t')
      return { cacheControl: sentCacheControl, vary, html }
    }
    // A first request that is slowed by start-up gets the fallback.
    await vi.waitUntil(async () => (await renderLayout('pilot')).html.includes('Bridge'), 60_000)
    return renderLayout
  }

  beforeAll(async () => {
    worker = await startWorker()
    await worker.client.publish('main', MENU, {})
    const [, layout] = recipes('includes.md', 'ASP.NET Core')
    const [, codeBlock] = /^@\{\n(.*?)^\}/ms.exec(layout)
    cwd = scratch({
      'Layout.cs': `using System.Globalization;
        public partial class Layout {
          async System.Threading.Tasks.Task<string> RenderAsync() { ${codeBlock} return menus["top"]; }
        }`,
    })
    const sources = ['docs/recipes/Fingerpost.cs', 'test/recipes/AspNetCoreLayout.cs'].map((file) => join(ROOT, file))
    const words = ['-r:System.Net.Http,System.Runtime.Serialization', '-out:Layout.exe', 'Layout.cs', ...sources]
    expect(await run(findProgram('mcs'), words, { cwd })).toMatchObject({ code: 0, stderr: '' })
    render = await startLayout(worker)
  })

  test.each([
    ['anonymous', 'Login', 'public'],
    ['unverified-pilot', 'Login', 'public'],
    ['cook', 'Account', 'private, no-cache'],
    ['pilot', 'Account,Bridge', 'private, no-cache'],
    ['pilot-in-third-identity', 'Account,Bridge', 'private, no-cache'],
    ['cook-and-unverified-pilot', 'Account', 'private, no-cache'],
    ['pilot-in-another-claim', 'Account', 'private, no-cache'],
  ])('shows the visitor %s %s, on a page that is %s', async (visitor, titles, cacheControl) => {
    const page = await render(visitor)
    expect(page.html.match(/Login|Account|Bridge/g).join()).toBe(titles)
    expect(page.cacheControl).toBe(cacheControl)
  })

  test("marks the page in the request's language, and varies by it", async () => {
    const page = await render('anonymous', { culture: 'fr-CA' })
    expect(currentTitles(page.html)).toEqual(['Vent'])
    expect(page.vary).toBe('Accept-Language, Cookie, Authorization')
  })

  test('keeps no-store', async () => {
    expect((await render('pilot', { cacheControl: 'no-cache,no-store' })).cacheControl).toBe('no-cache,no-store')
  })

  test('gives the anonymous menu when the body never ends', async () => {
    const service = await faultyRelay(worker.url)
    const renderThroughRelay = await startLayout(service)
    service.fault = (_request, response) => response.write('{')
    const { html } = await renderThroughRelay('pilot')
    expect(html.match(/Login|Account|Bridge/g)).toEqual(['Login'])
  })
})
