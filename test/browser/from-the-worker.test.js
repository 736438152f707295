import { beforeAll, describe, expect, test } from 'vitest'
import { ENGINES, hasEngine, openEngine } from '../support/engines.js'
import { DOCUMENT, NARROW, showPage, WIDE } from '../support/host-page.js'
import { link } from '../support/menus.js'
import { startWorker, TOKEN } from '../support/system.js'

let worker
beforeAll(async () => {
  worker = await startWorker()
  await worker.client.publish('main', DOCUMENT, {})
})

test('a breakpoint that is no width is refused', async () =>
  expect((await fetch(`${worker.url}/fingerpost.css?breakpoint=1px){`)).status).toBe(400))

// Requests wait for `release()`, so that a test sees the page before its menu comes.
const HOLD_REQUESTS = `<script>{
  const send = fetch, released = new Promise((done) => { window.release = done })
  window.fetch = (...args) => released.then(() => send(...args))
}</script>`

for (const engine of ENGINES) {
  describe.skipIf(!hasEngine(engine))(`in ${engine}`, () => {
    async function show(element, { query = '', ...options } = {}) {
      const head = `${HOLD_REQUESTS}<link rel="stylesheet" href="${worker.url}/fingerpost.css${query}"><script src="${worker.url}/fingerpost.js" defer></script>`
      const page = await showPage(engine, element, { head, ...options })
      const top = () => page.evaluate(() => Math.round(document.querySelector('h1').getBoundingClientRect().top))
      const before = await top()
      await page.evaluate(() => release())
      await page.reach('header nav')
      return { ...page, shift: (await top()) - before }
    }
    const current = (page) => page.evaluate(() => document.querySelector('[aria-current=page]')?.getAttribute('href'))

    test.each([
      ['', WIDE, false],
      ['?breakpoint=70em', WIDE, true],
      ['?breakpoint=300', NARROW, false],
    ])("with fingerpost.css%s at %j, the drawer's button is shown: %s", async (query, size, isShown) => {
      const page = await show('<fingerpost-menu></fingerpost-menu>', { query, size })
      expect(await page.isReachable('.fp-burger summary')).toBe(isShown)
    })

    test.each([
      ['', '<a href="/">Home</a>', WIDE],
      ['view="mega"', '', NARROW],
      ['view="tabs"', '', WIDE],
      ['view="toolbar"', '', WIDE],
      ['view="breadcrumb" path="/map"', '', WIDE],
      ['view="tree" style="height:300px"', '', WIDE],
      ['view="tree"', '<div style="height:280px">Loading</div>', WIDE],
    ])('the element with %j and the fallback %j does not shift the page at %j', async (attributes, fallback, size) => {
      expect((await show(`<fingerpost-menu ${attributes}>${fallback}</fingerpost-menu>`, { size })).shift).toBe(0)
    })

    test("the element keeps the focus and the visitor's open branches, and lets the old trail close", async () => {
      const page = await show('<fingerpost-menu view="tree"></fingerpost-menu>')
      const go = async (path) => {
        await page.evaluate((url) => history.pushState(null, '', url), path)
        await expect.poll(() => current(page)).toBe(path)
      }
      await go('/motor')
      await page.toggle('Visit')
      await page.evaluate(() =>
        [...document.querySelectorAll('summary')].find((one) => one.textContent === 'Visit').focus(),
      )
      for (const path of ['/map', '/deep/2']) await go(path)
      expect(await page.focusedText()).toBe('Visit')
      expect(await page.isShown('Hours')).toBe(true)
      expect(await page.isShown('Motor')).toBe(false)
    })

    test('a router can take a click over, and the focus stays in the menu', async () => {
      const page = await show('<fingerpost-menu></fingerpost-menu>')
      await page.evaluate(() => {
        document.addEventListener('navigate', (event) => {
          event.preventDefault()
          history.pushState(null, '', event.detail.url)
        })
        document.addEventListener('click', ({ defaultPrevented }) => Object.assign(window, { defaultPrevented }))
      })
      await page.toggle('Visit')
      await page.evaluate(() => document.querySelector('a[href="/map"]').focus())
      await page.press('Enter')
      await expect.poll(() => current(page)).toBe('/map')
      expect(await page.evaluate(() => defaultPrevented)).toBe(true)
      expect(await page.focusedText()).toBe('Visit')
      expect(await page.isShown('Map')).toBe(false)
    })

    test('the editor opens and publishes', async () => {
      await worker.client.publish(engine, { items: [link('Tide', '/tide')] }, {})
      const page = await openEngine(engine)
      await page.resize(1366, 768)
      await page.goto(`${worker.url}/admin/#token=${TOKEN}`)
      await page.click(`a[href="#/${engine}"]`)
      await page.click('.row-title', 'Tide')
      const findTitleField = () =>
        page.evaluate(() => {
          const label = [...document.querySelectorAll('label')].find(({ textContent }) => /^Title/.test(textContent))
          return label?.control?.value === 'Tide' ? `#${CSS.escape(label.htmlFor)}` : null
        })
      await expect.poll(findTitleField).not.toBeNull()
      await page.click(await findTitleField())
      await page.press('End', 's')
      await expect.poll(() => page.evaluate(() => frames[0].document.body.textContent)).toContain('Tides')
      await page.click('button', 'Publish…')
      await page.click('button:enabled', 'Publish now')
      await expect.poll(async () => (await worker.json(`${engine}.json`)).items[0].title).toBe('Tides')
    })
  })
}
