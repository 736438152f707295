import type { ComponentChildren, VNode } from 'preact'
import { useId, useLayoutEffect, useRef } from 'preact/hooks'
import { type Change, describeChange } from '../../menu/changes/difference.ts'
import { describeLocation, type ReportedDiagnostic } from '../../menu/error.ts'
import type { PendingSchedule } from '../../menu/revision.ts'

import { FIELD_LABELS } from '../text/labels.ts'

const MAX_LISTED = 200

export const Icon = ({ name }: { name: string }): VNode => <i class={`fa-solid fa-${name}`} aria-hidden="true" />

export const formatTime = (time: string | number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })

export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`

export const describeSchedule = ({ revision, at }: PendingSchedule): string =>
  `Revision ${revision} will replace it on ${formatTime(at)}.`

interface IconButtonProps {
  icon: string
  label: string
  shortcut?: string
  disabled?: boolean
  isPressed?: boolean
  onClick(): void
}

/** Stays focusable while disabled, so that moving an item to the top does not drop the focus. */
export const IconButton = ({ icon, label, shortcut, disabled, isPressed, onClick }: IconButtonProps): VNode => (
  <button
    type="button"
    class="icon"
    aria-label={label}
    title={shortcut ? `${label} (${shortcut})` : label}
    aria-disabled={disabled}
    aria-pressed={isPressed}
    onClick={disabled ? undefined : onClick}
  >
    <Icon name={icon} />
  </button>
)

interface DialogProps {
  title: string
  children: ComponentChildren
  actions?: ComponentChildren
  /** The label of the button that closes it. */
  closeLabel?: string
  isWide?: boolean
  onClose(): void
}

export function Dialog({
  title,
  children,
  actions,
  closeLabel: dismiss = 'Cancel',
  isWide,
  onClose,
}: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null)
  const heading = useId()
  useLayoutEffect(() => {
    const element = dialog.current
    const opener = document.activeElement as HTMLElement | null
    element?.showModal()
    element?.querySelector<HTMLElement>('[data-focus]')?.focus()
    return () => {
      element?.close()
      opener?.focus()
    }
  }, [])
  return (
    <dialog ref={dialog} class={isWide ? 'wide' : undefined} aria-labelledby={heading} onCancel={onClose}>
      <h2 id={heading}>{title}</h2>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <div class="dialog-body" tabIndex={0}>
        {children}
      </div>
      <div class="dialog-actions">
        <button type="button" onClick={onClose}>
          {dismiss}
        </button>
        {actions}
      </div>
    </dialog>
  )
}

const More = ({ count }: { count: number }): VNode | null =>
  count > MAX_LISTED ? <li class="muted">and {count - MAX_LISTED} more</li> : null

export const ChangeList = ({ changes }: { changes: Change[] }): VNode =>
  changes.length ? (
    <ul class="changes">
      {changes.slice(0, MAX_LISTED).map((change) => (
        <li key={`${change.kind} ${change.id}`}>
          <span class={`tag ${change.kind}`}>{change.kind}</span>
          <span>
            <b>{change.title}</b> <span class="muted">{describeChange(change, FIELD_LABELS)}</span>
          </span>
        </li>
      ))}
      <More count={changes.length} />
    </ul>
  ) : (
    <p class="muted">No difference.</p>
  )

interface DiagnosticListProps {
  kind: 'error' | 'warning' | 'note'
  diagnostics: ReportedDiagnostic[]
  /** Draws where it is, in place of its file and line. */
  renderLocation?(diagnostic: ReportedDiagnostic): ComponentChildren
}

export const DiagnosticList = ({
  kind,
  diagnostics,
  renderLocation: place = (one) => <b>{describeLocation(one)}</b>,
}: DiagnosticListProps): VNode | null =>
  diagnostics.length ? (
    <ul class="changes" aria-label={`${kind}s`}>
      {diagnostics.slice(0, MAX_LISTED).map((diagnostic) => (
        <li key={JSON.stringify(diagnostic)}>
          <span class={`tag ${kind}`}>{kind}</span>
          <span>
            {place(diagnostic)} {diagnostic.message}
          </span>
        </li>
      ))}
      <More count={diagnostics.length} />
    </ul>
  ) : null

export const Alert = ({ children }: { children: ComponentChildren }): VNode | null =>
  children ? (
    <p class="alert" role="alert">
      {children}
    </p>
  ) : null
