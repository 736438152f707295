import { expect, test } from 'vitest'
import { renderHtml, renderJson } from '../../src/index.ts'
import { getDirection, matchAcceptLanguage, matchLocale } from '../../src/menu/locale.ts'
import { link, menuOf, RULE, renderSketch } from '../support/menus.js'

const menu = menuOf({
  items: [
    RULE,
    link('Join', '/join', { access: 'anonymous' }),
    RULE,
    { title: 'Deck', items: [{ title: 'Below', items: [link('Engine', '/engine', { roles: ['Ingénieur'] })] }, RULE] },
    RULE,
    link('Mess', '/mess', { access: 'signed-in', exceptRoles: ['guest'] }),
    link('Sealed', '/sealed', { roles: [] }),
    RULE,
  ],
})

test.each([
  [undefined, 'Join'],
  [[], 'Mess'],
  [['Guest'], ''],
  [[' INGE\u0301NIEUR '], 'Deck(Below(Engine)) | Mess'],
])('the roles %j see "%s"', (roles, expected) => expect(renderSketch(menu, { roles })).toBe(expected))

test('an untitled item marks its ancestors, and its children move up under its rules', () => {
  const untitled = menuOf({
    items: [link('A', '/a', { items: [{ url: '/hidden', roles: ['x'], items: [link('B', '/b')] }] })],
  })
  expect(renderSketch(untitled, { path: '/hidden', roles: ['x'] })).toBe('A+(B)')
  expect(renderSketch(untitled, { path: '/hidden' })).toBe('A')
})

const LOCALES = ['en-GB', 'fr', 'fr-BE', 'zh-CN', 'zh-TW', 'sr-Latn']

test.each([
  ['FR_be', 'fr-BE'],
  ['fr-CA', 'fr'],
  ['en', 'en-GB'],
  ['zh-HK', 'zh-TW'],
  ['zh-Hans-HK', 'zh-CN'],
  ['zh-CHT', 'zh-TW'],
  ['zh', 'zh-CN'],
  ['sr', undefined],
  ['constructor', undefined],
])('the locale %s gets %s', (wanted, expected) => expect(matchLocale(wanted, LOCALES)).toBe(expected))

test.each([
  ['de, fr;q=0.3, en;q=0.8', 'en-GB'],
  ['fr, en', 'fr'],
  ['fr;q=0, *', undefined],
  ['fr;q=x,;;,', undefined],
])('Accept-Language "%s" gets %s', (header, expected) => expect(matchAcceptLanguage(header, LOCALES)).toBe(expected))

test('direction follows the script', () => {
  expect(['ar-EG', 'he', 'az-Arab', 'arn', 'sd-Deva', 'en'].map(getDirection)).toEqual([
    'rtl',
    'rtl',
    'rtl',
    'ltr',
    'ltr',
    'ltr',
  ])
})

test('each field falls back by itself, and a foreign title says its language', () => {
  const mixed = menuOf({
    items: [link({ en: 'Tides', fr: 'Marées' }, { en: '/tides', 'fr-CA': '/marees' }), link({ en: 'Wind' }, '/wind')],
  })
  expect(renderJson(mixed, { locale: 'fr-CA' }).items).toMatchObject([
    { title: 'Marées', url: '/marees' },
    { title: 'Wind' },
  ])
  expect(renderHtml(mixed, { locale: 'fr' })).toContain('<span lang="en" dir="ltr">Wind</span>')
  expect(renderSketch(mixed, { locale: 'fr', path: '/tides' })).toBe('Marées! Wind')
})

test('a locale prefix is added once, and only to internal links', () => {
  const items = [link({ en: 'A', de: 'Ä' }, '/'), link('B', '/de/b'), link('C', '//cdn.test/c'), link('D', '/it')]
  const json = renderJson(menuOf({ localePrefix: true, items }), { path: '/DE/it' })
  expect(json.items.map(({ url }) => url)).toEqual(['/de', '/de/b', '//cdn.test/c', '/de/it'])
  expect(json.locale).toBe('de')
  expect(json.active.title).toBe('D')
})
