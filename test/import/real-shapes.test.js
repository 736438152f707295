// The ways in which public projects spell a menu. Each case is the same small menu in one of them.
import { expect, test } from 'vitest'
import { withoutOtherTables } from '../../src/import/find/dump-upload.ts'
import { importMenu } from '../../src/index.ts'
import { imported, itemNamed, link, refusalOf, renderSketch, sourceFiles } from '../support/menus.js'

const insert = (table, columns, ...rows) => `INSERT INTO ${table} (${columns}) VALUES (${rows.join('),(')});\n`
const codesOf = (f) => imported({ f }).warnings.map(({ code }) => code)

/** Four columns, for id, parent, title and link, and a fifth that puts Quay first. */
const dumpWith = (columns, root = 0) =>
  insert('menu', columns, `3,${root},'Shop','/s',2`, `5,${root},'Quay','/q',1`, "6,5,'Tide','/q/t',1")

const TABLES = {
  Spanish: dumpWith('id_menu, id_padre, nombre, enlace, orden'),
  Indonesian: dumpWith('id_menu, parent_menu, nama_menu, slug_menu, urutan'),
  'a noun in every name': dumpWith('menu_id, upper_menu_id, menu_item, menu_item_link, menu_index'),
  'a parent that only its values show': dumpWith('id, is_main_menu, title, url, order_menu'),
  '-1 for the top level': dumpWith('id, parent, label, link, ordered', -1),
  German: 'Nr;Bezeichnung;Link;Übergeordnet;Reihenfolge\n3;Shop;/s;;2\n5;Quay;/q;;1\n6;Tide;/q/t;5;1',
  Chinese: '编号,菜单名称,链接,上级编号\n1,Quay,/q,0\n2,Tide,/q/t,1\n3,Shop,/s,0',
  'a flag beside the parent': 'id,is_parent,parent,name,url\n1,1,0,Quay,/q\n2,0,1,Tide,/q/t\n3,0,0,Shop,/s',
  'a position beside the order':
    'id,pid,name,url,position,order_menu\n3,0,Shop,/s,1,2\n1,0,Quay,/q,1,1\n2,1,Tide,/q/t,1,1',
  'parents by code': 'id,code,pcode,name,url,levels\n7,q,0,Quay,/q,1\n8,t,q,Tide,/q/t,2\n9,s,0,Shop,/s,1',
  'a nested set': 'lft,rgt,title,url\n5,6,Shop,/s\n2,3,Tide,/q/t\n1,4,Quay,/q',
  'a numbered outline': 'No,Page,URL\n1,Quay,/q\n1.1,Tide,/q/t\n2,Shop,/s',
  'a level for each row': 'Level,Title,URL\n1,Quay,/q\n2,Tide,/q/t\n1,Shop,/s',
  'categories and subcategories': 'Category,Subcategory,URL\nQuay,,/q\nQuay,Tide,/q/t\nShop,,/s',
  'states in words':
    'id,pid,name,url,publish,StatusFlag\n1,0,Quay,/q,Publish,A\n2,1,Tide,/q/t,Publish,A\n3,0,Shop,/s,Publish,A\n4,0,X,/x,Unpublish,A\n5,0,Y,/y,Publish,I',
  'a sys_menu whose 0 is on': insert(
    'system_menu',
    'id,parent_id,name,path,status',
    "1,0,'Quay','/q',0",
    "2,1,'Tide','/q/t',0",
    "3,0,'Shop','/s',0",
    "4,0,'Off','/o',1",
  ),
  'a table for each level':
    insert('MainMenu', 'MainMenuId, MainMenuName, MainMenuUrl', "1,'Quay','/q'", "2,'Shop','/s'") +
    insert('SubMenu', 'SubMenuId, MainMenuId, SubMenuName, SubMenuUrl', "2,1,'Tide','/q/t'"),
  'a table that names the menus':
    insert('menus', 'id,name', "1,'admin'", "2,'main'") +
    insert(
      'menu_items',
      'id,menu_id,parent_id,title,url',
      "9,1,NULL,'Desk','/d'",
      "1,2,NULL,'Quay','/q'",
      "2,2,1,'Tide','/q/t'",
      "3,2,NULL,'Shop','/s'",
    ),
  "a menu's name in each row": insert(
    'menu_links',
    'menu_name,mlid,plid,link_path,link_title',
    "'main',1,0,'q','Quay'",
    "'main',2,1,'q/t','Tide'",
    "'main',3,0,'s','Shop'",
    "'desk',4,0,'<front>','Desk'",
  ),
  MERGE:
    "MERGE INTO dbo.Menu AS T USING (VALUES (1,NULL,N'Quay',N'/q'),(2,1,N'Tide',N'/q/t'),(3,NULL,N'Shop',N'/s')) AS S (Id,ParentId,Title,Url)\nON T.Id = S.Id WHEN NOT MATCHED THEN INSERT (Id,Title) VALUES (S.Id,S.Title);",
  'a default that is added later': `CREATE TABLE Menu (Id int, Pid int, Title text, Url text, IsActive bit)\nGO\nALTER TABLE Menu ADD CONSTRAINT d DEFAULT ((0)) FOR IsActive\nGO\n${insert('Menu', 'Id,Title', "4,'Off'")}${insert('Menu', 'Id,Pid,Title,Url,IsActive', "1,0,'Quay','/q',1", "2,1,'Tide','/q/t',1", "3,0,'Shop','/s',1")}`,
  "a console's records": [
    [1, 0, 'Quay', '/q'],
    [2, 1, 'Tide', '/q/t'],
    [3, 0, 'Shop', '/s'],
  ]
    .map(
      ([id, pid, title, url]) =>
        `-[ RECORD ${id} ]--\nid    | ${id}\npid   | ${pid}\ntitle | ${title}\nurl   | ${url}\n`,
    )
    .join(''),
}

