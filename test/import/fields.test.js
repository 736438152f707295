import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { renderJson } from '../../src/index.ts'
import { SEED } from '../support/arbitraries.js'
import { imported, itemNamed, refusalOf, renderSketch } from '../support/menus.js'

const attribute = (name, value) => `${name.replaceAll(' ', '_')}="${value.replaceAll('"', '&quot;')}"`
const tag = (name) => name.replaceAll(' ', '-')
const nested = (name, value) => name.split('.').reduceRight((inner, key) => ({ [key]: inner }), value)

/** Each has the item Open, and the item Shut with one more field. */
const FORMATS = {
  'Web.sitemap': (name, value) =>
    `<siteMap><siteMapNode><siteMapNode title="Open" url="/o"/><siteMapNode title="Shut" url="/s" ${attribute(name, value)}/></siteMapNode></siteMap>`,
  'Mvc.sitemap': (name, value) =>
    `<mvcSiteMap><mvcSiteMapNode title="Open" url="/o"><mvcSiteMapNode title="Shut" url="/s" ${attribute(name, value)}/></mvcSiteMapNode></mvcSiteMap>`,
  cloudscribe: (name, value) =>
    `<NavNode text="Open" url="/o"><Children><NavNode text="Shut" url="/s" ${attribute(name, value)}/></Children></NavNode>`,
  'menu control': (name, value) =>
    `<menu id="m"><topmenu id="o" text="Open"/><topmenu id="s" text="Shut" ${attribute(name, value)}/></menu>`,
  'XML attributes': (name, value) =>
    `<menu><item title="Open" url="/o"/><item title="Shut" url="/s" ${attribute(name, value)}/></menu>`,
  'XML elements': (name, value) =>
    `<menu><item title="Open" url="/o"/><item title="Shut" url="/s">${name.split('.').reduceRight((inner, key) => `<${tag(key)}>${inner}</${tag(key)}>`, value)}</item></menu>`,
  'an XML wrapper': (name, value) =>
    `<menu><item title="Open" url="/o"/><part ${attribute(name, value)}><item title="Shut" url="/s"/></part></menu>`,
  CSV: (name, value) => `Title,Url,${name}\nOpen,/o,\nShut,/s,"${value.replaceAll('"', '""')}"`,
  JSON: (name, value) => [
    { title: 'Open', url: '/o' },
    { title: 'Shut', url: '/s', ...nested(name, value) },
  ],
}

const VISITORS = { anonymous: undefined, user: [], crew: ['Crew'], cook: ['Cook'] }
const whoSees = ({ menu }, title = 'Shut') =>
  Object.keys(VISITORS)
    .filter((name) => JSON.stringify(renderJson(menu, { roles: VISITORS[name] })).includes(title))
    .join(' ')

const phrases = (...parts) =>
  fc.tuple(...parts.map((words) => fc.constantFrom(...words))).map((words) => words.join(' ').trim().split(/\s+/))
const capital = (word) => word[0].toUpperCase() + word.slice(1)
const SPELLINGS = [
  (words) => words.join(''),
  (words) => words.join('').toUpperCase(),
  (words) => words.map(capital).join(''),
  (words) => words.join('_'),
  (words) => words.join('-').toUpperCase(),
  (words) => words.map(capital).join(' '),
]
const spelt = (words) =>
  fc
    .tuple(fc.constantFrom('', '', 'meta.', 'options.meta.'), words, fc.constantFrom(...SPELLINGS))
    .map(([holder, parts, spell]) => holder + spell(parts))

describe('renaming an access field to any spelling of its kind never shows a visitor more', () => {
  test.each([
    [
      'roles',
      phrases(
        ['', 'required', 'allowed', 'allow', 'user', 'view', 'visible to', 'authorized', 'access'],
        ['role', 'roles', 'authority'],
        ['', 'list', 'names'],
      ),
      'Crew',
      'crew',
    ],
    [
      'denied roles',
      phrases(
        ['deny', 'denied', 'except', 'exclude', 'hide from', 'not in', 'blocked'],
        ['role', 'roles'],
        ['', 'list'],
      ),
      'Crew',
      'anonymous user cook',
    ],
    [
      'a need to sign in',
      phrases(['require', 'requires', 'need', 'needs'], ['login', 'auth', 'sign in', 'authentication']),
      'true',
      'user crew cook',
    ],
    [
      'an unknown rule',
      phrases(
        ['min', 'user', 'ad', 'required', 'view', 'security'],
        ['group', 'groups', 'level', 'rights', 'privileges', 'access', 'claim', 'policy'],
        ['', 'id', 'expr'],
      ),
      'grade7',
      '',
    ],
    [
      'an off switch',
      phrases(['', 'is', 'menu'], ['disabled', 'deleted', 'inactive', 'draft', 'archived'], ['', 'flag']),
      '1',
      '',
    ],
    ['an on switch', phrases(['', 'is', 'menu'], ['enabled', 'active', 'published'], ['', 'mark']), 'false', ''],
  ])('%s', async (_kind, words, value, expected) => {
    const property = fc.property(fc.constantFrom(...Object.keys(FORMATS)), spelt(words), (format, name) => {
      const result = imported({ f: FORMATS[format](name, value) })
      expect(whoSees(result)).toEqual(expected)
      expect(whoSees(result, 'Open')).toBe('anonymous user crew cook')
      expect(whoSees(result, 'grade7')).toBe('')
    })
    await fc.assert(property, { seed: SEED, numRuns: 400 })
  })
})

