import { expect, test } from 'vitest'
import { makePrivate } from '../../src/engine/private-page.ts'

test.each([
  [undefined, 'private'],
  ['public, max-age=60', 'private, max-age=60'],
  ['PUBLIC,S-MaxAge=600 , max-age=5', 'private, max-age=5'],
  ['private, no-cache', 'private, no-cache'],
  ['private="set-cookie", max-age=5', 'private, max-age=5'],
  ['no-store', 'private, no-store'],
])('Cache-Control %j becomes %j', (before, after) => {
  const headers = new Headers(before && { 'cache-control': before })
  makePrivate(headers)
  expect(headers.get('cache-control')).toBe(after)
})

test('the headers that a CDN obeys before Cache-Control are removed, and the others stay', () => {
  const headers = new Headers({
    'cdn-cache-control': 'max-age=60',
    'cloudflare-cdn-cache-control': 'max-age=60',
    'surrogate-control': 'max-age=60',
    'content-type': 'text/html',
  })
  makePrivate(headers)
  expect([...headers.keys()]).toEqual(['cache-control', 'content-type'])
})
