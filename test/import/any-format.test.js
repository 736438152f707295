import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { FingerpostError, formatDocument, renderHtml } from '../../src/index.ts'
import { SEED } from '../support/arbitraries.js'
import { imported, menuOf, refusalOf, renderSketch } from '../support/menus.js'
import { workbookOf } from '../support/workbook.js'

// Each is the same two items. € is one of the letters in which Windows-1252 and Latin-1 differ.
const SAMPLES = {
  'menu document': '{\n"items": [\n{"title": "Été €", "url": "/été"},\n{"title": "B", "url": "/b"}]}',
  'Web.sitemap':
    '<siteMap>\n<siteMapNode>\n<siteMapNode title="Été €" url="~/été"/>\n<siteMapNode title="B" url="b" roles="*"/></siteMapNode></siteMap>',
  'Mvc.sitemap':
    '<mvcSiteMap>\n<mvcSiteMapNode title="Été €" url="~/été">\n<mvcSiteMapNode title="B" controller="B" action="Index"/></mvcSiteMapNode></mvcSiteMap>',
  cloudscribe:
    '<NavNode key="a" text="Été €" url="/été">\n<Children>\n<NavNode key="b" text="B" url="/b"/></Children></NavNode>',
  'cloudscribe JSON':
    '{"Value": {"Key": "a", "Text": "Été €", "Url": "/été"},\n"Children": [{"Value": {"Key": "b", "Text": "B"}}]}',
  'menu control':
    '<menus><menu id="m">\n<topmenu id="a" text="Été €" linkurl="été"/>\n<topmenu id="b" text="B"/></menu></menus>',
  'nested items':
    '<menu>\n<menuItem>\n<name>Été €</name>\n<hyperlink>/été</hyperlink></menuItem><menuItem><name>B</name></menuItem></menu>',
  'nodes and links': '<nodes>\n<node title="Été €" href="/été"/>\n<node title="B"/></nodes>',
  'image bar':
    '<NavBar>\n<Top><ButtonLink>été</ButtonLink>\n<ImageSrc>a.gif</ImageSrc><AltText>Été €</AltText></Top><Top><AltText>B</AltText></Top></NavBar>',
  'other XML': '<nav>\n<page label="Été €" uri="été"/>\n<page label="B"/></nav>',
  CSV: 'Id,ParentId,Title,Url\n1,,Été €,/été\n2,,B,/b\n',
  MySQL:
    "CREATE TABLE `menu` (id int, title text, url text);\nINSERT INTO `menu` VALUES (1,'Été €','/été'),\n(2,'B','/b');",
  PostgreSQL: 'COPY menu (id, title, url) FROM stdin;\n1\tÉté €\t/été\n2\tB\t/b\n\\.\n',
  console: ' title | url\n-------+-----\n Été € | /été\n B     | /b\n(2 rows)',
  levels: 'Level 1,Level 2,Url\nÉté €,,/été\nB,,/b',
  'wrapped JSON': '{"data": {"menu": [\n{"name": "Été €", "path": "/été"},\n{"name": "B"}]}}',
  YAML: 'main:\n  - title: Été €\n    url: /été\n  - {title: B, url: /b}\n',
  Hugo: '[[menus.main]]\nname = "Été €"\nurl = "/été"\nweight = 1\n[[menus.main]]\nname = "B"\n',
  MkDocs: 'site_name: S\nnav:\n  - Été €: été.md\n  - B: b.md\n',
  HTML: '<nav><ul>\n<li><a href="/été">Été €</a>\n<li><a href="/b">B</a></ul></nav>',
  'WordPress export': `<rss><channel><wp:wxr_version>1.2</wp:wxr_version>\n${[
    ['Été €', '/été'],
    ['B', '/b'],
  ]
    .map(
      ([title, url]) =>
        `<item><title>${title}</title><wp:post_type>nav_menu_item</wp:post_type>${[
          ['type', 'custom'],
          ['url', url],
        ]
          .map(
            ([key, value]) =>
              `<wp:postmeta><wp:meta_key>_menu_item_${key}</wp:meta_key><wp:meta_value>${value}</wp:meta_value></wp:postmeta>`,
          )
          .join('')}</item>`,
    )
    .join('\n')}</channel></rss>`,
  'WordPress REST':
    '[{"id": 1, "menu_order": 1, "title": {"rendered": "Été €"}, "url": "/été"},\n{"id": 2, "menu_order": 2, "title": {"rendered": "&#66;"}, "url": "/b"}]',
  'Drupal linkset':
    '{"linkset": [{"item": [\n{"title": "Été €", "href": "/été", "hierarchy": ["0"]},\n{"title": "B", "href": "/b", "hierarchy": ["1"]}]}]}',
  'Drupal JSON:API':
    '{"data": [{"type": "menu_link", "attributes": {"title": "Été €", "url": "/été"}},\n{"type": "menu_link", "attributes": {"title": "B"}}]}',
  'JSON Lines': '{"id": 1, "pid": 0, "name": "Été €", "url": "/été"}\n{"id": 2, "pid": 0, "name": "B"}\n',
}

