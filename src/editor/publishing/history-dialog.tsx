import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import type { Change } from '../../menu/changes/difference.ts'
import { messageOf } from '../../menu/error.ts'
import type { Revision } from '../../menu/revision.ts'
import type { Draft } from '../draft/draft.ts'
import { announce, client } from '../session.ts'
import { Alert, ChangeList, Dialog, describePending, formatTime } from '../widgets/widgets.tsx'

type Attempt = (work: () => Promise<void>) => () => Promise<void>

interface EntryProps {
  draft: Draft
  entry: Revision
  attempt: Attempt
  onChanged(): Promise<void>
  onClose(): void
}

function Entry({ draft, entry, attempt, onChanged, onClose }: EntryProps): VNode {
  const { name } = draft
  const { revision, live, scheduledAt, createdAt, source, message, items } = entry
  const [changes, setChanges] = useState<Change[]>()
  const activate = async (): Promise<void> => {
    const { pending } = await client().activate(name, revision)
    // Unpublished edits stay, and meet this revision when they are published.
    if (!draft.isChanged.value) draft.settle({ revision, menu: await client().revision(name, revision) })
    announce([`Revision ${revision} is live.`, ...pending.map(describePending)].join(' '))
    await onChanged()
  }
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
          <b>Revision {revision}</b> {live && <span class="tag added">live</span>}
          {entry.draft && <span class="tag">draft</span>}
          {scheduledAt && <span class="tag moved">{formatTime(scheduledAt)}</span>} {message}
          <div class="muted">
            {formatTime(createdAt)} · {source} · {items} items
          </div>
        </div>
        <button type="button" class="small" aria-expanded={changes !== undefined} onClick={attempt(compare)}>
          Changes
        </button>
        <button type="button" class="small" onClick={attempt(open)}>
          Open
        </button>
        {scheduledAt && (
          <button type="button" class="small" onClick={attempt(cancel)}>
            Unschedule
          </button>
        )}
        {!live && (
          <button type="button" class="small primary" onClick={attempt(activate)}>
            {entry.draft || scheduledAt ? 'Make live' : 'Roll back'}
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
  const attempt: Attempt = useCallback(
    (work) => () =>
      work().then(
        () => setFailure(''),
        (error) => setFailure(messageOf(error)),
      ),
    [],
  )
  const reload = useCallback(async () => setPage(await client().history(draft.name)), [draft])
  useEffect(() => void attempt(reload)(), [attempt, reload])
  const loadOlder = async (): Promise<void> => {
    const older = await client().history(draft.name, { before: page.next ?? undefined })
    setPage({ ...older, revisions: [...page.revisions, ...older.revisions] })
  }
  const withdraw = async (): Promise<void> => {
    if (confirm(`Pages will stop getting “${draft.name}”. Its history stays.`))
      await client().withdraw(draft.name).then(reload)
  }
  const actions = page.revisions.some(({ live }) => live) && (
    <button type="button" class="danger" onClick={attempt(withdraw)}>
      Take off line
    </button>
  )
  return (
    <Dialog title="History" dismiss="Close" actions={actions} onClose={onClose}>
      <Alert>{failure}</Alert>
      <ul class="history">
        {page.revisions.map((entry) => (
          <Entry
            key={entry.revision}
            draft={draft}
            entry={entry}
            attempt={attempt}
            onChanged={reload}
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
