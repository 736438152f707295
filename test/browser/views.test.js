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

const everyView = (question) =>
  VIEWS.filter((view) => view !== 'head')
    .map((view) => renderHtml(MENU, { path: '/dinghy', view, id: view, title: view, ...question }))
    .join('')

for (const engine of ENGINES) {
  describe.skipIf(!hasEngine(engine))(`in ${engine}`, () => {
    /** With the focus on a button before the menu, since a browser's own first Tab may go to its address bar. */
    async function draw(question, options, menu = MENU) {
      const page = await showPage(engine, `<button>Before</button>${renderHtml(menu, question)}`, options)
      await page.click('button', 'Before')
      await page.evaluate(() => document.querySelector('button').focus())
      return page
    }

    test.each(['dropdown', 'cascade', 'tree'])('without script, the %s is worked by keyboard', async (view) => {
      const page = await draw({ view }, { head: HEADS.plain })
      expect(await page.press('Tab', 'Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'Space', 'Tab')).toBe('Dinghy')
    })

    test.each([
      ['en', 'ArrowRight', 'ArrowLeft'],
      ['ar', 'ArrowLeft', 'ArrowRight'],
    ])('in %s, arrows walk the dropdown and Escape closes one level', async (locale, forward, back) => {
      const page = await draw({ locale })
      expect(await page.press('Tab', forward, 'ArrowDown')).toBe('Sail')
      expect([await page.press('ArrowDown'), await page.press('ArrowDown', forward)]).toEqual(['Motor', 'Dinghy'])
      expect([await page.press(back), await page.isShown('Dinghy'), await page.isShown('Motor')]).toEqual([
        expect.stringMatching(/ Sail$/),
        false,
        true,
      ])
      expect([await page.press('Escape'), await page.isShown('Motor')]).toEqual([
        expect.stringMatching(/ Boats$/),
        false,
      ])
      expect(await page.press('End')).toBe('Long')
    })

    test('arrows walk a tree and a mega panel as one column, and a toolbar as a row', async () => {
      const down = (count) => Array(count).fill('ArrowDown')
      expect(await (await draw({ view: 'tree', path: '/motor' })).press('Tab', ...down(4))).toBe('Visit')
      expect(await (await draw({ view: 'mega' })).press('Tab', 'ArrowRight', ...down(2))).toBe('Dinghy Small and open.')
      expect(await (await draw({ view: 'toolbar' })).press('Tab', 'ArrowRight')).toBe('Boats')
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
      expect([await page.press('Tab', 'Tab', 'Tab'), await page.isShown('Hours')]).toEqual(['Deep', false])
    })

    test('hover opens after the delay where the style says so, and Escape dismisses it', async () => {
      const page = await draw({}, {}, menuOf({ ...DOCUMENT, style: { openOn: 'hover', delay: 500 } }))
      // The test runs the script's one timer, so that nothing depends on the machine's speed.
      await page.evaluate(() => {
        const [set, clear] = [setTimeout, clearTimeout]
        window.setTimeout = (run, delay) => {
          if (delay !== 500 && delay !== 300) return set(run, delay)
          window.pending = { run, delay }
          return -1
        }
        window.clearTimeout = (id) => (id === -1 ? delete window.pending : clear(id))
      })
      const elapse = async () => [
        await page.evaluate(() => window.pending?.run() ?? window.pending?.delay),
        await page.isShown('Hours'),
      ]
      await page.hover('summary', 'Visit')
      expect([await page.isShown('Hours'), await elapse()]).toEqual([false, [500, true]])
      await page.hover('a', 'Map')
      expect(await elapse()).toEqual([500, true])
      await page.press('Escape')
      expect(await page.isShown('Hours')).toBe(false)
      await page.hover('summary', 'Visit')
      expect(await elapse()).toEqual([500, true])
      await page.moveTo(900, 500)
      expect(await elapse()).toEqual([300, false])
    })

    test('without Font Awesome an icon leaves no gap and a toolbar shows names, and with it only icons', async () => {
      const pair = menuOf({ items: [link('Harbour', '/a', { icon: 'anchor' }), link('Harbour', '/b')] })
      const widths = async (view, css) => {
        const page = await draw({ view }, { css }, pair)
        return page.evaluate(() =>
          [...document.querySelectorAll('nav a')].map((one) => Math.round(one.getBoundingClientRect().width)),
        )
      }
      const icons = packageFile('@fortawesome/fontawesome-free/css/fontawesome.min.css')
      const [bare, named, drawn, iconic] = [
        await widths('dropdown'),
        await widths('toolbar'),
        await widths('dropdown', icons),
        await widths('toolbar', icons),
      ]
      expect([bare[0] - bare[1], named[0] >= named[1], drawn[0] - drawn[1] > 15, iconic[0] < 45]).toEqual([
        0,
        true,
        true,
        true,
      ])
    })

    test('the style sheet touches nothing outside its menus', async () => {
      const outsider =
        '<nav><ul><li class="is-current"><a href="/" aria-current="page"><i class="fp-icon fa fa-x"></i>x</a><details open><summary>y</summary><ul popover><li><hr></li></ul></details></li></ul></nav>'
      const page = await showPage(engine, outsider)
      const matching = await page.evaluate(() => {
        const selectors = (rules) => [...rules].flatMap((rule) => rule.selectorText ?? selectors(rule.cssRules ?? []))
        const all = selectors(document.styleSheets[0].cssRules)
        return [all.length > 50, all.filter((selector) => document.querySelector(selector.replace(/::[\w-]+/g, '')))]
      })
      expect(matching).toEqual([true, []])
    })

    test.each([
      ['light', 'en', WIDE, 'dropdown', ''],
      ['dark', 'ar', WIDE, 'mega', ':root{color-scheme:dark}body{background:Canvas}'],
      ['dark with no color-scheme', 'en', NARROW, 'mega', 'body{background:#15181e;color:#eee}'],
    ])('axe finds nothing in any view: %s, %s, %j, with the %s open', async (_colours, locale, size, view, css) => {
      const page = await showPage(engine, everyView({ locale }), { size, css })
      await page.evaluate((id) => {
        document.getElementById(id).scrollIntoView()
        for (const details of document.querySelectorAll(`#${id} :is(.fp-burger,.is-ancestor>details)`))
          details.open = details.offsetHeight > 0 || !details.className
      }, view)
      await expect.poll(() => page.evaluate(() => document.querySelectorAll(':popover-open').length)).toBeGreaterThan(0)
      expect(await page.violations()).toEqual([])
    })

    test.each(['bootstrap3', 'bootstrap5'])("in %s, axe finds nothing but Bootstrap's own colours", async (theme) => {
      const page = await showPage(engine, everyView({ theme }), { head: HEADS[theme] })
      await page.click('#mega .dropdown-toggle')
      expect(await page.violations({ rules: { 'color-contrast': { enabled: false } } })).toEqual([])
    })
  })
}
