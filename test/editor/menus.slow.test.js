// The editor with particular menus: uploaded folders, the examples, one with every field, and a very large one.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { Disk } from '../../src/cli/files/disk.ts'
import { findMenusAtPath } from '../../src/cli/files/find.ts'
import { loadUniqueMenus } from '../../src/cli/files/load.ts'
import { hasChromium, openPage } from '../support/browser.js'
import { button, field, focused, notice, openMenu, outline, publish, row } from '../support/editor.js'
import { generatedMenu, sketch } from '../support/menus.js'
import { ROOT, scratch, startWorker, TOKEN } from '../support/system.js'

const examples = await loadUniqueMenus(findMenusAtPath(join(ROOT, 'menus'), new Disk()))

describe.skipIf(!hasChromium)('the editor', () => {
  let worker
  beforeAll(async () => {
    worker = await startWorker()
  })

  const served = async (query, headers) => sketch((await worker.json(query, headers)).items)
  const edit = (...given) => openMenu(worker, ...given)

  test("offers the menus of an application's folder, under its rules, and uploads no source", async () => {
    const map = (title) =>
      `<mvcSiteMap><mvcSiteMapNode title="${title}" url="~/"><mvcSiteMapNode title="Deck" url="~/Packages/a" tint="x"/></mvcSiteMapNode></mvcSiteMap>`
    const folder = scratch({
      'Global.asax': '',
      'Admin.sitemap': map('Admin'),
      'Maps/Mvc.sitemap': map('Start'),
      'Packages/Web.config':
        '<configuration><system.web><authorization><deny users="?"/></authorization></system.web></configuration>',
      'Controllers/HomeController.cs': 'class Unsent {}',
      'log.txt': 'started',
    })
    const page = await openPage(`${worker.url}/admin/#token=${TOKEN}`)
    await page.evaluate(() => {
      const { append } = FormData.prototype
      window.sent = new Set()
      FormData.prototype.append = function (...given) {
        sent.add(given[2].split('/').at(-1))
        append.apply(this, given)
      }
    })
    await field(page, 'Choose a folder').setInputFiles(folder)
    await expect.poll(() => field(page, 'Name').inputValue()).toBe('maps')
    await field(page, 'Menu in this folder').selectOption({ index: 1 })
    await expect
      .poll(() => page.getByRole('list', { name: 'warnings' }).textContent())
      .toMatch(/Admin\.sitemap:1.*\[Authorize\] was not seen/)
    expect(await page.getByRole('list', { name: 'notes' }).textContent()).toContain('tint')
    await button(page, 'Open in the editor').click()
    await page.getByRole('tree').waitFor()
    await publish(page)
    expect(await served('admin.json')).toBe('Admin')
    expect(await page.evaluate(() => [...sent])).toEqual(['Mvc.sitemap', 'Web.config', 'Global.asax', 'Admin.sitemap'])
  })

  test("uploads only the menu's own tables of a dump", async () => {
    const folder = scratch({
      'shop.sql':
        "INSERT INTO users (id, password) VALUES (1,'swordfish');\nINSERT INTO menu (id, title, url) VALUES (1,'A','/a');",
    })
    const page = await openPage(`${worker.url}/admin/#token=${TOKEN}`)
    await page.evaluate(() => {
      const { append } = FormData.prototype
      FormData.prototype.append = function (...given) {
        window.sent = given[1].text()
        append.apply(this, given)
      }
    })
    await field(page, 'Choose a folder').setInputFiles(folder)
    await page.getByText('Read as SQL dump: 1 item').waitFor()
    expect(await page.evaluate(() => sent)).toMatch(/^\nINSERT INTO menu .*\nCREATE TABLE "users" \(\);$/)
  })

  test.each(examples.map(({ name, menu }) => [name, menu]))(
    'publishing %s untouched changes nothing',
    async (name, menu) => {
      const page = await edit(name, menu)
      await publish(page)
      await expect.poll(() => notice(page)).toBe('Nothing has changed.')
      expect((await worker.client.live(name)).revision).toBe(1)
    },
  )

  test('fields without a control survive an edit, and are exported', async () => {
    const everyField = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/format-1/menu-document.json'), 'utf8'))
    const page = await edit('every-field', everyField)
    await row(page, 'Boats').click()
    await page.getByRole('button', { name: 'the icon…' }).or(button(page, 'Choose an icon…')).click()
    await focused(page).pressSequentially('anch')
    await button(page, 'anchor').click()
    await publish(page)
    everyField.items[0].icon = 'anchor'
    expect((await worker.client.live('every-field')).menu).toEqual(everyField)
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download as a file').click()])
    expect(
      (await worker.client.publish('every-field', JSON.parse(readFileSync(await download.path(), 'utf8')), {})).status,
    ).toBe('unchanged')
  })

  test('of 10,000 items, only those in view are rendered', async () => {
    const page = await edit('large', generatedMenu(10_000))
    await page.getByRole('tree').press('End')
    await field(page, 'Title').fill('The last')
    await expect.poll(() => row(page, 'The last').isVisible()).toBe(true)
    expect(await page.getByRole('treeitem').count()).toBeLessThan(60)
    await field(page, 'Search items').fill('section 9999')
    await expect.poll(() => outline(page)).toBe('Section 9 -Section 99 --Section 999 ---Section 9999')
  })
})
