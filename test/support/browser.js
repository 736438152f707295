import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { afterEach } from 'vitest'
import { findProgram } from './programs.js'
import { atEnd, ROOT } from './system.js'

const executablePath = findProgram('chromium')
export const hasChromium = Boolean(executablePath)

/** This list replaces Playwright's own, so it also has those of its features that matter here. */
const DISABLED_FEATURES = [
  // Each new window would otherwise load two pages for an address bar that nobody sees.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  // These make background requests.
  'AimEnabled',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
  // These change how a page loads, or when it takes input.
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'PaintHolding',
]

let browser
afterEach(async () => {
  for (const context of browser?.contexts() ?? []) await context.close()
})

export const packageFile = (path) => readFileSync(join(ROOT, 'node_modules', path), 'utf8')

/** A page in a browser profile of its own. `page.problems` gathers script errors and policy violations. */
export async function openPage(url, options = {}) {
  if (!browser) {
    const args = [
      '--disable-background-networking',
      '--disable-component-update',
      `--disable-features=${DISABLED_FEATURES.join()}`,
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ]
    browser = await chromium.launch({ executablePath, args })
    atEnd(() => browser.close())
  }
  const context = options.context ?? (await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options }))
  const page = await context.newPage()
  page.setDefaultTimeout(20_000)
  page.problems = []
  page.on('pageerror', (error) => page.problems.push(error.message))
  page.on(
    'console',
    (message) => /Content Security Policy|Trusted/.test(message.text()) && page.problems.push(message.text()),
  )
  await page.goto(url)
  return page
}

export async function violations(page, options = {}) {
  await page.evaluate(packageFile('axe-core/axe.min.js'))
  const results = await page.evaluate((axeOptions) => axe.run(document, { iframes: false, ...axeOptions }), options)
  return results.violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  )
}

export const focusedText = (page) =>
  page.evaluate(() => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent.trim())
