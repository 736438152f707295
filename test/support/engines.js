// One small way to drive Chromium, Firefox and WebKit, with real pointer and key events.
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import puppeteer from 'puppeteer-core'
import { findProgram } from './programs.js'
import { atEnd, freePort, listen, scratch, start } from './system.js'

const NEEDS = { chromium: ['chromium'], firefox: ['firefox'], webkit: ['WebKitWebDriver', 'Xvfb'] }

/** The engines to test in. Firefox and WebKit are slow, so they run only with FINGERPOST_ALL_BROWSERS=1. */
export const ENGINES = process.env.FINGERPOST_ALL_BROWSERS === '1' ? Object.keys(NEEDS) : ['chromium']
export const hasEngine = (engine) => NEEDS[engine].every(findProgram)

/** Whatever Firefox asks of other hosts ends at a proxy of the test's own. */
async function quietPreferences() {
  const { port } = await listen((_request, response) => response.writeHead(403).end())
  const proxy = {
    type: 1,
    http: '127.0.0.1',
    http_port: port,
    ssl: '127.0.0.1',
    ssl_port: port,
    failover_direct: false,
    allow_bypass: false,
  }
  return {
    ...Object.fromEntries(Object.entries(proxy).map(([name, value]) => [`network.proxy.${name}`, value])),
    'network.dns.disabled': true,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
  }
}

async function throughPuppeteer(engine) {
  const quiet = [
    '--disable-background-networking',
    '--disable-component-update',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ]
  const browser = await puppeteer.launch({
    executablePath: findProgram(engine),
    ...(engine === 'firefox'
      ? { browser: 'firefox', extraPrefsFirefox: await quietPreferences() }
      : { args: process.getuid?.() === 0 ? [...quiet, '--no-sandbox'] : quiet }),
  })
  atEnd(() => browser.close())
  const page = await browser.newPage()
  return {
    goto: (url) => page.goto(url),
    evaluate: (...given) => page.evaluate(...given),
    resize: (width, height) => page.setViewport({ width, height }),
    moveTo: (x, y) => page.mouse.move(x, y),
    clickAt: (x, y) => page.mouse.click(x, y),
    press: (key) => page.keyboard.press(key),
    screenshot: () => page.screenshot(),
  }
}

const KEYS = {
  Tab: '\ue004',
  Enter: '\ue007',
  Escape: '\ue00c',
  Space: ' ',
  End: '\ue010',
  Home: '\ue011',
  ArrowLeft: '\ue012',
  ArrowUp: '\ue013',
  ArrowRight: '\ue014',
  ArrowDown: '\ue015',
}

async function throughWebDriver() {
  const screen = start(findProgram('Xvfb'), ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1600x1200x24'])
  const [display] = await once(screen.child.stdout, 'data')
  const port = await freePort()
  const home = scratch()
  const env = {
    ...process.env,
    DISPLAY: `:${Number.parseInt(display, 10)}`,
    HOME: home,
    XDG_CACHE_HOME: home,
    XDG_DATA_HOME: home,
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  }
  start(findProgram('WebKitWebDriver'), [`--port=${port}`, '--host=127.0.0.1'], { env })
  const send = async (path, body) => {
    const init = body && { method: 'POST', body: JSON.stringify(body) }
    const { value } = await (await fetch(`http://127.0.0.1:${port}${path}`, init)).json()
    if (value?.error && value.message !== undefined) throw new Error(`${value.error}: ${value.message}`)
    return value
  }
  for (let tries = 0; tries < 200 && !(await send('/status').catch(() => undefined)); tries++) await sleep(50)
  const { sessionId } = await send('/session', { capabilities: {} })
  const command = (name, body) => send(`/session/${sessionId}/${name}`, body)
  const evaluate = (work, ...args) =>
    command('execute/sync', { script: typeof work === 'string' ? work : `return (${work})(...arguments)`, args })
  const act = (type, actions) => command('actions', { actions: [{ type, id: type, actions }] })
  const move = (x, y) => ({ type: 'pointerMove', x: Math.round(x), y: Math.round(y), duration: 0 })
  let wanted
  return {
    goto: (url) => command('url', { url }),
    evaluate,
    // The window has a frame, and takes a moment to follow.
    async resize(width, height) {
      if (wanted === `${width} ${height}`) return
      wanted = `${width} ${height}`
      for (let tries = 0; tries < 10; tries++) {
        const [outer, [innerWidth, innerHeight]] = [
          await command('window/rect'),
          await evaluate(() => [innerWidth, innerHeight]),
        ]
        if (innerWidth === width && innerHeight === height) return
        await command('window/rect', {
          width: width + outer.width - innerWidth,
          height: height + outer.height - innerHeight,
        })
        await sleep(100)
      }
    },
    moveTo: (x, y) => act('pointer', [move(x, y)]),
    clickAt: (x, y) =>
      act('pointer', [move(x, y), { type: 'pointerDown', button: 0 }, { type: 'pointerUp', button: 0 }]),
    press: (key) =>
      act(
        'key',
        ['keyDown', 'keyUp'].map((type) => ({ type, value: KEYS[key] ?? key })),
      ),
    screenshot: async () => Buffer.from(await command('screenshot'), 'base64'),
  }
}

/** In the page: scrolls a control into view as a visitor would, and gives its middle if that is what lies there. */
async function middleOf(selector, text) {
  const element = [...document.querySelectorAll(selector)].find(
    (one) => !text || (one.getAttribute('aria-label') ?? one.textContent).trim().replace(/^More in /, '') === text,
  )
  if (!element) return null
  for (let box = element.parentElement; box && box !== document.body; box = box.parentElement) {
    const { overflowX, overflowY } = getComputedStyle(box)
    const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()]
    if (/auto|scroll/.test(overflowY))
      box.scrollTop += Math.max(0, inner.bottom - outer.bottom) - Math.max(0, outer.top - inner.top)
    if (/auto|scroll/.test(overflowX))
      box.scrollLeft += Math.max(0, inner.right - outer.right) - Math.max(0, outer.left - inner.left)
    if (box.popover) break
  }
  if (!element.closest('[popover]')) scrollBy(0, Math.max(0, element.getBoundingClientRect().bottom - innerHeight))
  await new Promise(requestAnimationFrame)
  const { x, y, width, height } = element.getBoundingClientRect()
  const middle = [x + width / 2, y + height / 2]
  return element.contains(document.elementFromPoint(...middle)) ? middle : null
}

const browsers = new Map()

/** An engine's one page, which lasts for the test file. */
export async function openEngine(engine) {
  if (!browsers.has(engine)) browsers.set(engine, engine === 'webkit' ? throughWebDriver() : throughPuppeteer(engine))
  const page = await browsers.get(engine)
  const reach = async (selector, text = '') => {
    for (let tries = 0; tries < 100; tries++) {
      const middle = await page.evaluate(middleOf, selector, text)
      if (middle) return middle
      await sleep(50)
    }
    throw new Error(`${selector} ${text} cannot be reached.`)
  }
  return {
    ...page,
    reach,
    isReachable: async (selector, text = '') => (await page.evaluate(middleOf, selector, text)) !== null,
    click: async (...control) => page.clickAt(...(await reach(...control))),
    hover: async (...control) => page.moveTo(...(await reach(...control))),
    /** Presses keys in turn, and names what then has the focus. */
    async press(...keys) {
      for (const key of keys) await page.press(key)
      return page.evaluate(
        () => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent.trim(),
      )
    },
  }
}
