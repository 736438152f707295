import * as fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { LruCache } from '../../src/engine/lru-cache.ts'
import { SEED } from '../support/arbitraries.js'

test('the least recently used entry is evicted first', () => {
  const cache = new LruCache(10_000)
  for (const key of ['a', 'b']) cache.set(key, {}, 4000)
  cache.get('a')
  cache.set('c', {}, 4000)
  expect(['a', 'b', 'c'].filter((key) => cache.get(key))).toEqual(['a', 'c'])
})

test('replacing an entry counts its bytes once', () => {
  const cache = new LruCache(10_000)
  cache.set('a', { version: 1 }, 1000)
  const { bytes } = cache
  cache.set('a', { version: 2 }, 1000)
  expect(cache.get('a')).toEqual({ version: 2 })
  expect(cache.bytes).toBe(bytes)
})

test('entries of no size still use the budget, so their number is bounded', () => {
  const cache = new LruCache(10_000)
  for (let key = 0; key < 1000; key++) cache.set(`${key}`, {}, 0)
  expect(cache.get('0')).toBeUndefined()
})

test('an entry larger than the budget is kept, so that it is not rebuilt for every request', () => {
  const cache = new LruCache(10_000)
  cache.set('huge', {}, 1_000_000)
  expect(cache.get('huge')).toBeDefined()
})

test('getOrCreate creates a value only once', () => {
  const cache = new LruCache(10_000)
  const create = vi.fn(() => ({}))
  const first = cache.getOrCreate('a', create, () => 100)
  expect(cache.getOrCreate('a', create, () => 100)).toBe(first)
  expect(create).toHaveBeenCalledOnce()
})

test('deleteWhere removes the matching keys and frees their bytes', () => {
  const cache = new LruCache(10_000)
  cache.set('new', {}, 100)
  const { bytes } = cache
  cache.set('old', {}, 100)
  cache.deleteWhere((key) => key === 'old')
  expect(['new', 'old'].filter((key) => cache.get(key))).toEqual(['new'])
  expect(cache.bytes).toBe(bytes)
})

test('after any writes, the cache is within its budget and has the newest entry', async () => {
  const writes = fc.array(fc.tuple(fc.constantFrom(...'abcdefgh'), fc.nat(15_000)), { minLength: 10 })
  const property = fc.property(writes, (entries) => {
    const cache = new LruCache(10_000)
    for (const [key, bytes] of entries) {
      cache.set(key, { bytes }, bytes)
      expect(cache.bytes).toBeLessThanOrEqual(10_000)
      expect(cache.get(key)).toEqual({ bytes })
    }
  })
  await fc.assert(property, { seed: SEED, numRuns: 50 })
})
