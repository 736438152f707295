import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import type { Change } from '../../menu/changes/difference.ts'
import { getErrorMessage } from '../../menu/error.ts'
import type { Revision } from '../../menu/revision.ts'
import { Alert, ChangeList, Dialog, formatCount, formatTime } from '../components/widgets.tsx'
import { announce, canPublish, createClient } from '../session.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { ReleaseDialog } from './release-dialog.tsx'

const SOURCES: Record<string, string> = {
  editor: 'in the editor',
  cli: 'from a file',
  serve: 'from a file',
  sync: 'from the database',
  api: 'by a program',
}

type Attempt = (work: () => Promise<void>) => () => Promise<void>

interface EntryProps {
  workingCopy: WorkingCopy
  entry: Revision
  attempt: Attempt
  onChanged(): Promise<void>
  onRelease(): void
  onClose(): void
}

function Entry({ workingCopy, entry, attempt, onChanged, onRelease, onClose }: EntryProps): VNode {
  const { name } = workingCopy
  const { revision, live, scheduledAt, createdAt, source, author, message, items, waiting } = entry
  const [changes, setChanges] = useState<Change[]>()
  const open = async (): Promise<void> => {
    workingCopy.change(await createClient().revision(name, revision))
    announce(`Revision ${revision} is in the editor.`)
    onClose()
  }
  const cancel = (): Promise<void> => createClient().cancel(name, revision).then(onChanged)
  const compare = async (): Promise<void> =>
    setChanges(changes ? undefined : await createClient().difference(name, revision))
  return (
    <li>
      <div class="revision">
        <div>
          <b>Revision {revision}</b> {live && <span class="tag added">Live</span>}
          {entry.draft && (
            <span class={waiting ? 'tag warning' : 'tag'}>{waiting ? 'Waiting for release' : 'Draft'}</span>
          )}
          {scheduledAt && <span class="tag moved">Goes live on {formatTime(scheduledAt)}</span>} {message}
          <div class="muted">
            {formatTime(createdAt)} · {author && `${author}, `}
            {SOURCES[source] ?? `from ${source}`} · {formatCount(items, 'item')}
          </div>
        </div>
        <button type="button" class="small" aria-expanded={changes !== undefined} onClick={attempt(compare)}>
          Changes
        </button>
        <button type="button" class="small" onClick={attempt(open)}>
          Open
        </button>
        {scheduledAt && canPublish(name) && (
          <button type="button" class="small" onClick={attempt(cancel)}>
            Unschedule
          </button>
        )}
        {!live && canPublish(name) && (
          <button type="button" class="small" onClick={onRelease}>
            {entry.draft || scheduledAt ? 'Release…' : 'Roll back…'}
          </button>
        )}
      </div>
      {changes && <ChangeList changes={changes} />}
    </li>
  )
}

export function HistoryDialog({ workingCopy, onClose }: { workingCopy: WorkingCopy; onClose(): void }): VNode {
  const [page, setPage] = useState<{ revisions: Revision[]; next: number | null }>({ revisions: [], next: null })
  const [failure, setFailure] = useState('')
  const [releasing, setReleasing] = useState<Revision>()
  const attempt: Attempt = useCallback(
    (work) => () =>
      work().then(
        () => setFailure(''),
        (error) => setFailure(getErrorMessage(error)),
      ),
    [],
  )
  const reload = useCallback(
    async () => setPage((await Promise.all([createClient().history(workingCopy.name), workingCopy.refreshMenus()]))[0]),
    [workingCopy],
  )
  useEffect(() => void attempt(reload)(), [attempt, reload])
  const loadOlder = async (): Promise<void> => {
    const older = await createClient().history(workingCopy.name, { before: page.next ?? undefined })
    setPage({ ...older, revisions: [...page.revisions, ...older.revisions] })
  }
  const withdraw = async (): Promise<void> => {
    if (!confirm(`Pages will stop getting “${workingCopy.name}”. Its history stays.`)) return
    await createClient().withdraw(workingCopy.name)
    workingCopy.base.value = { ...workingCopy.base.value, revision: 0 }
    await reload()
  }
  const actions = canPublish(workingCopy.name) && page.revisions.some(({ live }) => live) && (
    <button type="button" class="danger" onClick={attempt(withdraw)}>
      Take off line
    </button>
  )
  if (releasing) {
    const back = (): void => {
      setReleasing(undefined)
      attempt(reload)()
    }
    return <ReleaseDialog workingCopy={workingCopy} entry={releasing} onClose={back} />
  }
  return (
    <Dialog title="History" closeLabel="Close" actions={actions} onClose={onClose}>
      {workingCopy.summary.value ? <Alert>{failure}</Alert> : <p class="muted">Nothing has been saved yet.</p>}
      <ul class="history">
        {page.revisions.map((entry) => (
          <Entry
            key={entry.revision}
            workingCopy={workingCopy}
            entry={entry}
            attempt={attempt}
            onChanged={reload}
            onRelease={() => setReleasing(entry)}
            onClose={onClose}
          />
        ))}
      </ul>
      {page.next && (
        <button type="button" onClick={attempt(loadOlder)}>
          Older revisions
        </button>
      )}
    </Dialog>
  )
}
