import { render, type VNode } from 'preact'
import { MenuList } from './list/menu-list.tsx'
import { Notice } from './notice.tsx'
import { openMenuName, readLocationHash } from './router.ts'
import { session } from './session.ts'
import { SignIn } from './sign-in.tsx'
import { Workspace } from './workspace/workspace.tsx'

function CurrentPage(): VNode | null {
  const { editor, signInError } = session.value
  const name = openMenuName.value
  if (editor) return name ? <Workspace key={name} name={name} /> : <MenuList />
  const isCheckingSignIn = signInError === undefined
  return isCheckingSignIn ? null : <SignIn />
}

function App(): VNode {
  return (
    <>
      <CurrentPage />
      <Notice />
    </>
  )
}

readLocationHash()
addEventListener('hashchange', readLocationHash)
render(<App />, document.body)
