import { beforeAll, describe, expect, test } from 'vitest'
import { hasChromium, openPage, packageFile } from '../support/browser.js'
import { link } from '../support/menus.js'
import { listen, recipes, startWorker, tokenFor } from '../support/system.js'

describe.skipIf(!hasChromium)('from another origin, with the recipes from the docs', () => {
  let worker
  let app
  let markup

  beforeAll(async () => {
    app = await listen((request, response) => {
      const [, library] = /^\/(htmx\d)\.js/.exec(request.url) ?? []
      response.setHeader('content-type', library ? 'text/javascript' : 'text/html; charset=utf-8')
      response.end(
        library
          ? packageFile(`${library}/dist/htmx.min.js`)
          : `<!doctype html>${markup.replaceAll('https://nav.example.com', worker.url)}`,
      )
    })
    worker = await startWorker({ CORS_ORIGINS: app.url })
    await worker.client.publish(
      'main',
      {
        home: link('Start', '/'),
        items: [link('Tides', '/tides'), link('Wind', '/wind'), link('Bridge', '/bridge', { roles: ['pilot'] })],
      },
      {},
    )
  })

  const open = (html, path) => {
    markup = html
    return openPage(app.url + path)
  }
  const current = (page) => page.locator('[aria-current=page]').textContent()
  const signIn = async (page) =>
    page.context().addCookies([{ name: 'session', value: await tokenFor('pilot'), url: app.url }])

  describe.each([2, 4])('htmx %i', (version) => {
    const recipe = `${recipes('includes.md', 'htmx')[version / 2 - 1]}<script src="/htmx${version}.js"></script>`

    test('marks the page, and sends cookies', async () => {
      const page = await open(recipe, '/tides')
      expect(await current(page)).toBe('Tides')
      await signIn(page)
      await page.goto(`${app.url}/bridge`)
      expect(await current(page)).toBe('Bridge')
    })

    test('keeps the fallback on an error', async () => {
      const ended = version === 2 ? 'htmx:afterRequest' : 'htmx:finally:request'
      const page = await open(
        `<script>document.addEventListener('${ended}', () => { document.title = 'ended' })</script>${recipe.replace('main', 'none')}`,
        '/',
      )
      await expect.poll(() => page.title()).toBe('ended')
      expect(await page.locator('div').innerHTML()).toBe('<a href="/">Home</a>')
    })
  })

  describe('the custom element', () => {
    const [recipe] = recipes('includes.md', 'The custom element')

    test.each([
      ['with', ''],
      ['without', '<script>window.navigation = undefined</script>'],
    ])('follows client-side navigation %s the Navigation API', async (_case, prelude) => {
      const page = await open(prelude + recipe, '/tides')
      expect(await current(page)).toBe('Tides')
      await page.evaluate(() => history.pushState(null, '', '/wind'))
      await expect.poll(() => current(page)).toBe('Wind')
      await page.evaluate(() => history.back())
      await expect.poll(() => current(page)).toBe('Tides')
    })

    test('follows its attributes, and sends cookies when asked', async () => {
      const page = await open(recipe, '/bridge')
      await signIn(page)
      await page.locator('fingerpost-menu').evaluate((menu) => {
        menu.toggleAttribute('credentials')
        menu.setAttribute('view', 'breadcrumb')
      })
      await expect.poll(() => page.locator('.fp-breadcrumb li').allTextContents()).toEqual(['Start', 'Bridge'])
    })

    test("shares one request with the page's others, also for a burst of URL changes", async () => {
      const recordRequests = `<script>{
        const send = fetch
        window.requests = []
        window.fetch = (url, options) => {
          requests.push(url.pathname)
          return send(url, options)
        }
      }</script>`
      const others = `<fingerpost-menu view="breadcrumb"></fingerpost-menu><fingerpost-menu name="none">Fallback</fingerpost-menu><fingerpost-menu view="tabs" path="/"></fingerpost-menu>`
      const page = await open(recordRequests + recipe + others, '/tides')
      const marked = () => page.locator('[aria-current=page]').allTextContents()
      await expect.poll(marked).toEqual(['Tides', 'Tides', 'Start'])
      // Each change has a task of its own. All are queued first, so no pause of the machine can split the burst.
      await page.evaluate(() => {
        for (const path of ['/a', '/b', '/c', '/wind']) setTimeout(() => history.pushState(null, '', path))
      })
      await expect.poll(marked).toEqual(['Wind', 'Wind', 'Start'])
      expect(await page.evaluate(() => requests)).toEqual(['/menus/', '/menus/'])
      expect(await page.locator('[name=none]').textContent()).toBe('Fallback')
    })

    test('follows hash routes and its values', async () => {
      await worker.client.publish(
        'hashed',
        { items: [link('Start', '/#/'), link('Post', '/#/post', { badge: '{unread}' })] },
        {},
      )
      const page = await open(recipe.replace('name="main"', 'name="hashed"'), '/')
      expect(await current(page)).toBe('Start')
      await page.getByRole('link', { name: 'Post' }).click()
      await page.locator('fingerpost-menu').evaluate((menu) => menu.setAttribute('value-unread', '3'))
      await expect.poll(() => current(page)).toBe('Post 3')
    })

    test('keeps its fallback on an error', async () => {
      const page = await open(
        `<script>addEventListener('error', () => { document.title = 'failed' }, true)</script>${recipe.replace('main', 'none')}`,
        '/',
      )
      await expect.poll(() => page.title()).toBe('failed')
      expect(await page.locator('fingerpost-menu').innerHTML()).toBe('<a href="/">Home</a>')
    })
  })

  test('fetch gets the JSON', async () => {
    const page = await open(`<script type="module">${recipes('includes.md', 'fetch')[0]}</script>`, '/wind')
    await expect.poll(() => page.title()).toBe('Start › Wind')
  })
})
