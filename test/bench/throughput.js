import assert from 'node:assert/strict'
import { build } from 'esbuild'
import { SignJWT } from 'jose'
import { renderHtml, renderJson } from '../../src/index.ts'
import { asSitemap, everyItem, generatedMenu, link, menuOf } from '../support/menus.js'
import { requestBytes, requestsPerSecond } from './load.js'
import { alternate, median, ratios, report, rounded, summary } from './statistics.js'
import { cpuClock, SECRET, startWorkers } from './workerd.js'

const SIZES = [100, 1000, 10_000]
const PAGE_PARTS = { top: 'view=dropdown', side: 'view=list&level=2', crumbs: 'view=breadcrumb', foot: 'view=footer' }
const WARM_UP = 700
const SCRIPTS = { latin: 'Section', cjk: '港湾案内' }

const CONSTANT_FORMS = { copy: 'bytes.slice()', buffer: 'bytes', string: 'text' }

/** A bare Worker that takes a response by PUT, and then sends it in one constant form. */
const floorWorker = (body) => `let text, bytes, headers
export default { fetch(request) {
  if (request.method === 'GET') return new Response(${body}, { headers })
  return request.json().then((given) => {
    ;({ text, headers } = given)
    bytes = new TextEncoder().encode(text)
    return new Response()
  })
} }`

async function naiveWorker() {
  const contents = `import { importMenu, renderHtml } from '../../src/index.ts'
    export default { async fetch(request, env) {
      const bytes = new Uint8Array(await env.MENUS.get('xml', 'arrayBuffer'))
      return new Response(renderHtml(importMenu([{ path: 'xml', bytes }]).menu, { path: new URL(request.url).searchParams.get('path') }))
    } }`
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    format: 'esm',
    write: false,
  })
  return outputFiles[0].text
}

/** A stride that is coprime with every size visits pages all over the menu. */
const pagesOf = (menu) =>
  everyItem(menu.items).map((_, at, all) => all[(at * 7919) % all.length].url.replace(':id', at))

let sent = 0
const inTurn = (requests) => () => requests[sent++ % requests.length]

