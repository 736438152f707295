import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { LiveMenu } from '../../client/admin-client.ts'
import { type Change, compareMenus } from '../../menu/changes/difference.ts'
import { mergeMenus } from '../../menu/changes/merge.ts'
import { getErrorMessage } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import type { Revision } from '../../menu/revision.ts'
import type { Draft } from '../draft/draft.ts'
import { announce, client, mayPublish, session } from '../session.ts'
import { Alert, ChangeList, Dialog, describePending, formatTime } from '../widgets/widgets.tsx'

interface Plan {
  live: LiveMenu | undefined
  changes: Change[]
  /** For a draft that others have overtaken: its changes on top of theirs. */
  merged?: Menu
}

async function planFor(name: string, { revision, draft, base }: Revision): Promise<Plan> {
  const [live, own] = await Promise.all([client().live(name), client().revision(name, revision)])
  const isOvertaken = draft && base && live && base !== live.revision
  const merged = isOvertaken ? mergeMenus(await client().revision(name, base), own, live.menu) : undefined
  return { live, merged, changes: compareMenus(live?.menu ?? { items: [] }, merged ?? own) }
}

async function release(draft: Draft, { revision, author }: Revision, { live, merged }: Plan): Promise<void> {
  const { name } = draft
  const base = live?.revision ?? 0
  const message = `Revision ${revision}${author ? ` by ${author}` : ''}, on top of revision ${base}`
  const result = await (merged
    ? client().publish(name, merged, { base, message, source: 'editor' })
    : client().activate(name, revision, base))
  if (merged) await client().decline(name, revision)
  const released = result.revision ?? revision
  // Unpublished edits stay, and meet this revision when they are published.
  if (!draft.isChanged.value) draft.settle({ revision: released, menu: await client().revision(name, released) })
  announce([`Revision ${released} is live.`, ...result.pending.map(describePending)].join(' '))
}

/** Shows what making a revision live would change, and asks first: for a rollback as for a release. */
export function ReleaseDialog({ draft, entry, onClose }: { draft: Draft; entry: Revision; onClose(): void }): VNode {
  const { name } = draft
  const { revision, author, createdAt, message, waiting } = entry
  const [plan, setPlan] = useState<Plan>()
  const [failure, setFailure] = useState('')
  const [tries, setTries] = useState(0)
  // Again after a failure, since what is live may have changed.
  useEffect(
    () => void planFor(name, entry).then(setPlan, (error) => setFailure(getErrorMessage(error))),
    [name, entry, tries],
  )
  const attempt = (work: () => Promise<void>) => async (): Promise<void> => {
    setPlan(undefined)
    try {
      await work()
      await draft.refresh()
      onClose()
    } catch (error) {
      setFailure(getErrorMessage(error))
      setTries(tries + 1)
    }
  }
  const isRollback = !entry.draft && !entry.scheduledAt
  const isOwn = author === session.value.editor?.name
  const actions = (
    <>
      {waiting && (mayPublish(name) || isOwn) && (
        <button type="button" class="danger" onClick={attempt(() => client().decline(name, revision))}>
          {isOwn ? 'Take it back' : 'Decline'}
        </button>
      )}
      {mayPublish(name) && (
        <button
          type="button"
          class="primary"
          disabled={!plan}
          onClick={plan && attempt(() => release(draft, entry, plan))}
        >
          {isRollback ? 'Roll back now' : 'Release now'}
        </button>
      )}
    </>
  )
  return (
    <Dialog
      title={`${isRollback ? 'Roll back to' : 'Release'} revision ${revision}?`}
      actions={actions}
      onClose={onClose}
    >
      <p class="muted">
        Saved {author && `by ${author} `}on {formatTime(createdAt)}
        {message && `: “${message}”`}
      </p>
      <Alert>{failure}</Alert>
      {plan?.merged && <p>Others have published since this draft was saved. Their changes are kept.</p>}
      <p>What visitors see would change like this:</p>
      {plan ? <ChangeList changes={plan.changes} /> : <p class="muted">Checking…</p>}
      {draft.summary.value?.pending
        ?.filter((one) => one.revision !== revision)
        .map((one) => (
          <p key={one.revision} class="banner">
            {describePending(one)}
          </p>
        ))}
    </Dialog>
  )
}

/** The drafts that ask for release, each with a way to look at it. */
export function WaitingDrafts({ draft }: { draft: Draft }): VNode {
  const [shown, setShown] = useState<Revision>()
  return (
    <>
      {draft.summary.value?.drafts
        ?.filter(({ waiting }) => waiting)
        .map((entry) => (
          <div key={entry.revision} class="banner">
            <span>
              <b>{entry.author ?? 'Someone'}</b> asks for revision {entry.revision} to be released
              {entry.message ? `: “${entry.message}”` : '.'}
            </span>
            <button type="button" class="small" onClick={() => setShown(entry)}>
              See the changes
            </button>
          </div>
        ))}
      {shown && <ReleaseDialog draft={draft} entry={shown} onClose={() => setShown(undefined)} />}
    </>
  )
}
