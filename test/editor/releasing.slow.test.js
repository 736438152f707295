// What the editor shows and asks before a menu goes live or off line.
import { beforeAll, describe, expect, test } from 'vitest'
import { AdminClient } from '../../src/client/admin-client.ts'
import { hasChromium, violations } from '../support/browser.js'
import {
  button,
  exposedItems,
  exposedTick,
  field,
  notice,
  openMenu,
  outline,
  publish,
  row,
  signInAs,
} from '../support/editor.js'
import { link, sketch } from '../support/menus.js'
import { startWorker } from '../support/system.js'

const LATER = '2099-01-01T00:00:00Z'
const WRITER = { roles: ['writers'], email: 'writer@port.test' }
const CHIEF = { email: 'chief@port.test' }

/** A menu whose items keep their ids and links, whatever their titles are. */
const titled = (...titles) => ({
  items: titles.map((title, index) => link(title, `/${index}`, { id: `item-${index}` })),
})
const restricted = ({ items }) => ({ items: items.map((item) => ({ ...item, roles: ['staff'] })) })

describe.skipIf(!hasChromium)('in the editor', () => {
  let worker
  let writerClient
  beforeAll(async () => {
    const EDITORS = { writers: { menus: ['*'], may: 'draft' }, [CHIEF.email]: { menus: ['*'], may: 'publish' } }
    worker = await startWorker({ EDITORS: JSON.stringify(EDITORS) })
    writerClient = new AdminClient(
      worker.url,
      await worker.client.addToken({ name: 'writer', menus: ['*'], may: 'draft' }),
    )
  })
  const put = (name, menu, options = {}) => worker.client.publish(name, menu, options)
  const request = (name, menu, options) => writerClient.publish(name, menu, { draft: true, ...options })
  const edit = (...given) => openMenu(worker, ...given)
  const served = async (name) => sketch((await worker.json(`${name}.json`)).items)
  const summary = async (name) => (await worker.client.list()).find((menu) => menu.name === name)
  const scheduled = async (name) => {
    const { pending } = await summary(name)
    return Promise.all(
      pending.map(async ({ revision }) => sketch((await worker.client.revision(name, revision)).items)),
    )
  }
  const conflicts = (page) => page.locator('.conflicts').textContent()

  async function openRequest(name) {
    const page = await signInAs(worker, CHIEF, name)
    await button(page, 'See the changes').click()
    await page.locator('.changes').waitFor()
    return page
  }

  test("the tick is asked for again when a merge with someone else's publish changes the list", async () => {
    const staff = (...items) => ({ items: [{ title: 'Staff', roles: ['staff'], items }] })
    const page = await edit('tick', staff(link('Desk', '/desk')))
    await field(page, 'Roles').fill('')
    await button(page, 'Publish…').click()
    await exposedTick(page).check()
    await put('tick', staff(link('Payroll', '/pay', { id: 'desk' })))
    await button(page, 'Publish now').click()
    await button(page, 'Put my edits on top').click()
    await expect.poll(() => exposedItems(page)).toEqual(['Staff', 'Payroll'])
    expect(await exposedTick(page).isChecked()).toBe(false)
    expect(await button(page, 'Publish now').isDisabled()).toBe(true)
  })

  test('a draft is saved without the tick, which its release and a rollback ask for', async () => {
    const page = await edit('gates', restricted(titled('Payroll')))
    await field(page, 'Roles').fill('')
    await button(page, 'Publish…').click()
    await field(page, 'As a draft').check()
    await publish(page, 'Save draft')

    await button(page, 'History').click()
    await button(page, 'Release…').click()
    await expect.poll(() => exposedItems(page)).toEqual(['Payroll'])
    expect(await button(page, 'Release now').isDisabled()).toBe(true)
    await exposedTick(page).check()
    await button(page, 'Release now').click()
    await button(page, 'Close').click()
    expect(await served('gates')).toBe('Payroll')

    await put('gates', restricted(titled('Payroll')))
    await button(page, 'History').click()
    await page
      .getByRole('listitem')
      .filter({ hasText: 'Revision 2' })
      .getByRole('button', { name: 'Roll back…' })
      .click()
    await expect.poll(() => exposedItems(page)).toEqual(['Payroll'])
    expect(await button(page, 'Roll back now').isDisabled()).toBe(true)
    await exposedTick(page).check()
    await button(page, 'Roll back now').click()
    await expect.poll(() => served('gates')).toBe('Payroll')
  })

  test('a long list of exposed items is paged and searched', async () => {
    const { items } = titled(...Array.from({ length: 500 }, (_, index) => `Page ${index}`))
    const page = await edit('long', { items: [{ title: 'Staff', roles: ['staff'], items }] })
    await field(page, 'Roles').fill('')
    await button(page, 'Publish…').click()
    await page.getByText('501 items will be shown to more visitors').waitFor()
    expect(await exposedItems(page)).toHaveLength(100)
    expect(await violations(page)).toEqual([])
    await button(page, 'Show 100 more').click()
    await expect.poll(() => exposedItems(page)).toHaveLength(200)
    await field(page, 'Search these items').fill('499')
    await expect.poll(() => exposedItems(page)).toEqual(['Page 499'])
  })

  test("restored edits show the merge's conflicts until they are published, and undoing the merge undoes nobody's publish", async () => {
    const page = await edit('clash', titled('A', 'B'))
    await field(page, 'Title').fill('Mine')
    await put('clash', titled('Theirs', 'Bee'))
    await button(page, 'Publish…').click()
    expect(await conflicts(page)).toContain('Theirs')
    expect(await violations(page)).toEqual([])
    await button(page, 'Put my edits on top').click()
    await button(page, 'Cancel').click()
    await button(page, 'Undo').click()
    await button(page, 'Publish…').click()
    await button(page, 'Put my edits on top').click()
    await page.getByText('title: "Theirs" → "Mine"').waitFor()

    await page.reload()
    await button(page, 'Publish…').click()
    expect(await conflicts(page)).toContain('Theirs')
    await publish(page)
    expect(await served('clash')).toBe('Mine Bee')
  })

  test('releasing an older draft shows its conflicts, and carries the change into a schedule', async () => {
    await put('older', titled('A', 'B', 'C'))
    await request('older', titled('Drafted', 'B', 'C'))
    await put('older', titled('Live', 'Bee', 'C'))
    await put('older', titled('Live', 'Bee', 'Sale'), { at: LATER })
    const page = await openRequest('older')
    expect(await conflicts(page)).toContain('Live')
    await publish(page, 'Release now')
    expect(await served('older')).toBe('Drafted Bee C')
    expect(await scheduled('older')).toEqual(['Drafted Bee Sale'])
    expect((await summary('older')).drafts.filter(({ waiting }) => waiting)).toEqual([])
  })

  test("a carry's conflicts are shown before anything is stored, and the carry can be turned down", async () => {
    await put('carried', titled('A'))
    await put('carried', titled('Sale'), { at: LATER })
    const page = await edit('carried')
    await field(page, 'Title').fill('Fixed')
    await button(page, 'Publish…').click()
    expect(await conflicts(page)).toMatch(/conflict with the scheduled revision 2.*Sale/)
    expect((await summary('carried')).latest.revision).toBe(2)
    await field(page, 'Make these changes in the scheduled revision too').uncheck()
    await publish(page)
    await expect.poll(() => notice(page)).toContain('Revision 2 will replace it')
    expect(await scheduled('carried')).toEqual(['Sale'])
  })

  test('"Take off line" names the schedules and the including menus, also those made since the page opened', async () => {
    const page = await edit('offline', titled('A'))
    await button(page, 'History').click()
    await put('offline', titled('B'), { at: LATER })
    await put('portal', { items: [{ include: 'offline' }] })
    await button(page, 'Take off line…').click()
    await expect
      .poll(() => page.locator('.changes li').allTextContents())
      .toEqual([expect.stringMatching(/^Revision 2, for .*209/), 'portal'])
    expect(await served('offline')).toBe('A')
  })

  test('a writer sees why a request was declined, and goes on from it in another browser', async () => {
    await put('declined', titled('A', 'B'))
    const first = await signInAs(worker, WRITER, 'declined')
    await field(first, 'Title').fill('Slae')
    await button(first, 'Ask for release…').click()
    await publish(first, 'Ask for release')

    const chief = await openRequest('declined')
    await button(chief, 'Decline…').click()
    await field(chief, 'Reason').fill('Check the spelling')
    expect(await violations(chief)).toEqual([])
    await publish(chief, 'Decline')
    await put('declined', titled('A', 'Bee'))

    const second = await signInAs(worker, WRITER)
    await second.locator('.card', { hasText: '1 request declined' }).click()
    await button(second, 'See your edits').click()
    await second.getByText('title: "A" → "Slae"').waitFor()
    expect(await second.getByRole('dialog').textContent()).toContain(
      'chief@port.test declined your revision 2: “Check the spelling”',
    )
    expect(await violations(second)).toEqual([])
    await publish(second, 'Continue from this draft')
    await expect.poll(() => outline(second)).toBe('Slae B')
    await row(second, 'Slae').click()
    await field(second, 'Title').fill('Sale')
    await button(second, 'Ask for release…').click()
    await button(second, 'Put my edits on top').click()
    await publish(second, 'Ask for release')
    expect(sketch((await worker.client.revision('declined', 4)).items)).toBe('Sale Bee')
    expect(await button(second, 'See your edits').count()).toBe(0)
  })

  test.each([
    ['as it is', 'withdrawn', titled('A', 'B')],
    ['in merged form', 'withdrawn-merged', titled('A', 'Bee')],
  ])('a request that is withdrawn while its dialog is open is not released %s', async (_how, name, live) => {
    await put(name, titled('A', 'B'))
    await request(name, titled('Oops', 'B'))
    await put(name, live)
    const page = await openRequest(name)
    await writerClient.decline(name, 2)
    await button(page, 'Release now').click()
    await page.getByText('Its author has taken this request back').waitFor()
    expect(await button(page, 'Release now').count()).toBe(0)
    expect(await served(name)).toBe(sketch(live.items))
    await button(page, 'Cancel').click()
    await button(page, 'History').click()
    await page.getByText('Withdrawn', { exact: true }).waitFor()
    expect(await button(page, 'Release…').count()).toBe(0)
  })

  test.each([
    ['as it is', 'asked', 'B'],
    ['in merged form', 'asked-merged', 'Bee'],
  ])('a request for a time is scheduled for it %s', async (_how, name, second) => {
    await put(name, titled('A', 'B'))
    const writer = await signInAs(worker, WRITER, name)
    await field(writer, 'Title').fill('Sale')
    await button(writer, 'Ask for release…').click()
    await field(writer, 'Ask for it to go live on').fill('2099-03-01')
    await publish(writer, 'Ask for release')
    await put(name, titled('A', second))

    const chief = await openRequest(name)
    await chief.getByText('It is asked to go live on 1 Mar 2099, 00:00 CET.').waitFor()
    expect(await violations(chief)).toEqual([])
    await publish(chief, 'Schedule')
    expect(await served(name)).toBe(`A ${second}`)
    expect((await summary(name)).pending).toMatchObject([{ at: '2099-02-28T23:00:00.000Z' }])
    expect(await scheduled(name)).toEqual([`Sale ${second}`])
    await expect.poll(() => outline(chief)).toBe(`A ${second}`)
  })
})
