import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { AdminClient } from '../../client/admin-client.ts'
import { Report } from '../../import/report.ts'
import { decodeText } from '../../import/syntax/decode.ts'
import { hash } from '../../menu/hash.ts'
import { CliError } from '../error.ts'
import { print } from '../output/terminal.ts'
import { Remote } from '../remote/remote.ts'
import { SyncStore } from '../remote/sync-store.ts'
import { runtimeOptions } from '../runtime.ts'
import { printBanner } from '../serve/banner.ts'
import { seedDatabase } from '../serve/database.ts'
import { FolderSync } from '../serve/folder-sync.ts'
import { canRunMiniflare, exitWithParent, rerunOnNewerNode } from '../serve/newer-node.ts'
import { getOrCreateAdminToken, lockStateFolder, prepareStateFolder } from '../serve/state-folder.ts'
import { stopLeftoverWorkerd, stopWorkerdWithThisProcess } from '../serve/workerd.ts'
import { readSettings } from '../settings.ts'

interface ServeFlags {
  port: number
  state?: string
  sql?: string
  force?: boolean
}

function assertPortIsFree(port: number): Promise<void> {
  return new Promise((succeed, reject) => {
    const probe = createServer()
    probe.on('error', ({ code }: NodeJS.ErrnoException) => {
      const problem = code === 'EADDRINUSE' ? 'is already in use' : `cannot be used (${code})`
      reject(new CliError(`Port ${port} ${problem}. Stop what is on it, or choose another with --port.`))
    })
    probe.listen(port, '127.0.0.1', () => probe.close(() => succeed()))
  })
}

export async function serve(folder: string, { port, state, sql: sqlFile, force = false }: ServeFlags): Promise<void> {
  for (const path of [folder, sqlFile]) {
    if (path && !existsSync(path)) throw new CliError(`There is no file or folder ${path}.`)
  }
  if (!canRunMiniflare()) return rerunOnNewerNode()
  exitWithParent()

  const stateFolder = state ? resolve(state) : await prepareStateFolder(folder)
  // A leftover may have the port too, so it is stopped first.
  await stopLeftoverWorkerd(stateFolder)
  await assertPortIsFree(port)
  lockStateFolder(stateFolder)
  stopWorkerdWithThisProcess(stateFolder)

  const settings = readSettings()
  const token = settings.ADMIN_TOKEN ?? (await getOrCreateAdminToken(stateFolder))
  const sql = sqlFile && decodeText(readFileSync(sqlFile), sqlFile, new Report())
  const runtime = {
    script: fileURLToPath(new URL('serve-worker.js', import.meta.url)),
    // Browsers do not cache menus by default here, so that a saved file shows at once.
    settings: { MAX_AGE: '0', ...settings, ADMIN_TOKEN: token },
    state: stateFolder,
    // The hash in the id starts a new database whenever the SQL file changes.
    databaseId: sql ? `menu-db-${hash(sql)}` : undefined,
  }
  const syncStore = new SyncStore(stateFolder, 'local')
  const folderSync = new FolderSync(folder, force)

  // Miniflare is imported this late because the other commands must work on a Node that cannot load it.
  const { Miniflare } = await import('miniflare')
  const miniflare = new Miniflare(runtimeOptions(runtime))
  const connectToWorker = async (): Promise<Remote> => {
    const { origin } = await miniflare.ready
    return new Remote(new AdminClient(origin, token), syncStore, 'serve')
  }

  try {
    // The Worker is filled on a random port first, so that whoever waits for the real port never gets a 404.
    await folderSync.sync(await connectToWorker())
    if (sql) await seedDatabase(miniflare, sql, sqlFile)
    await miniflare.setOptions(runtimeOptions({ ...runtime, port }))

    const remote = await connectToWorker()
    // This request wakes the publisher, in case the restart interrupted a write to KV.
    await remote.client.list()
    printBanner(remote.client.url, folderSync.menus, settings.ADMIN_TOKEN ? undefined : token)
    print(`Watching ${folder}. Press Ctrl+C to stop.`)
    await folderSync.watch(remote)
  } finally {
    await miniflare.dispose()
  }
}
