import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { Alert } from './components/widgets.tsx'
import { session, signIn } from './session.ts'

export function SignIn(): VNode {
  const [typed, setTyped] = useState('')
  const submit = (event: Event): void => {
    event.preventDefault()
    signIn(typed.trim())
  }
  return (
    <main class="centred">
      <form class="sign-in panel" onSubmit={submit}>
        <img src="assets/logo.svg" alt="" />
        <h1>Sign in to Fingerpost</h1>
        <div class="field">
          <label for="token">Token</label>
          <input
            id="token"
            type="password"
            autocomplete="current-password"
            required
            value={typed}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
          <small class="muted">Ask whoever runs your site for one. It is kept only in this tab.</small>
        </div>
        <Alert>{session.value.signInError}</Alert>
        <button type="submit" class="primary">
          Sign in
        </button>
        <p class="muted">If you edit with your site’s own account, sign in on the site and then reload this page.</p>
      </form>
    </main>
  )
}
