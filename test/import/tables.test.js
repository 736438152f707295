import { describe, expect, test } from 'vitest'
import { imported, itemNamed, refusalOf, renderSketch } from '../support/menus.js'

const ROWS = [
  ['Id', 'ParentId', 'Title', 'Url', 'Order'],
  ['3', '1', 'Ropes, "new"', '/ropes', '10'],
  ['2', '1', 'Sails', '/sails', '9'],
  ['4', '1', 'Later', '/later', ''],
  ['1', '', 'Shop', '', '1'],
]
const cell = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)
const joined = (rows, separator = ',') => rows.map((row) => row.map(cell).join(separator)).join('\n')
const headed = (...header) => joined([header, ...ROWS.slice(1)])
const records = ROWS.slice(1).map((row) =>
  Object.fromEntries(row.map((text, at) => [ROWS[0][at], text === '' ? null : Number(text) || text])),
)
const asElement = (record) =>
  `<Row>${Object.entries(record)
    .flatMap(([name, value]) => (value === null ? [] : `<${name}>${value}</${name}>`))
    .join('')}</Row>`
const expected = imported({ f: joined(ROWS) }).menu

test('rows are nested and sorted as numbers, with unordered ones last', () =>
  expect(renderSketch(expected)).toBe('Shop(Sails Ropes, "new" Later)'))

test.each(
  Object.entries({
    semicolons: joined(ROWS, ';'),
    tabs: joined(ROWS, '\t'),
    pipes: joined(ROWS, '|'),
    'spaces after separators': joined(ROWS.with(1, ['3', '1', 'Ropes, "new"', '/ropes', '10']), '; '),
    'a sep line': `sep=;\n${joined(ROWS, ';')}`,
    'title rows': `Menu name, exported\n\n${joined(ROWS)}`,
    'empty rows': joined(ROWS).replaceAll('\n', '\n,,,,\n\n'),
    'a console’s decorations': `${joined(ROWS.toSpliced(1, 0, ['--', '---', '--', '-', '-']))}\n\n(4 rows affected)`,
    'snake case': headed('menu_id', 'parent_id', 'menu_name', 'link', 'menu_order'),
    'a table’s prefix': headed('NavId', 'ParentNavId', 'NavTitle', 'NavUrl', 'NavOrder'),
    'a table name that ends in p': headed('SiteMapId', 'ParentId', 'Title', 'Url', 'Order'),
    'a prefixed pid': headed('menu_id', 'menu_pid', 'Title', 'Url', 'Order'),
    'pid beside a prefixed id': headed('menu_id', 'pid', 'Title', 'Url', 'Order'),
    brackets: headed('[ID]', '[PID]', '[NAME]', '[PATH]', '[SORT]'),
    'NULL and decimal ids': joined(ROWS).replace('1,,Shop,', '1.0,NULL,Shop,null'),
    JSON: records,
    'wrapped JSON': { total: 4, rows: records },
    'XML rows': `<Rows>${records.map(asElement).join('')}</Rows>`,
    'JSON wrapped as items': { items: records },
    'JSON Lines': records.map((record) => JSON.stringify(record)).join('\n'),
    'nested JSON': [{ ...records[3], children: records.slice(0, 3) }],
  }),
)('a table with %s gives the same menu', (_variant, f) =>
  expect(imported({ f })).toMatchObject({ menu: expected, warnings: [] }),
)

test('flags, separators, routes, translations and other columns are read', () => {
  const { menu, warnings } = imported({
    f: `id,pid,title,title_fr,NameCn,Controller,RouteValues,IsEnabled,hide
1,0,Boats,Bateaux,船,Boat,"{""id"":7,""q"":""a b""}",TRUE,
2,0,-,,,,,1,
3,0,Quiet,,,,,1,yes
4,0,Off,,,,,0,
5,0,Odd,,,,,perhaps,`,
  })
  expect(menu.items).toEqual([
    { id: '1', title: { en: 'Boats', fr: 'Bateaux' }, url: '/Boat/Index/7?q=a%20b', data: { NameCn: '船' } },
    { id: '2', separator: true },
    { id: '3', title: 'Quiet', hiddenIn: ['menu'] },
    { id: '4', title: 'Off', enabled: false },
    { id: '5', title: 'Odd', enabled: false },
  ])
  expect(warnings).toMatchObject([
    { code: 'code-not-seen' },
    { code: 'possible-translation', message: expect.stringMatching(/NameCn.*columns/) },
    { code: 'unclear-flag', line: 6 },
  ])
})

