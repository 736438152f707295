import type { AdminClient, PublishOptions } from '../browser/admin-client.ts'
import { type Change, compareMenus } from '../menu/difference.ts'
import { orderedMenu } from '../menu/document.ts'
import type { Menu } from '../menu/model.ts'
import type { PublishResult } from '../menu/revision.ts'
import type { Ledger } from './ledger.ts'

/** What publishing one menu would do. */
export interface Plan {
  name: string
  menu: Menu
  /** The live revision, or 0 for none. */
  base: number
  changes: Change[]
  isUnchanged: boolean
  /** Why it would overwrite someone else's work. */
  conflict?: string
}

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

  async plan(name: string, menu: Menu): Promise<Plan> {
    const live = await this.client.live(name)
    const base = live?.revision ?? 0
    const ordered = orderedMenu(menu)
    const isUnchanged = base > 0 && JSON.stringify(live?.menu) === JSON.stringify(ordered)
    const conflict = base && !isUnchanged ? await this.conflict(name, base) : undefined
    return {
      name,
      menu: ordered,
      base,
      changes: compareMenus(live?.menu ?? { items: [] }, ordered),
      isUnchanged,
      conflict,
    }
  }

  async send({ name, menu, base }: Plan, options: PublishOptions = {}): Promise<PublishResult> {
    const result = await this.client.publish(name, menu, { ...options, base, source: this.source })
    const waits = result.status === 'draft' || result.status === 'scheduled'
    this.ledger.note(name, [...(waits ? [...(this.ledger.known(name) ?? []), base] : []), result.revision ?? 0])
    return result
  }

  private async conflict(name: string, live: number): Promise<string | undefined> {
    const known = this.ledger.known(name)
    if (known?.includes(live)) return undefined
    const [revision] = (await this.client.history(name, { before: live + 1, limit: 1 })).revisions
    // A fresh checkout, as in CI, knows no revision, and trusts those that files made. Only one `serve` has a state.
    const isOwnKind = revision?.source === this.source
    if (isOwnKind && (!known || (this.source === 'serve' && live > Math.max(...known)))) return undefined
    return `revision ${live} was published elsewhere (${revision?.source}, ${revision?.createdAt})`
  }
}
