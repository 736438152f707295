import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { link } from '../support/menus.js'
import { fingerpost, freePort, ROOT, scratch } from '../support/system.js'

const sitemap = (inner) => `<siteMap>\n<siteMapNode url="~/" title="Start">\n${inner}\n</siteMapNode>\n</siteMap>`

test('the example menus pass a strict check', async () => {
  const { code, stdout } = await fingerpost(ROOT, 'check', 'menus', '--strict')
  expect(code).toBe(0)
  expect(stdout.match(/^✓/gm)).toHaveLength(4)
})

test('check shows the file, the line and a code frame, but no line of a web.config', async () => {
  const folder = scratch({
    'a.sitemap': sitemap('<siteMapNode url="?a&b"/>'),
    'b/Web.sitemap': sitemap(''),
    'b/web.config': '<configuration key="swordfish">',
  })
  const { code, stdout } = await runCommand(folder, 'check', '.')
  expect(code).toBe(1)
  expect(stdout).toMatch(/^a\.sitemap:3 error: .*&amp;.*\n.*\n {2}> 3 \| <siteMapNode url="\?a&b"\/>\n/)
  expect(stdout).toContain('b/web.config:1 error')
  expect(stdout).not.toContain('swordfish')
})

test('check finds dumps, pages and YAML in a folder, and quotes no line of a dump', async () => {
  const folder = scratch({
    'a.sql':
      "INSERT INTO users (id, password) VALUES (1,'swordfish');\nINSERT INTO menu (id, pid, title, url) VALUES (1,0,'A','/a'),(2,9,'B','/b');",
    'nav.html': '<ul><li><a href="/a">A</a></ul>',
    'side-menu.yml': '- title: A\n  url: /a',
  })
  const { code, stdout } = await runCommand(folder, 'check', '.')
  expect(code).toBe(0)
  expect(stdout.match(/^[✓!]/gm)).toHaveLength(3)
  expect(stdout).toMatch(/a\.sql:2 warning/)
  expect(stdout).not.toContain('swordfish')
})

test('check warns of missing translations, unseen items and repeated links, which fail only with --strict', async () => {
  const title = { en: 'A', fr: 'À' }
  const folder = scratch({
    'm.json': {
      items: [
        link(title, '/a', { access: 'anonymous', items: [link(title, '/b', { roles: ['x'] })] }),
        link('C', '/A'),
      ],
    },
  })
  const [lenient, strict] = [
    await runCommand(folder, 'check', 'm.json'),
    await runCommand(folder, 'check', 'm.json', '--strict', '--json'),
  ]
  expect(lenient.code).toBe(0)
  expect(strict.code).toBe(1)
  expect(JSON.parse(strict.stdout).menus[0].warnings.map(({ code, pointer }) => `${code} ${pointer}`)).toEqual([
    'never-visible /items/0/items/0',
    'missing-translation /items/1',
    'repeated-link /items/1',
  ])
})

test("an application's folder is one menu: its includes and side files are no menus of their own", async () => {
  const folder = scratch({
    'Web.sitemap': sitemap('<siteMapNode siteMapFile="Staff/Staff.sitemap"/>'),
    'Staff/Staff.sitemap': '<siteMapNode url="~/Staff/" title="Staff"/>',
    'Staff/Web.config':
      '<configuration><system.web><authorization><deny users="?"/></authorization></system.web></configuration>',
    'package.json': {},
    'bin/docs.xml': '<doc/>',
  })
  expect(JSON.parse((await runCommand(folder, 'check', '.', '--json')).stdout).menus).toMatchObject([
    { path: 'Web.sitemap', items: 2 },
  ])
  expect((await runCommand(folder, 'render', 'Web.sitemap')).stdout).not.toContain('Staff')
  expect((await runCommand(folder, 'render', '.', '--roles', '')).stdout).toContain('Staff')
})

