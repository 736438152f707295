import type { MenuSummary } from '../../menu/revision.ts'
import { summarizeIncludes } from './check-includes.ts'
import type { KvWriter } from './kv-writer.ts'
import type { RevisionStore } from './revisions.ts'

/** Builds the list of published menus that `GET /admin/menus` returns. */
export function listMenus(revisions: RevisionStore, writer: KvWriter, now: number): MenuSummary[] {
  const { usedBy, warnings } = summarizeIncludes(revisions, now)
  return revisions.listNames().map((name) => {
    const live = revisions.findLive(name)
    return {
      name,
      live: live === undefined ? undefined : revisions.get(name, live),
      latest: revisions.list(name)[0],
      drafts: revisions.listDrafts(name),
      pending: revisions.listPending(name),
      kv: writer.getStatus(name),
      usedBy: usedBy.get(name),
      warnings: warnings.get(name),
    }
  })
}
