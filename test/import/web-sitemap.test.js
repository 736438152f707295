import { describe, expect, test } from 'vitest'
import { resolveLink } from '../../src/import/links.ts'
import { imported, itemNamed, refusalOf, renderSketch } from '../support/menus.js'

const site = (inner, root = 'url="~/" title="Start"') =>
  `<siteMap>\n<siteMapNode ${root}>\n${inner}\n</siteMapNode></siteMap>`
const resources = (entries) =>
  `<root>${Object.entries(entries)
    .map(([name, text]) => `<data name="${name}"><value>${text}</value></data>`)
    .join('')}</root>`
const codes = ({ warnings }) => warnings.map(({ code, line }) => `${code}:${line}`)

test.each([
  ['~', '/app/'],
  ['~//Shop\\List.aspx?a=..//b', '/app/Shop/List.aspx?a=..//b'],
  ['Page.aspx?', '/app/Page.aspx?'],
  ['../Other/Page.aspx', '/Other/Page.aspx'],
  ['../../../x', '/x'],
  ['/rooted/./x', '/rooted/x'],
  ['\\\\host\\share', '/host/share'],
  ['/\\host', '/host'],
  [' 港 案内.aspx ', '/app/港 案内.aspx'],
  ['HTTPS://a.test/../b', 'HTTPS://a.test/../b'],
  ['#part', '#part'],
  ['#', undefined],
])('under /app, the link %j is %j', (written, expected) => expect(resolveLink(written, '/app')).toBe(expected))

test('custom attributes become data, and what is no node gets a warning', () => {
  const result = imported({
    f: site('<siteMapNode url="a" title="&amp;nbsp;Find&lt;T&gt;&#160;" Badge="new" target="_top"/>\n<note/>'),
  })
  expect(result.menu.items).toMatchObject([{ title: 'Find<T>', url: '/a', target: '_top', data: { Badge: 'new' } }])
  expect(codes(result)).toEqual(['ignored-element:4'])
})

test("a root's rules cover the whole menu, on top of each item's own", () => {
  const { menu } = imported({
    f: site('<siteMapNode url="a" title="A" roles="*"/><siteMapNode url="b" title="B" roles="Mate"/>', 'roles="Crew"'),
  })
  expect([undefined, ['Mate'], ['Crew'], ['Crew', 'Mate']].map((roles) => renderSketch(menu, { roles }))).toEqual([
    '',
    '',
    'A',
    'A B',
  ])
})

test('nodes with a route and no title take theirs from a resource, and menu="true" picks those for menus', () => {
  const { menu } = imported({
    f: site(
      '<siteMapNode menu="true" controller="Boats" action="Index"><siteMapNode controller="Boats" action="Edit"/></siteMapNode>',
      '',
    ),
    'Titles.resx': resources({ BoatsIndex: 'Boats', BoatsEdit: 'Change' }),
  })
  expect(menu.items).toMatchObject([
    { title: 'Boats', url: '/Boats', items: [{ title: 'Change', hiddenIn: ['menu'] }] },
  ])
})

describe('includes', () => {
  test('resolve from the including file or the root, in any case', () => {
    const { menu } = imported({
      'site/Web.sitemap': site('<siteMapNode siteMapFile="Dock\\dock.SITEMAP" roles="Crew"/>'),
      'site/Dock/Dock.sitemap': site('<siteMapNode siteMapFile="../shared.sitemap"/>', 'url="~/dock" title="Dock"'),
      'site/shared.sitemap': '<siteMapNode url="tools" title="Tools"/>',
    })
    expect(renderSketch(menu)).toBe('Start')
    expect(renderSketch(menu, { roles: ['crew'], path: '/tools' })).toBe('Start Dock+(Tools!)')
  })

  test('may not form a cycle, or multiply without end', () => {
    const including = (...names) => site(names.map((name) => `<siteMapNode siteMapFile="${name}.sitemap"/>`).join(''))
    expect(refusalOf({ 'a.sitemap': including('b'), 'b.sitemap': including('a') })).toMatchObject([
      { code: 'cycle', file: 'b.sitemap', line: 3 },
    ])
    const doubling = Object.fromEntries(
      Array.from({ length: 25 }, (_, at) => [`${at}.sitemap`, at < 24 ? including(at + 1, at + 1) : site('')]),
    )
    expect(refusalOf(doubling)[0].code).toBe('too-many-items')
  })
})

describe('resources', () => {
  const files = {
    'Web.sitemap': site(
      '<siteMapNode url="a" title="$Resources: site.nav , tide"/>\n<siteMapNode url="b" title="$resources:Site.Nav,Lost"/>',
      'url="~/" resourceKey="Root"',
    ),
    'Web.sitemap.resx': resources({ 'Root.title': 'Forside' }),
    'Site.Nav.resx': resources({ Tide: 'Tidevand' }),
    'Site.Nav.zh-CHT.resx': resources({ TIDE: '潮汐' }),
  }

  test('fall back by key, with a warning when there is none', () => {
    const result = imported({ ...files, 'import.json': { locale: 'da' } })
    expect(renderSketch(result.menu)).toBe('Forside Tidevand Lost')
    expect(renderSketch(result.menu, { locale: 'zh-TW' })).toBe('Forside 潮汐 Lost')
    expect(result.menu.items[0].title).toEqual({ da: 'Tidevand', 'zh-Hant': '潮汐' })
    expect(codes(result)).toEqual(['missing-resource:4'])
  })

  test('keep a neutral text that an English file would replace', () => {
    const result = imported({ ...files, 'Site.Nav.en.resx': resources({ Tide: 'Tide' }) })
    expect(result.menu.items[0].title).toMatchObject({ und: 'Tidevand', en: 'Tide' })
    expect(codes(result)).toContain('unknown-locale:1')
  })
})

