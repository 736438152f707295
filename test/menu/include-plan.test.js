import * as fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { SEED } from '../support/arbitraries.js'
import { everyItem, link } from '../support/menus.js'

// With small limits, small menus reach each of them.
const LIMITS = { MAX_ITEMS: 24, MAX_DEPTH: 6, MAX_DOCUMENT_BYTES: 2000, MAX_LOCALES: 4, MAX_NESTED_INCLUDES: 2 }

/** Test files share their modules, so these are loaded afresh and then forgotten. */
async function importWithSmallLimits() {
  vi.resetModules()
  vi.doMock('../../src/menu/limits.ts', () => LIMITS)
  const check = await import('../../src/menu/includes/check.ts')
  const compose = await import('../../src/menu/includes/compose.ts')
  vi.doUnmock('../../src/menu/limits.ts')
  vi.resetModules()
  return { ...check, ...compose }
}

const NAMES = ['a', 'b', 'c', 'd', 'e']
const INCLUDING_URL = '/including'

const recipe = fc.record({
  itemCount: fc.nat(6),
  text: fc.nat(150).map((length) => '語'.repeat(length)),
  locales: fc.subarray(['de', 'fr', 'it', 'es', 'nl'], { maxLength: 2 }),
  includes: fc.array(fc.tuple(fc.constantFrom(...NAMES), fc.integer({ min: 1, max: 3 })), { maxLength: 4 }),
  includedBy: fc.option(fc.subarray(NAMES), { nil: undefined, freq: 2 }),
})

const nest = (depth, last) => (depth > 1 ? link('In', '/in', { items: [nest(depth - 1, last)] }) : last)

/** An including item is titled as `a>b`. Only later menus are included, so that there is no circle. */
function buildMenu(name, { itemCount, text, locales, includes, includedBy }) {
  const title = Object.fromEntries(locales.map((locale) => [locale, 'A']))
  const including = includes
    .filter(([include]) => include > name)
    .map(([include, depth]) => nest(depth, link(`${name}>${include}`, INCLUDING_URL, { include })))
  return { includedBy, items: [{ title, description: text }, ...including, ...Array(itemCount).fill({ title: 'B' })] }
}

test('composeMenu leaves out exactly what findOmittedIncludes reports, and stays within every limit', async () => {
  const { composeMenu, findOmittedIncludes, measureMenu } = await importWithSmallLimits()
  const reasons = new Set()
  const property = fc.property(fc.tuple(...NAMES.map(() => recipe)), (recipes) => {
    const menus = new Map(NAMES.map((name, index) => [name, buildMenu(name, recipes[index])]))
    const omitted = findOmittedIncludes('a', new Map([...menus].map(([name, menu]) => [name, measureMenu(menu)])))
    const composed = composeMenu(menus.get('a'), 'a', (name) => menus.get(name))

    const emptied = everyItem(composed.items).filter(({ url, items }) => url === INCLUDING_URL && !items)
    const reported = omitted.map(({ host, included }) => `${host}>${included}`)
    expect(new Set(emptied.map(({ title }) => title))).toEqual(new Set(reported))

    // The copy has no marks of composing, so the included locales count too.
    const { items, height, bytes, locales } = measureMenu(JSON.parse(JSON.stringify(composed)))
    expect(items).toBeLessThanOrEqual(LIMITS.MAX_ITEMS)
    expect(height).toBeLessThanOrEqual(LIMITS.MAX_DEPTH)
    expect(bytes).toBeLessThanOrEqual(LIMITS.MAX_DOCUMENT_BYTES)
    expect(locales.length).toBeLessThanOrEqual(LIMITS.MAX_LOCALES)
    for (const { warning } of omitted) reasons.add(/includedBy|than [\d,]+ \w+/.exec(warning.message)[0])
  })
  await fc.assert(property, { seed: SEED, numRuns: 400 })
  expect(reasons.size).toBe(6)
})
