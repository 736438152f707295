import { expect, test } from 'vitest'
import { withoutOtherTables } from '../../src/import/find/dump-upload.ts'
import { arrange } from '../../src/import/find/folder.ts'
import { findMenus } from '../../src/import/find/menus.ts'
import { importMenu } from '../../src/index.ts'
import { imported, itemNamed, refusalOf, renderSketch, sourceFiles } from '../support/menus.js'
import { workbookOf } from '../support/workbook.js'

const MENU = 'CREATE TABLE nav (id int, pid int, title text, url text, enabled int DEFAULT 1);\n'
const ROWS = "INSERT INTO nav (id, pid, title, url) VALUES (1,0,'Quay','/q'),(2,1,'Tide','/q/t');\n"
const USERS = "INSERT INTO users (id, name, password) VALUES (1,'a','s3cret');\n"
const GRANTS = "INSERT INTO nav_roles (nav_id, role_id) VALUES (2,7);\nINSERT INTO roles (id, name) VALUES (7,'Crew');"

test.each(
  Object.entries({
    'a dump with a trigger': `${MENU}CREATE TRIGGER t AFTER INSERT ON nav BEGIN INSERT INTO nav VALUES (x); END;\n${ROWS}`,
    COPY: 'COPY public.nav (id, parent_id, title, url) FROM stdin;\n1\t\\N\tQuay\t/q\n2\t1\tTide\t/q/t\n\\.\n',
    "SQLite's line breaks": `${MENU}INSERT INTO nav VALUES(1,0,replace('Quay\\n','\\n',char(10)),'/q',1);INSERT INTO nav VALUES(2,1,'Tide','/q/t'::text,DEFAULT);`,
    "MySQL's console":
      '+----+-----+\n| id | pid | title | url |\n+----+-----+\n| 1 | NULL | Quay | /q |\n| 2 | 1 | Tide | /q/t |\n+----+-----+\n2 rows in set (0.00 sec)',
    sqlcmd: 'id pid title url\n-- --- ----- ----\n 1   0 Quay  /q\n 2   1 Tide  /q/t\n\n(2 rows affected)',
    'levels filled down': 'Main menu,Submenu,Link\nQuay,Tide,/q/t',
    'a sheet with a merged header': workbookOf({ Notes: 'Read me', Site: 'Title,,Link\nQuay,,/q\n,Tide,/q/t' }),
    'a sheet with no header': workbookOf({ Site: 'Quay,/q\n,Tide,/q/t' }),
    MongoDB: [
      { _id: { $oid: 'a' }, name: 'Quay', url: '/q' },
      { _id: { $oid: 'b' }, parent: { $oid: 'a' }, name: 'Tide', url: '/q/t' },
    ],
    "Vue's routes": {
      routes: [
        {
          name: 'q',
          path: '/q',
          meta: { title: 'Quay' },
          children: [{ name: 't', path: 't', meta: { title: 'Tide' } }],
        },
      ],
    },
    PrimeNG: { items: [{ label: 'Quay', items: [{ label: 'Tide', title: 'Hint', routerLink: ['/q', 't'] }] }] },
    Strapi: [
      {
        title: 'Quay',
        uiRouterKey: 'q',
        path: '/q',
        items: [
          { title: 'Tide', uiRouterKey: 't', path: '/q/t', audience: [] },
          { title: 'Out', menuAttached: false, uiRouterKey: 'o', path: '/o' },
        ],
      },
    ],
    'YAML with a merge': 'base: &b {target: _top}\nmenu:\n- {<<: *b, title: Quay, kids: [{title: Tide, url: /q/t}]}',
    "Jekyll's pages": 'toc:\n- title: Quay\n  subfolderitems:\n  - {page: Tide, url: /q/t}',
    'levels out of order': 'Level 2,Url,Level 1\n,/q,Quay\nTide,/q/t,',
    'a panel that repeats its title':
      '<ul><li><label>Quay</label><div class=submenu><label>Quay</label><ul><li><a href=/q/t>Tide</a></ul></div></ul>',
    'a panel apart':
      '<nav><button aria-controls=p>Quay</button><div id=p><a href=/q/t>Tide</a></div></nav><footer><nav><a href=/a>A</a><a href=/b>B</a><a href=/c>C</a></nav></footer>',
    'an arrow beside a link':
      '<nav><button aria-controls=m>Menu</button><ul id=m><li><a href=/q role=menuitem>Quay</a><button>More</button><div><ul><li><a href=/q/t>Tide <span class=sr-only>(current)</span></a></ul></div></ul></nav>',
  }),
)('%s is read', (_name, f) => expect(renderSketch(imported({ f }).menu, { path: '/q/t' })).toBe('Quay+(Tide!)'))

test.each(
  Object.entries({
    'one dump': { f: USERS + MENU + ROWS + GRANTS },
    'two dumps': { 'grants.sql': GRANTS, 'nav.sql': MENU + ROWS },
    sheets: {
      f: workbookOf({ Menu: 'Id,ParentId,Title,Url\n1,,Quay,/q\n2,1,Tide,/t', Grants: 'MenuId,Role\n2,Crew' }),
    },
    'a merged cell': {
      f: workbookOf(
        { A: 'Title,Url,Parent,Roles\nQuay,/q\nOff,/o,Gone,Crew\nTide,/t,Quay' },
        '<mergeCell ref="D3:D4"/>',
      ),
    },
    'a wrapper in HTML': { f: '<ul><li><a href=/q>Quay</a><ul data-roles=Crew><li><a href=/t>Tide</a></ul></ul>' },
    "Hugo's params": {
      f: "[[menu.main]]\nname='Quay'\nurl='/q'\n[[menu.main]]\nname='Tide'\nparent='Quay'\nurl='/t'\nparams.roles=['Crew']",
    },
  }),
)('roles hold in %s, and through an upload', (_name, files) => {
  const upload = withoutOtherTables(sourceFiles(files))
  const { menu } = imported(files)
  expect(renderSketch(menu)).toBe('Quay')
  expect(renderSketch(menu, { roles: ['Crew'] })).toBe('Quay(Tide)')
  expect(importMenu(upload).menu).toEqual(menu)
  expect(Buffer.concat(upload.map(({ bytes }) => bytes)).includes('s3cret')).toBe(false)
})

