import { describe, expect, test } from 'vitest'
import { imported, itemNamed, refusalOf, renderSketch } from '../support/menus.js'

describe('the menu control', () => {
  test('keeps its appearance, and warns of a value that is no CSS', () => {
    const { menu, warnings } = imported({
      f: `<menus><menu id="m" menubarheight="28" AutoDropDown="true" dropdowndelay="200" menufont="Tahoma, 9pt" locationx="4">
        <topmenu id="a" text="A" linkurl="a" islink="false" forecolor="0, 0, 128" hoveredbackcolor="ffcc00" bgcolor="url(x)"/></menu></menus>`,
    })
    expect(menu.style).toEqual({
      height: '28',
      openOn: 'hover',
      delay: 200,
      font: 'Tahoma',
      fontSize: '9pt',
      left: '4',
    })
    expect(menu.items).toEqual([
      { id: 'a', title: 'A', style: { color: 'rgb(0, 0, 128)', hoverBackground: '#ffcc00' } },
    ])
    expect(warnings).toMatchObject([{ code: 'invalid-value', line: 2 }])
  })

  test('lists all of its faults', () => {
    const f = '<menu id="m">\n<submenu id="s" text="S"/>\n<topmenu text="A"/>\n<topmenu id="s"/></menu>'
    expect(refusalOf({ f }).map(({ code, line }) => `${code}:${line}`)).toEqual([
      'no-parent:2',
      'missing-field:3',
      'duplicate-id:4',
      'missing-field:4',
    ])
  })

  test('makes groups of several menus', () => {
    const { menu } = imported({
      f: '<menus><menu id="top"><topmenu id="a" text="A"/><submenu id="b" text="B"/><menuitem id="c" text="C"/><submenu id="d" text="D"/></menu><menu id="foot"><topmenu id="e" text="E"/></menu></menus>',
    })
    expect([undefined, 'foot', ''].map((from) => renderSketch(menu, { from }))).toEqual([
      'A(B(C) D)',
      'E',
      'top(A(B(C) D)) foot(E)',
    ])
  })
})

test.each([
  ['link text', '<ul><li><a href="/a">A</a></li><hr/><li><a href="/b">B</a></li></ul>', 'A | B'],
  ['text beside children', '<ul><li>G<ul><li><a href="/a">A</a></li></ul></li></ul>', 'G(A)'],
  ['a link that has attributes', '<links><i><name>A</name><url target="_top">/a</url></i></links>', 'A'],
  [
    'a named root',
    '<menu name="Main"><entry Caption="A" NavigateUrl="~/a"><group><entry Caption="B" NavigateUrl="b"/></group></entry></menu>',
    'A(B)',
  ],
  ['a root with a link', '<item text="Top" url="/"><item text="A" url="/a"/></item>', 'Top A'],
  [
    'order and visibility',
    '<nav><p><label>B</label><uri>b</uri></p><p><label>A</label><uri>a</uri><order>-1</order></p><p label="C" uri="c" visible="0"/></nav>',
    'A B',
  ],
  ['a group called Public', '<NavBar><Public><ButtonLink>/a</ButtonLink><AltText>A</AltText></Public></NavBar>', 'A'],
  ['a prefixed namespace', '<n:nav xmlns:n="urn:x"><n:constructor title="A" href="/a"/></n:nav>', 'A'],
  [
    'named menus',
    '<menus><menu name="x"><i title="A" url="/a"/></menu><menu name="y"><i title="B" url="/b"/></menu></menus>',
    'A',
  ],
  [
    'a plain DOCTYPE',
    '\n<?xml version="1.0"?><!DOCTYPE nav SYSTEM "nav.dtd"><!-- <!ENTITY no --><nav><i title="A" url="/a"/></nav>',
    'A',
  ],
])('other XML with %s is read', (_shape, f, expected) => expect(renderSketch(imported({ f }).menu)).toBe(expected))

test.each([
  '<menu><item title="A" url="/a"><roles><role>Mate</role><role>Crew</role></roles></item></menu>',
  '<menu><item title="A" url="/a"><role name="Crew"/></item></menu>',
  '<menu><section roles="Crew"><item title="A" url="/a"/></section></menu>',
  '<menu rights="Crew"><item title="A" url="/a"/></menu>',
  '<menu><item title="A" url="/a"><resource>Crew</resource></item></menu>',
  '<nodes roles="Crew"><node title="A"/></nodes>',
  '<NavBar roles="Crew"><Top><ButtonLink>/a</ButtonLink><AltText>A</AltText></Top></NavBar>',
  '<menus roles="Crew"><menu id="m"><topmenu id="a" text="A"/></menu></menus>',
  '<siteMap roles="Crew"><siteMapNode><siteMapNode url="/a" title="A"/></siteMapNode></siteMap>',
])('access fails closed in %s', (f) => {
  const { menu } = imported({ f })
  expect(renderSketch(menu, { roles: [] })).toBe('')
  expect(renderSketch(menu, { roles: ['Crew'] })).toBe('A')
})

test('titles in several languages are kept', () => {
  const { menu } = imported({
    f: '<menu><item url="/a"><title xml:lang="en">Tide</title><title xml:lang="de">Gezeit</title></item></menu>',
  })
  expect(itemNamed(menu, 'Tide').title).toEqual({ en: 'Tide', de: 'Gezeit' })
})

test.each([
  ['', 'empty-file', 1],
  [' \n ', 'empty-file', 1],
  ['Dear all,\nsee you on Friday.', 'not-a-menu', 1],
  ['<people><person name="x"/></people>', 'not-a-menu', 1],
  ['\n<urlset><url><loc>/</loc></url></urlset>', 'not-a-menu', 2],
  ['[1, 2]', 'not-a-menu', 1],
  ['PK\u0003\u0004....', 'not-text', 1],
  ['{\n"items": [\n}', 'malformed-json', 3],
  [`{"items":${'['.repeat(200_000)}`, 'too-deep', 1],
  ['<menu>\n<a title="x">\n<b>\n', 'malformed-xml', 3],
  ['<menu>\n<a></b></menu>', 'malformed-xml', 2],
  ['<menu>\n<a url="?a&b"/></menu>', 'malformed-xml', 2],
  ['<menu>\n<a title="&copy;"/></menu>', 'malformed-xml', 2],
  ['<menu>\n<a title="&#0;"/></menu>', 'malformed-xml', 2],
  ['<menu>\n<a title="x" title="y"/></menu>', 'malformed-xml', 2],
  ['<menu/>\n<menu/>', 'malformed-xml', 2],
  ['<menu/>\nmore', 'malformed-xml', 2],
  ['\n<!DOCTYPE m [<!ENTITY e "x">]><m>&e;</m>', 'xml-entities', 2],
  [`${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}`, 'too-deep', 1],
])('bad input %# is refused with its cause and line', (f, code, line) => {
  expect(refusalOf({ f })).toMatchObject([{ code, line, file: 'f' }])
})