const MORE_FORMATS = {
  YAML: (name, value) => `- title: Open\n  url: /o\n- title: Shut\n  url: /s\n  ${name}: ${value}\n`,
  "Hugo's TOML": (name, value) =>
    `[[main]]\nname = "Open"\nurl = "/o"\n[[main]]\nname = "Shut"\nurl = "/s"\n[main.params]\n${name} = "${value}"\n`,
  'an SQL dump': (name, value) =>
    `INSERT INTO menu (id, parent_id, title, url, \`${name}\`) VALUES (1, 0, 'Open', '/o', NULL), (2, 0, 'Shut', '/s', '${value}');`,
  'a JSON wrapper': (name, value) => ({ version: 2, comment: 'main', items: FORMATS.JSON(name, value) }),
}

describe.each(Object.entries({ ...FORMATS, ...MORE_FORMATS }))('a near miss in %s', (_format, write) => {
  test.each([
    ['rolse', 'roles'],
    ['Roels', 'roles'],
    ['rols', 'roles'],
    ['roel', 'role'],
    ['allowed_rolse', 'roles'],
    ['params.rloes', 'roles'],
    ['meta.rolse.any', 'roles'],
    ['exceptRolse', 'exceptRoles'],
    ['acess', 'access'],
    ['premisions', 'permissions'],
    ['requiresAuht', 'requiresAuth'],
    ['loignRequired', 'loginRequired'],
    ['enabeld', 'enabled'],
  ])('such as %s hides its item, and the warning suggests %s', (name, intended) => {
    const result = imported({ f: write(name, 'Crew') })
    expect(whoSees(result)).toBe('')
    expect(whoSees(result, 'Open')).toBe('anonymous user crew cook')
    expect(result.warnings.map(({ message }) => message)).toContainEqual(
      expect.stringContaining(`${name} looks like a misspelling of "${intended}"`),
    )
  })

  test('is not seen in an ordinary word', () => {
    const words = 'rules rule_id notes routes poles holes roll rows success address process lights emissions bEnabled'
    const hiding = words.split(' ').filter((name) => !whoSees(imported({ f: write(name, '1') })))
    expect(hiding).toEqual([])
  })

  test('hides nothing once import.json calls it harmless', () => {
    const result = imported({ f: write('rolse', 'Crew'), 'import.json': { data: ['rolse', 'meta.rolse'] } })
    expect(whoSees(result)).toBe('anonymous user crew cook')
  })
})

test('a name that is spelt correctly is not called a misspelling', () => {
  const { warnings } = imported({ f: FORMATS.CSV('PermissionId', '7') })
  expect(warnings).toMatchObject([{ message: expect.stringContaining('PermissionId looks like an access rule') }])
})

test('a misspelt column of a join table hides the rows that it names', () => {
  const result = imported({
    'menu.csv': 'id,title,url\n1,Open,/o\n2,Shut,/s',
    'menu_roles.csv': 'menu_id,rolse\n2,Crew',
  })
  expect(whoSees(result)).toBe('')
  expect(result.warnings[0].message).toContain('rolse looks like a misspelling of "roles"')
})

describe.each(Object.entries(FORMATS))('in %s', (_format, write) => {
  test('import.json can name the roles, or call a field harmless', () => {
    expect(whoSees(imported({ f: write('tier', 'Crew'), 'import.json': { columns: { roles: 'Tier' } } }))).toBe('crew')
    expect(
      whoSees(imported({ f: write('meta.tier', 'Crew'), 'import.json': { columns: { roles: 'meta.tier' } } })),
    ).toBe('crew')
    expect(whoSees(imported({ f: write('AccessLevel', '2'), 'import.json': { data: ['access_level'] } }))).toBe(
      'anonymous user crew cook',
    )
  })

  test('look-alikes hide nothing', () => {
    for (const [name, value] of Object.entries({
      accesskey: 's',
      author: 'x',
      copyright: 'y',
      role: 'menuitem',
      CreatedByUserId: '4',
      rightIcon: 'z',
      MenuGroup: 'top',
      status: 'new',
      IsAdmin: '0',
      AllowAnonymous: 'true',
    }))
      expect(whoSees(imported({ f: write(name, value) })), name).toBe('anonymous user crew cook')
  })
})

