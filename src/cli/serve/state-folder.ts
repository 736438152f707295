// Where `serve` keeps KV, the revisions and D1 between runs.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { hash } from '../../menu/hash.ts'
import { CliError } from '../error.ts'

const STATES = '.fingerpost'
const LABEL = 'serves.json'

/** The served folder, from the project and in full: one of the two outlasts a move of either. */
function labelOf(state: string): string[] | undefined {
  try {
    return [JSON.parse(readFileSync(join(state, LABEL), 'utf8'))].flat().map(String)
  } catch {
    return undefined
  }
}

/** The state that an earlier run on this folder left, even under another name for the project or the folder. */
function earlierState(folder: string, usual: string): string | undefined {
  const states = (existsSync(STATES) ? readdirSync(STATES, { withFileTypes: true }) : [])
    .flatMap((entry) => (entry.isDirectory() ? join(STATES, entry.name) : []))
    .sort((one, other) => statSync(other).mtimeMs - statSync(one).mtimeMs)
  const own = states.find((state) => labelOf(state)?.some((path) => resolve(path) === folder))
  if (own || existsSync(usual)) return own
  // Earlier releases left no label, only the folder's last name and a hash of where it was.
  const mayBeOwn = (state: string): boolean => {
    const name = basename(state).replace(/-\w+$/, '')
    if (labelOf(state) || !existsSync(join(state, 'published.json'))) return false
    return folder === resolve() ? !existsSync(name) : dirname(folder) === resolve() && name === basename(folder)
  }
  return states.find(mayBeOwn)
}

export function stateFolderFor(served: string): string {
  const folder = resolve(served)
  const usual = join(STATES, `${basename(folder)}-${hash(folder)}`)
  const state = resolve(earlierState(folder, usual) ?? usual)
  mkdirSync(state, { recursive: true })
  writeFileSync(join(state, LABEL), JSON.stringify([relative('.', folder), folder]))
  return state
}

function isRunning(id: number): boolean {
  try {
    return id > 0 && id !== process.pid && process.kill(id, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

/** Two servers on one state would each give out the same revision numbers. */
export function lockState(state: string): void {
  const lock = join(state, 'serve.lock')
  mkdirSync(state, { recursive: true })
  const holder = existsSync(lock) ? Number(readFileSync(lock, 'utf8')) : undefined
  const refusal = new CliError(
    `Another "fingerpost serve" is using ${state}. Stop it, or give this one a folder of its own with --state. If there is none, remove ${lock}.`,
  )
  if (holder !== undefined && isRunning(holder)) throw refusal
  if (holder !== undefined) rmSync(lock, { force: true })
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' })
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'EEXIST' ? refusal : error
  }
  process.once('exit', () => rmSync(lock, { force: true }))
}
