import { signal } from '@preact/signals'
import type { VNode } from 'preact'
import { getErrorMessage } from '../menu/error.ts'
import { isUnauthorized, session } from './session.ts'

const NOTICE_DURATION_MS = 4000
const ERROR_DURATION_MS = 12_000

const latestNotice = signal<{ text: string; isError?: boolean } | undefined>(undefined)
let hideTimer: ReturnType<typeof setTimeout> | undefined

/** Shows a message for a moment, and has screen readers read it out. A warning looks and lasts like an error. */
export function announce(text: string, isWarning = false): void {
  latestNotice.value = { text, isError: isWarning }
  // An effect would stop the previous timer only after the next render, and by then it may have hidden this message.
  clearTimeout(hideTimer)
  const hide = (): void => {
    latestNotice.value = undefined
  }
  hideTimer = setTimeout(hide, isWarning ? ERROR_DURATION_MS : NOTICE_DURATION_MS)
}

/** Shows an error for a moment, or returns to the sign-in form if the user's session has ended. */
export function showError(error: unknown): void {
  if (isUnauthorized(error)) session.value = { signInError: 'Your sign-in has ended. Your edits are kept.' }
  else announce(getErrorMessage(error), true)
}

export function Notice(): VNode {
  const notice = latestNotice.value
  return (
    <div class="notices" role="status">
      {notice && <p class={notice.isError ? 'is-error' : undefined}>{notice.text}</p>}
    </div>
  )
}
