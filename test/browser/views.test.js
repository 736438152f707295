import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { script } from '#assets'
import { renderHtml } from '../../src/index.ts'
import { VIEWS } from '../../src/menu/model.ts'
import { packageFile } from '../support/browser.js'
import { ENGINES, hasEngine } from '../support/engines.js'
import { DOCUMENT, HEADS, MENU, NARROW, showPage, WIDE } from '../support/host-page.js'
import { link, menuOf } from '../support/menus.js'

test('fingerpost.js is under 10 KB gzipped', () => expect(gzipSync(script).length).toBeLessThan(10_000))

const renderEveryView = (options) =>
  VIEWS.filter((view) => view !== 'head')
    .map((view) => renderHtml(MENU, { path: '/dinghy', view, id: view, title: view, ...options }))
    .join('')

for (const engine of ENGINES) {
  describe.skipIf(!hasEngine(engine))(`in ${engine}`, () => {
    /** Shows a menu with the focus on a button before it, since a browser's own first Tab may go to its address bar. */
    async function showMenu(renderOptions, pageOptions, menu = MENU) {
      const page = await showPage(engine, `<button>Before</button>${renderHtml(menu, renderOptions)}`, pageOptions)
      await page.click('button', 'Before')
      await page.evaluate(() => document.querySelector('button').focus())
      return page
    }

    test.each(['dropdown', 'cascade', 'tree'])('without script, the %s is worked by keyboard', async (view) => {
      const page = await showMenu({ view }, { head: HEADS.plain })
      expect(await page.press('Tab', 'Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'Space', 'Tab')).toBe('Dinghy')
    })

    test.each([
      ['en', 'ArrowRight', 'ArrowLeft'],
      ['ar', 'ArrowLeft', 'ArrowRight'],
    ])('in %s, arrows walk the dropdown and Escape closes one level', async (locale, forward, back) => {
      const page = await showMenu({ locale })
      expect(await page.press('Tab', forward, 'ArrowDown')).toBe('Sail')
      expect(await page.press('ArrowDown')).toBe('Motor')
      expect(await page.press('ArrowDown', forward)).toBe('Dinghy')
      expect(await page.press(back)).toMatch(/ Sail$/)
      expect(await page.isShown('Dinghy')).toBe(false)
      expect(await page.isShown('Motor')).toBe(true)
      expect(await page.press('Escape')).toMatch(/ Boats$/)
      expect(await page.isShown('Motor')).toBe(false)
      expect(await page.press('End')).toBe('Long')
    })

    test.each([
      ['a tree as one column', { view: 'tree', path: '/motor' }, Array(4).fill('ArrowDown'), 'Visit'],
      [
        'a mega panel as one column',
        { view: 'mega' },
        ['ArrowRight', 'ArrowDown', 'ArrowDown'],
        'Dinghy Small and open.',
      ],
      ['a toolbar as a row', { view: 'toolbar' }, ['ArrowRight'], 'Boats'],
    ])('arrows walk %s', async (_name, options, keys, focused) => {
      const page = await showMenu(options)
      expect(await page.press('Tab', ...keys)).toBe(focused)
    })

    test('a click outside, or tabbing away, closes a submenu of a fragment added later', async () => {
      const page = await showPage(engine, '')
      await page.evaluate(
        (html) => document.querySelector('header').insertAdjacentHTML('beforeend', html),
        renderHtml(MENU),
      )
      await page.toggle('Visit')
      expect(await page.isShown('Hours')).toBe(true)
      await page.clickAt(900, 500)
      expect(await page.isShown('Hours')).toBe(false)
      await page.toggle('Visit')
      expect(await page.press('Tab', 'Tab', 'Tab')).toBe('Deep')
      expect(await page.isShown('Hours')).toBe(false)
    })

    test('hover opens after the delay where the style says so, and Escape dismisses it', async () => {
      const page = await showMenu({}, {}, menuOf({ ...DOCUMENT, style: { openOn: 'hover', delay: 500 } }))
      // The test runs the script's one timer, so that nothing depends on the machine's speed.
      await page.evaluate(() => {
        const set = setTimeout
        const clear = clearTimeout
        window.setTimeout = (run, delay) => {
          if (delay !== 500 && delay !== 300) return set(run, delay)
          window.pending = { run, delay }
          return -1
        }
        window.clearTimeout = (id) => (id === -1 ? delete window.pending : clear(id))
      })
      /** Runs the pending timer, and returns its delay. */
      const runTimer = () =>
        page.evaluate(() => {
          const { run, delay } = window.pending
          run()
          return delay
        })
      await page.hover('summary', 'Visit')
      expect(await page.isShown('Hours')).toBe(false)
      expect(await runTimer()).toBe(500)
      expect(await page.isShown('Hours')).toBe(true)

      await page.hover('a', 'Map')
      expect(await runTimer()).toBe(500)
      expect(await page.isShown('Hours')).toBe(true)
      await page.press('Escape')
      expect(await page.isShown('Hours')).toBe(false)

      await page.hover('summary', 'Visit')
      expect(await runTimer()).toBe(500)
      expect(await page.isShown('Hours')).toBe(true)
      await page.moveTo(900, 500)
      expect(await runTimer()).toBe(300)
      expect(await page.isShown('Hours')).toBe(false)
    })

    describe('an icon', () => {
      const fontAwesome = packageFile('@fortawesome/fontawesome-free/css/fontawesome.min.css')
      const pair = menuOf({ items: [link('Harbour', '/a', { icon: 'anchor' }), link('Harbour', '/b')] })

      async function measureLinks(view, css) {
        const page = await showPage(engine, renderHtml(pair, { view }), { css })
        const [withIcon, withoutIcon] = await page.evaluate(() =>
          [...document.querySelectorAll('nav a')].map((one) => Math.round(one.getBoundingClientRect().width)),
        )
        return { withIcon, withoutIcon }
      }

      test('leaves no gap without Font Awesome', async () => {
        const { withIcon, withoutIcon } = await measureLinks('dropdown')
        expect(withIcon).toBe(withoutIcon)
      })

      test('takes room with Font Awesome', async () => {
        const { withIcon, withoutIcon } = await measureLinks('dropdown', fontAwesome)
        expect(withIcon - withoutIcon).toBeGreaterThan(15)
      })

      test('gives way to the name in a toolbar without Font Awesome', async () => {
        const { withIcon, withoutIcon } = await measureLinks('toolbar')
        expect(withIcon).toBeGreaterThanOrEqual(withoutIcon)
      })

      test('replaces the name in a toolbar with Font Awesome', async () => {
        const { withIcon } = await measureLinks('toolbar', fontAwesome)
        expect(withIcon).toBeLessThan(45)
      })
    })

    test('the style sheet touches nothing outside its menus', async () => {
      const outsider =
        '<nav><ul><li class="is-current"><a href="/" aria-current="page"><i class="fp-icon fa fa-x"></i>x</a><details open><summary>y</summary><ul popover><li><hr></li></ul></details></li></ul></nav>'
      const page = await showPage(engine, outsider)
      const { count, matching } = await page.evaluate(() => {
        const selectors = (rules) => [...rules].flatMap((rule) => rule.selectorText ?? selectors(rule.cssRules ?? []))
        const all = selectors(document.styleSheets[0].cssRules)
        const matches = (selector) => document.querySelector(selector.replace(/::[\w-]+/g, ''))
        return { count: all.length, matching: all.filter(matches) }
      })
      expect(count).toBeGreaterThan(50)
      expect(matching).toEqual([])
    })

    test.each([
      ['light', 'en', WIDE, 'dropdown', ''],
      ['dark', 'ar', WIDE, 'mega', ':root{color-scheme:dark}body{background:Canvas}'],
      ['dark with no color-scheme', 'en', NARROW, 'mega', 'body{background:#15181e;color:#eee}'],
    ])('axe finds nothing in any view: %s, %s, %j, with the %s open', async (_colours, locale, size, view, css) => {
      const page = await showPage(engine, renderEveryView({ locale }), { size, css })
      await page.evaluate((id) => {
        document.getElementById(id).scrollIntoView()
        for (const details of document.querySelectorAll(`#${id} :is(.fp-burger,.is-ancestor>details)`))
          details.open = details.offsetHeight > 0 || !details.className
      }, view)
      await expect.poll(() => page.evaluate(() => document.querySelectorAll(':popover-open').length)).toBeGreaterThan(0)
      expect(await page.violations()).toEqual([])
    })

    test.each(['bootstrap3', 'bootstrap5'])("in %s, axe finds nothing but Bootstrap's own colours", async (theme) => {
      const page = await showPage(engine, renderEveryView({ theme }), { head: HEADS[theme] })
      await page.click('#mega .dropdown-toggle')
      expect(await page.violations({ rules: { 'color-contrast': { enabled: false } } })).toEqual([])
    })
  })
}
