import { join } from 'node:path'
import { AdminClient, type PublishOptions } from '../../client/admin-client.ts'
import { carryChange } from '../../client/carry.ts'
import { type Change, compareMenus } from '../../menu/changes/difference.ts'
import { isSameMenu, sortFields } from '../../menu/document.ts'
import { MENU_NAME, type Menu } from '../../menu/model.ts'
import type { MenuSummary, PendingSchedule, PublishResult, Revision } from '../../menu/revision.ts'
import { CliError } from '../error.ts'
import { readSettings } from '../settings.ts'
import { Ledger, type Note } from './sync-store.ts'

/** A menu as one file holds it. */
export interface Local {
  name: string
  path: string
  menu: Menu
}

/** What publishing one menu would do. */
export interface Plan extends Local {
  /** The live revision, or 0 for none. */
  base: number
  live: Menu | undefined
  changes: Change[]
  /** Why it would overwrite someone else's work. */
  conflict?: string
}

const wasLive = ({ draft, scheduledAt }: Revision): boolean => !draft && !scheduledAt

/** A Worker that this machine publishes files to, without overwriting what was published from elsewhere. */
export class Remote {
  readonly client: AdminClient
  readonly ledger: Ledger
  private readonly source: 'cli' | 'serve'

  constructor(client: AdminClient, ledger: Ledger, source: 'cli' | 'serve') {
    this.client = client
    this.ledger = ledger
    this.source = source
  }

  /** `summary` is the menu's entry in the Worker's list, if it has one. */
  async plan(local: Local, summary: MenuSummary | undefined, timing: PublishOptions = {}): Promise<Plan> {
    const live = await this.client.live(local.name)
    const menu = sortFields(local.menu)
    const plan = {
      ...local,
      menu,
      base: live?.revision ?? 0,
      live: live?.menu,
      changes: compareMenus(live?.menu ?? { items: [] }, menu),
    }
    return { ...plan, conflict: await this.conflict(plan, summary, timing) }
  }

  async send({ name, path, menu, base }: Plan, options: PublishOptions = {}): Promise<PublishResult> {
    const result = await this.client.publish(name, menu, { ...options, base, source: this.source })
    const waits = result.status === 'draft' || result.status === 'scheduled'
    const earlier = waits ? [...(this.ledger.noteOf(name, path)?.revisions ?? []), base] : []
    const published = result.revision ?? 0
    this.ledger.write(name, path, { revisions: [...earlier, published], published })
    return result
  }

  /** Where the file is live already, its change is all that came since the schedule was made. */
  async carry({ name, menu, live, changes }: Plan, pending: PendingSchedule): Promise<number> {
    const earlier = changes.length ? undefined : await this.lastLive(name, pending.revision)
    const before = earlier ? await this.client.revision(name, earlier) : changes.length ? live : undefined
    return carryChange(
      this.client,
      name,
      { before: before ?? { items: [] }, after: menu, source: this.source },
      pending,
    )
  }

  /** The newest revision below a number that has been live. */
  async lastLive(name: string, before?: number): Promise<number | undefined> {
    for await (const revision of this.client.revisions(name, before)) if (wasLive(revision)) return revision.revision
    return undefined
  }

  private async conflict(
    plan: Plan,
    summary: MenuSummary | undefined,
    { at, draft }: PublishOptions,
  ): Promise<string | undefined> {
    const { name, path, base, live, menu } = plan
    const note = this.ledger.noteOf(name, path)
    if (
      summary &&
      !live &&
      !draft &&
      !summary.pending?.length &&
      note?.withdrawnAfter !== (summary.latest?.revision ?? 0)
    ) {
      if (!summary.latest || (await this.lastLive(name))) return 'it was taken off line'
    }
    // A schedule replaces whatever is live by then, and so the schedules before it too.
    const earlier = (summary?.pending ?? []).filter((one) => at && Date.parse(one.at) <= Date.parse(at))
    for (const number of [
      ...(live && base && !isSameMenu(live, menu) ? [base] : []),
      ...earlier.map(({ revision }) => revision),
    ]) {
      if (note?.revisions.includes(number)) continue
      const [revision] = (await this.client.history(name, { before: number + 1, limit: 1 })).revisions
      if (this.trusts(name, note, revision)) continue
      return `revision ${number} was ${number === base ? 'published' : 'scheduled'} elsewhere (${[revision?.source, revision?.author, revision?.createdAt].filter(Boolean).join(', ')})`
    }
    return undefined
  }

  /** Whether a revision that a file is not known to build on may still be replaced. */
  private trusts(name: string, note: Note | undefined, revision: Revision | undefined): boolean {
    if (revision?.source !== this.source) return false
    // Only one `serve` has a state, so a newer revision of its kind is its own.
    if (note) return this.source === 'serve' && revision.revision > Math.max(...note.revisions)
    // A fresh checkout, as in CI, knows no revision, and trusts those that files made.
    const others = [...this.ledger.notesOf(name).values()]
    return !others.length || others.some(({ published }) => published === revision.revision)
  }
}

export interface RemoteFlags {
  url: string
}

export function connect({ url }: RemoteFlags): Remote {
  if (!/^https?:\/\/./.test(url)) throw new CliError(`--url must start with https:// or http://, not "${url}".`)
  const token = process.env.FINGERPOST_TOKEN || readSettings().ADMIN_TOKEN
  if (!token)
    throw new CliError('Set ADMIN_TOKEN (or FINGERPOST_TOKEN) to the admin token, or to a token for these menus.')
  const client = new AdminClient(url, token)
  return new Remote(client, new Ledger(join('.fingerpost', 'published.json'), client.url), 'cli')
}

export function checkedName(name: string): string {
  if (MENU_NAME.test(name)) return name
  throw new CliError(`A menu's name is 1 to 64 of a-z 0-9 - _, not "${name}".`)
}
