import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { arrange } from '../../src/import/find/folder.ts'
import { findMenus } from '../../src/import/find/menus.ts'
import { filesToUpload } from '../../src/import/find/upload.ts'
import { importFile, importMenu } from '../../src/import/index.ts'
import { SEED } from '../support/arbitraries.js'
import { renderSketch, sourceFiles } from '../support/menus.js'

const node = (title, url, more = '') => `<siteMapNode title="${title}" url="${url}" ${more}/>`
const siteMap = (...nodes) => `<siteMap><siteMapNode title="Start" url="~/">${nodes.join('')}</siteMapNode></siteMap>`
const config = (inside = '', after = '') => `<configuration><system.web>${inside}</system.web>${after}</configuration>`
const only = (role) => `<authorization><allow roles="${role}"/><deny users="*"/></authorization>`
const providers = (...files) =>
  `<siteMap defaultProvider="p0"><providers>${files
    .map((file, at) => `<add name="p${at}" siteMapFile="${file}"/>`)
    .reverse()
    .join('')}</providers></siteMap>`

const found = (files) => findMenus(arrange(sourceFiles(files).map((file) => ({ ...file, isNearby: true }))).top)
const listed = (files) =>
  found(files)
    .map(({ name, definition }) => `${name}=${definition.path}`)
    .join(' ')
const views = (menu) => [undefined, [], ['Crew'], ['Mate']].map((roles) => renderSketch(menu, { roles }))

test('moving the site map within its application never shows a visitor more, on disk or in an upload', async () => {
  const map = siteMap(node('Deck', '~/Deck/Log.aspx'), node('Hold', 'Packages/Hold/'), node('Mine', '~/Mine.aspx'))
  const located =
    '<location path="Mine.aspx"><system.web><authorization><deny users="?"/></authorization></system.web></location>'
  const rules = { 'Deck/web.config': config(only('Crew')), 'Packages/Hold/Web.Config': config(only('Mate')) }
  const roots = fc.constantFrom(
    { 'Web.config': config('', located) },
    { 'Web.config': config('<authentication mode="Forms"/>', located) },
    {
      'Web.config': config('', located),
      'Global.asax': '',
      'App_Data/web.config': config('<authorization><deny users="*"/></authorization>'),
    },
  )
  const folders = fc.array(fc.constantFrom('App_Data', 'Deck', 'Packages', 'Hold', 'Menus', 'menus', 'Admin'), {
    maxLength: 3,
  })
  const names = fc.constantFrom('Web.sitemap', 'Nav.sitemap', 'sitemap.config', 'map.xml')
  const property = fc.property(
    roots,
    folders,
    names,
    fc.constantFrom('', 'repo/src/Site/'),
    (root, path, name, above) => {
      const application = { ...root, ...rules, [[...path, name].join('/')]: map, 'notes.txt': 'x' }
      const neighbour = {
        'repo/src/Other/Web.config': config('<authorization><allow users="*"/></authorization>'),
        'repo/All.sln': '',
      }
      const files = Object.fromEntries(Object.entries(application).map(([file, text]) => [above + file, text]))
      const [{ definition }, other] = found({ ...(above ? neighbour : {}), ...files })
      expect(other).toBeUndefined()
      for (const { menu } of [importFile(definition), importMenu(filesToUpload(definition))])
        expect(views(menu)).toEqual(['Start', 'Start Mine', 'Start Deck Mine', 'Start Hold Mine'])
    },
  )
  await fc.assert(property, { seed: SEED, numRuns: 300 })
})

test("an application's menus are those that web.config names and its other site maps, the default first", () => {
  expect(
    listed({
      'Web.config': config(providers('~/App_Data/Main.xml', 'Side.sitemap')),
      'A.sitemap': siteMap('<siteMapNode siteMapFile="Part/Part.sitemap"/>'),
      'Admin/sitemap.config': siteMap(),
      'App_Data/Main.xml': siteMap(),
      'Part/Part.sitemap': siteMap(),
      'Side.sitemap': siteMap(),
      'data.json': [{ title: 'x', url: '/x' }],
      'broken.xml': '<a>',
      'obj/Release/Side.sitemap': siteMap(),
      'packages/Tool.1.2.0/content/Web.sitemap': siteMap(),
    }),
  ).toBe('app_data=App_Data/Main.xml side=Side.sitemap admin=Admin/sitemap.config a=A.sitemap')
})

test('an application without a site map still has its menu file, under its rules', () => {
  const [{ definition }, other] = found({
    'Web.config': config(),
    'Deck/Web.config': config(only('Crew')),
    'App_Data/Menu.xml': '<Menu><Item text="Deck" url="~/Deck/"/></Menu>',
    'App_Data/People.xml': '<People><Person name="x" url="/x"/></People>',
  })
  expect(other).toBeUndefined()
  expect(views(importFile(definition).menu)).toEqual(['', '', 'Deck', ''])
})

