import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import type { Change } from '../../menu/changes/difference.ts'
import { getErrorMessage } from '../../menu/error.ts'
import type { Revision } from '../../menu/revision.ts'
import type { Draft } from '../draft/draft.ts'
import { announce, client, mayPublish } from '../session.ts'
import { Alert, ChangeList, counted, Dialog, formatTime } from '../widgets/widgets.tsx'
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
  draft: Draft
  entry: Revision
  attempt: Attempt
  onChanged(): Promise<void>
  onRelease(): void
  onClose(): void
}

function Entry({ draft, entry, attempt, onChanged, onRelease, onClose }: EntryProps): VNode {
  const { name } = draft
  const { revision, live, scheduledAt, createdAt, source, author, message, items, waiting } = entry
  const [changes, setChanges] = useState<Change[]>()
  const open = async (): Promise<void> => {
    draft.change(await client().revision(name, revision))
    announce(`Revision ${revision} is in the editor.`)
    onClose()
  }
  const cancel = (): Promise<void> => client().cancel(name, revision).then(onChanged)
  const compare = async (): Promise<void> => setChanges(changes ? undefined : await client().difference(name, revision))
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
            {SOURCES[source] ?? `from ${source}`} · {counted(items, 'item')}
          </div>
        </div>
        <button type="button" class="small" aria-expanded={changes !== undefined} onClick={attempt(compare)}>
          Changes
        </button>
        <button type="button" class="small" onClick={attempt(open)}>
          Open
        </button>
        {scheduledAt && mayPublish(name) && (
          <button type="button" class="small" onClick={attempt(cancel)}>
            Unschedule
          </button>
        )}
        {!live && mayPublish(name) && (
          <button type="button" class="small" onClick={onRelease}>
            {entry.draft || scheduledAt ? 'Release…' : 'Roll back…'}
          </button>
        )}
      </div>
      {changes && <ChangeList changes={changes} />}
    </li>
  )
}

export function HistoryDialog({ draft, onClose }: { draft: Draft; onClose(): void }): VNode {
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
    async () => setPage((await Promise.all([client().history(draft.name), draft.refresh()]))[0]),
    [draft],
  )
  useEffect(() => void attempt(reload)(), [attempt, reload])
  const loadOlder = async (): Promise<void> => {
    const older = await client().history(draft.name, { before: page.next ?? undefined })
    setPage({ ...older, revisions: [...page.revisions, ...older.revisions] })
  }
  const withdraw = async (): Promise<void> => {
    if (!confirm(`Pages will stop getting “${draft.name}”. Its history stays.`)) return
    await client().withdraw(draft.name)
    draft.base.value = { ...draft.base.value, revision: 0 }
    await reload()
  }
  const actions = mayPublish(draft.name) && page.revisions.some(({ live }) => live) && (
    <button type="button" class="danger" onClick={attempt(withdraw)}>
      Take off line
    </button>
  )
  if (releasing) {
    const back = (): void => {
      setReleasing(undefined)
      attempt(reload)()
    }
    return <ReleaseDialog draft={draft} entry={releasing} onClose={back} />
  }
  return (
    <Dialog title="History" dismiss="Close" actions={actions} onClose={onClose}>
      {draft.summary.value ? <Alert>{failure}</Alert> : <p class="muted">Nothing has been saved yet.</p>}
      <ul class="history">
        {page.revisions.map((entry) => (
          <Entry
            key={entry.revision}
            draft={draft}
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
