import { signal } from '@preact/signals'
import { AdminClient } from '../client/admin-client.ts'
import { FingerpostError, messageOf } from '../menu/error.ts'
import { MENU_NAME } from '../menu/model.ts'

const TOKEN_KEY = 'fingerpost-token'

/** The Worker's URL, wherever it is mounted. */
export const workerUrl = new URL('..', location.href).href.replace(/\/$/, '')

const token = signal(sessionStorage.getItem(TOKEN_KEY) ?? '')
/** The menu that the address names; none for the list. */
export const route = signal<string | undefined>(undefined)
/** The latest thing that happened, shown for a moment and read out by screen readers. */
export const notice = signal<{ text: string; isError?: boolean } | undefined>(undefined)

export const isSignedIn = (): boolean => token.value !== ''
export const client = (): AdminClient => new AdminClient(workerUrl, token.value)

export function setToken(value: string): void {
  sessionStorage.setItem(TOKEN_KEY, value)
  token.value = value
}

export function announce(text: string): void {
  notice.value = { text }
}

export function showFailure(error: unknown): void {
  if (error instanceof FingerpostError && error.code === 'unauthorized') setToken('')
  notice.value = { text: messageOf(error), isError: true }
}

export function readAddress(): void {
  const linked = /^#token=(.+)/.exec(location.hash)?.[1]
  if (linked) {
    setToken(decodeURIComponent(linked))
    // A token must not stay in the address bar or the history.
    history.replaceState(null, '', location.pathname)
  }
  const name = location.hash.replace(/^#\/?/, '')
  route.value = MENU_NAME.test(name) ? name : undefined
}
