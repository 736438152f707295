import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import type { LiveMenu, PublishOptions } from '../../client/admin-client.ts'
import { carryChange, findSchedulesAfter } from '../../client/carry.ts'
import { type Change, compareMenus } from '../../menu/changes/difference.ts'
import { removeTemporaryIds } from '../../menu/changes/edits.ts'
import { mergeMenus } from '../../menu/changes/merge.ts'
import { FingerpostError, getErrorMessage, type ReportedDiagnostic } from '../../menu/error.ts'
import type { PendingSchedule, PublishResult } from '../../menu/revision.ts'
import { Checkbox, Input } from '../components/inputs.tsx'
import { Alert, ChangeList, DiagnosticList, Dialog, describeSchedule, formatTime } from '../components/widgets.tsx'
import { announce, canPublish, createClient, showError } from '../session.ts'
import { getDisplayTitle } from '../working-copy/commands.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

type When = 'now' | 'later' | 'ask' | 'draft'

const CHOICES: [When, label: string, action: string][] = [
  ['now', 'Now', 'Publish now'],
  ['later', 'At a time', 'Schedule'],
  ['ask', 'Once someone releases it', 'Ask for release'],
  ['draft', 'As a draft', 'Save draft'],
]

interface Review {
  changes?: Change[]
  errors?: ReportedDiagnostic[]
  warnings?: ReportedDiagnostic[]
  pending?: PendingSchedule[]
  /** What someone else has published since the draft's base. */
  theirs?: LiveMenu
  failure?: string
}

interface Props {
  workingCopy: WorkingCopy
  onClose(): void
}

const send = (workingCopy: WorkingCopy, options: PublishOptions): Promise<PublishResult> =>
  createClient().publish(workingCopy.name, removeTemporaryIds(workingCopy.menu.value), {
    ...options,
    base: workingCopy.base.value.revision,
    source: 'editor',
  })

async function reviewFailure(error: unknown, workingCopy: WorkingCopy): Promise<Review> {
  const code = error instanceof FingerpostError ? error.code : undefined
  if (code === 'unauthorized') showError(error)
  if (error instanceof FingerpostError && error.errors.length) {
    workingCopy.serverErrors.value = error.errors.map(workingCopy.toFieldError)
    return { errors: error.errors, changes: undefined }
  }
  try {
    if (code === 'stale-revision')
      return {
        theirs: (await createClient().live(workingCopy.name)) ?? { revision: 0, menu: workingCopy.base.value.menu },
      }
  } catch {
    // The first failure is the one to show.
  }
  return { failure: `${getErrorMessage(error)} Your edits are kept.` }
}

/** Publishes, carries the change into these schedules, and says what came of it. */
async function publishDraft(
  workingCopy: WorkingCopy,
  options: PublishOptions,
  schedules: PendingSchedule[],
): Promise<string> {
  const base = workingCopy.base.value
  const { revision, status, document, pending, kv } = await send(workingCopy, { ...options, document: true })
  if (!revision || !document || (status === 'draft' && options.waiting !== 'true'))
    return `Revision ${revision} is saved as a draft.`
  // Edits that wait leave the editor, or they would be offered again to go live now.
  if (status === 'scheduled' || status === 'draft')
    workingCopy.resetTo(base.revision ? base : { revision: 0, menu: document })
  else workingCopy.resetTo({ revision, menu: document })
  workingCopy.isOnlyScheduled.value = status === 'scheduled' && !base.revision
  if (status === 'draft') return `Revision ${revision} is waiting for release.`
  if (status === 'unchanged') return 'Nothing has changed.'
  const said = [
    `Revision ${revision} ${status === 'live' ? 'is live' : `goes live on ${formatTime(options.at ?? '')}`}.`,
  ]
  if (kv === 'failing')
    said.push(
      'It is saved, but has not reached visitors yet: their copy in KV cannot be written. That is being tried again.',
    )
  for (const one of findSchedulesAfter(pending, options.at)) {
    const change = { before: base.menu, after: document, source: 'editor' }
    const isWanted = schedules.some((chosen) => chosen.revision === one.revision)
    const carried =
      isWanted && (await carryChange(createClient(), workingCopy.name, change, one).catch(() => undefined))
    said.push(carried ? `Revision ${carried} has the change too.` : describeSchedule(one))
  }
  return said.join(' ')
}