const post = (ID, parent, title, url, more) => ({
  ID,
  post_parent: 77,
  menu_item_parent: `${parent}`,
  title,
  url,
  ...more,
})
const SHOP = link('Shop', '/s')

const LISTS = {
  "WordPress's own items": [
    post(1, 0, 'Q&#117;ay', '/q'),
    post(2, 1, 'Tide', '/q/t'),
    post(3, 0, 'Shop', '/s'),
    post(4, 0, 'X', '/x', { post_status: 'draft' }),
  ],
  "a WordPress plugin's wrapper": {
    term_id: 2,
    slug: 'main',
    term_group: 0,
    items: [post(1, 0, 'Quay', '/q', { child_items: [post(2, 1, 'Tide', '/q/t')] }), post(3, 0, 'Shop', '/s')],
  },
  "GraphQL's items, listed twice": {
    data: {
      menuItems: {
        nodes: [
          {
            id: 'q',
            parentId: null,
            label: 'Quay',
            uri: '/q',
            childItems: { edges: [{ node: { id: 't', label: 'Tide' } }] },
          },
          { id: 't', parentId: 'q', label: 'Tide', uri: '/q/t' },
          { id: 's', parentId: null, label: 'Shop', uri: '/s' },
        ],
      },
    },
  },
  "Drupal's REST items": [
    { title: 'Quay', url: '/q', below: [{ title: 'Tide', uri: 'node/2', absolute: 'http://a/q/t', relative: '/q/t' }] },
    SHOP,
  ],
  "Django's fixture": [
    ['Quay', '/q', null],
    ['Tide', '/q/t', 1],
    ['Shop', '/s', null],
  ].map(([title, url, parent], at) => ({ pk: at + 1, fields: { title, url, parent } })),
  'links as objects': [
    { id: 'q', parent: '#', text: 'Quay', a_attr: { href: '/q' } },
    { id: 't', parent: 'q', text: 'Tide', link: { url: '/q/t' } },
    SHOP,
  ],
  'links under any key': {
    aside: { items: [{ label: 'Quay', key: '/q', sub: [{ subtitle: 'Tide', page: '/q/t' }] }, SHOP] },
  },
  'a key that is near "items"': {
    menuItems: [{ title: 'Quay', submenu: [{ ...link('Tide', '/q/t'), submenu: false }, '-'] }, SHOP],
  },
  'rows under their names': { quay: { name: 'Quay', 'sub-menu': [link('Tide', '/q/t')] }, shop: SHOP },
  'titles as keys, among other settings':
    'comments: {guest_info: nick}\nmenu:\n  Quay:\n    Tide: /q/t || fa fa-water\n  Shop: /s',
  'pages by their links alone': [{ label: 'Quay', items: ['q/tide'], url: '/q' }, SHOP],
  "a nav without MkDocs' other settings": 'nav:\n- Quay:\n  - Tide: q/t.md\n- Shop: s.md',
}

const TIDE = '<ul><li><a href=/q/t>Tide</a></ul>'
const PAGES = {
  'a panel without a telling class':
    '<nav><a href=/><img src=logo.svg>Acme</a><div><button>Quay</button><div class=absolute><a href=/q/t>Tide</a></div></div><a href=/s>Shop</a><div id=mobile-menu><a href=/q/t>Tide</a><a href=/s>Shop</a></div></nav>',
  'a list beside its item': `<ul><li><a href=/q>Quay</a></li>${TIDE}<li><a href=/s>Shop</a></ul>`,
  'a linked heading': `<nav><div><h6><a href=/q>Quay</a></h6>${TIDE}</div><a href=/s><b>Shop</b><p>All we sell</p></a></nav>`,
  details: '<nav><details><summary>Quay</summary><a href=/q/t>Tide</a></details><a href=/s>Shop</a></nav>',
  'attributes for scripts': `<nav data-track-group=a><ul data-wp-bind--role=b><li><a href=/q>Quay</a>${TIDE}<li><a href=/s>Shop</a></ul></nav>`,
  'an item that the page hides': `<ul><li><a href=/q>Quay</a>${TIDE}<li><a href=/s>Shop</a><li style="display: none"><a href=/x>Admin</a></ul>`,
  'a side bar that is no nav': `<body><nav><a href=#>Me</a><a href=/out>Out</a></nav><ul class=sidebar-menu><li><a href=/q>Quay</a>${TIDE}<li><a href=/s>Shop <small class="label label-info">4</small></a></ul>`,
}

