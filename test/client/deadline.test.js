// The clock and `fetch` are both fakes here, so nothing depends on how fast the machine is.
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { createClient, expressMenus } from '../../src/client/index.ts'
import { link, sketch } from '../support/menus.js'

const TIMEOUT_MS = 2000
const NEVER = 1e9
const INCLUDES = { outer: 'middle', middle: 'inner' }

beforeEach(() => vi.useFakeTimers())
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

const resolveAfter = (delayMs, value) => new Promise((resolve) => setTimeout(resolve, delayMs, value))

function createDefinition(name, { title = name, sequence = 1 } = {}) {
  const menu = { items: [link(title, `/${name}`, { id: name, include: INCLUDES[name] })] }
  return { fingerpost: 1, sequence, settings: {}, revisions: [{ revision: 1, digest: title, from: 0, menu }] }
}

/** Each menu arrives `fetchMs` after it is requested, and the snapshot after `snapshotMs`. */
function createSlowClient({ fetchMs, snapshotMs = 0, saved = {} }) {
  vi.stubGlobal('fetch', (url) => {
    const body = JSON.stringify(createDefinition(url.split('/').at(-2)))
    return resolveAfter(fetchMs, { status: 200, ok: true, headers: new Headers(), json: async () => JSON.parse(body) })
  })
  const snapshot = { load: () => resolveAfter(snapshotMs, JSON.stringify(saved)), save() {} }
  return createClient({ url: 'http://127.0.0.1', token: 'token', snapshot, onError() {} })
}

async function getResultAfter(elapsedMs, promise) {
  let result = 'still waiting'
  promise.then((value) => (result = value))
  await vi.advanceTimersByTimeAsync(elapsedMs)
  return result
}

const readOutline = (client, name) =>
  client.json(name).then(
    ({ items }) => sketch(items),
    ({ code }) => code,
  )

const SAVED = { inner: createDefinition('inner', { title: 'saved' }) }

test.each([
  ['every level is quick', { fetchMs: 600 }, 'outer', 'outer(middle(inner))'],
  ['the third level is late', { fetchMs: 900 }, 'outer', 'outer(middle)'],
  ['the second level is late', { fetchMs: 1900 }, 'outer', 'outer'],
  ['nothing arrives', { fetchMs: NEVER, snapshotMs: NEVER }, 'outer', 'unavailable'],
  ['the snapshot never loads', { fetchMs: 600, snapshotMs: NEVER }, 'outer', 'outer(middle(inner))'],
  ['an empty snapshot and the menu are both slow', { fetchMs: 1900, snapshotMs: 1900 }, 'inner', 'inner'],
  ['only a slow snapshot has the menu', { fetchMs: NEVER, snapshotMs: 1900, saved: SAVED }, 'inner', 'saved'],
])('a call gives what it has by its timeout when %s', async (_case, delays, name, outline) => {
  expect(await getResultAfter(TIMEOUT_MS, readOutline(createSlowClient(delays), name))).toBe(outline)
})

test('includes that were too late for one page are there for a later one', async () => {
  const client = createSlowClient({ fetchMs: 1900 })
  await getResultAfter(3 * 1900, client.html('outer'))
  expect(await getResultAfter(0, readOutline(client, 'outer'))).toBe('outer(middle(inner))')
})

test('a Worker that hangs does not hold up the pages after the timeout', async () => {
  const client = createSlowClient({ fetchMs: NEVER, snapshotMs: NEVER })
  await getResultAfter(TIMEOUT_MS, client.html('outer'))
  expect(await getResultAfter(1, readOutline(client, 'outer'))).toBe('unavailable')
})

test.each([
  ['replaces an older response', 2, 'saved'],
  ['does not replace a newer response', 0, 'inner'],
])('a slow snapshot %s', async (_case, sequence, outline) => {
  const saved = { inner: createDefinition('inner', { title: 'saved', sequence }) }
  const client = createSlowClient({ fetchMs: 100, snapshotMs: 500, saved })
  await getResultAfter(500, client.html('inner'))
  expect(await getResultAfter(0, readOutline(client, 'inner'))).toBe(outline)
})

test("expressMenus waits one timeout for all its menus and the app's options", async () => {
  const middleware = expressMenus(createSlowClient({ fetchMs: 1900, snapshotMs: NEVER }), {
    menus: ['outer', 'middle', 'footer'],
    renderOptions: () => resolveAfter(1000, {}),
  })
  const calledNext = new Promise((resolve) => {
    middleware({ originalUrl: '/', headers: {} }, { locals: {} }, (error) => resolve(error ?? 'continued'))
  })
  expect(await getResultAfter(TIMEOUT_MS, calledNext)).toBe('continued')
})
