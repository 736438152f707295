import { expect, test } from 'vitest'
import { RepeatCache } from '../../src/worker/read/repeat-cache.ts'

function offerTwice(cache, key, sized) {
  cache.offer(key, () => ({ value: key, ...sized }))
  cache.offer(key, () => ({ value: key, ...sized }))
}

test('a value is stored only when its key is offered a second time', () => {
  const cache = new RepeatCache(100_000)
  cache.offer('key', () => ({ value: 'first', bytes: 10 }))
  expect(cache.bytes).toBe(0)
  cache.offer('key', () => ({ value: 'second', bytes: 10 }))
  expect(cache.get('key')).toBe('second')
})

test('a buffer that values share is counted once', () => {
  const cache = new RepeatCache(100_000)
  const buffers = new Set([new ArrayBuffer(20_000)])
  for (const key of ['a', 'b', 'c']) offerTwice(cache, key, { bytes: 100, buffers })
  expect(cache.bytes).toBeGreaterThan(20_000)
  expect(cache.bytes).toBeLessThan(22_000)
})

test('a value that would take much of the budget is not stored', () => {
  const cache = new RepeatCache(100_000)
  offerTwice(cache, 'large', { bytes: 5000 })
  offerTwice(cache, 'holds a large buffer', { bytes: 10, buffers: new Set([new ArrayBuffer(30_000)]) })
  expect(cache.bytes).toBe(0)
})

test('a full cache starts again, and never exceeds its budget', () => {
  const cache = new RepeatCache(100_000)
  for (let index = 0; index < 500; index++) {
    offerTwice(cache, `key ${index}`, { bytes: 500 })
    expect(cache.bytes).toBeLessThanOrEqual(100_000)
  }
  expect(cache.get('key 0')).toBeUndefined()
  expect(cache.get('key 499')).toBe('key 499')
})
