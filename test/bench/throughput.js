import assert from 'node:assert/strict'
import { build } from 'esbuild'
import { SignJWT } from 'jose'
import { renderHtml, renderJson } from '../../src/index.ts'
import { asSitemap, everyItem, generatedMenu, link, menuOf } from '../support/menus.js'
import { requestBytes, requestsPerSecond } from './load.js'
import { alternate, median, ratios, report, rounded, summary } from './statistics.js'
import { cpuClock, SECRET, startWorkers } from './workerd.js'

const SIZES = [100, 1000, 10_000]
const SCRIPTS = { latin: 'Section', cjk: '港湾案内' }

/** Takes an answer by PUT, and then sends it in whichever constant form was asked for. */
const FLOOR = `let body, headers
export default { fetch(request) {
  if (request.method === 'GET') return new Response(body(), { headers })
  return request.json().then((given) => {
    const bytes = new TextEncoder().encode(given.text)
    const blob = new Blob([bytes])
    body = { copy: () => bytes.slice(), buffer: () => bytes, string: () => given.text, blob: () => blob }[given.form]
    headers = given.headers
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

export async function throughput({ rounds, milliseconds }) {
  const { miniflare, urls, publish } = await startWorkers({ floor: FLOOR, naive: await naiveWorker() })
  const cpu = cpuClock()
  const menus = Object.fromEntries(
    Object.entries(SCRIPTS).flatMap(([script, word]) =>
      SIZES.map((size) => [`${script}-${size}`, generatedMenu(size, word)]),
    ),
  )
  menus.guarded = { items: [...generatedMenu(999).items, link('Crew', '/crew', { roles: ['crew'] })] }
  menus.patterns = {
    items: Array.from({ length: 1000 }, (_, at) =>
      link(`Record {id} ${at}`, `/records${at}/:id`, { hiddenIn: ['menu'] }),
    ),
  }
  menus['drawn-patterns'] = { items: menus.patterns.items.map(({ title, url }) => link(title, url)) }
  for (const [name, menu] of Object.entries(menus)) await publish(name, menu)
  await (await miniflare.getKVNamespace('MENUS')).put('xml', asSitemap(menus['latin-1000']))
  const key = new TextEncoder().encode(SECRET)
  const tokens = await Promise.all(
    Array.from({ length: 200 }, (_, at) =>
      new SignJWT({ sub: `${at}`, roles: ['crew', `team-${at}`] })
        .setProtectedHeader({ alg: 'HS256' })
        .setExpirationTime('1h')
        .sign(key),
    ),
  )

  /** Checks a few of a scenario's answers, warms it up, and gives the function that measures it. */
  async function scenario(name, { format = 'html', view, isSignedIn, worker = 'fingerpost' } = {}) {
    const pages = pagesOf(menus[name])
    const address = (at) =>
      `/menus/${name}.${format}?${view ? `view=${view}&` : ''}path=${encodeURIComponent(pages[at])}`
    const headers = (at) => (isSignedIn ? { authorization: `Bearer ${tokens[at % tokens.length]}` } : {})
    let answer
    for (const at of [1, 50, 99]) {
      const response = await fetch(new URL(address(at), urls[worker]), {
        headers: { ...headers(at), 'accept-encoding': 'identity' },
      })
      answer = {
        text: await response.text(),
        headers: Object.fromEntries(
          [...response.headers].filter(([header]) => !/^(content-length|date|connection)$/.test(header)),
        ),
      }
      const question = { path: pages[at], view, roles: isSignedIn ? ['crew'] : undefined }
      if (format === 'json')
        assert.deepEqual(JSON.parse(answer.text).items, renderJson(menuOf(menus[name]), question).items)
      else assert.equal(answer.text, renderHtml(menuOf(menus[name]), question))
      assert.match(answer.text, /aria-current="page"|"current"/)
    }
    const requests = pages.map((_, at) => requestBytes(address(at), headers(at)))
    const measure = (time = milliseconds, port = urls[worker].port) => requestsPerSecond(port, requests, time)
    await measure(milliseconds * 2)
    return { measure, answer }
  }

  async function floorOf({ measure, answer }) {
    const inForm = (form) => async (time) => {
      await fetch(urls.floor, { method: 'PUT', body: JSON.stringify({ ...answer, form }) })
      return measure(time, urls.floor.port)
    }
    const forms = ['copy', 'buffer', 'string', 'blob']
    const rates = await alternate(
      Object.fromEntries(forms.map((form) => [form, () => inForm(form)(milliseconds / 3)])),
      3,
    )
    const [fastest] = forms.sort((one, other) => median(rates[other]) - median(rates[one]))
    assert.equal(await (await fetch(urls.floor)).text(), answer.text)
    return { measure: () => inForm(fastest)(), form: fastest }
  }

  const busy = []
  async function compare(label, ours, theirs, times = rounds) {
    const [cpuBefore, started] = [cpu(), performance.now()]
    const rates = await alternate({ ours: () => ours.measure(), theirs: () => theirs.measure() }, times)
    busy.push((cpu() - cpuBefore) / (performance.now() - started))
    const size = `${rounded(Buffer.byteLength(ours.answer.text) / 1000)} KB`
    report(
      label,
      `${summary(ratios(rates.ours, rates.theirs)).padEnd(22)} ${rounded(median(rates.ours))} over ${rounded(median(rates.theirs))} a second, ${size}${theirs.form ? `, floor as ${theirs.form}` : ''}`,
    )
    return rounded(median(ratios(rates.ours, rates.theirs)))
  }

  console.log('Requests a second, as a ratio: median (least–greatest)')
  const results = {}
  const main = await scenario('latin-1000')
  results.floorRatio = await compare('dropdown, latin-1000, over the floor', main, await floorOf(main), rounds * 3)
  for (const name of Object.keys(menus).filter((other) => /^(latin|cjk)/.test(other) && other !== 'latin-1000')) {
    const ours = await scenario(name)
    await compare(`dropdown, ${name}, over the floor`, ours, await floorOf(ours))
  }
  const crumbs = (name) => scenario(name, { view: 'breadcrumb' })
  results.scaleRatio = await compare(
    'breadcrumb, 10,000 items over 100',
    await crumbs('latin-10000'),
    await crumbs('latin-100'),
    rounds * 3,
  )
  results.signedInRatio = await compare(
    'signed in over anonymous',
    await scenario('guarded', { isSignedIn: true }),
    main,
  )

  const json = await scenario('latin-1000', { format: 'json' })
  menus.padded = generatedMenu(
    1000,
    'Section'.padEnd(7 + Math.round((json.answer.text.length - main.answer.text.length) / 1100), 'x'),
  )
  await publish('padded', menus.padded)
  results.jsonRatio = await compare('JSON over HTML of the same size', json, await scenario('padded'))
  await compare('breadcrumb, 1,000 patterns over 1,000 links', await crumbs('patterns'), await crumbs('latin-1000'))
  await compare('dropdown, 1,000 filled patterns over links', await scenario('drawn-patterns'), main, 3)
  results.naiveRatio = await compare(
    'dropdown over parsing on each request',
    main,
    await scenario('latin-1000', { worker: 'naive' }),
    3,
  )
  report("workerd's share of its core", summary(busy))
  await miniflare.dispose()
  return results
}
