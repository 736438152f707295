import { setTimeout as sleep } from 'node:timers/promises'
import { getErrorMessage } from '../../menu/error.ts'
import { countItems } from '../../menu/model.ts'
import type { MenuSummary } from '../../menu/revision.ts'
import { Disk } from '../files/disk.ts'
import { findMenusAtPath } from '../files/find.ts'
import { type LoadResult, loadUniqueMenus } from '../files/load.ts'
import { formatDiagnostics, formatWarnings } from '../output/diagnostics.ts'
import {
  ERROR_MARK,
  formatCount,
  formatExposed,
  formatKvStatus,
  formatScheduleWarning,
  SUCCESS_MARK,
  WARNING_MARK,
} from '../output/messages.ts'
import { colorize, print } from '../output/terminal.ts'
import type { Remote } from '../remote/remote.ts'
import { selectIncludeWarnings } from '../remote/warnings.ts'

const MIN_POLL_INTERVAL_MS = 200
const MAX_POLL_INTERVAL_MS = 2000
/** The pause after a poll grows by this many times what the poll took, so that a large folder does not hog the CPU. */
const POLL_BACKOFF_FACTOR = 3

/** Keeps the local Worker's menus in step with the source files in a folder. */
export class FolderSync {
  /** The results of the latest import. */
  menus: LoadResult[] = []
  private readonly path: string
  private readonly force: boolean
  private disk = new Disk()
  /** Each source file's last result as JSON, so that saving one file prints nothing about the others. */
  private readonly syncedResults = new Map<string, string>()

  constructor(path: string, force: boolean) {
    this.path = path
    this.force = force
  }

  /** Publishes the menus that have changed, and takes those whose files are gone off line. */
  async sync(remote: Remote): Promise<void> {
    // A disk caches its listings, so each sync needs a new one.
    const disk = new Disk()
    this.menus = await loadUniqueMenus(findMenusAtPath(this.path, disk))
    this.disk = disk

    const summaries = await remote.fetchSummaries()
    for (const result of this.menus) await this.publishIfChanged(result, summaries.get(result.name), remote)
    this.forgetDeletedFiles()

    const names = new Set(this.menus.map(({ name }) => name))
    for (const summary of summaries.values()) {
      const hasLostItsFile = summary.live?.source === 'serve' && !names.has(summary.name)
      if (hasLostItsFile) await this.withdraw(summary, remote)
    }
  }

  /** Polls for changes, because file events miss editors that save by renaming, and folders shared with a container. */
  async watch(remote: Remote): Promise<never> {
    let previousChanges = ''
    let previousErrorMessage = ''
    while (true) {
      const startedAt = Date.now()
      try {
        const changes = this.disk.describeChanges()
        // The files must be the same in two polls, so that a save is never read half done.
        if (changes && changes === previousChanges) await this.sync(remote)
        previousChanges = changes
        previousErrorMessage = ''
      } catch (error) {
        const message = getErrorMessage(error)
        if (message !== previousErrorMessage) print(`${ERROR_MARK} ${message}`)
        previousErrorMessage = message
      }
      const elapsedMs = Date.now() - startedAt
      await sleep(Math.min(MIN_POLL_INTERVAL_MS + elapsedMs * POLL_BACKOFF_FACTOR, MAX_POLL_INTERVAL_MS))
    }
  }

  private async publishIfChanged(result: LoadResult, summary: MenuSummary | undefined, remote: Remote): Promise<void> {
    const json = JSON.stringify(result)
    if (this.syncedResults.get(result.path) === json) return
    print(formatDiagnostics(result))
    try {
      await this.publish(result, summary, remote)
      this.syncedResults.set(result.path, json)
    } catch (error) {
      print(`${ERROR_MARK} ${result.name}: ${getErrorMessage(error)}`)
    }
  }

  private async publish(result: LoadResult, summary: MenuSummary | undefined, remote: Remote): Promise<void> {
    const { name, path, menu, format } = result
    if (!menu) {
      const live = await remote.client.live(name)
      const consequence = live ? 'The last good menu stays up.' : 'It is served once it is mended.'
      print(`${ERROR_MARK} ${name}: ${path} was not imported. ${consequence}`)
      return
    }

    const plan = await remote.planPublish({ name, path, menu }, summary)
    if (plan.conflict && !this.force) {
      const remedy = 'Pull it into the file, make a revision live in the editor, or start with --force.'
      print(`${WARNING_MARK} ${name}: ${plan.conflict}, so ${path} is not published. ${remedy}`)
      return
    }

    const { revision, pending, kv, exposed, warnings: workerWarnings } = await remote.publish(plan)
    print(formatExposed(name, exposed))
    const names = this.menus.map((other) => other.name)
    print(formatWarnings(selectIncludeWarnings(workerWarnings, names)))
    const itemCount = formatCount(countItems(menu), 'item')
    const kvStatus = kv === 'failing' ? formatKvStatus(kv) : ''
    const headline = `${SUCCESS_MARK} ${name}: ${format}, ${itemCount}, revision ${revision}${kvStatus}`
    const warnings = pending.map((schedule) => formatScheduleWarning(name, schedule))
    print([headline, ...warnings].join('\n'))
  }

  private forgetDeletedFiles(): void {
    const paths = new Set(this.menus.map(({ path }) => path))
    for (const path of this.syncedResults.keys()) {
      if (!paths.has(path)) this.syncedResults.delete(path)
    }
  }

  private async withdraw({ name, latest, pending = [] }: MenuSummary, { client, syncStore }: Remote): Promise<void> {
    const subject = `${colorize('yellow', '-')} ${name}: its file is gone`
    // A file may be gone only for a moment, as during a switch of branch, and its return would not restore a schedule.
    const [schedule] = pending
    if (schedule) {
      print(`${subject}, but it stays up while revision ${schedule.revision} is scheduled.`)
      return
    }

    // The withdrawal is recorded first, so that the file can bring the menu back even if this process ends in between.
    const records = syncStore.listRecords(name)
    if (!records.size) records.set(name, { revisions: [] })
    for (const [path, record] of records) {
      await syncStore.saveRecord(name, path, {
        ...record,
        published: latest?.revision,
        withdrawnAfter: latest?.revision,
      })
    }
    await client.withdraw(name)
    print(`${subject}, so it is off line. Its history stays.`)
  }
}
