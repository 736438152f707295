import type { ComponentChildren, VNode } from 'preact'
import { useId, useLayoutEffect, useRef } from 'preact/hooks'

interface DialogProps {
  title: string
  children: ComponentChildren
  /** The buttons that follow the close button. */
  actions?: ComponentChildren
  closeLabel?: string
  isWide?: boolean
  onClose(): void
}

/** A modal dialog that is open for as long as it is rendered. It focuses its `data-focus` element, if it has one. */
export function Dialog({ title, children, actions, closeLabel = 'Cancel', isWide, onClose }: DialogProps): VNode {
  const dialogRef = useRef<HTMLDialogElement>(null)
  const headingId = useId()
  useLayoutEffect(() => {
    const dialog = dialogRef.current
    const opener = document.activeElement as HTMLElement | null
    dialog?.showModal()
    dialog?.querySelector<HTMLElement>('[data-focus]')?.focus()
    return () => {
      dialog?.close()
      opener?.focus()
    }
  }, [])
  return (
    <dialog ref={dialogRef} class={isWide ? 'wide' : undefined} aria-labelledby={headingId} onCancel={onClose}>
      <h2 id={headingId}>{title}</h2>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <div class="dialog-body" tabIndex={0}>
        {children}
      </div>
      <div class="dialog-actions">
        <button type="button" onClick={onClose}>
          {closeLabel}
        </button>
        {actions}
      </div>
    </dialog>
  )
}