test.each([
  ['{Crew,Mate}', ['Crew', 'Mate']],
  ['{"Deck hand",Crew}', ['Deck hand', 'Crew']],
  ['["Crew", "a,b"]', ['Crew', 'a,b']],
  ["['Crew', 'Mate']", ['Crew', 'Mate']],
  ['[{"id":1,"name":"Crew"}]', ['Crew']],
  ['Crew|Mate', ['Crew', 'Mate']],
  ['{}', undefined],
  ['[]', undefined],
])('the cell %s is the roles %j', (cell, roles) => {
  expect(itemNamed(imported({ f: FORMATS.CSV('roles', cell) }).menu, 'Shut')).toEqual({
    id: 'shut',
    title: 'Shut',
    url: '/s',
    roles,
  })
})

test.each([
  ['a list that cannot be read', FORMATS.CSV('deny_roles', 'a:1:{i:0;s:4:"Cook";}'), ''],
  ['JSON in a cell', FORMATS.CSV('meta', '{"icon":"x","roles":["Crew"]}'), 'crew'],
  ['allow and deny in one object', FORMATS.JSON('roles', { allow: ['Crew', 'Cook'], deny: ['Cook'] }), 'crew'],
  ['a list of conditions', FORMATS.JSON('when', [{ role: 'Crew' }]), ''],
  ['two columns of one name', 'Title,Url,Roles,roles\nShut,/s,"Crew,Cook",Crew', 'crew'],
  ['a rule in a JSON wrapper', { role: 'Crew', rows: [{ title: 'Shut', url: '/s' }] }, 'crew'],
  [
    'rules as elements',
    '<menu><item title="Shut" url="/s"><security><allow roles="Crew"/></security></item></menu>',
    'crew',
  ],
  ['named groups', '<menu><item title="Shut" url="/s"><groups><group name="Crew"/></groups></item></menu>', ''],
  ['a role around items', '<menu><role name="Crew"><item title="Shut" url="/s"/></role></menu>', 'crew'],
  [
    'a rule inside a site map node',
    '<siteMap><siteMapNode><siteMapNode title="Shut" url="/s"><roles>Crew</roles></siteMapNode></siteMapNode></siteMap>',
    'crew',
  ],
  ['a time of deletion', FORMATS.CSV('deleted_at', '2024-01-02'), ''],
  ['a status', FORMATS.CSV('status', 'Draft'), ''],
  ['the second of two switches', 'Title,Url,Visible,ShowInMenu\nShut,/s,1,0', ''],
])('%s counts', (_case, f, expected) => expect(whoSees(imported({ f }))).toBe(expected))

test('an unknown rule gets one warning that says how to settle it, and a harmless field one note', () => {
  const f = 'Title,Url,UserGroup,Colour\nA,/a,,red\nB,/b,7,blue\nC,/c,8,green'
  const { menu, warnings, notes } = imported({ f })
  expect(renderSketch(menu)).toBe('A')
  expect(JSON.stringify(menu)).not.toContain('UserGroup')
  expect(warnings).toMatchObject([
    { code: 'unknown-access', line: 3, message: expect.stringMatching(/UserGroup.*"columns".*"data"/) },
  ])
  expect(notes).toMatchObject([{ code: 'unexplained-field', line: 2, message: expect.stringContaining('Colour') }])
  expect(imported({ f, 'import.json': { where: { UserGroup: 7 }, data: ['colour'] } })).toMatchObject({
    menu: { items: [{ title: 'B', data: { Colour: 'blue' } }] },
    warnings: [],
    notes: [],
  })
})

test('import.json can say which flag asks for signing in, and is warned of a field that no item has', () => {
  const f = FORMATS['XML attributes']('AllowAnonymous', 'false')
  expect(
    [{}, { columns: { public: 'AllowAnonymous' } }].map((settings) =>
      whoSees(imported({ f, 'import.json': settings })),
    ),
  ).toEqual(['', 'user crew cook'])
  expect(
    imported({ f: FORMATS['XML attributes']('tier', 'Crew'), 'import.json': { columns: { roles: 'teir' } } }).warnings,
  ).toMatchObject([{ code: 'unknown-column', file: 'import.json' }])
})

