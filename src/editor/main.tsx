import { render, type VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import { MenuList } from './list/menu-list.tsx'
import { notice, openMenuName, readLocationHash, session } from './session.ts'
import { SignIn } from './sign-in.tsx'
import { Workspace } from './workspace/workspace.tsx'

function Notice(): VNode {
  const shown = notice.value
  useEffect(() => {
    const clear = (): void => {
      notice.value = undefined
    }
    const timer = setTimeout(clear, shown?.isError ? 12_000 : 4000)
    return () => clearTimeout(timer)
  }, [shown])
  return (
    <div class="notices" role="status">
      {shown && <p class={shown.isError ? 'is-error' : undefined}>{shown.text}</p>}
    </div>
  )
}

function App(): VNode {
  const name = openMenuName.value
  const { editor, signInError: refusal } = session.value
  return (
    <>
      {!editor ? refusal !== undefined && <SignIn /> : name ? <Workspace key={name} name={name} /> : <MenuList />}
      <Notice />
    </>
  )
}

readLocationHash()
addEventListener('hashchange', readLocationHash)
render(<App />, document.body)