test("RuoYi's flags are inverted, and a row without a grant is the administrator's", () => {
  const f = `INSERT INTO sys_menu (menu_id, menu_name, parent_id, order_num, path, component, menu_type, visible, status, perms, create_time) VALUES
    (1,'Quay',0,1,'q',null,'M','0','0','',sysdate()), (2,'Tide',1,1,'t','x','C','0','0','q:t',sysdate()), (3,'Add',2,1,'','','F','0','0','q:a',now()),
    (4,'Keys',1,2,'k','x','C','0','0','',now()), (5,'Off',0,2,'o','x','C','0','1','',now()), (6,'Hid',0,2,'h','x','C','1','0','',now());
    INSERT INTO sys_role (role_id, role_name, role_key, role_sort, status) VALUES (2,'Deck','crew',1,'0'), (3,'Old','old',2,'1');
    INSERT INTO sys_role_menu (role_id, menu_id) VALUES (2,1),(2,2),(2,3),(3,1),(3,4);`
  const { menu } = imported({ f })
  expect(['x', 'old', 'crew', 'admin'].map((role) => renderSketch(menu, { path: '/q/t', roles: [role] }))).toEqual([
    '',
    '',
    'Quay+(Tide!)',
    'Quay+(Tide! Keys)',
  ])
})

test("Joomla's menus are groups, without the administrator's", () => {
  const f = `INSERT INTO \`x_menu\` (id, menutype, title, path, link, type, published, parent_id, access, params, lft, home, language, client_id) VALUES
    (1,'','Root','','','',1,0,0,'',0,0,'*',0), (2,'main','Back','b','i','component',1,1,1,'',1,0,'*',1), (3,'foot','Law','','/l','url',1,1,1,'',2,0,'*',0),
    (5,'site','Mine','mine','i','component',1,1,2,'{}',5,0,'*',0), (4,'site','Quay','q','i','component',1,1,1,'{\\"a\\":1}',3,1,'*',0), (6,'site','Bin','b','i','url',-2,1,1,'',7,0,'*',0);`
  const { menu } = imported({ f })
  expect(
    [renderSketch(menu), renderSketch(menu, { roles: ['x'], path: '/mine' }), renderSketch(menu, { from: 'foot' })].map(
      (one) => one.replace('Quay!', 'Quay'),
    ),
  ).toEqual(['Quay', 'Quay Mine!', 'Law'])
})

test("Hugo's languages share what they can", () => {
  const entry = (id, name) => `[[main]]\nidentifier='${id}'\nname='${name}'\npageRef='/${id}'\n`
  const { menu } = imported({
    'menus.de.toml': entry('q', 'Kai') + entry('z', 'Zoll'),
    'menus.en.toml': entry('q', 'Quay'),
  })
  expect(renderSketch(menu, { locale: 'en' })).toBe('Quay')
  expect(renderSketch(menu, { locale: 'de' })).toBe('Kai Zoll')
  expect(itemNamed(menu, 'Kai').url).toEqual({ en: '/q/', de: '/de/q/' })
})

const ALIASES = Array.from({ length: 30 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join('\n')

test.each([
  [`${USERS}CREATE TABLE boats (id int);`, 'not-a-menu', 1, /"users", "boats"/],
  [`${MENU}INSERT INTO nav VALUES (1,@@identity,'A','/a',1);`, 'not-a-literal', 2, /"pid"/],
  [`${MENU}${ROWS}UPDATE nav SET enabled = 0;`, 'unread-statement', 3, /evaluated/],
  [`${MENU}INSERT INTO users VALUES ('s3cret`, 'malformed-sql', 2, /^(?!.*s3cret).*not closed/],
  [`a0: &a0 x\n${ALIASES}`, 'yaml-aliases', 18, /aliases/],
  ['menu:\n- title: A\n  title: B', 'malformed-yaml', 3, /repeated/],
  ['items:\n- title: A\n  ulr: /a', 'unknown-field', 2, /"url"/],
  ['[[main]]\nname = A', 'malformed-toml', 2, /TOML/],
  ['<nav>@if (User.IsInRole("a")) { <a href="/a">A</a> }</nav>', 'template', 1, /Save the page/],
  [workbookOf({ A: 'x' }, ' '.repeat(41 * 2 ** 20)), 'too-large', 1, /unzips/],
  [workbookOf({ A: 'Title,Url\nA,/a', Roles: 'Page,Who\nA,Crew' }), 'unknown-table', 1, /neither/],
])('bad input %# has its cause and line', (f, code, line, message) => {
  expect(refusalOf({ f })).toMatchObject([{ code, line, message: expect.stringMatching(message) }])
})

test("a project's other files are no menus", () => {
  const [list, page] = ['- name: A\n  url: /a', '<nav><a href="/a">A</a></nav>']
  const files = {
    'package.json': '{}',
    'index.html': page,
    'data/authors.yml': list,
    'data/nav.yml': list,
    'db/users.sql': USERS,
    'seed.sql': MENU + ROWS,
  }
  const { top } = arrange(sourceFiles(files).map((file) => ({ ...file, isNearby: true })))
  expect(findMenus(top).map(({ definition }) => definition.path)).toEqual(['seed.sql', 'data/nav.yml'])
})
