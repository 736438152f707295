import { describe, expect, test } from 'vitest'
import { PreparedMenu } from '../../src/engine/prepared-menu.ts'
import { createRequestContext, negotiateLocale } from '../../src/engine/request-context.ts'
import { link, menuOf } from '../support/menus.js'

describe('negotiateLocale', () => {
  const negotiate = (headers, cookie) => negotiateLocale(createRequestContext({ headers }), ['en', 'fr', 'de'], cookie)

  test.each([
    [undefined, undefined],
    [{}, undefined],
    [{ 'accept-language': 'ja' }, undefined],
    [{ 'accept-language': 'ja, de-AT;q=0.8' }, 'de'],
    [{ cookie: '_culture=fr', 'accept-language': 'de' }, 'fr'],
    [{ cookie: '_culture=ja', 'accept-language': 'de' }, 'de'],
    [{ cookie: '_culture="fr"' }, 'fr'],
    [{ cookie: 'other_culture=fr' }, undefined],
    [{ cookie: '.AspNetCore.Culture=c%3Dde%7Cuic%3Dfr' }, 'fr'],
    [{ cookie: '.AspNetCore.Culture=c%3Dde' }, 'de'],
  ])('for the headers %j gives %s', (headers, locale) => expect(negotiate(headers)).toBe(locale))

  test('reads a configured cookie in place of the usual ones', () => {
    expect(negotiate({ cookie: '_culture=fr; lang=de' }, 'lang')).toBe('de')
    expect(negotiate({ cookie: '_culture=fr' }, 'lang')).toBeUndefined()
  })

  test.each([
    ['a Headers object', new Headers({ cookie: '_culture=fr' })],
    ['a record with capitals', { Cookie: '_culture=fr' }],
    ['a record with a repeated header', { cookie: ['seen=1', '_culture=fr'] }],
  ])('reads %s', (_kind, headers) => expect(negotiate(headers)).toBe('fr'))
})

describe("a request's locale", () => {
  const title = { en: 'Tides', fr: 'Marées', de: 'Gezeiten', nl: 'Getijden' }
  const menu = new PreparedMenu(menuOf({ locale: 'nl', localePrefix: true, items: [link(title, '/tides')] }), 'main')
  const headers = { 'accept-language': 'en' }

  test.each([
    ['the parameter first', { locale: 'fr', path: '/de/tides', headers }, 'fr'],
    ["then the page's prefix", { locale: 'ja', path: '/de/tides', headers }, 'de'],
    ['then the headers', { path: '/tides', headers }, 'en'],
    ["and last the menu's default", { path: '/tides' }, 'nl'],
  ])('comes from %s', (_source, options, locale) => expect(menu.json(options).locale).toBe(locale))

  test('counts as negotiated when headers could have changed it, even if none were sent', () => {
    expect(menu.plan({ path: '/tides' }).isNegotiated).toBe(true)
    expect(menu.plan({ locale: 'fr', headers }).isNegotiated).toBe(false)
  })

  test('is never negotiated for a menu with one locale', () => {
    const english = new PreparedMenu(menuOf({ items: [link('Tides', '/tides')] }), 'main')
    expect(english.plan({ headers }).isNegotiated).toBe(false)
  })
})
