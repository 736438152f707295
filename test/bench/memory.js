import assert from 'node:assert/strict'
import { once } from 'node:events'
import { Agent, get } from 'node:http'
import { asSitemap, everyItem, generatedMenu } from '../support/menus.js'
import { report, rounded } from './statistics.js'
import { ADMIN, startWorkers } from './workerd.js'

const MB = 2 ** 20

/** Gives a function that measures the Worker's heap and buffers after a collection, in MB. */
async function heapMeter(miniflare) {
  const socket = new WebSocket(new URL('/fingerpost', await miniflare.getInspectorURL()), {
    headers: { origin: 'http://127.0.0.1' },
  })
  await once(socket, 'open')
  let id = 0
  const call = (method) =>
    new Promise((done) => {
      const own = ++id
      socket.onmessage = ({ data }) => JSON.parse(data).id === own && done(JSON.parse(data).result)
      socket.send(JSON.stringify({ id: own, method }))
    })
  return async () => {
    // A snapshot is the one full collection that workerd's inspector finishes at once.
    await call('HeapProfiler.takeHeapSnapshot')
    const { usedSize, backingStorageSize = 0 } = await call('Runtime.getHeapUsage')
    return rounded((usedSize + backingStorageSize) / MB)
  }
}

const LOCALES = ['en', 'fr', 'ja']
const ROLES = Array.from({ length: 10 }, (_, at) => `r${at}`)

/** Every title says its locale and take, and each role has one item, so a response shows whom it was made for. */
function soakMenu(take) {
  const menu = generatedMenu(300)
  menu.items.push(...ROLES.map((role) => ({ title: `only-${role}`, url: `/${role}`, roles: [role] })))
  for (const item of everyItem(menu.items))
    item.title = Object.fromEntries(LOCALES.map((locale) => [locale, `${item.title} in-${locale} take-${take}`]))
  return menu
}

export async function soak() {
  const { miniflare, urls, publish } = await startWorkers({}, { inspectorPort: 0 })
  const heap = await heapMeter(miniflare)
  const agent = new Agent({ keepAlive: true })
  let [sent, take, common, commonMisses] = [0, 0, 0, 0]
  let seed = 1
  const random = (below) => {
    seed = (seed * 48_271) % 2_147_483_647
    return seed % below
  }

  async function visit(number) {
    const isCommon = number % 2 === 0
    const [locale, mask, leastTake] = [LOCALES[random(3)], isCommon ? 0 : random(1024), take]
    const roles = ROLES.filter((_, at) => mask & (1 << at))
    const query = `path=/s${1 + random(10)}/new-${number}&label=L${number}&class=c${number}${isCommon ? '' : `&roles=${[...roles, `x${number}`]}`}`
    const headers = {
      'accept-language': `q${number % 26}x, ${locale}-${String(number).padStart(6, '0')};q=0.9`,
      ...(isCommon ? {} : ADMIN),
    }
    const [response] = await once(get(`${urls.fingerpost}menus/soak.html?${query}`, { agent, headers }), 'response')
    const body = Buffer.concat(await response.toArray()).toString('latin1')
    assert.equal(response.statusCode, 200)
    assert.deepEqual(body.match(/(?<=>only-)r\d/g) ?? [], roles)
    assert.ok(LOCALES.every((other) => body.includes(` in-${other} `) === (other === locale)))
    assert.ok(body.includes(` c${number}"`) && Number(/take-(\d+)/.exec(body)[1]) >= leastTake)
    if (isCommon) common++
    if (isCommon && response.headers['server-timing'].includes('miss')) commonMisses++
  }

  const sizes = []
  await publish('soak', soakMenu(take))
  for (let end = 20_000; end <= 200_000; end += 20_000) {
    const visitor = async () => {
      while (sent < end) await visit(sent++)
    }
    const republish = async () => {
      await publish('soak', soakMenu(take + 1))
      take++
    }
    await Promise.all([republish(), ...Array.from({ length: 8 }, visitor)])
    sizes.push(await heap())
  }
  agent.destroy()
  await miniflare.dispose()
  console.log('200,000 requests with ever-new values, every response checked, and 10 republishes')
  report('heap after each 20,000, MB', sizes.join(', '))
  report('anonymous requests that missed a cache', `${commonMisses} of ${common}`)
  return { soakHeapMb: Math.max(...sizes) }
}

/** Publishes and serves with V8's heap capped. Gives what is held afterwards, or nothing if workerd ran out. */
async function survives(body, heapCap, measures) {
  process.env.MINIFLARE_WORKERD_V8_FLAGS = `--max-old-space-size=${heapCap} --max-semi-space-size=1`
  const { miniflare, urls, publish } = await startWorkers(
    {},
    { handleStructuredLogs() {}, ...(measures && { inspectorPort: 0 }) },
  )
  try {
    assert.equal((await publish('large', body)).items, 25_000)
    // A second publish also holds the live revision, to find what it exposes.
    assert.equal((await publish('large', body.replace('Section 1', 'Renamed 1'))).revision, 2)
    for (const format of ['html', 'json'])
      assert.match(await (await fetch(`${urls.fingerpost}menus/large.${format}?path=/s1`)).text(), /current/)
    return measures ? await (await heapMeter(miniflare))() : true
  } catch (error) {
    if (error.message !== 'fetch failed' && error.message !== 'terminated') throw error
    return undefined
  } finally {
    delete process.env.MINIFLARE_WORKERD_V8_FLAGS
    await miniflare.dispose().catch(() => {})
  }
}

const asElements = ({ items }) => {
  const node = ({ title, url, description, items: children = [] }) =>
    `<item><title>${title}</title><url>${url}</url><description>${description}</description><icon>star</icon><target>_top</target><class>wide</class><rel>next</rel>${children.map(node).join('')}</item>\n`
  return `<menu>${items.map(node).join('')}</menu>`
}

export async function uploads() {
  const described = (length) => {
    const menu = generatedMenu(25_000)
    for (const item of everyItem(menu.items)) item.description = `${item.title} `.padEnd(length, 'x')
    return menu
  }
  const csv = (menu) =>
    `Id,ParentId,Title,Url,Description\n${everyItem(menu.items)
      .map(
        ({ title, url, description }) =>
          `${title.slice(8)},${Math.floor((title.slice(8) - 1) / 10)},${title},${url},${description}`,
      )
      .join('\n')}`
  const bodies = {
    JSON: JSON.stringify(described(330)),
    XML: asSitemap(described(320)),
    'XML, values as elements': asElements(described(150)),
    CSV: csv(described(350)),
  }
  console.log('25,000 items, published twice and served: the least heap that suffices, in steps of 8 MB')
  for (const [format, body] of Object.entries(bodies)) {
    let cap = 48
    while (cap < 256 && !(await survives(body, cap))) cap += 8
    report(
      `${format} of ${rounded(body.length / MB)} MiB`,
      `${cap} MB; ${await survives(body, 512, true)} MB held afterwards, with buffers`,
    )
  }
}
