// A site's page around a fragment, for tests in every engine.
import { script, styles } from '#assets'
import { packageFile } from './browser.js'
import { openEngine } from './engines.js'
import { link, menuOf, RULE } from './menus.js'
import { listen } from './system.js'

export const WIDE = [1000, 560]
// WebKit's window goes no narrower than about this.
export const NARROW = [450, 640]

const inline = (css, ...scripts) => `<style>${css}</style>${scripts.map((code) => `<script>${code}</script>`).join('')}`

export const HEADS = {
  default: inline(styles, script),
  plain: inline(styles),
  bootstrap3: inline(
    ...[
      'bootstrap3/dist/css/bootstrap.min.css',
      'jquery/dist/jquery.min.js',
      'bootstrap3/dist/js/bootstrap.min.js',
    ].map(packageFile),
  ),
  bootstrap5: inline(
    ...['bootstrap5/dist/css/bootstrap.min.css', 'bootstrap5/dist/js/bootstrap.bundle.min.js'].map(packageFile),
  ),
}

const chain = (level) =>
  level > 6 ? undefined : [link(`Level ${level} with a long title`, `/deep/${level}`, { items: chain(level + 1) })]

export const DOCUMENT = {
  home: link({ en: 'Start', ar: 'البداية' }, '/', { icon: 'house' }),
  items: [
    link('Boats', '/boats', {
      items: [
        link('Sail', '/sail', { items: [link('Dinghy', '/dinghy', { description: 'Small and open.' })] }),
        RULE,
        link('Motor', '/motor', { description: 'Inboard and outboard.' }),
      ],
    }),
    { title: 'Visit', items: [link('Hours', '/hours'), link('Map', '/map')] },
    { title: 'Deep', items: chain(2) },
    { title: 'Long', items: Array.from({ length: 70 }, (_, at) => link(`Berth ${at}`, `/berth/${at}`)) },
  ],
}
export const MENU = menuOf(DOCUMENT)

export const CROWDED = menuOf({
  items: Array.from({ length: 18 }, (_, at) =>
    link(`A long heading ${at}`, `/${at}`, { items: [link(`A rather long title below ${at}`, `/${at}/in`)] }),
  ),
})

let server
let markup

/** Shows a header above some text. A click on a link sets `window.followed` instead of leaving the page. */
export async function showPage(
  engine,
  header,
  { size = WIDE, head = HEADS.default, css = '', main = '', dir = 'ltr' } = {},
) {
  server ??= await listen((_request, response) =>
    response.setHeader('content-type', 'text/html; charset=utf-8').end(markup),
  )
  markup = `<!doctype html><html lang="en" dir="${dir}"><title>Test</title><meta name="viewport" content="width=device-width">${head}
    <style>body{margin:0;font-family:sans-serif}main button{background:#fff;color:#000}${css}</style>
    <script>
      window.problems = []
      addEventListener('error', ({ message }) => problems.push(message))
      addEventListener('click', (event) => {
        const link = event.target.closest('a')
        if (link) event.preventDefault()
        if (link) window.followed = link.getAttribute('href')
      })
    </script>
    <header>${header}</header><main><h1>Page</h1><button>After</button>${main}</main>`
  const page = await openEngine(engine)
  await page.resize(...size)
  await page.moveTo(2, size[1] - 2)
  await page.goto(server.url)
  return {
    ...page,
    toggle: (title) => page.click('header summary', title),
    isShown: (title) => page.isReachable('header a', title),
    async follow(href) {
      await page.click(`header a[href="${href}"]`)
      return page.evaluate(() => window.followed)
    },
    /** How many pixels the page can scroll sideways. */
    overflow: () => page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth),
    async violations(options = {}) {
      await page.evaluate(packageFile('axe-core/axe.min.js'))
      const describe = ({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)
      // Not every driver can serialize axe's results, so they travel as JSON.
      const runAxe = async (axeOptions) => JSON.stringify((await axe.run(document, axeOptions)).violations)
      return JSON.parse(await page.evaluate(runAxe, options)).flatMap(describe)
    },
  }
}
