import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import { type Change, compareMenus } from '../../menu/difference.ts'
import { type Diagnostic, FingerpostError, messageOf } from '../../menu/error.ts'
import type { PublishResult } from '../../menu/revision.ts'
import type { LiveMenu, PublishOptions } from '../admin-client.ts'
import { titleOf } from './commands.ts'
import { Input } from './controls.tsx'
import type { Draft } from './draft.ts'
import { forPublishing } from './edits.ts'
import { mergeMenus } from './merge.ts'
import { announce, client, showFailure } from './session.ts'
import { Alert, ChangeList, DiagnosticList, Dialog, formatTime } from './widgets.tsx'

type When = 'now' | 'draft' | 'later'

const CHOICES: [When, label: string, action: string][] = [
  ['now', 'Now', 'Publish now'],
  ['later', 'At a time', 'Schedule'],
  ['draft', 'As a draft', 'Save draft'],
]

interface Review {
  changes?: Change[]
  errors?: Diagnostic[]
  warnings?: Diagnostic[]
  /** What someone else has published since the draft's base. */
  theirs?: LiveMenu
  failure?: string
}

interface Props {
  draft: Draft
  onClose(): void
}

const send = (draft: Draft, options: PublishOptions): Promise<PublishResult> =>
  client().publish(draft.name, forPublishing(draft.menu.value), {
    ...options,
    base: draft.base.value.revision,
    source: 'editor',
  })

async function reviewFailure(error: unknown, draft: Draft): Promise<Review> {
  const code = error instanceof FingerpostError ? error.code : undefined
  if (code === 'unauthorized') showFailure(error)
  if (error instanceof FingerpostError && error.errors.length) {
    draft.faults.value = error.errors.map(draft.locate)
    return { errors: error.errors, changes: undefined }
  }
  try {
    if (code === 'stale-revision')
      return { theirs: (await client().live(draft.name)) ?? { revision: 0, menu: draft.base.value.menu } }
  } catch {
    // The first failure is the one to show.
  }
  return { failure: `${messageOf(error)} Your edits are kept.` }
}

function Conflict({ draft, theirs, onClose, onMerged }: Props & { theirs: LiveMenu; onMerged(): void }): VNode {
  const merge = (): void => {
    const merged = mergeMenus(draft.base.value.menu, draft.menu.value, theirs.menu)
    draft.base.value = theirs
    draft.change(merged)
    onMerged()
  }
  const actions = (
    <button type="button" class="primary" onClick={merge}>
      Put my edits on top
    </button>
  )
  return (
    <Dialog title="Someone else published first" dismiss="Keep editing" actions={actions} onClose={onClose}>
      <p>
        {theirs.revision ? `Revision ${theirs.revision} went live` : 'The menu was taken off line'} while you were
        editing. Your edits are kept. They changed:
      </p>
      <ChangeList changes={compareMenus(draft.base.value.menu, theirs.menu)} />
      <p class="muted">Where you both changed one field, yours is used. You see the result before it is published.</p>
    </Dialog>
  )
}

export function PublishDialog({ draft, onClose }: Props): VNode {
  const [review, setReview] = useState<Review>({})
  const [when, setWhen] = useState<When>('now')
  const [time, setTime] = useState('')
  const [message, setMessage] = useState('')
  const [isSending, setSending] = useState(false)

  const check = useCallback(async (): Promise<void> => {
    setReview({})
    const reviewed = ({ difference, warnings }: PublishResult): Review => ({ changes: difference, warnings })
    setReview(await send(draft, { dryRun: true }).then(reviewed, (error) => reviewFailure(error, draft)))
  }, [draft])
  useEffect(() => void check(), [check])

  const publish = async (): Promise<void> => {
    setSending(true)
    try {
      const at = when === 'later' ? new Date(time).toISOString() : undefined
      const { revision, status, document } = await send(draft, { message, at, draft: when === 'draft', document: true })
      if (revision && document && (status === 'live' || status === 'unchanged'))
        draft.settle({ revision, menu: document })
      const outcomes = {
        live: 'is live',
        draft: 'is saved as a draft',
        scheduled: `goes live on ${at && formatTime(at)}`,
      }
      announce(
        status in outcomes
          ? `Revision ${revision} ${outcomes[status as keyof typeof outcomes]}.`
          : 'Nothing has changed.',
      )
      onClose()
    } catch (error) {
      setReview({ ...review, ...(await reviewFailure(error, draft)) })
      setSending(false)
    }
  }

  const place = (diagnostic: Diagnostic): VNode => {
    const item = draft.positions.value.get(draft.locate(diagnostic).id ?? '')?.item
    const open = (): void => {
      draft.selectedId.value = item?.id
      onClose()
    }
    return (
      <button type="button" class="link" onClick={open}>
        {item ? titleOf(draft, item) : 'Menu settings'}
      </button>
    )
  }

  if (review.theirs) return <Conflict draft={draft} theirs={review.theirs} onClose={onClose} onMerged={check} />
  const { changes, errors = [], warnings = [], failure } = review
  const isReady = changes && !isSending && (when !== 'later' || new Date(time).getTime() > Date.now())
  const actions =
    failure && !changes ? (
      <button type="button" class="primary" onClick={check}>
        Try again
      </button>
    ) : (
      <button type="button" class="primary" disabled={!isReady} onClick={publish}>
        {CHOICES.find(([choice]) => choice === when)?.[2]}
      </button>
    )
  return (
    <Dialog title={`Publish “${draft.name}”`} actions={actions} onClose={onClose}>
      <Alert>{failure ?? (errors.length > 0 && 'The menu cannot be published until these are mended.')}</Alert>
      <DiagnosticList kind="error" diagnostics={errors} place={place} />
      <DiagnosticList kind="warning" diagnostics={warnings} place={place} />
      {changes ? <ChangeList changes={changes} /> : !failure && !errors.length && <p class="muted">Checking…</p>}
      <fieldset class="checks">
        <legend>When</legend>
        {CHOICES.map(([choice, label]) => (
          <label key={choice} class="check">
            <input type="radio" name="when" checked={when === choice} onChange={() => setWhen(choice)} />
            {label}
          </label>
        ))}
        {when === 'later' && (
          <input
            type="datetime-local"
            aria-label="A time in the future, in your time zone"
            value={time}
            onInput={({ currentTarget }) => setTime(currentTarget.value)}
          />
        )}
      </fieldset>
      <Input label="Note for the history" value={message} onChange={setMessage} />
    </Dialog>
  )
}
