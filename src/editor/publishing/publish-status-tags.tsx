import type { VNode } from 'preact'
import type { MenuSummary } from '../../menu/revision.ts'
import { formatCount, formatTime } from '../components/widgets.tsx'

/** What is live, what is scheduled and what waits, in words. */
export function PublishStatusTags({ menu = { name: '' }, hasEdits }: { menu?: MenuSummary; hasEdits: boolean }): VNode {
  const { live, raw, latest, pending = [], drafts = [] } = menu
  const waiting = drafts.filter((draft) => draft.waiting).length
  const isNew = !latest || drafts.length + pending.length >= latest.revision
  return (
    <span class="standing">
      <span class={`tag ${live || raw ? 'added' : ''}`}>
        {live ? `Live, revision ${live.revision}` : raw ? 'Live' : isNew ? 'Not published yet' : 'Off line'}
      </span>
      {pending[0] && (
        <span class="tag moved">
          Changes on {formatTime(pending[0].at)}
          {pending.length > 1 && `, and ${formatCount(pending.length - 1, 'more time')}`}
        </span>
      )}
      {waiting > 0 && <span class="tag warning">{formatCount(waiting, 'draft')} waiting for release</span>}
      {drafts.length > waiting && <span class="tag">{formatCount(drafts.length - waiting, 'saved draft')}</span>}
      {hasEdits && <span class="tag warning">Unpublished edits</span>}
    </span>
  )
}