describe('web.config', () => {
  const config = (rules, more = '') =>
    `<configuration><system.web>${more}<authorization>${rules}</authorization></system.web></configuration>`
  const VISITORS = { anonymous: undefined, user: [], a: ['A'], b: ['B'], ab: ['A', 'B'] }
  const whoSees = (files, attributes = '') => {
    const { menu } = imported({
      'Web.sitemap': site(`<siteMapNode url="~/In/Deep/p.aspx?x=1" title="P" ${attributes}/>`, ''),
      ...files,
    })
    return Object.keys(VISITORS)
      .filter((name) => renderSketch(menu, { roles: VISITORS[name] }) === 'P')
      .join(' ')
  }

  test.each([
    ['<deny users="?"/>', '', 'user a b ab'],
    ['<allow roles="A"/><deny users="*"/>', '', 'a ab'],
    ['<allow roles="A"/><deny users="*"/>', 'roles="B"', 'a b ab'],
    ['<deny users="*"/>', 'roles="*"', 'anonymous user a b ab'],
    ['<deny roles="B"/><allow roles="A"/><deny users="*"/>', '', 'a'],
    ['<deny roles="B"/>', '', 'anonymous user a'],
    ['<allow users="?"/><deny users="*"/>', '', 'anonymous'],
    ['<allow users="*"/><deny users="*"/>', 'roles="A"', 'anonymous user a b ab'],
    ['<deny users="*" verbs="POST"/><deny users="?" verbs="get"/>', '', 'user a b ab'],
    ['<allow users="admin" roles="A"/><deny users="*"/>', '', 'a ab'],
    ['<deny users="intern"/>', '', ''],
    ['<allow roles="A"/><deny roles="B"/>', '', ''],
  ])('%s with %j admits "%s"', (rules, attributes, expected) =>
    expect(whoSees({ 'in/Web.Config': config(rules) }, attributes)).toBe(expected),
  )

  test('the nearest rule comes first, under any base', () => {
    const located =
      '<configuration><location path="in/deep/P.aspx"><system.web><authorization><allow roles="B"/></authorization></system.web></location></configuration>'
    const files = {
      'web.config': located,
      'In/web.config': config('<deny users="*"/>'),
      'Inner/web.config': config('<allow users="*"/>'),
    }
    expect(whoSees({ ...files, 'import.json': { base: '/app' } })).toBe('b ab')
  })

  test('a mapped or friendly URL has the rules of the page that serves it', () => {
    const links = ['~/Crew.aspx', '~/Log/3', '~/Logs/3'].map((url) => `<siteMapNode url="${url}" title="${url}"/>`)
    const { menu } = imported({
      'Web.sitemap': site(links.join(''), ''),
      'web.config': `<configuration>
        <system.web><urlMappings><add url="~/crew.aspx" mappedUrl="~/In/List.aspx?all=1"/></urlMappings></system.web>
        <location path="Log.aspx"><system.web><authorization><deny users="?"/></authorization></system.web></location>
      </configuration>`,
      'Log.aspx': '',
      'In/web.config': config('<deny users="?"/>'),
    })
    expect(menu.items.map(({ access }) => access)).toEqual(['signed-in', 'signed-in', undefined])
  })

  test("IIS's own rules hide too, and rules that were not given hide everything", () => {
    const rules = '<remove users="*"/><add accessType="Allow" roles="A"/><add accessType="Deny" roles="B"/>'
    expect(
      whoSees({
        'web.config': `<configuration><system.webServer><security><authorization>${rules}</authorization></security></system.webServer></configuration>`,
      }),
    ).toBe('a')
    expect(
      whoSees({
        'web.config':
          '<configuration><system.web><authorization configSource="x.config"/></system.web></configuration>',
      }),
    ).toBe('')
  })

  test('one that says nothing about access leaves roles restricting', () => {
    expect(whoSees({ 'web.config': '<configuration><appSettings/></configuration>' }, 'roles="A"')).toBe('a ab')
  })

  test("another folder's rules leave roles restricting", () => {
    expect(whoSees({ 'Other/web.config': config('<deny users="?"/>') }, 'roles="A"')).toBe('a ab')
    expect(whoSees({ 'web.config': config(''), 'Other/web.config': config('<deny users="?"/>') }, 'roles="A"')).toBe(
      'anonymous user a b ab',
    )
  })

  test('with trimming on, a group needs roles', () => {
    const trimming = config('', '<siteMap><providers><add securityTrimmingEnabled="true"/></providers></siteMap>')
    const result = imported({
      f: site('<siteMapNode title="G"><siteMapNode url="a" title="A"/></siteMapNode>'),
      'web.config': trimming,
    })
    expect(itemNamed(result.menu, 'G').enabled).toBe(false)
    expect(codes(result)).toEqual(['hidden-item:3'])
  })

  test('its secrets reach neither the menu nor an error', () => {
    const withSecret = (value) => ({
      f: site(''),
      'web.config': `<configuration><add key="${value}"/></configuration>`,
    })
    expect(JSON.stringify(imported(withSecret('swordfish')))).not.toContain('swordfish')
    expect(JSON.stringify(refusalOf(withSecret('swordfish&x')))).not.toContain('swordfish')
    expect(JSON.stringify(refusalOf(withSecret('a"swordfish')))).not.toContain('swordfish')
  })
})
