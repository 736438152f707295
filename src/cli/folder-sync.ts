import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '../menu/error.ts'
import { countItems } from '../menu/model.ts'
import { Disk } from './disk.ts'
import { type Loaded, loadAll, menusIn } from './load.ts'
import type { Remote } from './remote.ts'
import { counted, formatDiagnostics, paint } from './terminal.ts'

const POLL_INTERVAL = 200

/** Keeps the local Worker's menus in step with a folder. */
export class FolderSync {
  menus: Loaded[] = []
  private readonly path: string
  private readonly force: boolean
  private disk = new Disk()
  /** What each definition last imported to, so that saving one file says nothing about the others. */
  private readonly seen = new Map<string, string>()

  constructor(path: string, force: boolean) {
    this.path = path
    this.force = force
  }

  async sync(remote: Remote): Promise<void> {
    const disk = new Disk()
    this.menus = await loadAll(menusIn(this.path, disk))
    this.disk = disk
    for (const loaded of this.menus) {
      const content = JSON.stringify(loaded)
      if (this.seen.get(loaded.path) === content) continue
      process.stdout.write(formatDiagnostics(loaded))
      try {
        console.log(await this.publish(loaded, remote))
        this.seen.set(loaded.path, content)
      } catch (error) {
        console.log(`${paint('red', '✗')} ${loaded.name}: ${messageOf(error)}`)
      }
    }
    const [paths, names] = [new Set(this.menus.map(({ path }) => path)), new Set(this.menus.map(({ name }) => name))]
    for (const path of this.seen.keys()) if (!paths.has(path)) this.seen.delete(path)
    for (const { name, live } of await remote.client.list()) {
      if (live?.source !== 'serve' || names.has(name)) continue
      await remote.client.withdraw(name)
      console.log(`${paint('yellow', '-')} ${name}: its file is gone, so it is off line. Its history stays.`)
    }
  }

  /** Polls, because file events miss editors that save by renaming, and folders shared with a container. */
  async watch(remote: Remote): Promise<never> {
    let failure = ''
    for (let previous = ''; ; ) {
      const started = Date.now()
      try {
        const changes = this.disk.changes()
        // Only once the files have stopped changing, so that a save is never read half done.
        if (changes && changes === previous) await this.sync(remote)
        previous = changes
      } catch (error) {
        if (messageOf(error) !== failure) console.log(`${paint('red', '✗')} ${messageOf(error)}`)
        failure = messageOf(error)
      }
      await sleep(Math.min(POLL_INTERVAL + (Date.now() - started) * 3, 2000))
    }
  }

  private async publish({ name, path, menu, format }: Loaded, remote: Remote): Promise<string> {
    if (!menu) {
      const outcome = (await remote.client.live(name))
        ? 'The last good menu stays up.'
        : 'It is served once it is mended.'
      return `${paint('red', '✗')} ${name}: ${path} was not imported. ${outcome}`
    }
    const plan = await remote.plan(name, menu)
    if (plan.conflict && !this.force) {
      return `${paint('yellow', '!')} ${name}: ${plan.conflict}, so ${path} is not published. Pull it into the file, or start with --force.`
    }
    const { revision } = await remote.send(plan)
    return `${paint('green', '✓')} ${name}: ${format}, ${counted(countItems(menu), 'item')}, revision ${revision}`
  }
}
