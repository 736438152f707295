import assert from 'node:assert/strict'
import eleventy from '@11ty/eleventy-navigation/eleventy-navigation.js'
import { prepareMenu } from 'fingerpost'
import { asSitemap, everyItem, generatedMenu, imported, menuOf } from '../support/menus.js'
import { workbookOf } from '../support/workbook.js'
import { alternate, median, ratios, report, rounded, summary } from './statistics.js'

function microsecondsEach(work, milliseconds) {
  const started = performance.now()
  let count = 0
  while (performance.now() - started < milliseconds) work(count++)
  return ((performance.now() - started) * 1000) / count
}

/** The peer gets its tree ready made and is told the active key, while ours has to find it from the URL. Both end as bytes, since a string alone may not be joined yet. */
export async function peer({ rounds, milliseconds }) {
  const menu = menuOf(generatedMenu(1000))
  const items = everyItem(menu.items)
  const parents = new Map(items.flatMap((item) => (item.items ?? []).map((child) => [child, item.id])))
  const entries = eleventy.findNavigationEntries(
    items.map((item) => ({
      data: { eleventyNavigation: { key: item.id, title: item.title, url: item.url, parent: parents.get(item) } },
    })),
  )
  const encoder = new TextEncoder()
  const theirs = (at) =>
    eleventy.toHtml.call({ pathPrefix: '/' }, entries, {
      activeKey: items[at % 1000].id,
      activeListItemClass: 'is-current',
      useAriaCurrentAttr: true,
    })

  const prepared = prepareMenu(menu)
  const ours = (at) => prepared.html({ path: items[at % 1000].url })

  for (const render of [ours, theirs]) {
    const html = render(500)
    assert.equal(html.match(/<a /g).length, 1000)
    assert.equal(/aria-current="page">([^<]+)/.exec(html)[1], items[500].title)
  }
  const buffer = new Uint8Array(200_000)
  const endings = {
    peerRatio: (html) => encoder.encodeInto(html, buffer),
    peerFreshBufferRatio: (html) => encoder.encode(html),
  }
  const figures = {}
  console.log('One marked render of 1,000 items to UTF-8, in process')
  for (const [key, end] of Object.entries(endings)) {
    const timer =
      (render) =>
      (_round, time = milliseconds) =>
        microsecondsEach((at) => end(render(at)), time)
    for (const render of [ours, theirs]) timer(render)(0, 1000)
    const times = await alternate({ ours: timer(ours), theirs: timer(theirs) }, rounds * 2)
    report(`${key}, µs`, `Fingerpost ${summary(times.ours)}; eleventy-navigation ${summary(times.theirs)}`)
    figures[key] = rounded(median(ratios(times.theirs, times.ours)))
  }
  return figures
}

/** Children come before their parents, in no order. */
function asShuffledTable(count) {
  const rows = Array.from({ length: count }, (_, at) => ((at * 7919) % count) + 1)
  return `Id,ParentId,Title,Url\n${rows.map((id) => `${id},${Math.floor((id - 1) / 10)},Section ${id},/s${id}`).join('\n')}`
}

const lines = (count, write) => Array.from({ length: count }, (_, at) => write(at + 1)).join('\n')

export async function importing() {
  console.log('Import, µs an item')
  for (const [format, write] of Object.entries({
    XML: (count) => asSitemap(generatedMenu(count)),
    CSV: asShuffledTable,
    SQL: (count) =>
      lines(count, (at) => `INSERT INTO menu (id, pid, title, url) VALUES (${at}, 0, 'S${at}', '/s${at}');`),
    workbook: (count) => workbookOf({ Menu: asShuffledTable(count) }),
    YAML: (count) => lines(count, (at) => `- title: S${at}\n  url: /s${at}`),
    Hugo: (count) => lines(count, (at) => `[[menus.main]]\nname = 'S${at}'\nurl = '/s${at}'`),
    HTML: (count) => `<ul>${lines(count, (at) => `<li><a href="/s${at}">S${at}</a>`)}</ul>`,
  })) {
    const timer = (count) => {
      const f = Buffer.from(write(count))
      assert.equal(everyItem(imported({ f }).menu.items).length, count)
      return [count, () => microsecondsEach(() => imported({ f }), 150) / count]
    }
    const times = await alternate(Object.fromEntries([1000, 5000, 25_000].map(timer)), 3)
    report(`${format}: 1,000, 5,000 and 25,000 items`, Object.values(times).map(summary).join(', '))
  }
}
