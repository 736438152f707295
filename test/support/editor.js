// Ways to work the editor as a person would.
import { openPage } from './browser.js'
import { TOKEN, tokenWith } from './system.js'

export const button = (page, name) => page.getByRole('button', { name, exact: true })
export const row = (page, title) => page.getByRole('treeitem').filter({ has: page.getByText(title, { exact: true }) })
export const field = (page, label) => page.getByLabel(label, { exact: true })
/** The text input that has the focus. The editor moves the focus only after it has rendered. */
export const focused = (page) => page.locator(':is(dialog, .details) :is(input, textarea):focus')
export const unfold = (page, section) => page.locator('details:not([open]) > summary', { hasText: section }).click()
export const notice = (page) => page.getByRole('status').textContent()
export const previewed = (page) => page.frameLocator('iframe').locator('nav').textContent()

export const outline = (page) =>
  page
    .getByRole('treeitem')
    .evaluateAll((rows) =>
      rows.map((one) => '-'.repeat(one.ariaLevel - 1) + one.querySelector('.row-title').textContent).join(' '),
    )

/** Publishes a menu, if one is given, and opens it. */
export async function openMenu(worker, name, menu, options) {
  if (menu) await worker.client.publish(name, menu, {})
  const page = await openPage(`${worker.url}/admin/#token=${TOKEN}`, options)
  await page.locator(`a[href="#/${name}"]`).click()
  await page.getByRole('tree').waitFor()
  return page
}

/** Opens the list, or the menu `name`, in a new browser profile that has the site's own cookie and no token. */
export async function signInAs(worker, claims, name = '') {
  const page = await openPage(`${worker.url}/health`, { locale: 'en-GB', timezoneId: 'Europe/Berlin' })
  await page.context().addCookies([{ name: 'session', value: await tokenWith(claims), url: worker.url }])
  await page.goto(`${worker.url}/admin/#/${name}`)
  return page
}

export const exposedItems = (page) => page.locator('.exposed li b').allTextContents()
export const exposedTick = (page) => page.getByLabel(/^Yes, show/)

export async function publish(page, action = 'Publish now') {
  if (!(await page.getByRole('dialog').isVisible())) await button(page, 'Publish…').click()
  await button(page, action).click()
  await page.getByRole('dialog').waitFor({ state: 'detached' })
}
