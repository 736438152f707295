import { describe, expect, test } from 'vitest'
import { importValidDocument } from '../../src/import/valid-document.ts'
import { imported, link, sourceFiles } from '../support/menus.js'

const ORIGIN = 'https://www.example.com'
const withField = (field, more) => ({
  ...more,
  items: [link('A', '/a'), link('B', '/b', field), link('C', '/c', field)],
})

describe.each([
  ['the whole importer', (document) => imported({ 'menu.json': document })],
  ['the path for valid documents', (document) => importValidDocument(sourceFiles({ 'menu.json': document }), 1000)],
])('%s', (_name, read) => {
  test.each([
    ['roles', ['staff', ' * '], /"\*" in "roles" is not a wildcard.*"signed-in".*first of 2/],
    ['exceptRoles', ['*'], /"\*" in "exceptRoles" is not a wildcard.*"anonymous"/],
  ])('warns once of a role named * in %s', (field, roles, message) => {
    expect(read(withField({ [field]: roles })).warnings).toMatchObject([
      { code: 'wildcard-role', message: expect.stringMatching(message), pointer: '/items/1', line: 1 },
    ])
  })

  test.each([
    ['canonical', '/a'],
    ['robots', 'noindex'],
    ['lastModified', '2026-03-14'],
    ['changeFrequency', 'daily'],
    ['priority', 0],
  ])('warns once of %s in a menu without an origin', (field, value) => {
    const message = expect.stringMatching(`^"${field}".*sitemap.xml.*Set "origin" on the menu`)
    expect(read(withField({ [field]: value })).warnings).toMatchObject([
      { code: 'no-origin', message, pointer: '/items/1' },
    ])
  })

  test.each([
    ['an origin', { origin: ORIGIN }],
    ['a host in its locale roots', { localeRoots: { en: ORIGIN } }],
    ['includedBy', { includedBy: ['main'] }],
  ])('does not ask for an origin in a menu with %s', (_case, fields) => {
    expect(read(withField({ priority: 1 }, fields)).warnings).toEqual([])
  })
})

test.each([
  ['Web.sitemap', '<siteMap><siteMapNode><siteMapNode title="A" url="/a" roles="*"/></siteMapNode></siteMap>'],
  ['Mvc.sitemap', '<mvcSiteMap><mvcSiteMapNode title="A" url="/a" roles="*"/></mvcSiteMap>'],
  ['menu.csv', 'title,url,roles\nA,/a,*'],
])('* is a wildcard in %s, and gets no warning', (path, text) => {
  expect(imported({ [path]: text, 'import.json': { code: false } }).warnings).toEqual([])
})

test('a site map is told to set its origin in import.json, which ends the warning', () => {
  const siteMap = '<mvcSiteMap><mvcSiteMapNode title="A" url="/a" changeFrequency="Daily"/></mvcSiteMap>'
  const getWarnings = (settings) =>
    imported({ 'Mvc.sitemap': siteMap, 'import.json': { code: false, ...settings } }).warnings
  expect(getWarnings({})).toMatchObject([{ code: 'no-origin', message: expect.stringContaining('in import.json') }])
  expect(getWarnings({ origin: ORIGIN })).toEqual([])
})
