// To release a stored revision is to make it live. It may be a draft, scheduled, or an old one to roll back to.

import type { LiveMenu } from '../../client/admin-client.ts'
import { type Change, compareMenus } from '../../menu/changes/difference.ts'
import { mergeMenus } from '../../menu/changes/merge.ts'
import type { Menu } from '../../menu/model.ts'
import type { PublishReceipt, PublishResult, Revision } from '../../menu/revision.ts'
import { announce } from '../notice.tsx'
import { createClient } from '../session.ts'
import { describeSchedule } from '../text/format.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

export interface ReleasePlan {
  live: LiveMenu | undefined
  changes: Change[]
  /** If others have published since a draft was saved, this menu has the draft's changes on top of theirs. */
  merged?: Menu
}

export const isRollback = ({ draft, scheduledAt }: Revision): boolean => !draft && !scheduledAt

export async function planRelease(menuName: string, { revision, draft, base }: Revision): Promise<ReleasePlan> {
  const client = createClient()
  const [live, menu] = await Promise.all([client.live(menuName), client.revision(menuName, revision)])
  const isOutdatedDraft = draft && base && live && base !== live.revision
  const merged = isOutdatedDraft ? mergeMenus(await client.revision(menuName, base), menu, live.menu).menu : undefined
  return { live, merged, changes: compareMenus(live?.menu ?? { items: [] }, merged ?? menu) }
}

async function makeLive(
  menuName: string,
  { revision, author }: Revision,
  { live, merged }: ReleasePlan,
): Promise<PublishReceipt | PublishResult> {
  const client = createClient()
  const base = live?.revision ?? 0
  if (!merged) return client.activate(menuName, revision, base)

  const byline = author ? ` by ${author}` : ''
  const message = `Revision ${revision}${byline}, on top of revision ${base}`
  const result = await client.publish(menuName, merged, { base, message, source: 'editor' })
  // The merged menu is a new revision, so the draft would otherwise still ask for release.
  await client.decline(menuName, revision)
  return result
}

export async function releaseRevision(workingCopy: WorkingCopy, entry: Revision, plan: ReleasePlan): Promise<void> {
  const result = await makeLive(workingCopy.name, entry, plan)
  const revision = result.revision ?? entry.revision
  // Unpublished edits stay in the editor. They are merged with this revision when they are published.
  if (!workingCopy.isChanged.value) {
    workingCopy.resetTo({ revision, menu: await createClient().revision(workingCopy.name, revision) })
  }
  announce([`Revision ${revision} is live.`, ...result.pending.map(describeSchedule)].join(' '))
}