test('a column such as SiteId is data, not the parent', () => {
  const { menu } = imported({ f: 'Id,SiteId,ParentId,Title\n1,5,,A\n2,5,1,B' })
  expect(menu.items).toMatchObject([{ title: 'A', data: { SiteId: '5' }, items: [{ title: 'B' }] }])
})

test('import.json names columns and filters rows, and a wrong name is an error', () => {
  const f = 'Nr;Über;Bezeichnung;Ziel;Ort\n1;;Kai;kai;oben\n2;1;Kran;kran;oben\n3;;Fuß;fuss;unten'
  const columns = { id: 'Nr', parent: 'Über', title: 'Bezeichnung', url: 'Ziel' }
  expect(
    renderSketch(imported({ f, 'import.json': { columns, where: { ort: 'Oben' } } }).menu, { path: '/kran' }),
  ).toBe('Kai+(Kran!)')
  expect(refusalOf({ f, 'import.json': { columns: { ...columns, url: 'Zeil' } } })[0].message).toContain(
    'Did you mean "Ziel"?',
  )
  expect(refusalOf({ f, 'import.json': '{\n"colums": {}}' })).toMatchObject([
    { file: 'import.json', line: 2, code: 'unknown-field' },
  ])
})

describe('role tables', () => {
  const files = {
    'Menus.csv': 'MenuId,ParentId,Name,Url\n1,,Open,/1\n2,,Crew,/2\n3,,Retired,/3\n4,,Unknown,/4',
    'RoleMenus.csv': 'RoleMenuId,RoleId,MenuId\n91,1,2\n92,2,2\n93,2,3\n94,77,4',
    'Roles.csv': 'RoleId,RoleName,IsEnabled\n1,Deck hand,1\n2,Stoker,0',
  }

  test('restrict, and disabled or unknown roles admit nobody', () => {
    const { menu } = imported(files)
    expect([undefined, ['deck hand'], ['Stoker', '77']].map((roles) => renderSketch(menu, { roles }))).toEqual([
      'Open',
      'Open Crew',
      'Open',
    ])
  })

  test('may come first, or name their roles directly', () => {
    const { menu } = imported({ 'menu_roles.json': [{ menu_id: 2, role: 'Cook' }], 'Menus.csv': files['Menus.csv'] })
    expect(itemNamed(menu, 'Crew').roles).toEqual(['Cook'])
  })

  test('that cannot be understood refuse the menu', () => {
    expect(refusalOf({ ...files, 'RoleMenus.csv': 'a,b\n1,2' })).toMatchObject([
      { code: 'unknown-table', file: 'RoleMenus.csv' },
    ])
  })
})

test('an orphan and its children are left out, each with a warning', () => {
  const { menu, warnings } = imported({ f: 'id,pid,name,url\n3,2,"Grand\nchild",/3\n1,0,A,/1\n2,9,Child,/2' })
  expect(renderSketch(menu)).toBe('A')
  expect(warnings.map(({ code, line }) => `${code}:${line}`)).toEqual(['orphan:2', 'orphan:5'])
})

test.each([
  ['id,pid,name\n1,0,A\n2,3,B\n3,2,C\n4,3,D', 'cycle', 3],
  ['id,pid,name\n1,1,A', 'cycle', 2],
  ['id,pid,name\n1,0,A\n1,0,B', 'duplicate-id', 3],
  ['id,pid,name\n1,0,A\n2,0,B, C', 'malformed-table', 3],
  ['id,pid,name\n1,0,A\n2,0,"B\n3,0,C', 'malformed-table', 3],
  ['parent,name\n,A', 'missing-column', 1],
  ['id,pid,name\n', 'no-rows', 1],
  ['[\n{"id":1,"pid":0,"name":"A"},\n{"id":1,"pid":0,"name":"B"}]', 'duplicate-id', 3],
  [`id,pid,name\n${Array.from({ length: 9000 }, (_, at) => `${at + 1},${at},N`).join('\n')}`, 'too-deep', 35],
])('bad table %# is refused with its cause and line', (f, code, line) =>
  expect(refusalOf({ f })).toMatchObject([{ code, line }]),
)
