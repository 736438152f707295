import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Change } from '../../menu/changes/difference.ts'
import type { Revision } from '../../menu/revision.ts'
import { ChangeList } from '../components/report-lists.tsx'
import { canPublish, createClient } from '../session.ts'
import { formatCount, formatTime } from '../text/format.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import { isRollback } from './release.ts'

const SOURCE_LABELS: Record<string, string> = {
  editor: 'in the editor',
  cli: 'from a file',
  serve: 'from a file',
  sync: 'from the database',
  api: 'by a program',
}

function DraftTag({ entry: { waiting, declined, withdrawn } }: { entry: Revision }): VNode {
  if (waiting) return <span class="tag warning">Waiting for release</span>
  if (declined) return <span class="tag error">Declined</span>
  return <span class="tag">{withdrawn ? 'Withdrawn' : 'Draft'}</span>
}

function RevisionSummary({ entry }: { entry: Revision }): VNode {
  const { revision, live, draft, declined, scheduledAt, createdAt, source, author, message, items } = entry
  return (
    <div>
      <b>Revision {revision}</b> {live && <span class="tag added">Live</span>}
      {draft && <DraftTag entry={entry} />}
      {scheduledAt && <span class="tag moved">Goes live on {formatTime(scheduledAt)}</span>} {message}
      <div class="muted">
        {formatTime(createdAt)} · {author && `${author}, `}
        {SOURCE_LABELS[source] ?? `from ${source}`} · {formatCount(items, 'item')}
      </div>
      {declined && (
        <div class="muted">
          Declined by {declined.by}
          {declined.reason && `: “${declined.reason}”`}
        </div>
      )}
    </div>
  )
}

interface HistoryEntryProps extends WorkingCopyDialogProps {
  entry: Revision
  /** Runs an action, and shows its error in the dialog if it fails. */
  runAction(action: () => Promise<void>): void
  onUnscheduled(): Promise<void>
  onRelease(): void
}

export function HistoryEntry({
  workingCopy,
  entry,
  runAction,
  onUnscheduled,
  onRelease,
  onClose,
}: HistoryEntryProps): VNode {
  const { name } = workingCopy
  const { revision, live, scheduledAt } = entry
  const [changes, setChanges] = useState<Change[]>()

  const toggleChanges = async (): Promise<void> => {
    if (changes) setChanges(undefined)
    else setChanges((await createClient().difference(name, revision)).difference)
  }
  const openInEditor = async (): Promise<void> => {
    await workingCopy.openRevision(entry)
    onClose()
  }
  const unschedule = async (): Promise<void> => {
    await createClient().cancel(name, revision)
    await onUnscheduled()
  }

  return (
    <li>
      <div class="revision">
        <RevisionSummary entry={entry} />
        <button
          type="button"
          class="small"
          aria-expanded={changes !== undefined}
          onClick={() => runAction(toggleChanges)}
        >
          Changes
        </button>
        <button type="button" class="small" onClick={() => runAction(openInEditor)}>
          Open
        </button>
        {scheduledAt && canPublish(name) && (
          <button type="button" class="small" onClick={() => runAction(unschedule)}>
            Unschedule
          </button>
        )}
        {!live && !entry.withdrawn && canPublish(name) && (
          <button type="button" class="small" onClick={onRelease}>
            {isRollback(entry) ? 'Roll back…' : 'Release…'}
          </button>
        )}
      </div>
      {changes && <ChangeList changes={changes} />}
    </li>
  )
}
