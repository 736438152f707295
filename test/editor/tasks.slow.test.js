import { beforeAll, describe, expect, test } from 'vitest'
import { hasChromium, violations } from '../support/browser.js'
import {
  button,
  exposedTick,
  field,
  focused,
  openMenu,
  outline,
  previewed,
  publish,
  row,
  signInAs,
} from '../support/editor.js'
import { link, sketch } from '../support/menus.js'
import { startWorker } from '../support/system.js'

describe.skipIf(!hasChromium)('in the editor', () => {
  let worker
  beforeAll(async () => {
    const EDITORS = { writers: { menus: ['shop'], may: 'draft' }, 'chief@port.test': { menus: ['*'], may: 'publish' } }
    worker = await startWorker({ EDITORS: JSON.stringify(EDITORS) })
  })
  const served = async (name) => sketch((await worker.json(`${name}.json`)).items)
  const stored = async (name) => (await worker.client.live(name)).menu
  const header = (page) => page.locator('header .publish-status').textContent()
  const ABCD = { items: [link('A', '/a', { items: [link('B', '/b')] }), link('C', '/c'), link('D', '/d')] }

  test("a writer drafts a change to an included menu, a publisher releases it, and the site's menu changes", async () => {
    await worker.client.publish('shop', { items: [link('Ropes', '/ropes'), link('Sails', '/sails')] }, {})
    await worker.client.publish('site', { items: [link('Shop', '/shop', { include: 'shop' })] }, {})
    const writer = await signInAs(worker, { roles: ['Writers'], email: 'writer@port.test' })
    await expect.poll(() => writer.locator('.card b').allTextContents()).toEqual(['shop'])
    await writer.locator('.card').click()
    await field(writer, 'Title').fill('Cordage')
    await button(writer, 'Ask for release…').click()
    await expect.poll(() => writer.getByRole('radio').count()).toBe(2)
    await publish(writer, 'Ask for release')
    await expect.poll(() => header(writer)).toBe('Live, revision 11 draft waiting for release')
    expect(await served('site')).toBe('Shop(Ropes Sails)')

    await worker.client.publish(
      'shop',
      { items: [link('Ropes', '/ropes'), link('Sails', '/sails'), link('Oars', '/oars')] },
      {},
    )
    const chief = await signInAs(worker, { email: 'Chief@port.test' })
    await chief.locator('.card', { hasText: 'waiting for release' }).click()
    await chief.getByText('writer@port.test').waitFor()
    await button(chief, 'See the changes').click()
    await chief.getByText('title: "Ropes" → "Cordage"').waitFor()
    expect(await violations(chief)).toEqual([])
    await publish(chief, 'Release now')
    await expect.poll(() => header(chief)).toBe('Live, revision 4')
    expect(await served('site')).toBe('Shop(Cordage Sails Oars)')
    await chief.goto(`${worker.url}/admin/#/site`)
    await expect.poll(() => previewed(chief)).toMatch(/Shop.*Cordage/)
    expect(writer.problems).toEqual([])
    expect(chief.problems).toEqual([])
  })

  test('the header says what is scheduled, and when the menu is off line', async () => {
    await worker.client.publish('status', ABCD, { at: '2099-01-01T12:00:00Z' })
    const page = await openMenu(worker, 'status', { items: [link('A', '/a')] })
    await expect.poll(() => header(page)).toMatch(/^Live, revision 2Changes on .*2099/)
    await button(page, 'History').click()
    await button(page, 'Take off line…').click()
    await button(page, 'Take off line').click()
    await expect.poll(() => header(page)).toBe('Off line')
    await button(page, 'Close').click()
    await publish(page)
    expect(await served('status')).toBe('A')
  })

  test('it offers the link that was meant and the roles in use, and warns of an item that nobody can see', async () => {
    const page = await openMenu(worker, 'hints', {
      items: [link('A', '/www.partner.org', { roles: ['Crew'] }), link('B', '/b', { roles: ['Pilot'] })],
    })
    await button(page, 'Use https://www.partner.org').click()
    await field(page, 'Open in a new tab').check()
    await field(page, 'Roles').fill('Crew, p')
    await expect
      .poll(() => field(page, 'Roles').evaluate(({ list }) => [...list.options].map(({ value }) => value)))
      .toContain('Crew, Pilot')
    await row(page, 'B').click()
    await field(page, 'Link').fill('info@library.org')
    await button(page, 'Use mailto:info@library.org').click()
    await field(page, 'Visitors').selectOption('anonymous')
    await page.getByText('Nobody can see this item').waitFor()
    await button(page, 'Publish…').click()
    await exposedTick(page).check()
    await publish(page)
    expect((await stored('hints')).items).toMatchObject([
      { url: 'https://www.partner.org', target: '_blank' },
      { url: 'mailto:info@library.org' },
    ])
  })

  test('several items are selected, moved, pasted and deleted, and the menu is copied', async () => {
    const page = await openMenu(worker, 'several', ABCD)
    await row(page, 'C').click()
    await page.keyboard.press('Shift+ArrowDown')
    await page.keyboard.press('Alt+ArrowUp')
    await expect.poll(() => outline(page)).toBe('C D A -B')
    await button(page, 'Move to…').click()
    await button(page, 'A › B').click()
    await expect.poll(() => outline(page)).toBe('A -B --C --D')
    await button(page, 'Paste a list of links').click()
    await focused(page).fill('E, /e\n  F, /f\nG')
    await button(page, 'Add 3 items').click()
    await row(page, 'C').click()
    await row(page, 'G').click({ modifiers: ['Control'] })
    await page.keyboard.press('Delete')
    await button(page, 'Copy this menu under a new name').click()
    await focused(page).pressSequentially('copied\n')
    await page.getByRole('heading', { name: 'copied' }).waitFor()
    await publish(page)
    expect(await served('copied')).toBe('A(B(D E(F)))')
    expect(await served('several')).toBe('A(B) C D')
  })

  test('languages are added and removed by name, and translated in one table', async () => {
    const page = await openMenu(worker, 'tongues', {
      items: [link({ en: 'A', de: 'Ä' }, '/a'), link('B', '/b', { locales: ['de'] })],
    })
    await button(page, 'Menu settings').click()
    await button(page, 'Remove German').click()
    await field(page, 'Add a language').selectOption({ label: 'Welsh' })
    await button(page, 'All texts').click()
    await field(page, 'Only those that lack a translation').check()
    await field(page, 'A in Welsh').pressSequentially('Â')
    await button(page, 'Done').click()
    await publish(page)
    expect((await stored('tongues')).items).toEqual([
      link({ en: 'A', cy: 'Â' }, '/a', { id: 'a' }),
      link('B', '/b', { id: 'b', enabled: false }),
    ])
  })

  test('the preview follows the selection, keeps its submenus open through an edit, and has two widths', async () => {
    const page = await openMenu(worker, 'following', ABCD, { viewport: { width: 1366, height: 768 } })
    const frame = page.frameLocator('iframe')
    await row(page, 'B').click()
    await frame.locator('[aria-current=page]', { hasText: 'B' }).waitFor()
    await field(page, 'Title').fill('Bee')
    await frame.getByRole('link', { name: 'Bee' }).waitFor()
    await button(page, 'Phone width').click()
    await frame.locator('.fp-burger').waitFor()
  })
})
