import { XMLValidator } from 'fast-xml-parser'
import { describe, expect, test } from 'vitest'
import { renderHtml, renderJson } from '../../src/index.ts'
import { LIST_VIEWS, THEMES, VIEWS } from '../../src/menu/model.ts'
import { planSitemap, renderSitemap } from '../../src/render/sitemap.ts'
import { everyItem, generatedMenu, link, menuOf, planRender, RULE } from '../support/menus.js'

const HOSTILE = `"'><script>x()</script>$&`
const hrefs = (html) => Array.from(html.matchAll(/ href="([^"#][^"]*)"/g), ([, url]) => url)
const count = (html, text) => html.split(text).length - 1

const menu = menuOf({
  origin: 'https://site.test',
  localePrefix: true,
  home: link({ en: 'Home', he: 'בית' }, '/'),
  items: [
    link('One', '/1', {
      icon: 'star',
      items: [
        link('Two', '/1/2', { items: [{ title: 'Group', items: [link('Four', '/1/2/4')] }] }),
        RULE,
        link('Five', '/5'),
      ],
    }),
    RULE,
    link(HOSTILE, `/x?${HOSTILE}`, {
      description: HOSTILE,
      class: HOSTILE,
      icon: HOSTILE.replace('/', ''),
      target: HOSTILE,
      rel: HOSTILE,
      robots: HOSTILE,
      items: [link('Y', '/y')],
    }),
    { image: { src: `/i?${HOSTILE}`, hover: '/h.png', alt: HOSTILE }, url: '/picture' },
  ],
})

describe.each(VIEWS.flatMap((view) => THEMES.map((theme) => [view, theme])))(
  'the %s view in the %s theme',
  (view, theme) => {
    const render = (options) => renderHtml(menu, { view, theme, path: '/en/1', ...options })

    test('is well formed, and keeps all text as text', () => {
      const html = render({
        path: `/x?${HOSTILE}`,
        label: HOSTILE,
        class: HOSTILE,
        currentClass: HOSTILE,
        title: HOSTILE,
      })
      expect(
        XMLValidator.validate(`<div>${html}</div>`, {
          allowBooleanAttributes: true,
          unpairedTags: ['img', 'br', 'hr', 'link', 'meta'],
        }),
      ).toBe(true)
      expect(html).not.toBe('')
      expect(html).not.toMatch(/<script>|"'>/)
    })

    if (view === 'head') return

    test('is a named landmark in its language', () => {
      expect(render({ locale: 'he', id: 'top', class: 'mine' })).toMatch(
        /^<nav id="top" class="[^"]*mine" aria-label="[א-ת ]+" lang="he" dir="rtl">.*<\/nav>$/,
      )
    })

    test('shares no id with a second copy', () => {
      const ids = (render({ id: 'a' }) + render({ id: 'b' })).match(/ id="[^"]+"/g)
      expect(new Set(ids).size).toBe(ids.length)
    })

    if (!LIST_VIEWS.includes(view)) return
    const isFlat = ['tabs', 'toolbar', 'images'].includes(view)

    test('marks one page, and otherwise the deepest rendered ancestor', () => {
      expect(render({ currentClass: 'here' })).toMatch(/is-current here/)
      expect(count(render(), 'aria-current')).toBe(1)
      expect(count(render(), 'aria-current="page"')).toBe(1)
      const cut = render({ path: '/en/1/2/4', depth: 2 })
      expect(count(cut, 'aria-current')).toBe(1)
      expect(cut).toMatch(new RegExp(`href="/en/1${isFlat ? '' : '/2'}"[^>]*aria-current="true"`))
      expect(render({ path: '' })).not.toMatch(/aria-current|is-current|is-ancestor/)
    })

    test('loses no link', () => {
      const items = [menu.home, ...(isFlat ? menu.items : everyItem(menu.items))]
      expect(hrefs(render())).toHaveLength(items.filter(({ url }) => url).length)
    })

    test('is empty when there is nothing to render', () => expect(render({ from: 'five' })).toBe(''))
  },
)

test('a mega menu writes descriptions out in its panels, and a footer has nothing to open', () => {
  const described = menuOf({
    items: [
      link('A', '/a', {
        description: 'Tip',
        items: [link('B', '/b', { description: '<Text>', items: [link('C', '/c')] })],
      }),
    ],
  })
  for (const theme of THEMES) {
    expect(renderHtml(described, { view: 'mega', theme })).toMatch(
      /title="Tip".*href="\/b"[^>]*><span>B .*<small[^>]*>&lt;Text&gt;<\/small>/,
    )
    expect(renderHtml(described, { view: 'footer', theme })).not.toMatch(/<details|toggle/)
  }
  expect(count(renderHtml(described, { view: 'mega' }), '<details')).toBe(2)
})

test('a group in tabs leads to the first page that the visitor sees, and JSON keeps it a group', () => {
  const inner = [
    link('Staff', '/staff', { roles: ['x'] }),
    link('Mail', 'mailto:a@site.test'),
    { title: 'In', items: [link('B', '/b')] },
  ]
  const grouped = menuOf({ items: [{ title: 'G', items: inner }] })
  expect([undefined, ['x']].map((roles) => hrefs(renderHtml(grouped, { view: 'tabs', roles })))).toEqual([
    ['/b'],
    ['/staff'],
  ])
  expect(renderJson(grouped, { view: 'tabs' }).items[0].url).toBeUndefined()
})

test("a toolbar whose only item is a group shows that group's tools", () => {
  const tools = { title: 'Tools', items: [link('A', '/a'), link('B', '/b')] }
  expect(renderHtml(menuOf({ items: [tools] }), { view: 'toolbar', path: '/b' })).toMatch(
    /aria-label="Tools".*href="\/a".*href="\/b"[^>]*aria-current="page"/,
  )
  expect(hrefs(renderHtml(menuOf({ items: [tools, link('C', '/c')] }), { view: 'toolbar' }))).toEqual(['/c'])
})

test('a tree has its trail open', () => {
  expect(count(renderHtml(menu, { view: 'tree', path: '/1/2' }), '<details open>')).toBe(2)
})

test('a breadcrumb ends with the label of a page under a section', () => {
  const html = renderHtml(menu, { view: 'breadcrumb', path: '/1/new', label: 'New' })
  expect(hrefs(html)).toEqual(['/en', '/en/1'])
  expect(html.match(/aria-current.*/g)).toEqual(['aria-current="page"><bdi>New</bdi></span></li></ol></nav>'])
})

test('a pager links to both neighbours', () => {
  expect(renderHtml(menu, { view: 'pager', path: '/1/2/4' })).toMatch(
    /href="\/en\/1\/2" rel="prev".*href="\/en\/5" rel="next"/,
  )
})

test('languages link to this page, known or not, and never to another host', () => {
  const links = (from, path) => hrefs(renderHtml(from, { view: 'languages', path }))
  const unprefixed = menuOf({ items: [link('A', { en: '/boat/:id', fr: '/bateau/:id' })] })
  expect(links(menu, '/he/other?q=1')).toEqual(['/en/other?q=1', '/he/other?q=1'])
  expect(links(unprefixed, '/boat/7?locale=en')).toEqual(['/boat/7?locale=en', '/bateau/7?locale=fr'])
  expect(links(unprefixed, '/\\evil.test')[0]).toBe('/%5Cevil.test?locale=en')
})

test('the head has canonical, hreflang and a BreadcrumbList without linkless crumbs', () => {
  const html = renderHtml(menu, { view: 'head', path: '/he/1/2/4?utm=1' })
  expect(hrefs(html)).toEqual(['he', 'en', 'he', 'en'].map((locale) => `https://site.test/${locale}/1/2/4`))
  const { itemListElement } = JSON.parse(/json">(.*)<\/script>/.exec(html)[1])
  expect(itemListElement.map(({ position, name }) => `${position} ${name}`)).toEqual([
    '1 בית',
    '2 One',
    '3 Two',
    '4 Four',
  ])
  expect(renderHtml(menu, { view: 'head', path: '/en/1/unlisted' })).not.toContain('canonical')
})

test('icons, images, styles and words are rendered as given', () => {
  const styled = menuOf({
    style: { background: '#123', height: 40, openOn: 'hover', delay: 0 },
    words: { menu: 'Go', more: { en: 'Open {title}' }, overflow: 'Rest' },
    items: [
      link('A', '/a', {
        icon: 'fab fa-github',
        target: '_blank',
        style: { color: 'red' },
        items: [link('B', '/b', { icon: 'img/b.svg' })],
      }),
      link('C', '/c', { image: { src: '/off.png', active: '/on.png' } }),
    ],
  })
  const html = renderHtml(styled)
  for (const expected of [
    'style="--fp-background:#123;--fp-height:40px" data-hover="0"',
    '<li style="--fp-item-color:red">',
    'class="fp-icon fab fa-github"',
    'src="/img/b.svg" alt=""',
    'rel="noopener"',
    '<summary>Go<',
    'data-more="Rest"',
    'aria-label="Open A"',
  ]) {
    expect(html).toContain(expected)
  }
  expect(renderHtml(styled, { view: 'images', path: '/c' })).toContain('src="/on.png" alt="C"')
})

describe('sitemap.xml', () => {
  const files = (document) => {
    const { tree } = planRender(menuOf(document), {}).marked
    return planSitemap(tree, 'https://site.test').map((page) => renderSitemap(tree, 'https://site.test', page))
  }
  const locations = (xml) => Array.from(xml.matchAll(/<loc>(.*?)<\/loc>/g), ([, url]) => url)

  test('lists each public page of this site once', () => {
    const left = [{ roles: ['x'] }, { hiddenIn: ['sitemap'] }, { robots: 'noindex' }, { canonical: '/a' }].map(
      (more, at) => link('No', `/no${at}`, more),
    )
    const [xml] = files({
      items: [
        link('A', '/a b?x=1&y=é', { lastModified: '2026-03-14T09:00:00', changeFrequency: 'daily', priority: 0.8 }),
        link('Menu-less', '/m', { hiddenIn: ['menu'] }),
        ...['/m#again', '/p/:id', 'https://other.test/', 'tel:1', `/${'x'.repeat(2048)}`].map((url) => link('No', url)),
        ...left,
      ],
    })
    expect(locations(xml)).toEqual(['https://site.test/a%20b?x=1&amp;y=%C3%A9', 'https://site.test/m'])
    expect(xml).toContain('<lastmod>2026-03-14</lastmod><changefreq>daily</changefreq><priority>0.8</priority>')
    expect(XMLValidator.validate(xml)).toBe(true)
  })

  test('is split when one file cannot hold it', () => {
    const large = { ...generatedMenu(17_000), localePrefix: true, title: { en: 'a', fr: 'b', de: 'c' } }
    const sizes = files(large).map((xml) => locations(xml).length)
    expect(Math.max(...sizes)).toBeLessThanOrEqual(50_000)
    expect(sizes.reduce((sum, size) => sum + size)).toBe(51_000)
  })
})