test.each(Object.entries({ ...TABLES, ...LISTS, ...PAGES }))('%s', (name, f) => {
  const { menu } = imported({ f })
  expect(renderSketch(menu, { path: /alone/.test(name) ? '/q/tide' : '/q/t' })).toBe('Quay+(Tide!) Shop')
  expect(importMenu(withoutOtherTables(sourceFiles({ f }))).menu).toEqual(menu)
})

const ROWS = insert('menu', 'id,parent_id,title,url', "1,0,'Quay','/q'", "2,1,'Tide','/t'")
const CREW = insert('roles', 'id,name', "7,'Crew'")

test.each(
  Object.entries({
    "a join on the upper level's table":
      insert('user_menu', 'id,menu', "1,'Quay'", "2,'Desk'") +
      insert('user_sub_menu', 'id,menu_id,title,url', "2,1,'Buoy','/b'", "1,2,'Tide','/t'") +
      insert('user_access_menu', 'id,role_id,menu_id', '1,7,2') +
      CREW,
    'a join to something that has no table': ROWS + CREW + insert('role_resource', 'role_id,resource_id', '7,2'),
    "a list of ids in the role's row": ROWS + insert('roles', 'id,name,menu_ids', "7,'Crew','2'"),
    'Spanish names':
      ROWS +
      insert('RolMenu', 'IdRolMenu,IdRol,IdMenu,EsActivo', '1,7,2,1') +
      insert('Rol', 'IdRol,Descripcion', "7,'Crew'"),
    'a column that is added later': `CREATE TABLE menu (id int, title text, url text);${insert('menu', 'id,title,url', "2,'Tide','/t'")}ALTER TABLE menu ADD COLUMN roles text DEFAULT 'Crew';`,
  }),
)('only the crew sees Tide, with %s', (_name, f) => {
  for (const { menu } of [imported({ f }), importMenu(withoutOtherTables(sourceFiles({ f })))]) {
    expect(renderSketch(menu, { roles: [] })).not.toContain('Tide')
    expect(renderSketch(menu, { roles: ['Crew'] })).toContain('Tide')
  }
})

test.each([
  insert('menu', 'id,parent_id,url', "1,0,'/q'") +
    insert('menu_translations', 'menu_id,locale,title', "1,'en','Quay'", "1,'pt_BR','Cais'"),
  'id,name,url\n1,"{""en"":""Quay"",""pt_BR"":""Cais""}",/q',
  [{ label: { en: 'Quay', 'pt-BR': 'Cais' }, url: '/q' }],
])('translations %# are read', (f) =>
  expect(itemNamed(imported({ f }).menu, 'Quay').title).toEqual({ en: 'Quay', 'pt-BR': 'Cais' }),
)

test.each([
  ['id,name,url,ref_id\n1,A,/a,\n2,B,/b,1\n3,C,/c,2', 'possible-parent'],
  ['id,pid,name,goto\n1,0,A,a', 'no-links'],
  ['Level,Title,URL\n1,Gate,/g\n2,Vault,/v', 'unknown-access'],
  [[link('A', '/a', { active: false }), link('B', '/b', { active: false })], 'unclear-flag'],
  [
    insert('Menu', 'MenuId,Name', "1,'A'") + insert('SubMenu', 'Id,MenuId,Name,Url', "1,1,'B','/b'", "2,9,'C','/c'"),
    'orphan',
  ],
])('doubt %# gets a warning', (f, code) => expect(codesOf(f)).toEqual([code]))

test('a flag for a new tab is a target', () =>
  expect(imported({ f: 'title,url,open_in_new_tab\nA,/a,1\nB,/b,0' }).menu.items.map(({ target }) => target)).toEqual([
    '_blank',
    undefined,
  ]))

test("a restaurant's menu is no menu", () =>
  expect(refusalOf({ f: insert('menu_items', 'item_id,item_name,item_imagepath', "1,'Soup','/s.jpg'") })).toMatchObject(
    [{ code: 'not-a-menu' }],
  ))

test('a join table is refused where the menu has no ids', () =>
  expect(
    refusalOf({ f: insert('menu', 'title,url', "'A','/a'") + insert('menu_roles', 'menu_id,role_id', '1,7') }),
  ).toMatchObject([{ code: 'missing-column' }]))

test('a dump with hundreds of menus gives one, and names only some of the others', () => {
  const tables = Array.from({ length: 300 }, (_, at) => insert(`site${at}_menu`, 'id,name,url', `1,'Quay ${at}','/q'`))
  const { menu, warnings } = imported({ f: tables.join('') })
  expect(menu.items.map(({ title }) => title)).toEqual(['Quay 0'])
  expect(warnings.map(({ code }) => code)).toEqual(Array(39).fill('other-table'))
})
