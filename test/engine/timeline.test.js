import { describe, expect, test } from 'vitest'
import { LruCache } from '../../src/engine/lru-cache.ts'
import { Timeline } from '../../src/engine/timeline.ts'
import { composeMenu } from '../../src/menu/includes/compose.ts'
import { link, menuOf, sketch } from '../support/menus.js'

/** A revision that is live from a time, with one link and the items of any included menus below it. */
const revisionOf = (revision, from, title, include) => ({
  revision,
  from,
  digest: `digest-${revision}`,
  menu: menuOf({ items: [link(title, `/${title}`, { include })] }),
})

const createTimeline = (name, revisions, cache = new LruCache()) => new Timeline(name, revisions, cache, {})

/** The prepared menu at a time, with the menus that it includes taken from `others`, by name. */
function prepareAt(now, timeline, others = {}) {
  const included = timeline.findIncludedAt(now, (name) => others[name])
  return timeline.at(now, included, composeMenu)
}

const sketchAt = (...given) => sketch(prepareAt(...given).json().items)

describe('a schedule', () => {
  const timeline = createTimeline('main', [
    revisionOf(1, 100, 'One'),
    revisionOf(3, 200, 'Three'),
    revisionOf(2, 300, 'Two'),
  ])

  test.each([
    [100, 1, 200],
    [199, 1, 200],
    [200, 3, 300],
    [300, 2, Number.POSITIVE_INFINITY],
  ])('at %i has revision %i, until %s', (now, revision, until) => {
    expect(prepareAt(now, timeline)).toMatchObject({ revision, until })
  })

  test('has no menu before its first revision', () => expect(prepareAt(99, timeline)).toBeUndefined())

  test('has no menu once it is deleted', () => expect(prepareAt(100, createTimeline('main', []))).toBeUndefined())
})

describe('included menus', () => {
  const createSite = (cache) => createTimeline('site', [revisionOf(1, 0, 'Site', 'shop')], cache)

  test('are found through one another, and a missing one is listed without a timeline', () => {
    const shop = createTimeline('shop', [revisionOf(1, 0, 'Shop', 'absent')])
    const included = createSite().findIncludedAt(0, (name) => ({ shop })[name])
    expect([...included.keys()]).toEqual(['shop', 'absent'])
    expect(included.get('shop')).toBe(shop)
    expect(included.get('absent')).toBeUndefined()
  })

  test('are rendered once when they form a cycle', () => {
    const site = createSite()
    const shop = createTimeline('shop', [revisionOf(1, 0, 'Shop', 'site')])
    expect(sketchAt(0, site, { site, shop })).toBe('Site(Shop)')
  })

  test('are not followed further when they include too many others to be used', () => {
    const items = Array.from({ length: 251 }, (_, index) => ({ include: `other-${index}` }))
    const shop = createTimeline('shop', [{ revision: 1, from: 0, menu: { items } }])
    expect([
      ...createSite()
        .findIncludedAt(0, (name) => ({ shop })[name])
        .keys(),
    ]).toEqual(['shop'])
  })

  test('with includedBy are served only inside the menus that they name, from the time that they have it', () => {
    const restricted = revisionOf(2, 100, 'Ropes')
    restricted.menu.includedBy = ['site']
    const shop = createTimeline('shop', [revisionOf(1, 0, 'Ropes'), restricted])
    expect(sketchAt(99, shop)).toBe('Ropes')
    expect(prepareAt(100, shop)).toBeUndefined()
    expect(sketchAt(100, createSite(), { shop })).toBe('Site(Ropes)')
    expect(sketchAt(100, createTimeline('other', [revisionOf(1, 0, 'Other', 'shop')]), { shop })).toBe('Other')
  })

  test('of scheduled revisions are listed in advance, but not needed until their time', () => {
    const timeline = createTimeline('site', [revisionOf(1, 0, 'Site'), revisionOf(2, 100, 'Site', 'shop')])
    expect(timeline.includes).toEqual(['shop'])
    expect(timeline.findIncludedAt(99, () => undefined).size).toBe(0)
  })

  test('follow their own schedules, which limit how long the composed menu is valid', () => {
    const site = createSite()
    const shop = createTimeline('shop', [revisionOf(1, 100, 'Ropes'), revisionOf(2, 200, 'Sails')])
    expect(sketchAt(99, site, { shop })).toBe('Site')
    expect(prepareAt(99, site, { shop }).until).toBe(100)
    expect(sketchAt(100, site, { shop })).toBe('Site(Ropes)')
    expect(prepareAt(100, site, { shop }).until).toBe(200)
    expect(sketchAt(200, site, { shop })).toBe('Site(Sails)')
  })

  test('are composed once for each set of revisions', () => {
    const site = createSite()
    const shop = createTimeline('shop', [revisionOf(1, 0, 'Ropes')])
    expect(prepareAt(1, site, { shop })).toBe(prepareAt(2, site, { shop }))
  })

  test("change the composed menu's key but not its revision, and the earlier one leaves the cache", () => {
    const cache = new LruCache()
    const site = createSite(cache)
    const before = prepareAt(0, site, { shop: createTimeline('shop', [revisionOf(1, 0, 'Ropes')]) })
    const after = prepareAt(0, site, { shop: createTimeline('shop', [revisionOf(2, 0, 'Sails')]) })
    expect(after.key).not.toBe(before.key)
    expect(after.revision).toBe(1)
    expect(cache.get(before.key)).toBeUndefined()
  })

  test('are composed again after the cache has evicted them', () => {
    const cache = new LruCache()
    const site = createSite(cache)
    const shop = createTimeline('shop', [revisionOf(1, 0, 'Ropes')])
    prepareAt(0, site, { shop })
    cache.deleteWhere(() => true)
    expect(sketchAt(0, site, { shop })).toBe('Site(Ropes)')
  })
})

test('a newer timeline evicts the trees of the revisions that it lacks, and keeps the others', () => {
  const cache = new LruCache()
  const scheduled = revisionOf(2, 100, 'Two')
  const older = createTimeline('main', [revisionOf(1, 0, 'One'), scheduled], cache)
  for (const now of [0, 100]) prepareAt(now, older).json()
  const newer = createTimeline('main', [scheduled], cache)
  older.evictReplacedBy(newer)
  expect(prepareAt(0, older).plan({}).isTreeHit).toBe(false)
  expect(prepareAt(100, newer).plan({}).isTreeHit).toBe(true)
})
