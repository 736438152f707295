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
import { decide, everyItem, generatedMenu, menuOf } from '../support/menus.js'

function isDrawn(item, marks) {
  const { hiddenIn = [], onlyInTrail, separator, image, items } = item.source
  if (separator) return true
  if (hiddenIn.includes('menu') || (!item.title && !image) || (onlyInTrail && !marks.trail.includes(item))) return false
  if (item.url) return marks.urlOf(item) !== undefined
  return !items || item.items.some((child) => !child.source.separator && isDrawn(child, marks))
}

/** Every item drawn afresh, with no template and none of the tree's precomputed answers. */
function plainRender(parent, marks, slice, markup) {
  const shown = parent.items.filter((item) => isDrawn(item, marks) && (slice.showsHome || item !== marks.tree.home))
  const isContent = (item) => item !== undefined && !item.source.separator
  return shown
    .filter((item, at) => isContent(item) || (isContent(shown[at - 1]) && shown.slice(at).some(isContent)))
    .map((item) => {
      const entry = resolveItem(item, marks, slice)
      if (!isContent(item)) return markup.separator(entry.level)
      return markup.open(entry) + (entry.isBranch ? plainRender(item, marks, slice, markup) : '') + markup.close(entry)
    })
    .join(markup.between)
}

const decoded = (pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece))).toString()
const READERS = new Map([
  [TEXT, joinText],
  [UTF8, decoded],
  [JSON_STRING, (pieces) => JSON.parse(`"${decoded(pieces)}"`)],
])

function spliced(marks, slice, markup, templates, encoding = TEXT) {
  const output = new ChunkWriter(encoding)
  spliceItems(
    output,
    marks,
    slice,
    markup,
    (key, compile) => templates.get(key) ?? templates.set(key, compile()).get(key),
  )
  return READERS.get(encoding)(output.finish())
}

test('a spliced answer equals a plain recursive render, whatever was asked before it', async () => {
  const ways = fc.record({ view: fc.constantFrom('json', ...LIST_VIEWS), theme: fc.constantFrom(...THEMES) })
  const slicesFromAnyItem = fc.tuple(slices, fc.nat(40)).map(([slicing, from]) => ({ ...slicing, from }))
  let marked = 0
  const property = fc.property(
    documents,
    visitors,
    ways,
    fc.array(fc.tuple(pages, slicesFromAnyItem), { minLength: 8 }),
    (document, visitor, { view, theme }, requests) => {
      const { tree } = decide(menuOf(document), visitor).marked
      const templates = new Map()
      for (const [page, slicing] of requests) {
        const from = tree.all[slicing.from]?.source.id
        const options = resolveViewOptions({
          ...page,
          ...slicing,
          from,
          theme,
          view: view === 'json' ? undefined : view,
        })
        const marks = new MarkedTree(tree, parsePage(page.path, tree.info.site), { ...options, values: page.values })
        const slice = view === 'json' ? selectSlice(marks, options) : selectViewSlice(view, marks, options)
        if (!slice) continue
        const markup =
          view === 'json' ? createJsonMarkup(tree) : createListMarkup(view, { tree, options, words: getWords(tree) })
        const plain = plainRender(slice.parent, marks, slice, markup)
        for (const encoding of READERS.keys()) expect(spliced(marks, slice, markup, templates, encoding)).toBe(plain)
        if (marks.match) marked++
      }
    },
  )
  await fc.assert(property, { seed: SEED, numRuns: 600 })
  expect(marked).toBeGreaterThan(1000)
})

test("no trimmed item's text appears in any answer", async () => {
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
    const question = { ...visitor, ...page, ...slicing }
    const output =
      JSON.stringify(renderJson(menu, question)) + VIEWS.map((view) => renderHtml(menu, { ...question, view })).join()
    for (const secret of [...trimmed, 'crew', 'Pilot', 'cook'])
      expect(output.toLowerCase()).not.toContain(secret.toLowerCase())
    trimmedInAll += trimmed.length
  })
  await fc.assert(property, { seed: SEED, numRuns: 200 })
  expect(trimmedInAll).toBeGreaterThan(500)
})

test('a warm request draws only the trail', () => {
  const { marked: marks, options } = decide(menuOf(generatedMenu(1000)), { path: '/s1/s11/s111' })
  const markup = createJsonMarkup(marks.tree)
  const templates = new Map()
  const opened = []
  const open = (entry) => {
    opened.push(entry.title)
    return markup.open(entry)
  }
  spliced(marks, selectSlice(marks, options), markup, templates)
  spliced(marks, selectSlice(marks, options), { ...markup, open }, templates)
  expect(opened).toEqual(['Section 1', 'Section 11', 'Section 111'])
})
