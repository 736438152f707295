import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { VIEWS } from '../../src/menu/model.ts'
import { hasChromium, openPage, violations } from '../support/browser.js'
import { ROOT, scratch, serve, startWorker } from '../support/system.js'

let server
beforeAll(async () => {
  server = await serve(scratch(), [join(ROOT, 'menus')])
})

/** A click returns once the next page has begun to load. This also waits for the rest of it, and for its script. */
async function followLink(link) {
  const loaded = link.page().waitForEvent('load')
  await link.click()
  await loaded
}

test.each(['', 'fingerpost_as=manager', 'fingerpost_as=manager; fingerpost_menu=archive'])(
  'every link works with the cookies "%s"',
  async (cookie) => {
    const seen = new Set([`${server.url}/`])
    for (const url of seen) {
      const response = await fetch(url, { headers: { cookie } })
      expect(response.status, url).toBe(200)
      const body = response.headers.get('content-type').includes('html') ? await response.text() : ''
      for (const [, address] of body.matchAll(/<(?:a|img|script)[^>]* (?:href|src)="(\/[^"]*)"/g)) {
        if (!address.includes('/menus/') || seen.size < 40)
          seen.add(new URL(address.replaceAll('&amp;', '&').replace(/next=[^&]*/, ''), url).href)
      }
    }
    expect(seen.size).toBeGreaterThan(25)
  },
)

test('the deployed Worker has no example site', async () => {
  expect((await fetch((await startWorker()).url)).status).toBe(404)
})

test.skipIf(!hasChromium)('the switches change the visitor and the language of every view', async () => {
  const page = await openPage(server.url)
  expect(await page.locator('.card h3').allTextContents()).toEqual([...VIEWS])
  await followLink(page.getByRole('link', { name: 'Manager' }))
  await followLink(page.locator('header .fp-languages').getByRole('link', { name: 'Français' }))
  await page.locator('header .fp-mega summary', { hasText: 'Personnel' }).click()
  await followLink(page.locator('header').getByRole('link', { name: 'Rapports' }))
  expect(await page.locator('#view-breadcrumb li').allTextContents()).toEqual(['Accueil', 'Personnel', 'Rapports'])
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme })
    expect(await violations(page)).toEqual([])
  }
})

test.skipIf(!hasChromium)('signing in comes back to the page, and signing out posts', async () => {
  const page = await openPage(`${server.url}/en/visit/hours?day=3`)
  const header = page.locator('header .fp-mega')
  await header.getByRole('link', { name: 'Sign in' }).click()
  await page.getByRole('button', { name: 'Sign in and go back' }).click()
  await page.waitForURL('**/en/visit/hours?day=3')
  await header.getByLabel('More in My account').click()
  expect(await header.locator('.fp-badge').textContent()).toBe('2')
  await header.getByRole('button', { name: 'Sign out' }).click()
  await header.getByRole('link', { name: 'Sign in' }).waitFor()
})
