import { expect, test } from 'vitest'
import { parseLinkList } from '../../src/editor/outline/link-list.ts'
import { link } from '../support/menus.js'

test.each([
  ['About us, /about', link('About us', '/about')],
  ['Fish, chips,/food', link('Fish, chips', '/food')],
  ['/about\tAbout us', link('About us', '/about')],
  ['- [Tides](https://port.test/t)', link('Tides', 'https://port.test/t')],
  ['/visit/opening-hours.html', link('Opening hours', '/visit/opening-hours.html')],
  ['www.partner.org', link('partner.org', 'https://www.partner.org')],
  ['Write – desk@port.org', link('Write', 'mailto:desk@port.org')],
  ['Terms and/or conditions', { title: 'Terms and/or conditions' }],
])('the pasted line %j is an item', (line, item) => expect(parseLinkList(line)).toEqual([item]))
