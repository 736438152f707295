import { describe, expect, test } from 'vitest'
import { renderHtml } from '../../src/index.ts'
import { ENGINES, hasEngine } from '../support/engines.js'
import { CROWDED, HEADS, MENU, NARROW, showPage, WIDE } from '../support/host-page.js'

const ROW = 'display:flex;align-items:center;justify-content:space-between;height:60px;'
const COVER = 'main{position:relative;z-index:2147483647;background:#fff;min-height:200vh}'
const HEADERS = {
  'sticky, frosted and under the page': `header{${ROW}position:sticky;top:0;backdrop-filter:blur(4px);z-index:0}${COVER}`,
  'contained and clipped': `header{${ROW}contain:strict;overflow:hidden;white-space:nowrap;transform:translateZ(0)}`,
  'fixed at the bottom': `header{${ROW}position:fixed;inset:auto 0 0;filter:drop-shadow(0 0 2px);clip-path:inset(0)}`,
  'still styled for a former menu':
    '*{position:relative}nav ul{display:flex;height:40px;overflow:hidden}nav ul ul{display:none;visibility:hidden;opacity:0;max-height:0}',
  'a zoomed grid':
    'header{display:grid;grid-template-columns:auto 1fr;zoom:1.15;overflow:auto;pointer-events:none}nav{pointer-events:auto}',
}
const DEEP = ['Deep', ...[2, 3, 4, 5].map((level) => `Level ${level} with a long title`)]

/** Runs in the page. Returns the boxes of the floating lists that stick out of the viewport. */
const findListsOutsideViewport = () =>
  [...document.querySelectorAll(':popover-open')]
    .map((list) => list.getBoundingClientRect().toJSON())
    .filter(
      ({ left, top, right, bottom }) => left < -1 || top < -1 || right > innerWidth + 1 || bottom > innerHeight + 1,
    )

