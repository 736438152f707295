import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { AdminClient } from '../client/admin-client.ts'
import { FingerpostError, messageOf } from '../menu/error.ts'
import { setToken, workerUrl } from './session.ts'
import { Alert } from './widgets/widgets.tsx'

export function SignIn(): VNode {
  const [typed, setTyped] = useState('')
  const [failure, setFailure] = useState('')
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault()
    try {
      await new AdminClient(workerUrl, typed.trim()).list()
      setToken(typed.trim())
    } catch (error) {
      const isWrong =
        error instanceof FingerpostError && error.code === 'unauthorized' && !error.message.includes('ADMIN_TOKEN')
      setFailure(isWrong ? 'That is not the admin token.' : messageOf(error))
    }
  }
  return (
    <main class="centred">
      <form class="sign-in panel" onSubmit={submit}>
        <img src="assets/logo.svg" alt="" />
        <h1>Sign in to Fingerpost</h1>
        <div class="field">
          <label for="token">Admin token</label>
          <input
            id="token"
            type="password"
            autocomplete="current-password"
            required
            value={typed}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
          <small class="muted">It is kept only in this tab.</small>
        </div>
        <Alert>{failure}</Alert>
        <button type="submit" class="primary">
          Sign in
        </button>
      </form>
    </main>
  )
}
