import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { CliError } from '../error.ts'
import { print } from '../output/terminal.ts'

/** This environment variable marks the child process, so that it does not start yet another. */
const RERUN_VARIABLE = 'FINGERPOST_SWITCHED_NODE'

const MIN_NODE_VERSION = { major: 22, minor: 19 }

export function canRunMiniflare(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
  if (major === MIN_NODE_VERSION.major) return minor >= MIN_NODE_VERSION.minor
  return major > MIN_NODE_VERSION.major
}

/** Runs this command again under Node 24 from npm's cache, which leaves the user's own Node as it is. */
export async function rerunOnNewerNode(): Promise<void> {
  if (process.env[RERUN_VARIABLE]) {
    throw new CliError('"fingerpost serve" needs Node 22.19 or later, and npm could not provide it.')
  }
  print(`Node ${process.versions.node} cannot run the local Workers runtime: switching to Node 24 through npm exec.`)
  // On Windows npm is a batch file, which needs a shell and so quoted arguments.
  const isWindows = process.platform === 'win32'
  const args = ['exec', '--yes', '--package=node@24', '--', 'node', ...process.argv.slice(1)]
  const child = spawn('npm', isWindows ? args.map((arg) => `"${arg}"`) : args, {
    // The child watches this pipe in `exitWithParent`.
    stdio: ['pipe', 'inherit', 'inherit'],
    shell: isWindows,
    env: { ...process.env, [RERUN_VARIABLE]: '1' },
  })
  const [exitCode] = await once(child, 'exit')
  process.exitCode = exitCode ?? 1
}

/**
 * Makes a process that `rerunOnNewerNode` started exit when its parent does. npm runs it through a shell that forwards
 * no signals, so it waits for its standard input to close instead.
 */
export function exitWithParent(): void {
  if (!process.env[RERUN_VARIABLE]) return
  process.stdin.on('end', () => process.exit())
  process.stdin.resume()
}