test('Level is harmless only where it counts depth', () => {
  const table = (level) => `Id,ParentId,Title,Url,Level\n1,,A,/a,1\n2,1,B,/b,2\n3,,C,/c,${level}`
  expect([1, 2].map((level) => renderSketch(imported({ f: table(level) }).menu))).toEqual(['A(B) C', ''])
  expect(
    renderSketch(
      imported({ f: '<menu><i title="A" url="/a" level="0"><i title="B" url="/b" level="1"/></i></menu>' }).menu,
    ),
  ).toBe('A(B)')
})

describe('a field that holds rows', () => {
  const shut = { title: 'Shut', url: '/s', roles: ['Crew'] }

  test.each([
    ['subMenus', [shut]],
    ['enfants', [shut]],
    ['child', shut],
    ['children', { first: shut }],
  ])('under %s gives children', (key, value) => {
    const result = imported({ f: [{ title: 'Open', url: '/o', [key]: value }] })
    expect(whoSees(result)).toBe('crew')
    expect(renderSketch(result.menu, { roles: ['Crew'] })).toBe('Open(Shut)')
  })

  test.each([
    [[{ title: 'Open', url: '/o', panel: { left: [shut] } }]],
    [[{ title: 'Open', url: '/o', buttons: [{ name: 'Shut', permission: 'x' }] }]],
    [FORMATS.CSV('more', JSON.stringify([shut])).replace('Shut,', 'Other,')],
  ])('is otherwise left out with a warning (%#)', (f) => {
    const { menu, warnings } = imported({ f })
    expect(JSON.stringify(menu)).not.toContain('Shut')
    expect(warnings.map(({ code }) => code)).toEqual(['ignored-rows'])
  })
})

describe('nothing is lost in silence', () => {
  const codes = (files) => imported({ 'import.json': { code: false }, ...files }).warnings.map(({ code }) => code)
  const mvc = (nodes) =>
    `<mvcSiteMap><mvcSiteMapNode title="Root" action="Index">${nodes}</mvcSiteMapNode></mvcSiteMap>`

  test('an action without a controller, and a leaf without an action, are linked', () => {
    const { menu } = imported({
      f: mvc('<mvcSiteMapNode title="A" action="Tides"/><mvcSiteMapNode title="B" controller="Boats"/>'),
    })
    expect([menu.home, ...menu.items].map(({ url }) => url)).toEqual(['/', '/Home/Tides', '/Boats'])
    expect(imported({ f: 'Title,Controller,Action\nA,,Tides' }).menu.items[0].url).toBe('/Home/Tides')
  })

  test('a group with no titled item is named', () =>
    expect(
      codes({ f: mvc('<mvcSiteMapNode title="G" clickable="false"><mvcSiteMapNode url="/a"/></mvcSiteMapNode>') }),
    ).toEqual(['empty-group', 'untitled']))

  test('icon classes are no image', () =>
    expect(imported({ f: mvc('<mvcSiteMapNode title="A" url="/a" imageUrl="fa fa-ship"/>') }).menu.items).toEqual([
      { id: 'a', title: 'A', url: '/a', icon: 'fa fa-ship' },
    ]))

  test('a second link column fills the gaps of the first', () => {
    const { menu } = imported({ f: 'title,link,external_url,help_url\nA,/a,,/h\nB,#,https://b.test/,/h\nC,,,/h' })
    expect(menu.items.map(({ url }) => url)).toEqual(['/a', 'https://b.test/', undefined])
  })

  test('links that differ only by an unlisted value point to routeValues', () => {
    const f = mvc(
      '<mvcSiteMapNode title="A" action="List" kind="a"/><mvcSiteMapNode title="B" action="List" kind="b"/>',
    )
    expect(codes({ f })).toEqual(['unlisted-route-value'])
    expect(codes({ f, 'import.json': { code: false, routeValues: ['kind'] } })).toEqual([])
  })

  test("a route's name is no path, until import.json gives it one", () => {
    const f = [
      { title: 'A', url: 'admin.boats.index' },
      { title: 'B', route: 'home' },
      { title: 'C', route: '/c' },
      { title: 'D', url: 'My.Page.aspx' },
    ]
    const links = (settings) => imported({ f, 'import.json': settings }).menu.items.map(({ url }) => url)
    expect(links({})).toEqual([undefined, undefined, '/c', '/My.Page.aspx'])
    expect(codes({ f })).toEqual(['route-name', 'route-name'])
    expect(links({ routes: { 'admin.boats.index': 'admin/boats', home: '' } }).slice(0, 2)).toEqual([
      '/admin/boats',
      '/',
    ])
  })

  test('a neutral resource is not called English beside a regional English one that differs', () => {
    const resx = (text) => `<root><data name="K"><value>${text}</value></data></root>`
    const localeWith = (neutral, english) =>
      imported({
        f: '<siteMapNode url="/" title="$resources:Nav,K"/>',
        'Nav.resx': resx(neutral),
        'Nav.en-GB.resx': resx(english),
      }).menu.locale
    expect(localeWith('Farver', 'Colours')).toBe('und')
    expect(localeWith('Colors', 'Colours')).toBeUndefined()
  })

  test('an import that leaves no item is refused, and a blank template is not', () => {
    expect(refusalOf({ f: 'id,pid,title,url\n1,8,A,/a\n2,9,B,/b' })).toMatchObject([{ code: 'no-items', line: 2 }])
    expect(
      refusalOf({ f: '<siteMap><siteMapNode url="/a"><siteMapNode url="/b"/></siteMapNode></siteMap>' })[0].code,
    ).toBe('no-items')
    expect(
      codes({ f: '<siteMap><siteMapNode url="" title=""><siteMapNode url="" title=""/></siteMapNode></siteMap>' }),
    ).toEqual(['untitled'])
  })
})

