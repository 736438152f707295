import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { Alert } from './components/alert.tsx'
import { session, signIn } from './session.ts'

export function SignIn(): VNode {
  const [token, setToken] = useState('')
  const handleSubmit = (event: Event): void => {
    event.preventDefault()
    signIn(token.trim())
  }
  return (
    <main class="centred">
      <form class="sign-in panel" onSubmit={handleSubmit}>
        <img src="assets/logo.svg" alt="" />
        <h1>Sign in to Fingerpost</h1>
        <div class="field">
          <label for="token">Token</label>
          <input
            id="token"
            type="password"
            autocomplete="current-password"
            required
            value={token}
            onInput={({ currentTarget }) => setToken(currentTarget.value)}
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
