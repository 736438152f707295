import { beforeAll, describe, expect, test } from 'vitest'
import { hasChromium, openPage, violations } from '../support/browser.js'
import {
  button,
  exposedItems,
  exposedTick,
  field,
  focused,
  notice,
  openMenu,
  outline,
  previewed,
  publish,
  row,
  unfold,
} from '../support/editor.js'
import { link, sketch } from '../support/menus.js'
import { startWorker, TOKEN } from '../support/system.js'

describe.skipIf(!hasChromium)('the editor', () => {
  let worker
  beforeAll(async () => {
    worker = await startWorker()
  })

  const served = async (query, headers) => sketch((await worker.json(query, headers)).items)
  const edit = (...given) => openMenu(worker, ...given)

  const ABC = { items: [link('A', '/a', { items: [link('B', '/b')] }), link('C', '/c')] }

  test('takes a Web.sitemap from import to rollback', async () => {
    const page = await openPage(`${worker.url}/admin/`)
    await field(page, 'Token').fill('wrong')
    await button(page, 'Sign in').click()
    expect(await page.getByRole('alert').textContent()).toBe('That token is not known here.')
    await field(page, 'Token').fill(TOKEN)
    await button(page, 'Sign in').click()

    const nodes = ['Boats', 'Sails', 'Ropes']
      .map((title) => `<siteMapNode url="~/${title}.aspx" title="${title}"/>`)
      .join('')
    const sitemap = `<siteMap><siteMapNode url="~/" title="Start">${nodes}\n<stray/></siteMapNode></siteMap>`
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([text], 'Web.sitemap'))
      return transfer
    }, sitemap)
    await page.locator('.drop').dispatchEvent('drop', { dataTransfer })
    expect(await page.getByRole('list', { name: 'warnings' }).textContent()).toContain('Web.sitemap:2')
    await button(page, 'Open in the editor').click()
    await page.getByRole('tree').waitFor()
    await publish(page)
    expect(await served('web.json')).toBe('Start Boats Sails Ropes')

    await row(page, 'Sails').click()
    await page.keyboard.press('Alt+ArrowRight')
    await expect.poll(() => notice(page)).toBe('Sails moved to position 1 of 1 in Boats.')
    await row(page, 'Ropes').dragTo(row(page, 'Sails'))
    await expect.poll(() => outline(page)).toBe('Start Boats -Sails --Ropes')
    const indent = async (title) => (await row(page, title).locator('.row-title').boundingBox()).x
    expect(await indent('Ropes')).toBeGreaterThan(await indent('Sails'))

    await button(page, 'Menu settings').click()
    await field(page, 'Add a language').selectOption({ label: 'French' })
    await row(page, 'Ropes').click()
    await expect.poll(() => row(page, 'Ropes').getByRole('img', { name: 'No title in French' }).count()).toBe(1)
    await page.getByLabel(/^Title French/).fill('Cordages')
    await field(page, 'Roles').pressSequentially('Rigger, Bosun')
    await expect.poll(() => previewed(page)).not.toContain('Ropes')
    await expect
      .poll(() => page.locator('.reasons').textContent())
      .toContain('“Ropes” is hidden: it needs the role Rigger or Bosun.')
    await field(page, 'With roles').fill('bosun')
    await field(page, 'Language').selectOption('fr')
    await field(page, 'Preview page').fill('/ropes.aspx')
    await expect.poll(() => previewed(page)).toContain('Cordages')
    await expect
      .poll(() => page.locator('.reasons').textContent())
      .toContain('“Cordages” is highlighted, because its link is this page.')

    await button(page, 'Publish…').click()
    await expect
      .poll(() => page.locator('.changes li').allTextContents())
      .toEqual([
        'movedSails from the top level to Boats',
        'movedRopes from the top level to Sails',
        expect.stringMatching(/^changedRopes title: .*Cordages.*roles: none/),
      ])
    await publish(page)
    const fragment = async () =>
      (
        await fetch(`${worker.url}/menus/web.html?locale=fr&roles=rigger`, {
          headers: { authorization: `Bearer ${TOKEN}` },
        })
      ).text()
    expect(await served('web.json')).toBe('Start Boats(Sails)')
    expect(await fragment()).toContain('Cordages')

    await button(page, 'History').click()
    await button(page, 'Changes').first().click()
    await page.getByText('from the top level to Boats').waitFor()
    await button(page, 'Roll back…').click()
    await page.getByText('from Boats to the top level').waitFor()
    expect(await fragment()).toContain('Cordages')
    await exposedTick(page).check()
    await button(page, 'Roll back now').click()
    await expect.poll(() => outline(page)).toBe('Start Boats Sails Ropes')
    expect(await fragment()).not.toContain('Cordages')
    expect(page.problems).toEqual([])
  })

  test('starts an empty menu, and gives its include snippets', async () => {
    const page = await openPage(`${worker.url}/admin/#token=${TOKEN}`)
    await button(page, 'New menu').click()
    await focused(page).pressSequentially('blank')
    await page.keyboard.press('Enter')
    await button(page, 'Add').click()
    await focused(page).waitFor()
    await field(page, 'Link').fill('/first')
    await publish(page)
    expect(await served('blank.json?path=/first')).toBe('New item!')
    expect(page.url()).toEqual(`${worker.url}/admin/#/blank`)
    await field(page, 'View').selectOption('tabs')
    await button(page, 'Put this menu on a page').click()
    await expect
      .poll(() => page.locator('.snippet h3').allTextContents())
      .toEqual(['nginx', 'Varnish', 'htmx', 'Custom element', 'curl'])
    expect(await page.locator('.snippet pre').first().textContent()).toBe(
      '<!--# include virtual="/_menus/blank.html?view=tabs" -->',
    )
  })

  test('adds, duplicates, disables, deletes, searches and undoes', async () => {
    const page = await edit('basics', {
      items: [link('A', '/a', { roles: ['crew'], items: [link('B', '/b')] }), link('C', '/c')],
    })
    await button(page, 'Duplicate').click()
    await button(page, 'Add inside').click()
    await focused(page).pressSequentially('Fresh')
    await expect.poll(() => outline(page)).toBe('A -B A -B -Fresh C')
    await button(page, 'Move out of its parent').click()
    await field(page, 'Enabled').uncheck()
    await row(page, 'A').first().click()
    await page.keyboard.press('Delete')
    await button(page, 'Move them up').click()
    await expect.poll(() => outline(page)).toBe('B A -B Fresh C')
    await expect.poll(() => field(page, 'Roles').inputValue()).toBe('crew')
    await page.keyboard.press('Control+z')
    await expect.poll(() => outline(page)).toBe('A -B A -B Fresh C')
    await button(page, 'Redo').click()
    await field(page, 'Search items').fill('/b')
    await expect.poll(() => outline(page)).toBe('B A -B')
    await field(page, 'Search items').fill('')
    await button(page, 'Collapse all').click()
    await expect.poll(() => outline(page)).toBe('B A Fresh C')
    await publish(page)
    expect((await worker.client.live('basics')).menu.items[2]).toEqual({ id: 'fresh', title: 'Fresh', enabled: false })
  })

  test('of two tabs in conflict, the second sees what the first changed and loses nothing', async () => {
    const first = await edit('shared', ABC)
    const second = await edit('shared', undefined, { context: first.context() })
    await field(first, 'Title').fill('Theirs')
    await publish(first)
    await row(second, 'C').click()
    await field(second, 'Title').fill('Mine')
    await button(second, 'Move up').click()
    await button(second, 'Publish…').click()
    await second.getByText('title: "A" → "Theirs"').waitFor()
    await button(second, 'Put my edits on top').click()
    await publish(second)
    expect(await served('shared.json')).toBe('Mine Theirs(B)')
  })

  test('unsaved work survives a reload, a failed request and a closed tab', async () => {
    const page = await edit('kept', ABC)
    await field(page, 'Title').fill('Unsaved')
    await page.route('**/admin/menus/**', (route) => route.abort())
    await button(page, 'Publish…').click()
    expect(await page.getByRole('alert').textContent()).toContain('Your edits are kept.')
    await page.unrouteAll()
    await page.reload()
    await expect.poll(() => outline(page)).toBe('Unsaved -B C')
    await page.close()
    const next = await edit('kept', undefined, { context: page.context() })
    await button(next, 'Continue with them').click()
    await publish(next)
    expect(await served('kept.json')).toBe('Unsaved(B) C')
  })

  test('an error appears at its field; a draft and a schedule wait', async () => {
    const page = await edit('errors', ABC)
    await row(page, 'B').click()
    await unfold(page, 'Search engines')
    await field(page, 'Last modified').fill('yesterday')
    await row(page, 'C').click()
    await button(page, 'Publish…').click()
    await page.getByRole('list', { name: 'errors' }).getByRole('button', { name: 'B' }).click()
    expect(await page.locator('[aria-invalid=true] + small').textContent()).toContain('a date, such as')
    await field(page, 'Last modified').fill('2026-01-01')
    await button(page, 'Publish…').click()
    await field(page, 'As a draft').check()
    await publish(page, 'Save draft')
    await button(page, 'Publish…').click()
    await field(page, 'At a time').check()
    await field(page, 'Go live on').fill('2099-01-01')
    await publish(page, 'Schedule')
    expect((await worker.client.history('errors')).revisions).toMatchObject([
      { scheduledAt: expect.stringContaining('209') },
      { draft: true },
      { live: true },
    ])
  })

  test('scheduled edits are not offered again, and a later change is carried into the schedule', async () => {
    const page = await edit('timed', ABC)
    await field(page, 'Title').fill('Sale')
    await button(page, 'Publish…').click()
    await field(page, 'At a time').check()
    await field(page, 'Go live on').fill('2099-01-01')
    await publish(page, 'Schedule')
    await expect.poll(() => outline(page)).toBe('A -B C')

    await row(page, 'C').click()
    await field(page, 'Title').fill('Fixed')
    await button(page, 'Publish…').click()
    await page.getByText('It will then replace this one.').waitFor()
    await publish(page)
    expect(await served('timed.json')).toBe('A(B) Fixed')
    await expect.poll(() => notice(page)).toBe('Revision 3 is live. Revision 4 has the change too.')
    const { pending } = (await worker.client.list()).find(({ name }) => name === 'timed')
    expect(pending).toHaveLength(1)
    expect(sketch((await worker.client.revision('timed', pending[0].revision)).items)).toBe('Sale(B) Fixed')
  })

  test('an item that leaves a restricted group is named first, and is published only after a tick', async () => {
    const staff = { title: 'Staff', roles: ['staff'], items: [link('Desk', '/desk'), link('Payroll', '/pay')] }
    const page = await edit('exposing', { items: [staff] })
    await row(page, 'Payroll').click()
    expect(await page.getByRole('list', { name: 'Inherited rules' }).textContent()).toMatch(/role.*staff.*set on Staff/)
    await button(page, 'Move out of its parent').click()
    await button(page, 'Publish…').click()
    await expect.poll(() => exposedItems(page)).toEqual(['Payroll'])
    expect(await page.locator('.dialog-body > :first-child h4').textContent()).toMatch(/^To everyone/)
    expect(await button(page, 'Publish now').isDisabled()).toBe(true)
    await exposedTick(page).check()
    await publish(page)
    expect(await served('exposing.json')).toBe('Payroll')
  })

  test('menu text is only text, and nothing is requested from another host', async () => {
    const title = '<img src=x onerror="top.hit=1">'
    const page = await edit('hostile', {
      items: [link(title, '/a', { icon: 'https://elsewhere.invalid/i.png', style: { color: 'red' } })],
    })
    for (const theme of ['bootstrap5', 'bootstrap3', 'default']) {
      await field(page, 'Theme').selectOption(theme)
      await expect.poll(() => previewed(page)).toContain(title)
    }
    await expect.poll(() => outline(page)).toEqual(title)
    expect(await page.evaluate(() => window.hit)).toBeUndefined()
    expect(page.problems).toEqual([])
    expect((await fetch(`${worker.url}/admin/`)).headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';(?!.*unsafe)/,
    )
  })

  test('axe finds nothing on the main screen', async () => {
    expect(await violations(await edit('accessible', ABC))).toEqual([])
  })
})
