import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { renderHtml, renderJson } from '../../src/index.ts'
import { MarkedTree } from '../../src/match/marked-tree.ts'
import { parsePage } from '../../src/match/page.ts'
import { resolveItem, selectSlice } from '../../src/match/slice.ts'
import { resolveViewOptions } from '../../src/match/view-options.ts'
import { analyzeMenu } from '../../src/menu/menu-info.ts'
import { LIST_VIEWS, THEMES, VIEWS } from '../../src/menu/model.ts'
import { createJsonMarkup } from '../../src/render/json.ts'
import { ChunkWriter, JSON_STRING, joinText, TEXT, UTF8 } from '../../src/render/output.ts'
import { spliceItems } from '../../src/render/prerendered.ts'
import { createListMarkup, selectViewSlice } from '../../src/render/views/lists.ts'
import { getWords } from '../../src/render/words.ts'
import { documents, pages, SEED, slices, visitors } from '../support/arbitraries.js'
import { everyItem, generatedMenu, menuOf, planRender } from '../support/menus.js'

function isRendered(item, marked) {
  const { hiddenIn = [], onlyInTrail, separator, image, items } = item.source
  if (separator) return true
  if (hiddenIn.includes('menu') || (!item.title && !image) || (onlyInTrail && !marked.trail.includes(item)))
    return false
  if (item.url) return marked.getUrl(item) !== undefined
  return !items || item.items.some((child) => !child.source.separator && isRendered(child, marked))
}

/** Renders every item from scratch, with no prerendered list and none of the tree's precomputed values. */
function plainRender(parent, marked, slice, markup) {
  const shown = parent.items.filter(
    (item) => isRendered(item, marked) && (slice.showsHome || item !== marked.tree.home),
  )
  const isContent = (item) => item !== undefined && !item.source.separator
  return shown
    .filter((item, at) => isContent(item) || (isContent(shown[at - 1]) && shown.slice(at).some(isContent)))
    .map((item) => {
      const resolved = resolveItem(item, marked, slice)
      if (!isContent(item)) return markup.separator(resolved.level)
      return (
        markup.open(resolved) +
        (resolved.isBranch ? plainRender(item, marked, slice, markup) : '') +
        markup.close(resolved)
      )
    })
    .join(markup.delimiter)
}

const decoded = (chunks) => Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))).toString()
const READERS = new Map([
  [TEXT, joinText],
  [UTF8, decoded],
  [JSON_STRING, (chunks) => JSON.parse(`"${decoded(chunks)}"`)],
])

function spliced(marked, slice, markup, prerendered, encoding = TEXT) {
  const output = new ChunkWriter(encoding)
  spliceItems(
    output,
    marked,
    slice,
    markup,
    (key, compile) => prerendered.get(key) ?? prerendered.set(key, compile()).get(key),
  )
  return READERS.get(encoding)(output.finish())
}

test('a spliced response equals a plain recursive render, whatever was requested before it', async () => {
  const ways = fc.record({ view: fc.constantFrom('json', ...LIST_VIEWS), theme: fc.constantFrom(...THEMES) })
  const slicesFromAnyItem = fc.tuple(slices, fc.nat(40)).map(([slicing, from]) => ({ ...slicing, from }))
  let matchedPages = 0
  const property = fc.property(
    documents,
    visitors,
    ways,
    fc.array(fc.tuple(pages, slicesFromAnyItem), { minLength: 8 }),
    (document, visitor, { view, theme }, requests) => {
      const { tree } = planRender(menuOf(document), visitor).marked
      const prerendered = new Map()
      for (const [page, slicing] of requests) {
        const from = tree.allItems[slicing.from]?.source.id
        const options = resolveViewOptions({
          ...page,
          ...slicing,
          from,
          theme,
          view: view === 'json' ? undefined : view,
        })
        const marked = new MarkedTree(tree, parsePage(page.path, tree.info.site), { ...options, values: page.values })
        const slice = view === 'json' ? selectSlice(marked, options) : selectViewSlice(view, marked, options)
        if (!slice) continue
        const markup =
          view === 'json' ? createJsonMarkup(tree) : createListMarkup(view, { tree, options, words: getWords(tree) })
        const plain = plainRender(slice.parent, marked, slice, markup)
        for (const encoding of READERS.keys()) expect(spliced(marked, slice, markup, prerendered, encoding)).toBe(plain)
        if (marked.match) matchedPages++
      }
    },
  )
  await fc.assert(property, { seed: SEED, numRuns: 600 })
  expect(matchedPages).toBeGreaterThan(1000)
})

test("no trimmed item's text appears in any response", async () => {
  let trimmedInAll = 0
  const property = fc.property(documents, visitors, pages, slices, (document, visitor, page, slicing) => {
    const holds = (roles) => roles.some((role) => visitor.roles?.includes(role))
    const isTrimmed = ({ enabled, access, roles, exceptRoles, locales, showUntil }) =>
      (locales && !locales.includes(visitor.locale)) ||
      showUntil?.startsWith('2001') ||
      enabled === false ||
      (access && (access === 'anonymous') === Boolean(visitor.roles)) ||
      (roles && !holds(roles)) ||
      (exceptRoles && holds(exceptRoles))
    fc.pre(analyzeMenu(document).locales.includes(visitor.locale))
    const trimmed = everyItem(everyItem(document.items).filter(isTrimmed)).flatMap(
      ({ title }) => /T\d+T/.exec(JSON.stringify(title)) ?? [],
    )
    const menu = menuOf(document)
    const options = { ...visitor, ...page, ...slicing }
    const output =
      JSON.stringify(renderJson(menu, options)) + VIEWS.map((view) => renderHtml(menu, { ...options, view })).join()
    for (const secret of [...trimmed, 'crew', 'Pilot', 'cook'])
      expect(output.toLowerCase()).not.toContain(secret.toLowerCase())
    trimmedInAll += trimmed.length
  })
  await fc.assert(property, { seed: SEED, numRuns: 200 })
  expect(trimmedInAll).toBeGreaterThan(500)
})

test('a warm request renders only the trail', () => {
  const { marked, options } = planRender(menuOf(generatedMenu(1000)), { path: '/s1/s11/s111' })
  const markup = createJsonMarkup(marked.tree)
  const prerendered = new Map()
  const opened = []
  const open = (resolved) => {
    opened.push(resolved.title)
    return markup.open(resolved)
  }
  spliced(marked, selectSlice(marked, options), markup, prerendered)
  spliced(marked, selectSlice(marked, options), { ...markup, open }, prerendered)
  expect(opened).toEqual(['Section 1', 'Section 11', 'Section 111'])
})
