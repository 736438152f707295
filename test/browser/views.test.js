import { gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test } from 'vitest'
import { script, styles } from '#assets'
import { renderHtml } from '../../src/index.ts'
import { VIEWS } from '../../src/menu/model.ts'
import { focusedText, hasChromium, openPage, packageFile, violations } from '../support/browser.js'
import { everyItem, link, menuOf, RULE } from '../support/menus.js'
import { listen } from '../support/system.js'

const chain = (level) =>
  level > 7 ? undefined : [link(`Level ${level} with a long title`, `/deep/${level}`, { items: chain(level + 1) })]
const document = {
  home: link({ en: 'Start', ar: 'البداية' }, '/'),
  items: [
    link('Boats', '/boats', {
      items: [link('Sail', '/sail', { items: [link('Dinghy', '/dinghy')] }), RULE, link('Motor', '/motor')],
    }),
    { title: 'Visit', items: [link('Hours', '/hours'), link('Map', '/map')] },
    { title: 'Deep', items: chain(2) },
    { title: 'Long', items: Array.from({ length: 40 }, (_, at) => link(`Berth ${at}`, `/berth/${at}`)) },
  ],
}
const menu = menuOf(document)
const NARROW = { viewport: { width: 375, height: 700 } }

test('fingerpost.js is under 3 KB gzipped', () => expect(gzipSync(script).length).toBeLessThan(3000))

