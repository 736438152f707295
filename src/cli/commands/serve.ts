import { randomBytes } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Miniflare } from 'miniflare'
import { AdminClient } from '../../client/admin-client.ts'
import { PreparedMenu } from '../../engine/prepared-menu.ts'
import { Report } from '../../import/report.ts'
import { decodeText } from '../../import/syntax/decode.ts'
import { getErrorMessage } from '../../menu/error.ts'
import { hash } from '../../menu/hash.ts'
import type { MenuJson, MenuJsonItem } from '../../render/json.ts'
import { CliError } from '../error.ts'
import type { Loaded } from '../files/load.ts'
import { paint, say } from '../output/terminal.ts'
import { Remote } from '../remote/remote.ts'
import { Ledger } from '../remote/sync-store.ts'
import { runtimeOptions } from '../runtime.ts'
import { FolderSync } from '../serve/folder-sync.ts'
import { canRunMiniflare, endWithParent, rerunOnNewerNode } from '../serve/newer-node.ts'
import { lockState, stateFolderFor } from '../serve/state-folder.ts'
import { readSettings } from '../settings.ts'

interface ServeFlags {
  port: number
  state?: string
  sql?: string
  force?: boolean
}

function checkPort(port: number): Promise<void> {
  return new Promise((done, fail) => {
    const probe = createServer().listen(port, '127.0.0.1', () => probe.close(() => done()))
    probe.on('error', (error: NodeJS.ErrnoException) => {
      const cause = error.code === 'EADDRINUSE' ? 'is already in use' : `cannot be used (${error.code})`
      fail(new CliError(`Port ${port} ${cause}. Stop what is on it, or choose another with --port.`))
    })
  })
}

/** Kept with the state, so that an open editor outlives a restart. */
function madeUpToken(state: string): string {
  const file = join(state, 'admin-token')
  if (!existsSync(file)) writeFileSync(file, randomBytes(24).toString('base64url'), { mode: 0o600 })
  return readFileSync(file, 'utf8')
}

async function loadDatabase(miniflare: Miniflare, sql: string, file: string): Promise<void> {
  const database = await miniflare.getD1Database('MENU_DB')
  if (
    await database
      .prepare("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name NOT LIKE '\\_cf%' ESCAPE '\\'")
      .first()
  )
    return
  // D1 has its own transaction and refuses a dump's. The last statement keeps a closing comment legal.
  const statements = sql.replace(/^\s*(BEGIN( TRANSACTION)?|COMMIT)\s*;\s*$/gim, '')
  await database
    .prepare(`${statements}\n;SELECT 1`)
    .run()
    .catch((error: unknown) => {
      throw new CliError(`${file} cannot be loaded: ${getErrorMessage(error)}`)
    })
}

/** A link from deep in the menu, which shows marking best. */
function samplePath(items: MenuJson['items']): string | undefined {
  const entries = items.filter((item): item is MenuJsonItem => !('separator' in item))
  const below = entries.map((item) => samplePath(item.items ?? [])).find(Boolean)
  return below ?? entries.find(({ url }) => url && /^\/[^/]/.test(url))?.url
}

function printUrls(url: string, menus: Loaded[], madeUp: string | undefined): void {
  const { name, menu } =
    menus.find((loaded) => loaded.name === 'main' && loaded.menu) ?? menus.find((loaded) => loaded.menu) ?? {}
  const path = encodeURIComponent((menu && samplePath(new PreparedMenu(menu, '').json().items)) ?? '/').replaceAll(
    '%2F',
    '/',
  )
  const rows = [
    ['Example site', `${url}/`],
    ['Editor', `${url}/admin/${madeUp ? `#token=${madeUp}` : ''}`],
    ['Fragment', name && `${url}/menus/${name}.html?path=${path}`],
    ['JSON', name && `${url}/menus/${name}.json?path=${path}`],
    ['Admin token', madeUp ?? 'as set in ADMIN_TOKEN'],
  ]
  say(
    `\n${rows.flatMap(([label = '', value]) => (value ? `  ${paint('bold', label.padEnd(13))} ${value}` : [])).join('\n')}\n`,
  )
}

export async function serve(
  folder: string,
  { port, state: stateFlag, sql: sqlFile, force = false }: ServeFlags,
): Promise<void> {
  for (const path of [folder, sqlFile])
    if (path && !existsSync(path)) throw new CliError(`There is no file or folder ${path}.`)
  if (!canRunMiniflare()) return rerunOnNewerNode()
  endWithParent()
  await checkPort(port)
  const state = stateFlag ? resolve(stateFlag) : stateFolderFor(folder)
  lockState(state)
  const given = readSettings()
  const token = given.ADMIN_TOKEN ?? madeUpToken(state)
  const sql = sqlFile && decodeText(readFileSync(sqlFile), sqlFile, new Report())
  const runtime = {
    script: fileURLToPath(new URL('serve-worker.js', import.meta.url)),
    // A browser should show a saved file at once.
    settings: { MAX_AGE: '0', ...given, ADMIN_TOKEN: token },
    state,
    // A changed file starts a new database.
    databaseId: sql ? `menu-db-${hash(sql)}` : undefined,
  }
  const ledger = new Ledger(join(state, 'published.json'), 'local')
  const folderSync = new FolderSync(folder, force)
  const miniflare = new (await import('miniflare')).Miniflare(runtimeOptions(runtime))
  const connect = async (): Promise<Remote> =>
    new Remote(new AdminClient((await miniflare.ready).origin, token), ledger, 'serve')
  try {
    // The port opens only once the menus are there, so whoever waits for it never meets a 404.
    await folderSync.sync(await connect())
    if (sql) await loadDatabase(miniflare, sql, sqlFile)
    await miniflare.setOptions(runtimeOptions({ ...runtime, port }))
    const remote = await connect()
    // Wakes the publisher, in case a write to KV was still waiting.
    await remote.client.list()
    printUrls(remote.client.url, folderSync.menus, given.ADMIN_TOKEN ? undefined : token)
    say(`Watching ${folder}. Press Ctrl+C to stop.`)
    await folderSync.watch(remote)
  } finally {
    await miniflare.dispose()
  }
}