const windows1252 = (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1')
const ENCODINGS = {
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-32': (text) => new Uint8Array(Uint32Array.from(`\ufeff${text}`, (letter) => letter.codePointAt(0)).buffer),
}

describe.each(Object.entries(SAMPLES))('%s', (format, text) => {
  const { menu, warnings } = imported({ f: text })

  test('is read, and comes back from its converted form', () => {
    expect(renderSketch(menu, { path: '/%C3%A9t%C3%A9' })).toBe('Été €! B')
    expect(menuOf(formatDocument(menu))).toEqual(menu)
    expect(warnings.map(({ code }) => code)).toEqual(format === 'Mvc.sitemap' ? ['code-not-seen'] : [])
  })

  test('is the same in every Unicode encoding and line ending', () => {
    for (const [name, encode] of Object.entries(ENCODINGS))
      expect(imported({ f: encode(text) }), name).toMatchObject({ menu, warnings })
  })

  test('is the same in Windows-1252, with a warning unless that is stated', () => {
    expect(imported({ f: windows1252(text) })).toMatchObject({
      menu,
      warnings: [{ code: 'encoding-guessed' }, ...warnings],
    })
    expect(imported({ f: windows1252(text), 'import.json': { encoding: 'windows-1252' } })).toMatchObject({
      menu,
      warnings,
    })
  })

  test('when damaged, gives a menu that can be drawn or an error with a place', async () => {
    const noise = fc.oneof(
      fc.constantFrom(...'<>/"&=,{}[]:\n\\#*?%'),
      fc.constantFrom('<!--', '<![CDATA[', '<?', '__proto__', '&#x', 'null'),
      fc.string({ unit: 'binary', maxLength: 2 }),
    )
    const edit = fc.tuple(fc.nat(text.length), fc.constantFrom(0, 1, 2, 9, 999), noise)
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const f = edits.reduce(
        (damaged, [at, cut, added]) => damaged.slice(0, at) + added + damaged.slice(at + cut),
        text,
      )
      let result
      try {
        result = imported({ f }).menu
      } catch (error) {
        expect(error).toBeInstanceOf(FingerpostError)
        for (const fault of error.errors) expect(fault).toMatchObject({ file: 'f', line: expect.any(Number) })
        return
      }
      expect(renderHtml(menuOf(formatDocument(result)), { path: '/b' })).toBe(renderHtml(result, { path: '/b' }))
    })
    await fc.assert(property, { seed: SEED, numRuns: 600 })
  })
})

test('a damaged workbook gives a menu or an error with a place', async () => {
  const whole = workbookOf({ Site: 'Title,Url\nÉté,/a' })
  const property = fc.property(fc.nat(whole.length - 1), fc.nat(255), (at, byte) => {
    try {
      expect(renderSketch(imported({ f: whole.with(at, byte) }).menu)).toBeTypeOf('string')
    } catch (error) {
      expect(error.errors).toMatchObject([{ file: 'f', line: expect.any(Number) }])
    }
  })
  await fc.assert(property, { seed: SEED, numRuns: 300 })
})

test('a declared code page is followed, unless the file was saved again as UTF-8', () => {
  const declared = (encoding, title) =>
    Buffer.concat([
      Buffer.from(`<?xml version="1.0" encoding="${encoding}"?><nav><p url="/" title="`),
      Buffer.from(title),
      Buffer.from('"/></nav>'),
    ])
  expect(renderSketch(imported({ f: declared('GB2312', [0xb8, 0xdb, 0xbf, 0xda]) }).menu)).toBe('港口')
  expect(renderSketch(imported({ f: declared('windows-1251', [0xcf, 0xee, 0xf0, 0xf2]) }).menu)).toBe('Порт')
  expect(imported({ f: declared('GB2312', '港口') })).toMatchObject({
    menu: { items: [{ title: '港口' }] },
    warnings: [{ code: 'encoding-guessed' }],
  })
  expect(refusalOf({ f: declared('martian', [0xff]) })[0].code).toBe('bad-encoding')
})

test('one stray byte in UTF-8 is an error at its line, and does not garble the rest', () => {
  const f = Buffer.concat([Buffer.from('title,url\nÉté à Sète,/a\nCaf'), Buffer.from([0xe9]), Buffer.from(',/b')])
  expect(refusalOf({ f })).toMatchObject([{ code: 'bad-encoding', line: 3 }])
})

test('where room is short, a definition is measured before it is parsed', () => {
  const attempt = (f) => () => imported({ f }, { mostNodes: 50 })
  expect(attempt(SAMPLES['Web.sitemap'])).not.toThrow()
  for (const f of [`<a>${'<b/>'.repeat(51)}`, `<a>${'x'.repeat(1_000_001)}`, `[${'{},'.repeat(201)}`, ','.repeat(401)])
    expect(attempt(f)).toThrow('no room')
})

test('a file that nothing uses gets a warning, and too many bytes a refusal', () => {
  expect(imported({ f: SAMPLES['other XML'], 'Nav.resx': '<root/>' }).warnings).toMatchObject([
    { code: 'unused-file', file: 'Nav.resx' },
  ])
  expect(refusalOf({ f: new Uint8Array(10 * 2 ** 20 + 1) })[0].code).toBe('too-large')
})
