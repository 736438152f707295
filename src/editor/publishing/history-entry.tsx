import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Change } from '../../menu/changes/difference.ts'
import type { Revision } from '../../menu/revision.ts'
import { ChangeList } from '../components/report-lists.tsx'
import { announce } from '../notice.tsx'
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

function RevisionSummary({ entry }: { entry: Revision }): VNode {
  const { revision, live, draft, waiting, scheduledAt, createdAt, source, author, message, items } = entry
  return (
    <div>
      <b>Revision {revision}</b> {live && <span class="tag added">Live</span>}
      {draft && <span class={waiting ? 'tag warning' : 'tag'}>{waiting ? 'Waiting for release' : 'Draft'}</span>}
      {scheduledAt && <span class="tag moved">Goes live on {formatTime(scheduledAt)}</span>} {message}
      <div class="muted">
        {formatTime(createdAt)} · {author && `${author}, `}
        {SOURCE_LABELS[source] ?? `from ${source}`} · {formatCount(items, 'item')}
      </div>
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
    workingCopy.change(await createClient().revision(name, revision))
    announce(`Revision ${revision} is in the editor.`)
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
        {!live && canPublish(name) && (
          <button type="button" class="small" onClick={onRelease}>
            {isRollback(entry) ? 'Roll back…' : 'Release…'}
          </button>
        )}
      </div>
      {changes && <ChangeList changes={changes} />}
    </li>
  )
}
