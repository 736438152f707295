// One small way to drive Chromium, Firefox and WebKit, with real pointer and key events.
import { once } from 'node:events'
import puppeteer from 'puppeteer-core'
import { expect, vi } from 'vitest'
import { findProgram } from './programs.js'
import { atEnd, freePort, listen, scratch, start } from './system.js'

const NEEDS = { chromium: ['chromium'], firefox: ['firefox'], webkit: ['WebKitWebDriver', 'Xvfb'] }

/** The engines to test in. Firefox and WebKit are slow, so they run only with FINGERPOST_ALL_BROWSERS=1. */
export const ENGINES = process.env.FINGERPOST_ALL_BROWSERS === '1' ? Object.keys(NEEDS) : ['chromium']
export const hasEngine = (engine) => NEEDS[engine].every(findProgram)

const waitFor = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 })

/** Sends Firefox's own requests to other hosts to a local proxy, which refuses them. */
async function createFirefoxPreferences() {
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

async function launchWithPuppeteer(engine) {
  const quiet = [
    '--disable-background-networking',
    '--disable-component-update',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ]
  const browser = await puppeteer.launch({
    executablePath: findProgram(engine),
    ...(engine === 'firefox'
      ? { browser: 'firefox', extraPrefsFirefox: await createFirefoxPreferences() }
      : { args: process.getuid?.() === 0 ? [...quiet, '--no-sandbox'] : quiet }),
  })
  atEnd(() => browser.close())
  const page = await browser.newPage()
  return {
    goto: (url) => page.goto(url),
    evaluate: (...args) => page.evaluate(...args),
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

async function launchWithWebDriver() {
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
  await waitFor(() => send('/status'))
  const { sessionId } = await send('/session', { capabilities: {} })
  const command = (name, body) => send(`/session/${sessionId}/${name}`, body)
  const evaluate = (work, ...args) =>
    command('execute/sync', { script: typeof work === 'string' ? work : `return (${work})(...arguments)`, args })
  // WebKit delays the mutation observers that a click or a key sets off until the next script or frame. Waiting for
  // that frame lets a test read what the visitor would see.
  async function act(type, actions) {
    await command('actions', { actions: [{ type, id: type, actions }] })
    await evaluate(() => new Promise(requestAnimationFrame))
  }
  const move = (x, y) => ({ type: 'pointerMove', x: Math.round(x), y: Math.round(y), duration: 0 })
  const measureViewport = () => evaluate(() => ({ width: innerWidth, height: innerHeight }))

  // WebDriver sizes the window, which is larger than the viewport by its toolbar. That is measured before any resize,
  // because the viewport follows the window a moment later.
  await evaluate(() => new Promise(requestAnimationFrame))
  const firstWindow = await command('window/rect')
  const firstViewport = await measureViewport()
  return {
    goto: (url) => command('url', { url }),
    evaluate,
    async resize(width, height) {
      const viewport = await measureViewport()
      if (viewport.width === width && viewport.height === height) return
      await command('window/rect', {
        width: width + firstWindow.width - firstViewport.width,
        height: height + firstWindow.height - firstViewport.height,
      })
      await waitFor(async () => expect(await measureViewport()).toEqual({ width, height }))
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

/** Runs in the page. Scrolls a control into view as a visitor would, and returns its centre if it is visible. */
async function scrollToControl(selector, text) {
  const element = [...document.querySelectorAll(selector)].find(
    (one) => !text || (one.getAttribute('aria-label') ?? one.textContent).trim().replace(/^More in /, '') === text,
  )
  if (!element) return null
  for (let box = element.parentElement; box && box !== document.body; box = box.parentElement) {
    const { overflowX, overflowY } = getComputedStyle(box)
    const outer = box.getBoundingClientRect()
    const inner = element.getBoundingClientRect()
    if (/auto|scroll/.test(overflowY))
      box.scrollTop += Math.max(0, inner.bottom - outer.bottom) - Math.max(0, outer.top - inner.top)
    if (/auto|scroll/.test(overflowX))
      box.scrollLeft += Math.max(0, inner.right - outer.right) - Math.max(0, outer.left - inner.left)
    if (box.popover) break
  }
  if (!element.closest('[popover]')) scrollBy(0, Math.max(0, element.getBoundingClientRect().bottom - innerHeight))
  await new Promise(requestAnimationFrame)
  const { x, y, width, height } = element.getBoundingClientRect()
  const centre = [x + width / 2, y + height / 2]
  return element.contains(document.elementFromPoint(...centre)) ? centre : null
}

const browsers = new Map()

/** Returns a browser's only page, which all the tests of a file share. */
export async function openEngine(engine) {
  if (!browsers.has(engine))
    browsers.set(engine, engine === 'webkit' ? launchWithWebDriver() : launchWithPuppeteer(engine))
  const page = await browsers.get(engine)
  /** Waits until a control can be clicked, and returns its centre. */
  const reach = (selector, text = '') =>
    waitFor(async () => {
      const centre = await page.evaluate(scrollToControl, selector, text)
      if (!centre) throw new Error(`${selector} ${text} cannot be reached.`)
      return centre
    })
  const focusedText = () =>
    page.evaluate(() => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent.trim())
  return {
    ...page,
    reach,
    focusedText,
    isReachable: async (selector, text = '') => (await page.evaluate(scrollToControl, selector, text)) !== null,
    click: async (...control) => page.clickAt(...(await reach(...control))),
    hover: async (...control) => page.moveTo(...(await reach(...control))),
    /** Presses keys in turn, and returns the text of the control that then has the focus. */
    async press(...keys) {
      for (const key of keys) await page.press(key)
      return focusedText()
    },
  }
}
