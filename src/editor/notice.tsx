import { signal } from '@preact/signals'
import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import { getErrorMessage } from '../menu/error.ts'
import { isUnauthorized, session } from './session.ts'

const NOTICE_DURATION_MS = 4000
const ERROR_DURATION_MS = 12_000

const latestNotice = signal<{ text: string; isError?: boolean } | undefined>(undefined)

/** Shows a message for a moment, and has screen readers read it out. A warning looks and lasts like an error. */
export function announce(text: string, isWarning = false): void {
  latestNotice.value = { text, isError: isWarning }
}

/** Shows an error for a moment, or returns to the sign-in form if the user's session has ended. */
export function showError(error: unknown): void {
  if (isUnauthorized(error)) session.value = { signInError: 'Your sign-in has ended. Your edits are kept.' }
  else latestNotice.value = { text: getErrorMessage(error), isError: true }
}

export function Notice(): VNode {
  const notice = latestNotice.value
  useEffect(() => {
    const clear = (): void => {
      latestNotice.value = undefined
    }
    const timer = setTimeout(clear, notice?.isError ? ERROR_DURATION_MS : NOTICE_DURATION_MS)
    return () => clearTimeout(timer)
  }, [notice])
  return (
    <div class="notices" role="status">
      {notice && <p class={notice.isError ? 'is-error' : undefined}>{notice.text}</p>}
    </div>
  )
}
