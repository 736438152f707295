import { signal } from '@preact/signals'
import { AdminClient } from '../client/admin-client.ts'
import { FingerpostError, getErrorMessage } from '../menu/error.ts'
import type { Revision } from '../menu/revision.ts'
import { type Editor, hasRight } from '../menu/rights.ts'

const TOKEN_KEY = 'fingerpost-token'

/** The Worker's URL, wherever it is mounted. */
export const workerUrl = new URL('..', location.href).href.replace(/\/$/, '')

/** The session has neither `editor` nor `signInError` until the Worker's first response arrives. */
interface EditorSession {
  /** The user who is signed in. */
  editor?: Editor
  /** The message for the sign-in form. An empty string shows the form without one. */
  signInError?: string
  /** Whether the user signed in with a token, and not with the site's own account. */
  hasToken?: boolean
}

export const session = signal<EditorSession>({})

export const readToken = (): string => sessionStorage.getItem(TOKEN_KEY) ?? ''

export const createClient = (): AdminClient => new AdminClient(workerUrl, readToken())

export function canPublish(menuName: string): boolean {
  const { editor } = session.value
  return editor !== undefined && hasRight(editor, 'publish', menuName)
}

export const isOwnRevision = ({ author }: Revision): boolean =>
  author !== undefined && author === session.value.editor?.name

export const isUnauthorized = (error: unknown): error is FingerpostError =>
  error instanceof FingerpostError && error.code === 'unauthorized'

function describeSignInError(error: unknown, token: string): string {
  // Without a reason, the server's message only explains HTTP headers, which does not help someone at a form.
  if (isUnauthorized(error) && !error.reason) return token ? 'That token is not known here.' : ''
  return getErrorMessage(error)
}

/** Signs in with a token. If the token is empty, the Worker uses the site's own sign-in cookie instead. */
export async function signIn(token = readToken()): Promise<void> {
  sessionStorage.setItem(TOKEN_KEY, token)
  try {
    session.value = { editor: await createClient().me(), hasToken: token !== '' }
  } catch (error) {
    if (isUnauthorized(error)) sessionStorage.removeItem(TOKEN_KEY)
    session.value = { signInError: describeSignInError(error, token) }
  }
}

export const signOut = (): Promise<void> => signIn('')
