import { signal } from '@preact/signals'
import { AdminClient } from '../client/admin-client.ts'
import { FingerpostError, getErrorMessage } from '../menu/error.ts'
import { MENU_NAME } from '../menu/model.ts'
import { type Editor, hasRight } from '../menu/rights.ts'

const TOKEN_KEY = 'fingerpost-token'

/** The Worker's URL, wherever it is mounted. */
export const workerUrl = new URL('..', location.href).href.replace(/\/$/, '')

/** Who is signed in, or why nobody is. Neither while that is being asked. */
export const session = signal<{ editor?: Editor; signInError?: string; hasToken?: boolean }>({})
/** The menu that the address names; none for the list. */
export const openMenuName = signal<string | undefined>(undefined)
/** The latest thing that happened, shown for a moment and read out by screen readers. */
export const notice = signal<{ text: string; isError?: boolean } | undefined>(undefined)

export const createClient = (): AdminClient => new AdminClient(workerUrl, sessionStorage.getItem(TOKEN_KEY) ?? '')

export const canPublish = (name: string): boolean =>
  session.value.editor !== undefined && hasRight(session.value.editor, 'publish', name)

/** Without a token, the site's own sign-in counts. */
export async function signIn(token = sessionStorage.getItem(TOKEN_KEY) ?? ''): Promise<void> {
  sessionStorage.setItem(TOKEN_KEY, token)
  try {
    session.value = { editor: await createClient().me(), hasToken: token !== '' }
  } catch (error) {
    const isUnknown = error instanceof FingerpostError && error.code === 'unauthorized'
    if (isUnknown) sessionStorage.removeItem(TOKEN_KEY)
    // Without a reason, the server's message only explains HTTP headers, which does not help someone at a form.
    if (isUnknown && !error.reason) session.value = { signInError: token ? 'That token is not known here.' : '' }
    else session.value = { signInError: getErrorMessage(error) }
  }
}

export function announce(text: string): void {
  notice.value = { text }
}

export function showError(error: unknown): void {
  if (error instanceof FingerpostError && error.code === 'unauthorized') {
    session.value = { signInError: 'Your sign-in has ended. Your edits are kept.' }
  } else notice.value = { text: getErrorMessage(error), isError: true }
}

export function readLocationHash(): void {
  const linked = /^#token=(.+)/.exec(location.hash)?.[1]
  // A token must not stay in the address bar or the history.
  if (linked) history.replaceState(null, '', location.pathname)
  if (linked || !session.value.editor) signIn(linked && decodeURIComponent(linked))
  const name = location.hash.replace(/^#\/?/, '')
  openMenuName.value = MENU_NAME.test(name) ? name : undefined
}