describe('join tables', () => {
  const GUID = '0a1b2c3d-0000-4000-8000-00000000000f'
  const menu = `Id,Title,Url\n1,Open,/o\n2,Shut,/s\n${GUID},Other,/x`

  test.each([
    ['leading zeros', { j: 'MenuId,RoleName\n002,Crew' }, 'crew'],
    ['a list of items', { 'Roles.csv': 'Id,Name,MenuIds\n1,Crew,"2,77"' }, 'crew'],
    ['roles under any file name', { 'a.csv': 'menu_id,role_id\n2,07', 'b.csv': 'Id,Name\n7,Crew\n8,Cook' }, 'crew'],
    ['XML', { 'j.xml': '<Rows><Row><MenuId>2</MenuId><RoleName>Crew</RoleName></Row></Rows>' }, 'crew'],
    ['a row that grants no view', { j: 'MenuId,Role,CanView\n2,Crew,1\n2,Cook,0' }, 'crew'],
    ['a deleted row', { j: 'MenuId,Role,IsDeleted\n2,Cook,1' }, ''],
    ['denials', { j: 'MenuId,DeniedRole\n2,Cook' }, 'anonymous user crew'],
    ['groups in place of roles', { j: 'MenuId,GroupId\n2,4' }, ''],
  ])('with %s', (_case, sides, expected) => expect(whoSees(imported({ 'menu.csv': menu, ...sides }))).toBe(expected))

  test('compare GUIDs in any case or braces, and report a row that matches nothing', () => {
    const result = imported({ 'menu.csv': menu, j: `MenuId,RoleName\n{${GUID.toUpperCase()}},Crew\n77,Crew` })
    expect(whoSees(result, 'Other')).toBe('crew')
    expect(result.warnings).toMatchObject([{ code: 'unmatched-join', file: 'j', line: 3 }])
  })

  test('ids that are text stay apart', () =>
    expect(renderSketch(imported({ f: 'Code,ParentCode,Title\n01,,A\n001,,B\n2,001,C' }).menu)).toBe('A B(C)'))
})

test.each([
  ['windows-1251', 'Главная страница', 'c3ebe0e2ede0ff20f1f2f0e0ede8f6e0'],
  ['shift_jis', 'お問い合わせ', '82a896e282a28d8782ed82b9'],
  ['gb18030', '系统管理', 'cfb5cdb3b9dcc0ed'],
  ['windows-1250', 'Strona główna, książki', '5374726f6e612067b3f3776e612c206b7369b9bf6b69'],
  ['windows-1252', 'Crème brûlée', '4372e86d65206272fb6ce965'],
])('an undeclared %s is detected and named', (encoding, title, hex) => {
  const f = Buffer.concat([
    Buffer.from('<nav><page url="/" title="'),
    Buffer.from(hex, 'hex'),
    Buffer.from('"/></nav>'),
  ])
  expect(imported({ f })).toMatchObject({
    menu: { items: [{ title }] },
    warnings: [{ message: expect.stringContaining(encoding) }],
  })
})

test('XML with far too many items is refused before it is parsed', () => {
  // Unclosed, so parsing it would give another error.
  expect(refusalOf({ f: `<siteMap>${'<siteMapNode url="a">\n'.repeat(60_000)}` })).toMatchObject([
    { code: 'too-many-items', line: 50_001 },
  ])
})