function Conflict({ workingCopy, theirs, onClose, onMerged }: Props & { theirs: LiveMenu; onMerged(): void }): VNode {
  const merge = (): void => {
    const merged = mergeMenus(workingCopy.base.value.menu, workingCopy.menu.value, theirs.menu)
    workingCopy.base.value = theirs
    workingCopy.change(merged)
    onMerged()
  }
  const actions = (
    <button type="button" class="primary" onClick={merge}>
      Put my edits on top
    </button>
  )
  return (
    <Dialog title="Someone else published first" closeLabel="Keep editing" actions={actions} onClose={onClose}>
      <p>
        {theirs.revision ? `Revision ${theirs.revision} went live` : 'The menu was taken off line'} while you were
        editing. Your edits are kept. They changed:
      </p>
      <ChangeList changes={compareMenus(workingCopy.base.value.menu, theirs.menu)} />
      <p class="muted">Where you both changed one field, yours is used. You see the result before it is published.</p>
    </Dialog>
  )
}

export function PublishDialog({ workingCopy, onClose }: Props): VNode {
  const hasPublishRight = canPublish(workingCopy.name)
  const [review, setReview] = useState<Review>({})
  const [when, setWhen] = useState<When>(!hasPublishRight ? 'ask' : workingCopy.isOnlyScheduled.value ? 'later' : 'now')
  const [carries, setCarries] = useState(true)
  const [time, setTime] = useState('')
  const [message, setMessage] = useState('')
  const [isSending, setSending] = useState(false)

  const check = useCallback(async (): Promise<void> => {
    setReview({})
    const reviewed = ({ difference, warnings, pending }: PublishResult): Review => ({
      changes: difference,
      warnings,
      pending,
    })
    setReview(await send(workingCopy, { dryRun: true }).then(reviewed, (error) => reviewFailure(error, workingCopy)))
  }, [workingCopy])
  useEffect(() => void check(), [check])

  const publish = async (): Promise<void> => {
    setSending(true)
    try {
      const options: PublishOptions = { message, at, draft: isDraft, waiting: `${when === 'ask'}` }
      const outcome = await publishDraft(workingCopy, options, carries ? undoing : [])
      await workingCopy.refreshMenus().catch(() => undefined)
      announce(outcome)
      onClose()
    } catch (error) {
      setReview({ ...review, ...(await reviewFailure(error, workingCopy)) })
      setSending(false)
    }
  }

  const place = (diagnostic: ReportedDiagnostic): VNode => {
    const item = workingCopy.positions.value.get(workingCopy.toFieldError(diagnostic).id ?? '')?.item
    const open = (): void => {
      workingCopy.select(item?.id)
      onClose()
    }
    return (
      <button type="button" class="link" onClick={open}>
        {item ? getDisplayTitle(workingCopy, item) : 'Menu settings'}
      </button>
    )
  }

  if (review.theirs)
    return <Conflict workingCopy={workingCopy} theirs={review.theirs} onClose={onClose} onMerged={check} />
  const { changes, errors = [], warnings = [], pending = [], failure } = review
  const at = when === 'later' && Date.parse(time) ? new Date(time).toISOString() : undefined
  const isDraft = when === 'draft' || when === 'ask'
  const undoing = isDraft ? [] : findSchedulesAfter(pending, at)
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
    <Dialog
      title={`${hasPublishRight ? 'Publish' : 'Send your changes to'} “${workingCopy.name}”`}
      actions={actions}
      onClose={onClose}
    >
      <Alert>{failure ?? (errors.length > 0 && 'The menu cannot be published until these are mended.')}</Alert>
      <DiagnosticList kind="error" diagnostics={errors} renderLocation={place} />
      <DiagnosticList kind="warning" diagnostics={warnings} renderLocation={place} />
      {changes ? <ChangeList changes={changes} /> : !failure && !errors.length && <p class="muted">Checking…</p>}
      <fieldset class="checks">
        <legend>When</legend>
        {CHOICES.slice(hasPublishRight ? 0 : 2).map(([choice, label]) => (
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
      {!isDraft &&
        pending.map((one) => (
          <p key={one.revision} class="banner">
            Revision {one.revision} is scheduled for {formatTime(one.at)}.{' '}
            {undoing.includes(one)
              ? 'It will then replace this one.'
              : 'This one will later replace it, and lacks its changes unless you opened it from the history.'}
          </p>
        ))}
      {undoing.length > 0 && (
        <Checkbox label="Make these changes in the scheduled revision too" checked={carries} onChange={setCarries} />
      )}
      <Input label="Note for the history" value={message} onChange={setMessage} />
    </Dialog>
  )
}
