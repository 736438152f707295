import { signal } from '@preact/signals'
import { MENU_NAME } from '../menu/model.ts'
import { session, signIn } from './session.ts'

/** The menu that the URL names, as in `#/main`. It is undefined on the list of menus. */
export const openMenuName = signal<string | undefined>(undefined)

function signInWithLink(encodedToken: string): void {
  try {
    signIn(decodeURIComponent(encodedToken))
  } catch {
    session.value = { signInError: 'That sign-in link is damaged. Copy all of it again, or enter the token here.' }
  }
}

/** Follows the URL's hash, which is either a route or a sign-in link such as `#token=…`. */
export function readLocationHash(): void {
  const linkedToken = /^#token=(.+)/.exec(location.hash)?.[1]
  if (linkedToken) {
    // A token must not stay in the address bar or the history.
    history.replaceState(null, '', location.pathname)
    signInWithLink(linkedToken)
  } else if (!session.value.editor) {
    signIn()
  }
  const name = location.hash.replace(/^#\/?/, '')
  openMenuName.value = MENU_NAME.test(name) ? name : undefined
}
