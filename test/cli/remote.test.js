import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { link } from '../support/menus.js'
import { listen, scratch, startWorker, writeFiles } from '../support/system.js'

const titled = (title) => ({ items: [link(title, '/a', { id: 'a' })] })
let worker
beforeAll(async () => {
  worker = await startWorker()
})
const remote = (folder, ...words) => runCommand(folder, ...words, '--url', worker.url)
const first = async (name) => (await worker.json(`${name}.json`)).items?.[0].title

test('publish checks every menu before it sends any', async () => {
  const folder = scratch({ 'menus/good.json': titled('Good'), 'menus/worse.json': '{' })
  expect(await remote(folder, 'publish', 'menus')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Nothing was published.'),
  })
  expect(await first('good')).toBeUndefined()
  writeFiles(folder, { 'menus/worse.json': titled('Mended') })
  expect((await remote(folder, 'publish', 'menus')).stdout).toMatch(
    /\[1\/2\] good: revision 1, live\n\[2\/2\] worse: revision 1, live/,
  )
})

test('publish uploads the menu document, and never the web.config', async () => {
  const bodies = []
  const spy = await listen(async (request, response) => {
    const body = (await request.toArray()).join('')
    if (body) bodies.push(JSON.parse(body))
    const isFound = body || !request.url.includes('/site')
    response
      .writeHead(isFound ? 200 : 404)
      .end(JSON.stringify(isFound ? { menus: [], revision: 1, status: 'live' } : { code: 'menu-not-found' }))
  })
  const folder = scratch({
    'site/Web.sitemap': '<siteMap><siteMapNode url="~/" title="Start"/></siteMap>',
    'site/web.config':
      '<configuration><add key="swordfish"/><system.web><authorization><deny users="?"/></authorization></system.web></configuration>',
  })
  expect((await runCommand(folder, 'publish', 'site', '--url', spy.url)).stdout).toContain('site: revision 1')
  expect(bodies).toEqual([{ home: { id: 'home', title: 'Start', url: '/', access: 'signed-in' }, items: [] }])
})

test('publish will not overwrite a revision made elsewhere until it is pulled or forced', async () => {
  const folder = scratch({ 'shared.json': titled('One') })
  await remote(folder, 'publish', 'shared.json')
  await worker.client.publish('shared', titled('Edited'), { source: 'editor' })
  writeFiles(folder, { 'shared.json': titled('Two') })
  const refused = await remote(folder, 'publish', 'shared.json')
  expect(refused).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('title: "Edited" → "Two"'),
    stderr: expect.stringContaining('--force'),
  })
  expect((await remote(scratch({ 'shared.json': titled('Fresh') }), 'publish', 'shared.json')).code).toBe(1)

  await remote(folder, 'pull', 'shared', '-o', 'shared.json', '--force')
  writeFiles(folder, { 'shared.json': readFileSync(join(folder, 'shared.json'), 'utf8').replace('Edited', 'Three') })
  await remote(folder, 'publish', 'shared.json')
  expect(await first('shared')).toBe('Three')

  await remote(scratch({ 'shared.json': titled('Colleague') }), 'publish', 'shared.json')
  expect((await remote(folder, 'publish', 'shared.json')).code).toBe(1)
  await remote(folder, 'publish', 'shared.json', '--force')
  expect(await first('shared')).toBe('Three')
})

test('history lists revisions, and rollback passes over drafts', async () => {
  const folder = scratch()
  for (const [title, ...flags] of [
    ['One', '-m', 'The first'],
    ['Unseen', '--dry-run'],
    ['Draft', '--draft'],
    ['Three'],
  ]) {
    writeFiles(folder, { 'm.json': titled(title) })
    await remote(folder, 'publish', 'm.json', '--name', 'past', ...flags)
  }
  expect((await remote(folder, 'history', 'past')).stdout).toMatch(
    /^ +3 .* live .*\n +2 .* draft .*\n +1 .*The first\n$/,
  )
  expect((await remote(folder, 'rollback', 'past')).stdout).toContain('revision 1 is live')
  expect(await first('past')).toBe('One')
  await remote(folder, 'rollback', 'past', '2')
  expect(await first('past')).toBe('Draft')
})

test('pull into a folder keeps a file that differs', async () => {
  await worker.client.publish('pulled', titled('Live'), {})
  const folder = scratch({ 'menus/pulled.json': titled('Mine') })
  expect((await remote(folder, 'pull')).stderr).toContain('menus/pulled.json differs')
  await remote(folder, 'pull', '--force')
  expect(JSON.parse(readFileSync(join(folder, 'menus/pulled.json'), 'utf8'))).toEqual(titled('Live'))
})

test('rollback refuses a bad name before it sends a request', async () => {
  let requests = 0
  const { url } = await listen((_request, response) => response.end(`{"menus":[],"count":${++requests}}`))
  expect((await runCommand(scratch(), 'rollback', '../tokens', '1', '--url', url)).stderr).toContain("A menu's name is")
  expect(requests).toBe(0)
})
