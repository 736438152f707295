import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { LiveMenu } from '../../client/admin-client.ts'
import { type Change, compareMenus } from '../../menu/changes/difference.ts'
import { mergeMenus } from '../../menu/changes/merge.ts'
import { getErrorMessage } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import type { Revision } from '../../menu/revision.ts'
import { Alert, ChangeList, Dialog, describeSchedule, formatTime } from '../components/widgets.tsx'
import { announce, canPublish, createClient, session } from '../session.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

interface Plan {
  live: LiveMenu | undefined
  changes: Change[]
  /** For a draft that others have overtaken: its changes on top of theirs. */
  merged?: Menu
}

async function planFor(name: string, { revision, draft, base }: Revision): Promise<Plan> {
  const [live, own] = await Promise.all([createClient().live(name), createClient().revision(name, revision)])
  const isOvertaken = draft && base && live && base !== live.revision
  const merged = isOvertaken ? mergeMenus(await createClient().revision(name, base), own, live.menu) : undefined
  return { live, merged, changes: compareMenus(live?.menu ?? { items: [] }, merged ?? own) }
}

async function release(
  workingCopy: WorkingCopy,
  { revision, author }: Revision,
  { live, merged }: Plan,
): Promise<void> {
  const { name } = workingCopy
  const base = live?.revision ?? 0
  const message = `Revision ${revision}${author ? ` by ${author}` : ''}, on top of revision ${base}`
  const result = await (merged
    ? createClient().publish(name, merged, { base, message, source: 'editor' })
    : createClient().activate(name, revision, base))
  if (merged) await createClient().decline(name, revision)
  const released = result.revision ?? revision
  // Unpublished edits stay, and meet this revision when they are published.
  if (!workingCopy.isChanged.value)
    workingCopy.resetTo({ revision: released, menu: await createClient().revision(name, released) })
  announce([`Revision ${released} is live.`, ...result.pending.map(describeSchedule)].join(' '))
}

/** Shows what making a revision live would change, and asks first: for a rollback as for a release. */
export function ReleaseDialog({
  workingCopy,
  entry,
  onClose,
}: {
  workingCopy: WorkingCopy
  entry: Revision
  onClose(): void
}): VNode {
  const { name } = workingCopy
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
      await workingCopy.refreshMenus()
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
      {waiting && (canPublish(name) || isOwn) && (
        <button type="button" class="danger" onClick={attempt(() => createClient().decline(name, revision))}>
          {isOwn ? 'Take it back' : 'Decline'}
        </button>
      )}
      {canPublish(name) && (
        <button
          type="button"
          class="primary"
          disabled={!plan}
          onClick={plan && attempt(() => release(workingCopy, entry, plan))}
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
      {workingCopy.summary.value?.pending
        ?.filter((one) => one.revision !== revision)
        .map((one) => (
          <p key={one.revision} class="banner">
            {describeSchedule(one)}
          </p>
        ))}
    </Dialog>
  )
}

/** The drafts that ask for release, each with a way to look at it. */
export function ReleaseRequests({ workingCopy }: { workingCopy: WorkingCopy }): VNode {
  const [shown, setShown] = useState<Revision>()
  return (
    <>
      {workingCopy.summary.value?.drafts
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
      {shown && <ReleaseDialog workingCopy={workingCopy} entry={shown} onClose={() => setShown(undefined)} />}
    </>
  )
}
