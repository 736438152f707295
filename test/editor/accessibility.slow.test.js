import { expect, test } from 'vitest'
import { hasChromium, violations } from '../support/browser.js'
import { button, field, openMenu, row } from '../support/editor.js'
import { link } from '../support/menus.js'
import { startWorker } from '../support/system.js'

const MENU = { items: [link({ en: 'A', fr: 'À' }, '/a', { roles: ['x'], items: [link('B', '/b')] })] }

/** Walks through the editor, and lists the accessibility violations that axe finds, each with its screen's name. */
async function findViolationsOnEveryScreen(worker, colorScheme, width) {
  const page = await openMenu(worker, `axe-${colorScheme}-${width}`, MENU, {
    colorScheme,
    viewport: { width, height: 800 },
  })
  const found = []
  const check = async (screen) => {
    for (const violation of await violations(page)) found.push(`${screen}: ${violation}`)
  }
  const click = (name) => button(page, name).click()

  await click('Duplicate')
  await check('an item')

  await page.evaluate(() => {
    for (const section of document.querySelectorAll('details')) section.open = true
  })
  await check('an item with every section open')

  for (const dialog of ['Move to…', 'Paste a list of links']) {
    await click(dialog)
    await check(dialog)
    await click('Cancel')
    await check(`after ${dialog}`)
  }

  await click('All texts')
  await check('all texts')
  await click('Done')

  await row(page, 'B').first().click()
  await page.getByRole('list', { name: 'Inherited rules' }).waitFor()
  await check('an item that inherits a rule')
  if (await button(page, 'Outline').isVisible()) await click('Outline')
  await click('Move out of its parent')

  await click('Select several')
  await row(page, 'B').last().click()
  await check('several items')

  await click('Menu settings')
  await check('menu settings')

  await click('Publish…')
  await page.locator('.exposed').waitFor()
  await field(page, 'At a time').check()
  await check('publish')
  await click('Cancel')

  await click('History')
  await page.getByText('Revision 1', { exact: true }).waitFor()
  await check('history')
  await click('Take off line…')
  await page.getByText('Pages will stop getting').waitFor()
  await check('take off line')
  await click('Cancel')
  await click('Close')

  await page.getByRole('link', { name: 'Menus' }).click()
  await page.locator('.card').first().waitFor()
  await check('the list of menus')

  await click('New menu')
  await check('new menu')
  await click('Cancel')

  await click('Sign out')
  await check('sign in')
  return found
}

test.skipIf(!hasChromium).each([
  ['light', 1280],
  ['dark', 1280],
  ['light', 390],
])('axe finds nothing on any screen: %s, %i wide', async (colorScheme, width) => {
  expect(await findViolationsOnEveryScreen(await startWorker(), colorScheme, width)).toEqual([])
})