test("one application's rules never apply to its neighbour", () => {
  const map = siteMap(node('Deck', '~/Deck/Log.aspx'))
  const menus = found({
    'web.config': config(),
    'a/Web.config': config(),
    'a/Web.sitemap': map,
    'a/Deck/Web.config': config(only('Crew')),
    'b/Web.config': config('<authorization><deny users="?"/></authorization>'),
    'b/Web.sitemap': map,
  })
  expect(menus.map(({ name, definition }) => [name, ...views(importFile(definition).menu).slice(0, 3)])).toEqual([
    ['a', 'Start', 'Start', 'Start Deck'],
    ['b', '', 'Start Deck', 'Start Deck'],
  ])
})

test('a repository gives the menus of each of its applications, and nothing else', () => {
  const application = (folder) => ({ [`${folder}/Global.asax`]: '', [`${folder}/Web.sitemap`]: siteMap() })
  expect(
    listed({
      ...application('new/Web'),
      ...application('old/Web'),
      ...application('old/Shop'),
      'todo.txt': 'x',
      'docs/a.xml': '<a/>',
    }),
  ).toBe('web=new/Web/Web.sitemap old-web=old/Web/Web.sitemap shop=old/Shop/Web.sitemap')
})

test('a plain folder keeps its broken menus, and leaves out side tables and the folders of includes', () => {
  expect(
    listed({
      'Web.sitemap': siteMap('<siteMapNode siteMapFile="~/Deck/Deck.sitemap"/>'),
      'Deck/Deck.sitemap': siteMap(),
      'Deck/notes.txt': 'x',
      'broken.json': '{',
      'packages/menu.csv': 'Id,Title,Url\n1,A,/a',
      'packages/grants.csv': 'MenuId,RoleId\n1,1',
      'packages/teams.csv': 'Id,Name\n1,Crew',
      'packages/UserRoles.csv': 'UserId,RoleId\n1,1',
    }),
  ).toBe('web=Web.sitemap broken=broken.json packages=packages/menu.csv')
})

test('a side table that cannot be read refuses the menu beside it', () => {
  const [{ definition }] = found({ 'menu.csv': 'Id,Title,Url\n1,A,/a', 'MenuRoles.xlsx': 'PK\u0003\u0004' })
  expect(() => importFile(definition)).toThrow(/MenuRoles\.xlsx/)
})

test('a provider node includes the site map of that provider', () => {
  const [{ definition }, other] = found({
    'Web.config': config(providers('Web.sitemap', '~/Deck/Deck.sitemap')),
    'Web.sitemap': siteMap('<siteMapNode provider="p1"/>'),
    'Deck/Deck.sitemap': node('Deck', '~/Deck/'),
  })
  expect(other).toBeUndefined()
  expect(renderSketch(importFile(definition).menu)).toBe('Start Deck')
})

test('an upload holds what the definition needs, and no source code', () => {
  const [{ definition }] = found({
    'Global.asax': '<%@ Application %>',
    'Controllers/HomeController.cs': 'class HomeController {}',
    'Maps/Web.sitemap': siteMap(node('$resources:Nav,K', '~/a')),
    'App_GlobalResources/Nav.fr.resx': '<root/>',
    'App_GlobalResources/Errors.resx': '<root/>',
    'log.txt': 'x',
  })
  expect(filesToUpload(definition).map(({ path, bytes }) => [path, bytes.length > 0])).toEqual([
    ['Maps/Web.sitemap', true],
    ['App_GlobalResources/Nav.fr.resx', true],
    ['Global.asax', false],
  ])
})

test.each([
  ['a plain folder', (at) => `m${at}.sitemap`, {}],
  ['an application', (at) => `Part${at}/Web.sitemap`, { 'Web.config': config('<authentication/>') }],
])('in %s, each file is read a fixed number of times however many menus there are', (_kind, pathOf, more) => {
  const readsFor = (count) => {
    let reads = 0
    const maps = Array.from({ length: count }, (_, at) => [
      [pathOf(at), siteMap(node(`$resources:R${at},K`, `~/Part${at}/a`))],
      [`R${at}.resx`, '<root><data name="K"><value>A</value></data></root>'],
      [`Part${at}/Web.config`, config(only('Crew'))],
    ])
    const files = sourceFiles({ ...more, ...Object.fromEntries(maps.flat()) }).map(({ path, bytes }) => ({
      path,
      isNearby: true,
      get bytes() {
        reads++
        return bytes
      },
    }))
    expect(
      findMenus(arrange(files).top).map(({ definition }) =>
        renderSketch(importFile(definition).menu, { roles: ['Crew'] }),
      ),
    ).toEqual(Array(count).fill('Start A'))
    return reads
  }
  expect(readsFor(200)).toBeLessThanOrEqual(readsFor(20) * 10)
})
