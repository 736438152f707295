import { describe, expect, test } from 'vitest'
import { renderJson } from '../../src/index.ts'
import { imported, itemNamed, renderSketch } from '../support/menus.js'

const mvc = (inner, more) =>
  imported({
    'Mvc.sitemap': `<mvcSiteMap><mvcSiteMapNode title="Root" controller="Dock" action="Index" berth="4">${inner}</mvcSiteMapNode></mvcSiteMap>`,
    ...more,
  })
const node = (attributes, settings = {}) =>
  itemNamed(mvc(`<mvcSiteMapNode title="N" ${attributes}/>`, { 'import.json': settings }).menu, 'N')

test.each([
  ['action="List"', {}, { url: '/Dock/List' }],
  ['controller="Home" action="Index"', { base: '/app' }, { url: '/app/' }],
  ['area="Port" controller="Home" action="Index"', {}, { url: '/Port/Home' }],
  ['action="Index" id="a b" tint="red"', {}, { url: '/Dock/Index/a%20b', data: { tint: 'red' } }],
  ['action="List" tint="red"', { routeValues: ['tint'] }, { url: '/Dock/List?tint=red' }],
  ['action="List" inheritedRouteParameters="berth"', {}, { url: '/Dock/List?berth=4' }],
  [
    'action="Index" preservedRouteParameters="id; page"',
    {},
    { url: '/Dock/Index/:id?', aliases: ['/Dock'], carry: ['page'] },
  ],
  ['url="~/x" preservedRouteParameters="q"', {}, { url: '/x', carry: ['q'] }],
  ['action="Show" slug="wren"', { routes: ['boats/{slug}', '{controller}/{action}'] }, { url: '/boats/wren' }],
  ['action="Show"', { routes: ['boats/{slug}', 'v2/{controller}/{action=Show}'] }, { url: '/v2/Dock' }],
  [
    'action="Show" preservedRouteParameters="culture"',
    { routes: '{culture}/{controller}/{action}' },
    { url: '/:culture/Dock/Show' },
  ],
  ['route="Faq"', { routes: { Faq: 'help/faq' } }, { url: '/help/faq' }],
  [
    'action="Fees"',
    { routes: [{ template: 'fees', defaults: { controller: 'Dock', action: 'Fees' } }] },
    { url: '/fees' },
  ],
  ['action="A" protocol="https" hostName="b.test"', {}, { url: 'https://b.test/Dock/A' }],
  ['action="A" clickable="False"', {}, { url: undefined }],
  ['action="A" roles="*"', {}, { access: 'signed-in' }],
  ['action="A" roles="?"', {}, { access: 'anonymous' }],
  ['action="A" roles="?,Crew"', {}, { enabled: false }],
  ['action="A" visibilityProvider="Our.Rules, Our"', {}, { enabled: false }],
  ['action="A" visibility="MenuHelper"', {}, { hiddenIn: undefined }],
  ['action="A" visibility="!MenuHelper;*"', {}, { hiddenIn: ['menu'] }],
  ['action="A" visibility="IfSelected,!*"', {}, { onlyInTrail: true, hiddenIn: ['sitemap'] }],
  [
    'action="A" metaRobotsValues="noindex nofollow" canonicalUrl="~/c" updatePriority="Absolute_030" changeFrequency="Weekly"',
    {},
    { robots: 'noindex,nofollow', canonical: '/c', priority: 0.3, changeFrequency: 'weekly' },
  ],
])('%s with %j gives %j', (attributes, settings, expected) => {
  const item = node(attributes, settings)
  expect(Object.fromEntries(Object.keys(expected).map((field) => [field, item[field]]))).toEqual(expected)
})