describe.skipIf(!hasChromium)('in a browser', () => {
  let server
  let markup
  beforeAll(async () => {
    server = await listen((_request, response) =>
      response.setHeader('content-type', 'text/html; charset=utf-8').end(markup),
    )
  })

  const HEADS = {
    default: `<style>:root{color-scheme:light dark}${styles}</style><script>${script}</script>`,
    bootstrap3: `<style>${packageFile('bootstrap3/dist/css/bootstrap.min.css')}</style><script>${packageFile('jquery/dist/jquery.min.js')};${packageFile('bootstrap3/dist/js/bootstrap.min.js')}</script>`,
    bootstrap5: `<style>${packageFile('bootstrap5/dist/css/bootstrap.min.css')}</style><script>${packageFile('bootstrap5/dist/js/bootstrap.bundle.min.js')}</script>`,
  }
  const show = (body, options, head = HEADS.default) => {
    markup = `<!doctype html><html lang="en"><title>Test</title><meta name="viewport" content="width=device-width">${head}<body>${body}<main><h1>Page</h1><button>After</button></main>`
    return openPage(server.url, options)
  }
  const draw = (question, options) => show(renderHtml(menu, question), options, HEADS[question?.theme])
  const toggle = (page, title) => page.locator(`summary[aria-label$=" ${title}"], summary:text-is("${title}")`)
  const isShown = (page, name) => page.getByRole('link', { name, exact: true }).isVisible()
  const press = async (page, ...keys) => {
    for (const key of keys) await page.keyboard.press(key)
    return focusedText(page)
  }

  describe.each(['dropdown', 'cascade', 'tree'])('%s without script', (view) => {
    test('is worked by mouse', async () => {
      const page = await draw({ view }, { javaScriptEnabled: false })
      expect(await isShown(page, 'Sail')).toBe(false)
      await toggle(page, 'Boats').click()
      await toggle(page, 'Sail').click()
      await page.getByRole('link', { name: 'Dinghy' }).click()
      expect(page.url()).toBe(`${server.url}/dinghy`)
    })

    test('is worked by keyboard', async () => {
      const page = await draw({ view }, { javaScriptEnabled: false })
      await press(page, 'Tab', 'Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'Space', 'Tab')
      expect(await focusedText(page)).toBe('Dinghy')
    })
  })

  test('on a narrow screen the dropdown folds, and opens without script', async () => {
    const page = await draw({}, { ...NARROW, javaScriptEnabled: false })
    expect(await isShown(page, 'Boats')).toBe(false)
    await toggle(page, 'Menu').click()
    await toggle(page, 'Visit').click()
    expect(await isShown(page, 'Map')).toBe(true)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375)
  })

  test.each([
    ['en', 'ArrowRight', 'ArrowLeft'],
    ['ar', 'ArrowLeft', 'ArrowRight'],
  ])('in %s, arrows walk the dropdown and Escape closes one level', async (locale, forward, back) => {
    const page = await draw({ locale })
    expect(await press(page, 'Tab', forward, 'ArrowDown')).toBe('Sail')
    expect([await press(page, 'ArrowDown'), await press(page, 'ArrowDown', forward)]).toEqual(['Motor', 'Dinghy'])
    expect([await press(page, back), await isShown(page, 'Dinghy'), await isShown(page, 'Motor')]).toEqual([
      expect.stringMatching(/ Sail$/),
      false,
      true,
    ])
    expect([await press(page, 'Escape'), await isShown(page, 'Motor')]).toEqual([
      expect.stringMatching(/ Boats$/),
      false,
    ])
    expect(await press(page, 'End')).toBe('Long')
  })

  test('arrows walk a tree as one column, and a toolbar as a row', async () => {
    expect(
      await press(
        await draw({ view: 'tree', path: '/motor' }),
        'Tab',
        'ArrowDown',
        'ArrowDown',
        'ArrowDown',
        'ArrowDown',
      ),
    ).toBe('Visit')
    expect(await press(await draw({ view: 'toolbar' }), 'Tab', 'ArrowRight')).toBe('Boats')
  })

  test('a click outside, or tabbing away, closes a submenu of a fragment added later', async () => {
    const page = await show('<div></div>')
    await page.locator('div').evaluate((holder, html) => holder.setHTMLUnsafe(html), renderHtml(menu))
    await toggle(page, 'Visit').click()
    await page.mouse.click(1200, 600)
    expect(await isShown(page, 'Hours')).toBe(false)
    await toggle(page, 'Visit').click()
    expect([await press(page, 'Tab', 'Tab', 'Tab'), await isShown(page, 'Hours')]).toEqual(['Deep', false])
  })

  test('hover opens after the delay where the style says so, and Escape dismisses it', async () => {
    const page = await show(renderHtml(menuOf({ ...document, style: { openOn: 'hover', delay: 500 } })))
    await page.clock.install()
    await page.clock.pauseAt(Date.now() + 60_000)
    const after = async (time) => {
      await page.clock.runFor(time)
      return isShown(page, 'Hours')
    }
    await toggle(page, 'Visit').hover()
    expect([await after(400), await after(200)]).toEqual([false, true])
    await page.getByRole('link', { name: 'Map' }).hover()
    expect(await after(5000)).toBe(true)
    await page.keyboard.press('Escape')
    expect(await after(0)).toBe(false)
    await toggle(page, 'Visit').hover()
    expect(await after(600)).toBe(true)
    await page.mouse.move(1200, 600)
    expect(await after(600)).toBe(false)
  })

  const FALLBACK = HEADS.default.replace('(anchor-scope: all)', '(no-such: thing)')
  test.each([
    ['dropdown', 'en', HEADS.default],
    ['dropdown', 'ar', HEADS.default],
    ['cascade', 'en', HEADS.default],
    ['cascade', 'ar', HEADS.default],
    ['dropdown', 'en', FALLBACK],
  ])('%s submenus in %s stay inside the viewport (%#)', async (view, locale, head) => {
    const page = await show(renderHtml(menu, { view, locale }), { viewport: { width: 800, height: 500 } }, head)
    const outside = () =>
      page.$$eval(
        '[open] > ul',
        (lists) =>
          lists
            .map((list) => list.getBoundingClientRect())
            .filter((box) => box.left < 0 || box.top < 0 || box.right > innerWidth || box.bottom > innerHeight).length,
      )
    for (const title of ['Deep', ...[2, 3, 4, 5, 6].map((level) => `Level ${level} with a long title`)]) {
      await toggle(page, title).click()
      await expect.poll(outside).toBe(0)
    }
    await page.mouse.click(400, 490)
    await toggle(page, 'Long').click()
    if (head !== FALLBACK) expect(await outside()).toBe(0)
    await page.getByRole('link', { name: 'Berth 39' }).click()
    expect(page.url()).toContain('/berth/39')
  })

  test('the style sheet touches nothing outside its menus', async () => {
    const page = await show(
      '<nav><ul><li class="is-current"><a href="/" aria-current="page">x</a><details open><summary>y</summary><ul><li><hr></li></ul></details></li></ul></nav>',
    )
    const outsiders = await page.evaluate(() => {
      const selectors = (rules) => [...rules].flatMap((rule) => rule.selectorText ?? selectors(rule.cssRules ?? []))
      return selectors(document.styleSheets[0].cssRules).filter((selector) => document.querySelector(selector))
    })
    expect(outsiders).toEqual([':root'])
  })

  const everyView = (question) =>
    VIEWS.filter((view) => view !== 'head')
      .map((view) => renderHtml(menu, { path: '/dinghy', view, id: view, title: view, ...question }))
      .join('')

  test.each([
    ['light', 'en', {}],
    ['dark', 'en', {}],
    ['light', 'ar', NARROW],
    ['dark', 'ar', NARROW],
  ])('axe finds nothing in any view: %s, %s, %j', async (colorScheme, locale, size) => {
    const page = await show(
      everyView({ locale }),
      { colorScheme, ...size },
      `${HEADS.default}<style>body{background:Canvas}</style>`,
    )
    await page
      .locator('.fp-burger, .fp-dropdown .is-ancestor > details')
      .evaluateAll((all) => all.map((details) => details.toggleAttribute('open')))
    expect(await violations(page)).toEqual([])
  })

  describe.each(['bootstrap3', 'bootstrap5'])('with the real %s', (theme) => {
    test.each([[{}], [NARROW]])('every link at any depth can be reached (%j)', async (size) => {
      const page = await draw({ theme, path: '/dinghy' }, size)
      if (size.viewport) await page.getByRole('button', { name: 'Menu' }).click()
      for (const top of menu.items) {
        await page.getByRole('button', { name: top.title }).click()
        for (const { title } of everyItem([top]).filter(({ url }) => url))
          expect(await isShown(page, title), title).toBe(true)
      }
      expect(await page.locator('.active', { hasText: 'Dinghy' }).last().textContent()).toBe('Dinghy')
    })

    test("axe finds nothing but Bootstrap's own colours", async () => {
      const page = await show(everyView({ theme }), {}, HEADS[theme])
      expect(await violations(page, { rules: { 'color-contrast': { enabled: false } } })).toEqual([])
    })
  })
})
