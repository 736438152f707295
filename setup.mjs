// Installs the dependencies where they are missing or out of date. It runs before them, so on any Node.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'

const changedAt = (path) => statSync(new URL(path, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0

// npm writes its own lock file a moment before the project's.
if (changedAt('node_modules/.package-lock.json') + 5000 < changedAt('package-lock.json')) {
  console.error('Installing dependencies. This happens once.')
  execSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', {
    cwd: new URL('.', import.meta.url),
    stdio: ['ignore', 2, 2],
  })
}
