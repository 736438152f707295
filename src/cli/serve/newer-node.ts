import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { CliError } from '../error.ts'
import { say } from '../output/terminal.ts'

const SWITCHED = 'FINGERPOST_SWITCHED_NODE'

export function canRunMiniflare(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
  return major > 22 || (major === 22 && minor >= 19)
}

/** Runs this command again under Node 24 from npm's cache, which leaves the user's own Node as it is. */
export async function rerunOnNewerNode(): Promise<void> {
  if (process.env[SWITCHED])
    throw new CliError('"fingerpost serve" needs Node 22.19 or later, and npm could not provide it.')
  say(`Node ${process.versions.node} cannot run the local Workers runtime: switching to Node 24 through npm exec.`)
  const isWindows = process.platform === 'win32'
  const words = ['exec', '--yes', '--package=node@24', '--', 'node', ...process.argv.slice(1)]
  // npm runs the command through a shell that passes no signal on, so the child watches its input instead.
  const child = spawn('npm', isWindows ? words.map((word) => `"${word}"`) : words, {
    stdio: ['pipe', 'inherit', 'inherit'],
    shell: isWindows,
    env: { ...process.env, [SWITCHED]: '1' },
  })
  const [code] = await once(child, 'exit')
  process.exitCode = code ?? 1
}

/** In a command that was run again, ends it when the first process ends. */
export function endWithParent(): void {
  if (process.env[SWITCHED]) process.stdin.on('end', () => process.exit()).resume()
}