for (const engine of ENGINES) {
  describe.skipIf(!hasEngine(engine))(`in ${engine}`, () => {
    const showMenu = (renderOptions, pageOptions, menu = MENU) =>
      showPage(engine, `<b>Logo</b>${renderHtml(menu, renderOptions)}`, pageOptions)

    // Under `zoom`, WebKit measures in other units than it paints in.
    const headers = Object.entries(HEADERS).map(([name, css]) => [
      name,
      engine === 'webkit' ? css.replace('zoom:1.15', '') : css,
    ])

    describe.each(headers)('in a header that is %s', (_name, css) => {
      test.each([
        ['dropdown', WIDE, 'en'],
        ['mega', WIDE, 'ar'],
        ['dropdown', NARROW, 'ar'],
      ])('every link of the %s can be reached at %j in %s', async (view, size, locale) => {
        const page = await showMenu({ view, locale }, { css, size, dir: locale === 'ar' ? 'rtl' : 'ltr' })
        for (const [titles, href] of [
          [view === 'mega' ? ['Deep'] : DEEP, '/deep/6'],
          [['Long'], '/berth/69'],
        ]) {
          if (size === NARROW) await page.click('.fp-burger summary')
          for (const title of titles)
            await page.toggle(title.startsWith('Level') && locale === 'ar' ? `المزيد في ${title}` : title)
          expect(await page.evaluate(findListsOutsideViewport)).toEqual([])
          expect(await page.overflow()).toBe(0)
          expect(await page.follow(href)).toBe(href)
        }
        expect(await page.evaluate(() => problems)).toEqual([])
      })

      test('a submenu opens at its item', async () => {
        const page = await showMenu({}, { css })
        await page.toggle('Visit')
        const { list, item } = await page.evaluate(() => {
          const open = document.querySelector(':popover-open')
          return {
            list: open.getBoundingClientRect().toJSON(),
            item: open.closest('li').getBoundingClientRect().toJSON(),
          }
        })
        const verticalGap = Math.min(Math.abs(list.top - item.bottom), Math.abs(list.bottom - item.top))
        expect(Math.abs(list.left - item.left), 'the horizontal offset').toBeLessThanOrEqual(25)
        expect(verticalGap, 'the vertical gap').toBeLessThanOrEqual(25)
        expect(Math.abs(list.height - 100), 'the difference from the height of two rows').toBeLessThanOrEqual(25)
      })
    })

    // The script hears of an opened submenu from an observer. WebKit sometimes lays the page out before that runs.
    describe('a layout before the script sees a list open', () => {
      const SUBMENU = 'details:has(> ul > li > a[href="/deep/2"])'
      const FLY_OUT = 'details:has(> ul > li > a[href="/deep/3"])'
      const SUBMENU_LIST = `${SUBMENU} > :popover-open`
      const css = `header{${ROW}}`

      /** Runs in the page. It measures in the same task, since a later event may place the lists again. */
      async function openAndMeasure(disclosures, measured) {
        for (const selector of disclosures) document.querySelector(selector).open = true
        // Reading a box forces a layout, and the script's observer runs in the microtask after it.
        document.body.getBoundingClientRect()
        await Promise.resolve()
        return document.querySelector(measured).getBoundingClientRect().toJSON()
      }

      test('does not widen the submenu around a fly-out', async () => {
        const page = await showMenu({}, { css })
        await page.toggle('Deep')
        const before = await page.evaluate(openAndMeasure, [], SUBMENU_LIST)
        expect(await page.evaluate(openAndMeasure, [FLY_OUT], SUBMENU_LIST)).toEqual(before)
      })

      test('does not widen the menu around the drawer', async () => {
        const page = await showMenu({}, { css, size: NARROW })
        const before = await page.evaluate(openAndMeasure, [], 'nav')
        expect(await page.evaluate(openAndMeasure, ['.fp-burger'], 'nav:has(> :popover-open)')).toEqual(before)
      })

      test('does not misplace a submenu that opens together with its fly-out', async () => {
        const page = await showMenu({}, { css })
        const alone = await page.evaluate(openAndMeasure, [SUBMENU], SUBMENU_LIST)
        await page.toggle('Deep')
        expect(await page.evaluate(openAndMeasure, [SUBMENU, FLY_OUT], SUBMENU_LIST)).toEqual(alone)
      })
    })

    test('the fly-outs of a cascade in a scrolling side bar stay in the viewport', async () => {
      const page = await showMenu(
        { view: 'cascade' },
        { css: 'header{position:fixed;inset:0 auto 0 0;overflow:auto;will-change:transform}' },
      )
      for (const title of DEEP) await page.toggle(title)
      expect(await page.evaluate(findListsOutsideViewport)).toEqual([])
      expect(await page.follow('/deep/6')).toBe('/deep/6')
    })

    test('a long submenu has columns, and a submenu follows its item as the page scrolls', async () => {
      const page = await showMenu({}, { css: 'header{margin-top:100px}main{height:200vh}' })
      await page.toggle('Long')
      const countColumns = () =>
        new Set([...document.querySelectorAll(':popover-open a')].map((link) => link.getBoundingClientRect().left)).size
      expect(await page.evaluate(countColumns)).toBeGreaterThan(2)
      const top = () =>
        page.evaluate(() => Math.round(document.querySelector(':popover-open').getBoundingClientRect().top))
      const before = await top()
      await page.evaluate(() => scrollBy(0, 50))
      await expect.poll(top).toBe(before - 50)
    })

    test.each(['dropdown', 'mega'])('what does not fit in the %s goes under More, and comes back', async (view) => {
      const page = await showMenu({ view, path: '/17/in' }, { css: `header{${ROW}}`, size: [1300, 560] }, CROWDED)
      const measureBar = () =>
        page.evaluate(() => {
          const items = [...document.querySelectorAll('nav>ul>li')]
          const rows = new Set(items.map((item) => item.getBoundingClientRect().top)).size
          return {
            rows,
            count: items.length,
            last: items.at(-1).className,
            links: document.querySelectorAll('nav a').length,
          }
        })
      const roomy = await measureBar()
      expect(roomy).toMatchObject({ rows: 1, last: 'fp-more is-ancestor', links: 36 })
      expect(roomy.count).toBeGreaterThan(5)
      await page.resize(...WIDE)
      await expect.poll(async () => (await measureBar()).count).toBeLessThan(roomy.count)
      for (const title of ['More', 'A long heading 17']) await page.toggle(title)
      expect(await page.follow('/17/in')).toBe('/17/in')
      expect(await page.overflow()).toBe(0)
      await page.resize(...NARROW)
      await expect.poll(async () => (await measureBar()).count).toBe(18)
      expect(await page.evaluate(() => problems)).toEqual([])
    })

    test('tabs scroll, to the current one', async () => {
      const page = await showMenu({ view: 'tabs', path: '/15' }, { size: NARROW }, CROWDED)
      const box = await page.evaluate(() => document.querySelector('[aria-current]').getBoundingClientRect().toJSON())
      expect(box.left).toBeGreaterThan(0)
      expect(box.right).toBeLessThan(NARROW[0])
      expect(box.top).toBeLessThan(40)
      expect(await page.overflow()).toBe(0)
    })

    test('the drawer opens to the current page, and closes by Escape, its button, or a tap that does nothing else', async () => {
      const page = await showMenu(
        { path: '/berth/60' },
        { size: NARROW, css: `header{${ROW}}main a{display:block;height:90vh}`, main: '<a href="/under">Under</a>' },
      )
      const isOpen = () => page.evaluate(() => document.querySelector('.fp-burger').open)
      await page.toggle('Menu')
      const isCurrentLinkVisible = () => {
        const link = document.querySelector('[aria-current]')
        const { x, y } = link.getBoundingClientRect()
        return document.elementFromPoint(x + 9, y + 9) === link
      }
      expect(await page.evaluate(isCurrentLinkVisible)).toBe(true)
      expect(await page.evaluate(() => scrollY)).toBe(0)
      expect(await page.press('Tab', 'Escape')).toBe('Menu')
      expect(await isOpen()).toBe(false)
      await page.toggle('Menu')
      await page.clickAt(10, 400)
      expect(await isOpen()).toBe(false)
      expect(await page.evaluate(() => window.followed ?? '')).toBe('')
      await page.clickAt(10, 400)
      expect(await page.evaluate(() => window.followed)).toBe('/under')
      for (const expected of [true, false]) {
        await page.toggle('Menu')
        expect(await isOpen()).toBe(expected)
      }
    })

    test.each([
      ['dropdown', WIDE],
      ['dropdown', NARROW],
      ['cascade', WIDE],
      ['mega', WIDE],
      ['tree', WIDE],
    ])('without script, every link of the %s can be reached at %j', async (view, size) => {
      const page = await showMenu({ view }, { size, head: HEADS.plain })
      if (size === NARROW) await page.toggle('Menu')
      expect(await page.isShown('Berth 69')).toBe(false)
      for (const title of view === 'mega' ? ['Deep'] : DEEP) await page.toggle(title)
      expect(await page.follow('/deep/6')).toBe('/deep/6')
      await page.toggle('Long')
      expect(await page.follow('/berth/69')).toBe('/berth/69')
      expect(await page.overflow()).toBe(0)
    })

    describe.each(['bootstrap3', 'bootstrap5'])('with the real %s', (theme) => {
      const showThemedMenu = (view, size, menu = MENU) =>
        showPage(engine, renderHtml(menu, { view, theme }), { size, head: HEADS[theme] })

      test.each([
        ['dropdown', WIDE],
        ['mega', WIDE],
        ['dropdown', NARROW],
        ['mega', NARROW],
      ])('the deepest link of the %s can be reached at %j', async (view, size) => {
        const page = await showThemedMenu(view, size)
        if (size === NARROW) await page.click('button', 'Menu')
        await expect.poll(() => page.evaluate(() => document.querySelectorAll('.collapsing').length)).toBe(0)
        await page.click('.dropdown-toggle', 'Deep')
        expect(await page.overflow()).toBe(0)
        expect(await page.follow('/deep/6')).toBe('/deep/6')
      })

      if (theme === 'bootstrap3') return

      test('no submenu of a crowded bar widens the page', async () => {
        const page = await showThemedMenu('dropdown', WIDE, CROWDED)
        for (let index = 8; index >= 3; index--) {
          await page.click('.dropdown-toggle', `A long heading ${index}`)
          await page.reach(`a[href="/${index}/in"]`)
          expect(await page.overflow()).toBe(0)
          await page.press('Escape')
        }
      })
    })
  })
}
