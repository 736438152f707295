import type { VNode } from 'preact'
import type { MenuSummary } from '../../menu/revision.ts'
import { formatCount, formatTime } from '../text/format.ts'
import { listOwnDeclinedDrafts } from './declined-drafts.tsx'

function describeLiveStatus({ live, raw, latest, pending = [], drafts = [] }: MenuSummary): string {
  if (live) return `Live, revision ${live.revision}`
  if (raw) return 'Live'
  // A menu has never been live if each of its revisions is a draft or scheduled.
  const hasNeverBeenLive = !latest || drafts.length + pending.length >= latest.revision
  return hasNeverBeenLive ? 'Not published yet' : 'Off line'
}

interface PublishStatusTagsProps {
  /** A menu that the Worker does not have yet has no summary. */
  menu?: MenuSummary
  hasEdits: boolean
}

/** Shows what is live, what is scheduled and what is waiting for release. */
export function PublishStatusTags({ menu = { name: '' }, hasEdits }: PublishStatusTagsProps): VNode {
  const { live, raw, pending = [], drafts = [] } = menu
  const [nextSchedule, ...laterSchedules] = pending
  const waitingCount = drafts.filter((draft) => draft.waiting).length
  const savedCount = drafts.filter(({ waiting, declined }) => !waiting && !declined).length
  const declinedCount = listOwnDeclinedDrafts(menu).length
  return (
    <span class="publish-status">
      <span class={`tag ${live || raw ? 'added' : ''}`}>{describeLiveStatus(menu)}</span>
      {nextSchedule && (
        <span class="tag moved">
          Changes on {formatTime(nextSchedule.at)}
          {laterSchedules.length > 0 && `, and ${formatCount(laterSchedules.length, 'more time')}`}
        </span>
      )}
      {waitingCount > 0 && <span class="tag warning">{formatCount(waitingCount, 'draft')} waiting for release</span>}
      {declinedCount > 0 && <span class="tag error">{formatCount(declinedCount, 'request')} declined</span>}
      {savedCount > 0 && <span class="tag">{formatCount(savedCount, 'saved draft')}</span>}
      {hasEdits && <span class="tag warning">Unpublished edits</span>}
    </span>
  )
}
