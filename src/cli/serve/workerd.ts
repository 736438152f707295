// Miniflare stops workerd when this process exits, but it has no chance to after a SIGKILL. A workerd that is left
// running would keep the port, and go on writing to the state folder.
import { type ChildProcess, spawn } from 'node:child_process'
import { subscribe } from 'node:diagnostics_channel'
import { existsSync, readdirSync, readFileSync, readlinkSync, realpathSync, rmSync } from 'node:fs'
import { join, sep } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { getErrorMessage } from '../../menu/error.ts'
import { CliError } from '../error.ts'
import { writeFileSafely } from '../files/write.ts'
import { printError } from '../output/terminal.ts'
import { isOtherProcessRunning, isStateFolderLocked } from './state-folder.ts'

const PID_FILE = 'workerd.pid'
const MAX_EXIT_WAIT_MS = 2000
const POLL_INTERVAL_MS = 50

/** The watchdog's standard input closes when this process ends, however that happens. */
const WATCHDOG_SCRIPT = `process.stdin.on('close', () => process.kill(Number(process.argv[1]), 'SIGKILL')).resume()`

function guardProcess(workerd: ChildProcess, pidFile: string): void {
  const pid = String(workerd.pid)
  const watchdog = spawn(process.execPath, ['-e', WATCHDOG_SCRIPT, pid], {
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '' },
    windowsHide: true,
  })
  // The watchdog must not outlive workerd, whose id the system may then give to another process.
  workerd.once('exit', () => watchdog.kill('SIGKILL'))
  writeFileSafely(pidFile, pid).catch((error) => printError(getErrorMessage(error)))
}

/** Gives every workerd that Miniflare starts from now on a watchdog, which stops it when this process is gone. */
export function stopWorkerdWithThisProcess(stateFolder: string): void {
  const pidFile = join(stateFolder, PID_FILE)
  // Miniflare does not reveal its child process, but Node announces each one here.
  subscribe('child_process', (message) => {
    const child = (message as { process: ChildProcess }).process
    child.once('spawn', () => {
      const isWorkerd = child.spawnargs[1] === 'serve'
      if (isWorkerd) guardProcess(child, pidFile)
    })
  })
  process.once('exit', () => rmSync(pidFile, { force: true }))
}

/** Returns an empty text for a file that has been closed since it was listed. */
function readOpenPath(link: string): string {
  try {
    return readlinkSync(link)
  } catch {
    return ''
  }
}

function isWorkerdUsing(pid: number, realFolder: string): boolean {
  try {
    if (!readFileSync(`/proc/${pid}/comm`, 'utf8').startsWith('workerd')) return false
    const openPaths = readdirSync(`/proc/${pid}/fd`).map((entry) => readOpenPath(`/proc/${pid}/fd/${entry}`))
    // workerd has KV's folder open for as long as it runs, whereas it closes a database that is idle.
    return openPaths.some((path) => join(path, sep).startsWith(join(realFolder, 'kv', sep)))
  } catch {
    // The process has ended, or belongs to another user.
    return false
  }
}

function listWorkerdsUsing(stateFolder: string): number[] {
  const realFolder = realpathSync(stateFolder)
  const pids = readdirSync('/proc').map(Number).filter(Boolean)
  return pids.filter((pid) => isWorkerdUsing(pid, realFolder))
}

/** Makes sure that no workerd is using a state folder, as one would be if its watchdog was killed along with `serve`. */
export async function stopLeftoverWorkerd(stateFolder: string): Promise<void> {
  // The workerd of a running `serve` is no leftover. Its lock turns this one away.
  if (!existsSync(stateFolder) || isStateFolderLocked(stateFolder)) return
  const pidFile = join(stateFolder, PID_FILE)
  const recordedPid = existsSync(pidFile) ? Number(readFileSync(pidFile, 'utf8')) : 0
  // An id alone proves nothing, because ids are used again. Only Linux shows which files a process has open.
  const canSeeOpenFiles = existsSync('/proc/self/fd')
  const listLeftovers = (): number[] =>
    canSeeOpenFiles ? listWorkerdsUsing(stateFolder) : [recordedPid].filter(isOtherProcessRunning)

  try {
    if (canSeeOpenFiles && listLeftovers().includes(recordedPid)) process.kill(recordedPid, 'SIGKILL')
  } catch {
    // Its watchdog was quicker.
  }
  const deadline = Date.now() + MAX_EXIT_WAIT_MS
  while (listLeftovers().length && Date.now() < deadline) await sleep(POLL_INTERVAL_MS)

  const [pid] = listLeftovers()
  if (!pid) return
  const remedy = 'Stop it, or give this server a folder of its own with --state.'
  const doubt = canSeeOpenFiles ? '' : ` If that process is not workerd, remove ${pidFile}.`
  throw new CliError(`A workerd with the process id ${pid} is still using ${stateFolder}. ${remedy}${doubt}`)
}