test('a neighbouring folder menu lends a file neither its resources nor a reason to drop its roles', async () => {
  const folder = scratch({
    'a.sitemap': sitemap(
      '<siteMapNode url="x" title="Secret" roles="Crew"/><siteMapNode url="y" title="$resources:Nav,Key,Own"/>',
    ),
    'b/Web.sitemap': sitemap(''),
    'b/Nav.resx': '<root><data name="Key"><value>Borrowed</value></data></root>',
    'b/web.config':
      '<configuration><system.web><authorization><deny users="?"/></authorization><add securityTrimmingEnabled="true"/></system.web></configuration>',
  })
  const { items } = JSON.parse((await runCommand(folder, 'render', 'a.sitemap', '--json')).stdout)
  expect(items.map(({ title }) => title)).toEqual(['Start', 'Own'])
})

test('a table with "role" in its name is a menu if it has links', async () => {
  const folder = scratch({ 'role-pages.csv': 'Title,Url\nA,/a', 'other.csv': 'Title,Url\nB,/b' })
  expect((await runCommand(folder, 'check', '.')).stdout).toMatch(
    /other.csv: table, 1 item.*role-pages.csv: table, 1 item/s,
  )
})

test('a folder with one source file and side files names the menu, unless it is the folder of menus', async () => {
  const folder = scratch({ 'menus/Web.sitemap': sitemap(''), 'shop/Web.sitemap': sitemap('') })
  const { menus } = JSON.parse((await runCommand(folder, 'check', 'menus', 'shop', '--json')).stdout)
  expect(menus.map(({ name }) => name)).toEqual(['web', 'shop'])
})

test('a folder menu finds its provider table and role tables', async () => {
  const folder = scratch({
    'shop/Mvc.sitemap':
      '<mvcSiteMap><mvcSiteMapNode title="x"><mvcSiteMapNode dynamicNodeProvider="Rows"/></mvcSiteMapNode></mvcSiteMap>',
    'shop/Items.csv': 'MenuId,Name,Url\n1,Open,/1\n2,Shut,/2',
    'shop/MenuRoles.csv': 'MenuId,Roles\n2,Parent',
    'shop/import.json': { providers: { Rows: 'Items.csv' } },
  })
  expect(JSON.parse((await runCommand(folder, 'render', 'shop', '--json')).stdout)).toMatchObject({
    menu: 'shop',
    items: [{ title: 'Open' }],
  })
})

test('convert and render write their result alone to standard output, or to a file', async () => {
  const folder = scratch({ 'Web.sitemap': sitemap('<siteMapNode url="a" title="A" rights="x"/>') })
  const converted = await runCommand(folder, 'convert', 'Web.sitemap')
  expect(converted.stdout).toBe(
    '{\n  "home": { "title": "Start", "url": "/" },\n  "items": [\n    { "title": "A", "url": "/a", "roles": ["x"] }\n  ]\n}\n',
  )
  expect(converted.stderr).toContain('read-as-roles')
  await runCommand(
    folder,
    'render',
    'Web.sitemap',
    '--path',
    '/a',
    '--roles',
    'x',
    '--view',
    'breadcrumb',
    '--current-class',
    'on',
    '-o',
    'out/a.html',
  )
  expect(readFileSync(join(folder, 'out/a.html'), 'utf8')).toContain(
    '<li class="is-current on"><a href="/a" aria-current="page">A</a>',
  )
})

test.each([
  ['a missing file', ['check', 'nowhere'], 'There is no file or folder nowhere.'],
  ['an unknown view', ['render', join(ROOT, 'menus/main.json'), '--view', 'wheel'], 'must be one of dropdown'],
  ['a port that is no number', ['serve', '--port', 'x'], 'whole number'],
  ['a server that is down', ['history', 'main', '--url', `http://127.0.0.1:${await freePort()}`], 'cannot be reached'],
])('%s is reported in plain words', async (_kind, words, message) => {
  const { code, stderr } = await fingerpost(scratch(), ...words)
  expect(code).toBe(1)
  expect(stderr).toContain(message)
  expect(stderr).not.toMatch(/^\s+at /m)
})

test("the README's request gives the output that it shows", async () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8')
  const [, name, query, shown] = /menus\/(\w+)\.html\?(.*?)'\n```\s+```html\n(.*?)```/s.exec(readme)
  const flags = [...new URLSearchParams(query)].flatMap(([key, value]) => [`--${key}`, value])
  expect((await fingerpost(ROOT, 'render', `menus/${name}`, ...flags)).stdout.trim()).toBe(shown.replace(/\n\s*/g, ''))
})
