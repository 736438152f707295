import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { get } from 'node:http'
import { dirname, relative } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { asSitemap, generatedMenu } from '../support/menus.js'
import { alternate, median, ratios, report, rounded, summary } from './statistics.js'
import { ADMIN, BUNDLE, bundleText, canReadCpu, cpuClock, startWorkers } from './workerd.js'

/** Shows what the local KV simulator and a first request cost by themselves. */
const READS_KV =
  "export default { async fetch(_, env) { return new Response(await env.MENUS.get('menu:published', 'arrayBuffer')) } }"

/** The example site's main menu, which has translations, roles and icons. */
const SMALL_DOCUMENT = readFileSync(new URL('../../menus/main.json', import.meta.url))

const copies = (prefix, count, source) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${prefix}${at}`, source]))

const text = (url) =>
  new Promise((done, fail) =>
    get(url, (response) => response.toArray().then((parts) => done(parts.join('')))).on('error', fail),
  )

async function startUpCpu(source) {
  const { miniflare } = await startWorkers(copies('w', 10, source))
  const used = cpuClock()()
  await miniflare.dispose()
  return used / 10
}

/** Finds the modules that load at start-up, and checks that a Worker with no others can serve a menu. */
async function findReadPathModules() {
  const { metafile } = await build({
    entryPoints: [BUNDLE],
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    external: ['cloudflare:*'],
  })
  const paths = new Set([Object.values(metafile.outputs)[0].entryPoint])
  for (const path of paths) {
    for (const { kind, external, path: next } of metafile.inputs[path].imports)
      if (kind === 'import-statement' && !external) paths.add(next)
  }
  const modules = Object.fromEntries(
    [...paths].map((path) => [relative(dirname(BUNDLE), path), readFileSync(path, 'utf8')]),
  )
  const { miniflare, urls, publish } = await startWorkers({ reader: modules })
  await publish('main', generatedMenu(10))
  assert.match(await text(`${urls.reader}menus/main.html?path=/s1`), /aria-current="page">Section 1</)
  await miniflare.dispose()
  return modules
}

export async function cold({ rounds }) {
  const count = Math.min(rounds + 6, 25)
  const { miniflare, urls, publish } = await startWorkers({
    ...copies('published', count),
    ...copies('raw', count),
    ...copies('publisher', count),
    ...copies('bare', count, READS_KV),
    warm: READS_KV,
  })
  const cpu = cpuClock()
  await publish('published', generatedMenu(1000))
  await (await miniflare.getKVNamespace('MENUS')).put('menu:raw', asSitemap(generatedMenu(1000)))
  for (let round = 0; round < 200; round++) await text(urls.warm)

  const measure = async (request) => {
    const cpuBefore = cpu()
    const started = performance.now()
    await request()
    const time = performance.now() - started
    // The kernel books a thread's time when it next sleeps.
    await new Promise((resume) => setTimeout(resume, 20))
    return { time, cpu: cpu() - cpuBefore }
  }
  const firstResponse = (name) => (round) =>
    measure(async () => {
      const body = await text(`${urls[name + round]}menus/${name}.html?path=/s1/s11/s111`)
      if (name !== 'bare') assert.match(body, /aria-current="page">Section 111</)
    })
  const publishFrom = (round, name) =>
    measure(async () => {
      const init = { method: 'PUT', headers: ADMIN, body: SMALL_DOCUMENT }
      const response = await fetch(`${urls[`publisher${round}`]}admin/menus/${name}-${round}`, init)
      assert.equal((await response.json()).status, 'live')
    })
  const results = await alternate(
    { published: firstResponse('published'), raw: firstResponse('raw'), bare: firstResponse('bare') },
    count,
  )
  results.firstPublish = []
  results.secondPublish = []
  for (let round = 0; round < count; round++) {
    results.firstPublish.push(await publishFrom(round, 'first'))
    results.secondPublish.push(await publishFrom(round, 'second'))
  }
  await miniflare.dispose()
  const column = (name, key) => results[name].map((result) => result[key])
  const beyond = (ours, bare) => ours.map((value) => value - median(bare))

  console.log("A fresh isolate's first response, 1,000 items")
  report('from the published value, ms', summary(column('published', 'time')))
  report('from raw XML, ms', summary(column('raw', 'time')))
  const figures = { coldRatio: rounded(median(ratios(column('raw', 'time'), column('published', 'time')))) }
  const readPath = await findReadPathModules()
  if (canReadCpu) {
    const starts = await alternate(
      { ours: () => startUpCpu(), readPath: () => startUpCpu(readPath), bare: () => startUpCpu(READS_KV) },
      5,
    )
    const cpuMs = {
      firstAnswerCpuMs: beyond(column('published', 'cpu'), column('bare', 'cpu')),
      firstPublishCpuMs: column('firstPublish', 'cpu'),
      secondPublishCpuMs: column('secondPublish', 'cpu'),
      startUpCpuMs: beyond(starts.ours, starts.bare),
      readPathStartUpCpuMs: beyond(starts.readPath, starts.bare),
    }
    console.log('CPU, ms. A response and a start-up are beyond a bare Worker. A publish includes the publisher and KV.')
    report("a bare Worker's first KV read", summary(column('bare', 'cpu')))
    for (const [key, values] of Object.entries(cpuMs)) {
      report(key, summary(values))
      figures[key] = rounded(median(values))
    }
  }
  const bundle = Buffer.from(bundleText)
  report('bundle, KB', `${rounded(bundle.length / 1000)}, gzipped ${rounded(gzipSync(bundle).length / 1000)}`)
  return { ...figures, bundleBytes: bundle.length, readPathBytes: Buffer.byteLength(Object.values(readPath).join('')) }
}
