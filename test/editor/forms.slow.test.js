// The editor's forms, outline and preview.
import { beforeAll, describe, expect, test } from 'vitest'
import { MAX_DEPTH } from '../../src/menu/limits.ts'
import { hasChromium, openPage, violations } from '../support/browser.js'
import {
  button,
  exposedTick,
  field,
  focused,
  notice,
  openMenu,
  previewed,
  publish,
  row,
  signInAs,
} from '../support/editor.js'
import { link } from '../support/menus.js'
import { startWorker } from '../support/system.js'

const IN_BERLIN = { locale: 'en-GB', timezoneId: 'Europe/Berlin' }
const AB = { items: [link('A', '/a'), link('B', '/b')] }

describe.skipIf(!hasChromium)('in the editor', () => {
  let worker
  beforeAll(async () => {
    worker = await startWorker({ EDITORS: JSON.stringify({ writers: { menus: ['outer'], may: 'draft' } }) })
  })
  const edit = (...given) => openMenu(worker, ...given)
  const stored = async (name) => (await worker.client.live(name)).menu

  test('a date with no time is the start of that day in the zone that is shown, and the preview takes a date', async () => {
    const page = await edit('dated', AB, IN_BERLIN)
    await field(page, 'Show from').fill('2099-03-01')
    await page.getByText('1 Mar 2099, 00:00 CET (Europe/Berlin)').waitFor()
    await page.getByText('“A” is hidden: it shows only from 1 Mar 2099').waitFor()
    await expect.poll(() => previewed(page)).not.toContain('A')
    await field(page, 'Preview date').fill('2099-03-01')
    await expect.poll(() => previewed(page)).toContain('A')
    await field(page, 'Show until').fill('2099-07-01')
    await field(page, 'Show until, time of day').fill('09:30')
    await publish(page)
    expect((await stored('dated')).items[0]).toMatchObject({
      showFrom: '2099-02-28T23:00:00Z',
      showUntil: '2099-07-01T07:30:00Z',
    })
  })

  test.each([
    ['Show from', '0101', 'date'],
    ['Show until', '010127', 'date'],
    ['Show from, time of day', '09', 'date'],
  ])('a half-typed %s (%s) stays with its item, and stops the publish', async (label, keys, part) => {
    const page = await edit(`half-${keys}`, AB)
    await field(page, label).pressSequentially(keys)
    await page.getByText(`Finish the ${part}, or clear it.`).waitFor()
    await row(page, 'B').click()
    await expect.poll(() => page.locator('[aria-invalid=true]').count()).toBe(0)
    await button(page, 'Publish…').click()
    await page.getByRole('list', { name: 'errors' }).getByRole('button', { name: 'A' }).click()
    await field(page, label).press('Tab')
    await page.getByText(`Finish the ${part}, or clear it.`).waitFor()
    await button(page, `Clear “${label.split(',')[0]}”`).click()
    await publish(page)
    await expect.poll(() => notice(page)).toBe('Nothing has changed.')
  })

  test('a date can be typed key by key', async () => {
    const page = await edit('typed', AB, IN_BERLIN)
    await field(page, 'Show from').pressSequentially('02022099')
    await publish(page)
    expect((await stored('typed')).items[0].showFrom).toBe('2099-02-01T23:00:00Z')
  })

  test('a schedule or a request cannot be sent with a time that is half typed or has passed', async () => {
    const page = await edit('when', AB)
    await button(page, 'Publish…').click()
    await page.getByText('No difference.').waitFor()
    await field(page, 'At a time').check()
    await field(page, 'Go live on').fill('2001-01-01')
    await page.getByText('That time has passed.').waitFor()
    expect(await button(page, 'Schedule').isDisabled()).toBe(true)
    await field(page, 'Once someone releases it').check()
    await field(page, 'Ask for it to go live on').fill('2099-01-01')
    await field(page, 'Ask for it to go live on, time of day').pressSequentially('09')
    await page.getByText('Finish the time, or clear it.').waitFor()
    expect(await button(page, 'Ask for release').isDisabled()).toBe(true)
  })

  test('an item names the ancestor of each rule that it inherits', async () => {
    const inner = { title: 'Inner', showFrom: '2099-03-01T08:00:00Z', items: [link('Leaf', '/leaf')] }
    const page = await edit('inherits', { items: [{ title: 'Outer', roles: ['hr'], items: [inner] }] }, IN_BERLIN)
    const rules = page.getByRole('list', { name: 'Inherited rules' })
    await row(page, 'Leaf').click()
    await expect
      .poll(() => rules.getByRole('listitem').allTextContents())
      .toEqual([expect.stringMatching(/hr.*Outer$/), expect.stringMatching(/1 Mar 2099, 09:00 CET.*Inner$/)])
    await rules.getByRole('button', { name: 'Outer' }).click()
    await expect.poll(() => field(page, 'Roles').inputValue()).toBe('hr')
  })

  test('a value that has a comma survives an edit of its list', async () => {
    const item = link('A', '/a', {
      roles: ['CN=Staff,OU=Groups'],
      attributes: { 'data-tags': 'a, b', 'data-note': 'x\ny' },
    })
    const page = await edit('commas', { items: [item] })
    await field(page, 'Attributes').press('Control+End')
    await field(page, 'Attributes').pressSequentially('\ndata-size=1,5')
    await field(page, 'Roles').press('End')
    await field(page, 'Roles').pressSequentially(', crew')
    await button(page, 'Publish…').click()
    await exposedTick(page).check()
    await publish(page)
    const [{ attributes, roles }] = (await stored('commas')).items
    expect(attributes).toEqual({ 'data-tags': 'a, b', 'data-note': 'x\ny', 'data-size': '1,5' })
    expect(roles).toEqual(['CN=Staff,OU=Groups', 'crew'])
  })

  test('a malformed sign-in link shows the sign-in form', async () => {
    const page = await openPage(`${worker.url}/admin/#token=%`)
    expect(await page.getByRole('alert').textContent()).toContain('That sign-in link is damaged.')
    expect(page.problems).toEqual([])
  })

  test("editing several items at once clears the Worker's errors for them", async () => {
    const page = await edit('several-errors', AB)
    const errorBadges = page.getByRole('img', { name: 'Has an error' })
    await field(page, 'Show from').pressSequentially('01')
    await button(page, 'Publish…').click()
    await page.getByRole('list', { name: 'errors' }).waitFor()
    await button(page, 'Cancel').click()
    await row(page, 'B').click({ modifiers: ['Shift'] })
    expect(await errorBadges.count()).toBe(1)
    await page.getByRole('heading', { name: '2 items' }).waitFor()
    await field(page, 'Roles').fill('crew')
    await expect.poll(() => errorBadges.count()).toBe(0)
  })

  test('adding, pasting and duplicating stop at the depth limit', async () => {
    let deep = link('Deepest', '/deepest')
    for (let level = MAX_DEPTH - 1; level > 0; level--) deep = { title: `Level ${level}`, items: [deep] }
    const page = await edit('deep', { items: [{ title: 'Pair', items: [link('Child', '/child')] }, deep] })
    await page.getByRole('tree').press('End')
    await button(page, 'Add inside').click()
    await expect.poll(() => notice(page)).toContain('more than 32 levels deep')

    await button(page, 'Paste a list of links').click()
    await focused(page).fill('One\n  Two')
    expect(await page.getByRole('alert').textContent()).toContain('more than 32 levels deep')
    expect(await button(page, 'Add 2 items').isDisabled()).toBe(true)
    await button(page, 'Cancel').click()

    await field(page, 'Search items').fill('Pair')
    await row(page, 'Pair').click({ modifiers: ['Control'] })
    await button(page, 'Duplicate').click()
    await publish(page)
    await expect.poll(() => notice(page)).toBe('Nothing has changed.')
  })

  test('"All texts" is searched in every language, and a row stays while it is edited', async () => {
    const page = await edit('texts', { items: [link({ en: 'Summer', fr: 'Été' }, '/s'), link('Winter', '/w')] })
    const listed = () => page.getByRole('rowheader').allTextContents()
    await button(page, 'All texts').click()
    await field(page, 'Search texts').fill('ete')
    await expect.poll(listed).toEqual(['Summer'])
    await field(page, 'Summer in French').fill('Soleil')
    expect(await listed()).toEqual(['Summer'])
    await field(page, 'Search texts').fill('autumn')
    await page.getByText('Nothing matches.').waitFor()
  })

  test('at tablet width a tap opens the item, unless several are being selected', async () => {
    const items = Array.from({ length: 100 }, (_, index) => link(`Item ${index}`, `/${index}`))
    const page = await edit('tablet', { items }, { viewport: { width: 820, height: 1180 }, hasTouch: true })
    await page.getByRole('tree').evaluate((tree) => tree.scrollTo(0, tree.scrollHeight))
    await row(page, 'Item 95').tap()
    await page.getByRole('heading', { name: 'Item 95' }).waitFor()
    await button(page, 'Outline').tap()
    await button(page, 'Select several').tap()
    await row(page, 'Item 96').tap()
    await page.getByText('2 items selected.').waitFor()
  })

  test('trust is given to one included menu, and does not pass to another', async () => {
    const page = await edit('trusting', { items: [link('Shop', '/shop', { include: 'shop' })] })
    const trusted = page.getByLabel(/^Trust that menu’s editors/)
    await trusted.check()
    await publish(page)
    expect((await stored('trusting')).items[0].trusted).toBe(true)
    await field(page, 'Menu to include').fill('blog')
    await expect.poll(() => trusted.isChecked()).toBe(false)
  })

  test('a menu that "includedBy" shuts out is warned of in the settings, the preview, the list and above the menu', async () => {
    await worker.client.publish('guest', { items: [link('Guest', '/guest')] }, {})
    await worker.client.publish('host', { items: [link('Own', '/own'), { include: 'guest' }] }, {})
    const page = await edit('guest')
    await button(page, 'Menu settings').click()
    await focused(page).waitFor()
    await field(page, 'Only these menus may include it').fill('intranet')
    await page.getByText('Its items will be left out of “host”.').waitFor()
    await publish(page)
    expect((await stored('guest')).includedBy).toEqual(['intranet'])

    await page.getByRole('link', { name: 'Menus' }).click()
    const card = page.locator('a[href="#/host"]')
    expect(await card.textContent()).toContain('"guest" is left out of "host"')
    expect(await violations(page)).toEqual([])
    await card.click()
    expect(await page.locator('.banners').textContent()).toContain('"guest" is left out of "host"')
    await page.locator('.preview-notes', { hasText: '"guest" is left out of "host"' }).waitFor()
    await expect.poll(() => previewed(page)).toMatch(/Own$/)
  })

  test('the preview says that it lacks an included menu that neither the editor nor visitors can read', async () => {
    await worker.client.publish('secret', { includedBy: ['outer'], items: [link('Secret', '/secret')] }, {})
    await worker.client.publish('open', { items: [link('Open', '/open')] }, {})
    await worker.client.publish('outer', { items: [{ include: 'open' }, { include: 'secret' }] }, {})
    const page = await signInAs(worker, { roles: ['writers'], email: 'writer@port.test' }, 'outer')
    await page.getByText('“secret” is not in this preview: you may not read it').waitFor()
    await expect.poll(() => previewed(page)).toMatch(/Open$/)
  })

  test("the preview's date also chooses among an included menu's schedules", async () => {
    await worker.client.publish('season', { items: [link('Winter', '/winter')] }, {})
    await worker.client.publish('season', { items: [link('Summer', '/summer')] }, { at: '2099-06-01T00:00:00Z' })
    const page = await edit('year', { items: [{ include: 'season' }] })
    await expect.poll(() => previewed(page)).toContain('Winter')
    await field(page, 'Preview date').fill('2099-07-01')
    await expect.poll(() => previewed(page)).toContain('Summer')
  })
})