test('order is stable with 0 as default, an empty area resets, and a canonical key may point ahead', () => {
  const { menu } =
    mvc(`<mvcSiteMapNode title="C" area="Port" action="C" order="1" canonicalKey="k"><mvcSiteMapNode title="D" area="" action="D"/></mvcSiteMapNode>
    <mvcSiteMapNode title="B" action="B" key="k"/><mvcSiteMapNode title="A" action="A" order="-1"/>`)
  expect(renderSketch(menu)).toBe('Root A B C(D)')
  expect(itemNamed(menu, 'D').url).toBe('/Dock/D')
  expect(itemNamed(menu, 'C').canonical).toBe('/Dock/B')
})

describe('a dynamic node', () => {
  const template =
    '<mvcSiteMapNode title="t" action="Show" roles="Crew" dynamicNodeProvider="App.Boats, App">\n<mvcSiteMapNode title="Log" action="Log" inheritedRouteParameters="id"/></mvcSiteMapNode>'

  test('gives its route, its rules and its children to each row', () => {
    const rows = [
      { Id: 1, Title: 'Wren', RouteValues: { id: 'w' }, Order: 2 },
      { Id: 2, Title: 'Tern', RouteValues: { id: 't' }, Order: 1 },
    ]
    const { menu } = mvc(template, { 'boats.json': rows, 'import.json': { providers: { 'App.Boats': 'boats.json' } } })
    expect(renderSketch(menu)).toBe('Root')
    expect(renderSketch(menu, { roles: ['Crew'] })).toBe('Root Tern(Log) Wren(Log)')
    expect(renderJson(menu, { roles: ['Crew'], path: '/Dock/Log/w' }).trail.map(({ url }) => url)).toEqual([
      '/Dock',
      '/Dock/Show/w',
      '/Dock/Log/w',
    ])
  })

  test('without a table is left out, with a warning for each node', () => {
    const { menu, warnings } = mvc(template, { 'import.json': { code: false } })
    expect(renderSketch(menu, { roles: ['Crew'] })).toBe('Root')
    expect(warnings.map(({ line }) => line)).toEqual([1, 2])
  })
})

describe('cloudscribe', () => {
  const nodes = [
    {
      Key: 'p',
      Text: 'Page',
      Area: 'Identity',
      Page: '/Account/Index',
      Url: '/ignored',
      ComponentVisibility: 'topnav',
    },
    {
      Key: 'r',
      Text: 'Route',
      Controller: 'Boat',
      Action: 'Edit',
      PreservedRouteParameters: 'id,site',
      ViewRoles: 'All Users;',
      HideFromAuthenticated: true,
    },
    {
      Key: 's',
      Text: 'Policy',
      Url: '/s',
      ViewRoles: 'Crew',
      AuthorizationPolicy: 'Officers',
      ExcludeFromSearchSiteMap: true,
    },
  ]
  const attributes = (value) =>
    Object.entries(value)
      .map(([name, text]) => `${name[0].toLowerCase()}${name.slice(1)}="${text}"`)
      .join(' ')
  const root = { Key: 'h', Text: 'Home', Url: '/' }
  const translations = { 'MenuResources.nl.resx': '<root><data name="Page"><value>Pagina</value></data></root>' }

  test.each([
    [
      'XML',
      `<NavNode ${attributes(root)}><Children>${nodes.map((value) => `<NavNode ${attributes(value)}/>`).join('')}</Children></NavNode>`,
    ],
    ['JSON', { Value: root, Children: nodes.map((Value) => ({ Value, Children: [] })) }],
  ])('is read from %s', (_syntax, f) => {
    expect(imported({ f, ...translations }).menu.items).toEqual([
      { id: 'p', title: { en: 'Page', nl: 'Pagina' }, url: '/Identity/Account', hiddenIn: ['breadcrumb', 'sitemap'] },
      { id: 'r', title: 'Route', url: '/Boat/Edit/:id?', carry: ['site'], access: 'anonymous' },
      { id: 's', title: 'Policy', url: '/s', roles: ['Officers'], hiddenIn: ['sitemap'] },
    ])
  })
})
