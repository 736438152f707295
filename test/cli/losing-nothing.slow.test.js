import { existsSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { everyItem, generatedMenu, link, sketch } from '../support/menus.js'
import { fingerpost, listen, relay, scratch, startWorker, writeFiles } from '../support/system.js'

const menuOf = (...titles) => ({ items: titles.map((title, at) => link(title, `/${at}`, { id: `i${at}` })) })
let worker
beforeAll(async () => {
  worker = await startWorker()
})
const remote = (folder, ...words) => runCommand(folder, ...words, '--url', worker.url)
const live = async (name) => sketch((await worker.client.live(name))?.menu.items ?? [])
const read = (folder, file) => readFileSync(join(folder, file), 'utf8')
const refusal = (text) => ({ code: 1, stderr: expect.stringContaining(text) })

/** A folder whose file was published, after which a colleague changed the second item. */
async function staleFolder(name) {
  const folder = scratch({ [`menus/${name}.json`]: menuOf('A', 'B') })
  await remote(folder, 'publish', 'menus')
  await worker.client.publish(name, menuOf('A', 'Theirs'), { source: 'editor' })
  return folder
}

describe('the overwrite guard', () => {
  test('stays on through a pull to a pipe or another folder, and through a rollback', async () => {
    const folder = await staleFolder('guard')
    await worker.client.publish('guard', menuOf('A', 'Mistake'), { source: 'editor' })
    for (const words of [
      ['pull', 'guard'],
      ['pull', 'guard', '-o', 'copies'],
      ['rollback', 'guard'],
    ]) {
      expect((await remote(folder, ...words)).code).toBe(0)
      expect(await remote(folder, 'publish', 'menus')).toMatchObject(refusal('published elsewhere'))
    }
    expect(await live('guard')).toBe('A Theirs')
  })

  test('follows a file that is renamed', async () => {
    const folder = scratch({ 'old/moved.json': menuOf('A') })
    await remote(folder, 'publish', 'old')
    renameSync(join(folder, 'old'), join(folder, 'new'))
    writeFiles(folder, { 'new/moved.json': menuOf('B') })
    await remote(folder, 'publish', 'new')
    expect(await live('moved')).toBe('B')
  })

  test('reads the published.json of earlier releases', async () => {
    await worker.client.publish('noted', menuOf('A'), { source: 'editor' })
    const folder = scratch({
      'noted.json': menuOf('B'),
      '.fingerpost/published.json': { [`${worker.url} noted`]: [1] },
    })
    await remote(folder, 'publish', 'noted.json')
    expect(await live('noted')).toBe('B')
  })

  test('leaves a menu off line until it is forced', async () => {
    const folder = scratch({ 'closed.json': menuOf('A') })
    await remote(folder, 'publish', 'closed.json')
    await worker.client.withdraw('closed')
    expect(await remote(folder, 'publish', 'closed.json')).toMatchObject(refusal('taken off line'))
    expect(await live('closed')).toBe('')
    await remote(folder, 'publish', 'closed.json', '--force')
    expect(await live('closed')).toBe('A')
  })

  test('works behind a proxy that removes ETag', async () => {
    const folder = await staleFolder('proxied')
    const { url } = await listen(relay(worker.url))
    await runCommand(folder, 'pull', 'proxied', '-o', 'menus/proxied.json', '--url', url)
    writeFiles(folder, { 'menus/proxied.json': menuOf('Mine', 'Theirs') })
    expect((await runCommand(folder, 'publish', 'menus', '--url', url)).stdout).toContain('1 change from revision 2')
    expect(await live('proxied')).toBe('Mine Theirs')
  })
})

describe('pull', () => {
  test('replaces a file that holds only what was published', async () => {
    const folder = await staleFolder('clean')
    await remote(folder, 'pull', 'clean', '-o', 'menus/clean.json')
    expect(JSON.parse(read(folder, 'menus/clean.json'))).toEqual(menuOf('A', 'Theirs'))
  })

  test('keeps unpublished edits, or puts them on top', async () => {
    const folder = await staleFolder('edited')
    writeFiles(folder, { 'menus/edited.json': menuOf('Mine', 'B') })
    const pull = (...flags) => remote(folder, 'pull', 'edited', '-o', 'menus/edited.json', ...flags)
    expect(await pull()).toMatchObject(refusal('never published'))
    expect(read(folder, 'menus/edited.json')).toContain('Mine')
    await pull('--merge')
    expect(await pull()).toMatchObject(refusal('never published'))
    await remote(folder, 'publish', 'menus')
    expect(await live('edited')).toBe('Mine Theirs')
  })

  test('prints the conflicts of a merge, and still writes it', async () => {
    const folder = await staleFolder('clash')
    writeFiles(folder, { 'menus/clash.json': menuOf('A', 'Mine') })
    const result = await remote(folder, 'pull', 'clash', '-o', 'menus/clash.json', '--merge')
    expect(result).toMatchObject({ code: 0, stdout: expect.stringMatching(/1 conflict.*\n.*"Mine"/) })
    expect(JSON.parse(read(folder, 'menus/clash.json'))).toEqual(menuOf('A', 'Mine'))
  })

  test('puts no second source file beside one in another format', async () => {
    const folder = scratch({ 'menus/Rows.csv': 'title,url\nA,/a' })
    await remote(folder, 'publish', 'menus')
    expect(await remote(folder, 'pull', 'rows', '-o', 'menus', '--force')).toMatchObject(refusal('menus/Rows.csv'))
    expect(existsSync(join(folder, 'menus/rows.json'))).toBe(false)
  })
})

test.each([
  ['render', 'site/Web.sitemap', './site/../site/Web.sitemap'],
  ['convert', 'site', 'site/web.config'],
])('%s of %s does not overwrite %s', async (command, source, output) => {
  const files = {
    'site/Web.sitemap': '<siteMap><siteMapNode url="~/" title="Start"/></siteMap>',
    'site/web.config': '<configuration/>',
  }
  const folder = scratch(files)
  expect((await runCommand(folder, command, source, '-o', output)).code).toBe(1)
  expect(Object.keys(files).map((file) => read(folder, file))).toEqual(Object.values(files))
})

describe('a large menu', () => {
  const padded = (count, length) => {
    const menu = generatedMenu(count)
    for (const item of everyItem(menu.items)) item.description = 'x'.repeat(length)
    return menu
  }

  test('can be pulled and published again', async () => {
    await worker.client.publish('large', padded(24_000, 270), {})
    const folder = scratch()
    await remote(folder, 'pull', 'large', '-o', 'large.json')
    expect((await remote(folder, 'publish', 'large.json')).stdout).toContain('revision 1, unchanged')
  })

  test('that is too large once imported stops the whole publish', async () => {
    const rows = Array.from({ length: 20_000 }, (_, at) => `T${at},/${at},${'\\'.repeat(330)}`)
    const folder = scratch({
      'menus/before.json': menuOf('A'),
      'menus/huge.csv': `title,url,description\n${rows.join('\n')}`,
    })
    expect(await remote(folder, 'publish', 'menus')).toMatchObject(refusal('menus/huge.csv is too large'))
    expect(await live('before')).toBe('')
  })
})

describe('the terminal gets no stack trace and no escape sequence', () => {
  const ESCAPE = '\u001b]0;title\u0007\u009b2J'
  const expectClean = ({ stdout, stderr }) =>
    expect(stdout + stderr).not.toMatch(/(?![\n\t])\p{Cc}|^\s+at |TypeError|undefined/mu)

  test.each([
    ['a sign-in page', 200, `<html>${ESCAPE}`],
    ['null', 200, 'null'],
    ['lists of nulls', 200, '{"menus":[null],"revisions":[null],"items":[null]}'],
    [
      'an odd problem',
      422,
      JSON.stringify({ code: ESCAPE, detail: ESCAPE, errors: [null, { code: ESCAPE, message: ESCAPE, file: ESCAPE }] }),
    ],
  ])('from a server that responds with %s', async (_kind, status, body) => {
    const { url } = await listen((_request, response) => response.writeHead(status).end(body))
    const folder = scratch({ 'm.json': menuOf('A') })
    const commands = [['publish', 'm.json'], ['pull'], ['history', 'm'], ['rollback', 'm'], ['backup', '-o', 'b']]
    for (const words of commands) {
      const result = await runCommand(folder, ...words, '--url', url)
      expect(result.code).toBe(1)
      expectClean(result)
    }
  })

  test('from a file', async () => {
    const folder = scratch({
      'loud.json': menuOf(`A${ESCAPE}`),
      'bad.csv': `title,url,${ESCAPE}\nA,javascript:${ESCAPE},x`,
    })
    for (const words of [
      ['check', 'bad.csv'],
      ['check', 'bad.csv', '--json'],
      ['convert', 'loud.json'],
      ['render', 'loud.json'],
    ]) {
      expectClean(await fingerpost(folder, ...words))
    }
    for (const words of [
      ['publish', 'loud.json', '-m', ESCAPE],
      ['history', 'loud', '--diff'],
      ['pull', 'loud'],
    ]) {
      expectClean(await fingerpost(folder, ...words, '--url', worker.url))
    }
  })
})