export async function throughput({ rounds, milliseconds }) {
  const { miniflare, urls, publish } = await startWorkers({ naive: await naiveWorker() })
  const cpu = cpuClock()
  // Each in a process of its own, so that nobody pays for another's garbage.
  const bare = {}
  for (const [form, body] of Object.entries(CONSTANT_FORMS))
    bare[form] = await startWorkers({ floor: floorWorker(body) })
  const menus = Object.fromEntries(
    Object.entries(SCRIPTS).flatMap(([script, word]) =>
      SIZES.map((size) => [`${script}-${size}`, generatedMenu(size, word)]),
    ),
  )
  menus.personal = {
    items: [
      ...generatedMenu(998).items,
      link('Hello {visitor.name|there}', '/me'),
      link('Post', '/post', { badge: '{unread}' }),
    ],
  }
  menus.small = generatedMenu(60)
  menus.guarded = { items: [...generatedMenu(999).items, link('Crew', '/crew', { roles: ['crew'] })] }
  menus.patterns = {
    items: Array.from({ length: 1000 }, (_, at) =>
      link(`Record {id} ${at}`, `/records${at}/:id`, { hiddenIn: ['menu'] }),
    ),
  }
  menus['drawn-patterns'] = { items: menus.patterns.items.map(({ title, url }) => link(title, url)) }
  await (await miniflare.getKVNamespace('MENUS')).put('xml', asSitemap(menus['latin-1000']))
  const key = new TextEncoder().encode(SECRET)
  const tokens = await Promise.all(
    Array.from({ length: 200 }, (_, at) =>
      new SignJWT({ sub: `${at}`, name: `Visitor ${at}`, roles: ['crew', `team-${at}`] })
        .setProtectedHeader({ alg: 'HS256' })
        .setExpirationTime('1h')
        .sign(key),
    ),
  )

  /** Publishes a menu, checks a few of a scenario's responses, warms it up, and gives the function that measures it. */
  async function scenario(
    name,
    { format = 'html', view, isSignedIn, isUnseen, isPersonal, worker = 'fingerpost' } = {},
  ) {
    await publish(name, menus[name])
    const pages = pagesOf(menus[name])
    const address = (at) =>
      `/menus/${name}.${format}?${view ? `view=${view}&` : ''}${isPersonal ? `value.unread=${at}&` : ''}path=${encodeURIComponent(pages[at])}`
    const headers = (at) => (isSignedIn ? { authorization: `Bearer ${tokens[at % tokens.length]}` } : {})
    let sample
    for (const at of [1, 50, 59]) {
      const response = await fetch(new URL(address(at), urls[worker]), {
        headers: { ...headers(at), 'accept-encoding': 'identity' },
      })
      sample = {
        text: await response.text(),
        headers: Object.fromEntries(
          [...response.headers].filter(([header]) => !/^(content-length|date|connection)$/.test(header)),
        ),
      }
      const options = { path: pages[at], view, roles: isSignedIn ? ['crew'] : undefined }
      if (format === 'json')
        assert.deepEqual(JSON.parse(sample.text).items, renderJson(menuOf(menus[name]), options).items)
      else if (isPersonal) assert.match(sample.text, new RegExp(`Hello Visitor ${at}<.*fp-badge[^>]*>${at}<`))
      else assert.equal(sample.text, renderHtml(menuOf(menus[name]), options))
      assert.match(sample.text, /aria-current="page"|"current"/)
    }
    const requests = pages.map((_, at) => requestBytes(address(at), headers(at)))
    const unseen = () => requestBytes(`${address(sent % pages.length)}%3Fvisit%3D${sent}`, headers(sent++))
    return warmed(isUnseen ? unseen : inTurn(requests), sample, worker)
  }

  /** A page's four fragments, from one request or from four. Either way it is pages that are counted. */
  async function pageScenarios(name) {
    const paths = pagesOf(menus[name]).map((page) => `path=${encodeURIComponent(page)}`)
    const parts = new URLSearchParams(
      Object.entries(PAGE_PARTS).map(([key, query]) => [`part.${key}`, `${name}?${query}`]),
    )
    const together = paths.map((path) => `/menus/?${parts}&${path}`)
    const apart = paths.flatMap((path) =>
      Object.values(PAGE_PARTS).map((query) => `/menus/${name}.html?${query}&${path}`),
    )
    const read = async (address) => (await fetch(new URL(address, urls.fingerpost))).text()
    const sample = { text: await read(together[1]) }
    assert.deepEqual(Object.values(JSON.parse(sample.text)), await Promise.all(apart.slice(4, 8).map(read)))
    const [one, four] = [together, apart].map((addresses) => inTurn(addresses.map((address) => requestBytes(address))))
    const { measure } = await warmed(four)
    return [await warmed(one, sample), { 'four requests': { measure: async () => (await measure()) / 4 } }]
  }

  async function warmed(nextRequest, sample, worker = 'fingerpost') {
    const measure = (time = milliseconds, port = urls[worker].port) => requestsPerSecond(port, nextRequest, time)
    await measure(WARM_UP)
    return { measure, sample }
  }

  const busy = []

  /** Ours over the fastest of its rivals. */
  async function compare(label, ours, rivals, times = rounds) {
    const measureOurs = async () => {
      const [cpuBefore, started] = [cpu(), performance.now()]
      const rate = await ours.measure()
      busy.push((cpu() - cpuBefore) / (performance.now() - started))
      return rate
    }
    const measures = Object.entries(rivals).map(([name, { measure }]) => [name, () => measure()])
    const rates = await alternate({ ours: measureOurs, ...Object.fromEntries(measures) }, times)
    const [fastest] = Object.keys(rivals).sort((one, other) => median(rates[other]) - median(rates[one]))
    const ratio = ratios(rates.ours, rates[fastest])
    const size = `${rounded(Buffer.byteLength(ours.sample.text) / 1000)} KB`
    report(
      label,
      `${summary(ratio).padEnd(22)} ${rounded(median(rates.ours))} a second, ${size}; ${fastest} ${rounded(median(rates[fastest]))}`,
    )
    return rounded(median(ratio))
  }

  async function compareWithFloor(name, ours, times) {
    const floors = {}
    for (const form of Object.keys(CONSTANT_FORMS)) {
      const url = bare[form].urls.floor
      await fetch(url, { method: 'PUT', body: JSON.stringify(ours.sample) })
      assert.equal(await (await fetch(url)).text(), ours.sample.text)
      await ours.measure(WARM_UP, url.port)
      floors[form] = { measure: () => ours.measure(milliseconds, url.port) }
    }
    return compare(`dropdown, ${name}, over the floor`, ours, floors, times)
  }

  console.log('Requests a second, as a ratio')
  const results = {}
  const plain = await scenario('latin-1000')
  await plain.measure(WARM_UP * 4)
  results.floorRatio = await compareWithFloor('latin-1000', plain, rounds * 4)
  results.smallFloorRatio = await compareWithFloor('latin-60', await scenario('small'), rounds * 3)
  const unseen = await scenario('latin-1000', { isUnseen: true })
  results.unseenRatio = await compareWithFloor('unseen URLs', unseen, rounds * 3)
  const personal = await scenario('personal', { isUnseen: true, isSignedIn: true, isPersonal: true })
  results.personalRatio = await compare(
    'a name and a badge over plain, unseen URLs',
    personal,
    { plain: unseen },
    rounds * 3,
  )
  results.pageRatio = await compare('a page in one request over four', ...(await pageScenarios('small')), rounds * 2)
  for (const name of Object.keys(menus).filter((other) => /^(latin|cjk)/.test(other) && other !== 'latin-1000')) {
    await compareWithFloor(name, await scenario(name), Math.ceil(rounds / 2))
  }
  const crumbs = (name) => scenario(name, { view: 'breadcrumb' })
  results.scaleRatio = await compare(
    'breadcrumb, 10,000 items over 100',
    await crumbs('latin-10000'),
    { small: await crumbs('latin-100') },
    rounds * 3,
  )
  const signedIn = await scenario('guarded', { isSignedIn: true })
  results.signedInRatio = await compare('signed in over anonymous', signedIn, { anonymous: plain }, rounds * 2)

  const json = await scenario('latin-1000', { format: 'json' })
  menus.padded = generatedMenu(
    1000,
    'Section'.padEnd(7 + Math.round((json.sample.text.length - plain.sample.text.length) / 1100), 'x'),
  )
  results.jsonRatio = await compare(
    'JSON over HTML of the same size',
    json,
    { HTML: await scenario('padded') },
    rounds * 2,
  )
  await compare('breadcrumb, 1,000 patterns over 1,000 links', await crumbs('patterns'), {
    links: await crumbs('latin-1000'),
  })
  await compare('dropdown, 1,000 filled patterns over links', await scenario('drawn-patterns'), { links: plain }, 5)
  const naive = await scenario('latin-1000', { worker: 'naive' })
  results.naiveRatio = await compare('dropdown over parsing on each request', plain, { naive }, 5)
  report("workerd's share of its core", summary(busy))
  for (const running of [{ miniflare }, ...Object.values(bare)]) await running.miniflare.dispose()
  return results
}
