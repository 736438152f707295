import { setTimeout as sleep } from 'node:timers/promises'
import { getErrorMessage } from '../../menu/error.ts'
import { countItems } from '../../menu/model.ts'
import type { MenuSummary } from '../../menu/revision.ts'
import { Disk } from '../files/disk.ts'
import { findMenusAtPath, type Loaded, loadUniqueMenus } from '../files/load.ts'
import { counted, describeKv, describePending, formatDiagnostics, paint, say } from '../output/terminal.ts'
import type { Remote } from '../remote/remote.ts'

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
    this.menus = await loadUniqueMenus(findMenusAtPath(this.path, disk))
    this.disk = disk
    const summaries = new Map((await remote.client.list()).map((summary) => [summary.name, summary]))
    for (const loaded of this.menus) {
      const content = JSON.stringify(loaded)
      if (this.seen.get(loaded.path) === content) continue
      say(formatDiagnostics(loaded))
      try {
        say(await this.publish(loaded, summaries.get(loaded.name), remote))
        this.seen.set(loaded.path, content)
      } catch (error) {
        say(`${paint('red', '✗')} ${loaded.name}: ${getErrorMessage(error)}`)
      }
    }
    const [paths, names] = [new Set(this.menus.map(({ path }) => path)), new Set(this.menus.map(({ name }) => name))]
    for (const path of this.seen.keys()) if (!paths.has(path)) this.seen.delete(path)
    for (const summary of summaries.values()) {
      if (summary.live?.source === 'serve' && !names.has(summary.name)) say(await this.withdraw(summary, remote))
    }
  }

  /** A file may be gone only for a moment, as during a change of branch, and a schedule could not be brought back. */
  private async withdraw({ name, latest, pending = [] }: MenuSummary, { client, ledger }: Remote): Promise<string> {
    const start = `${paint('yellow', '-')} ${name}: its file is gone`
    if (pending[0]) return `${start}, but it stays up while revision ${pending[0].revision} is scheduled.`
    const notes = ledger.notesOf(name)
    // Noted first, so that the file may bring the menu back whenever this process ends.
    for (const [path, note] of notes.size ? notes : new Map([[name, { revisions: [] }]])) {
      ledger.write(name, path, { ...note, published: latest?.revision, withdrawnAfter: latest?.revision })
    }
    await client.withdraw(name)
    return `${start}, so it is off line. Its history stays.`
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
        if (getErrorMessage(error) !== failure) say(`${paint('red', '✗')} ${getErrorMessage(error)}`)
        failure = getErrorMessage(error)
      }
      await sleep(Math.min(POLL_INTERVAL + (Date.now() - started) * 3, 2000))
    }
  }

  private async publish(
    { name, path, menu, format }: Loaded,
    summary: MenuSummary | undefined,
    remote: Remote,
  ): Promise<string> {
    if (!menu) {
      const outcome = (await remote.client.live(name))
        ? 'The last good menu stays up.'
        : 'It is served once it is mended.'
      return `${paint('red', '✗')} ${name}: ${path} was not imported. ${outcome}`
    }
    const plan = await remote.plan({ name, path, menu }, summary)
    if (plan.conflict && !this.force) {
      return `${paint('yellow', '!')} ${name}: ${plan.conflict}, so ${path} is not published. Pull it into the file, make a revision live in the editor, or start with --force.`
    }
    const { revision, pending, kv } = await remote.send(plan)
    const notices = pending.map((one) => `\n${describePending(name, one)}`).join('')
    return `${paint('green', '✓')} ${name}: ${format}, ${counted(countItems(menu), 'item')}, revision ${revision}${kv === 'failing' ? describeKv(kv) : ''}${notices}`
  }
}
