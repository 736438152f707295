// A state folder is where `serve` keeps KV, the revisions and D1 between runs. Each served folder has its own.
import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { hash } from '../../menu/hash.ts'
import { CliError, getSystemErrorCode } from '../error.ts'
import { explainWriteError, OWNER_ONLY_MODE, writeFileSafely } from '../files/write.ts'
import { SYNC_STORE_FILE } from '../remote/sync-store.ts'
import { PROJECT_DATA_FOLDER } from '../settings.ts'

/**
 * This file names the served folder by both its relative and its absolute path. One of the two still holds after the
 * project has moved, with or without the served folder.
 */
const SERVED_PATHS_FILE = 'serves.json'
const LOCK_FILE = 'serve.lock'
const ADMIN_TOKEN_FILE = 'admin-token'
const ADMIN_TOKEN_BYTES = 24

function readServedPaths(stateFolder: string): string[] | undefined {
  try {
    const paths: unknown = JSON.parse(readFileSync(join(stateFolder, SERVED_PATHS_FILE), 'utf8'))
    return [paths].flat().map(String)
  } catch {
    return undefined
  }
}

/** Lists the project's state folders, the most recently changed first. */
function listStateFolders(): string[] {
  if (!statSync(PROJECT_DATA_FOLDER, { throwIfNoEntry: false })?.isDirectory()) return []
  return readdirSync(PROJECT_DATA_FOLDER, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => join(PROJECT_DATA_FOLDER, entry.name))
    .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)
}

/** Earlier releases wrote no `serves.json`, so the only clue is the state folder's name, `<served folder>-<hash>`. */
function isLikelyLegacyState(stateFolder: string, servedFolder: string): boolean {
  const isLegacy = !readServedPaths(stateFolder) && existsSync(join(stateFolder, SYNC_STORE_FILE))
  if (!isLegacy) return false
  const servedName = basename(stateFolder).replace(/-\w+$/, '')
  const projectFolder = resolve()
  // The project itself may have been renamed, so any name will do that is not one of its subfolders.
  if (servedFolder === projectFolder) return !existsSync(servedName)
  return dirname(servedFolder) === projectFolder && basename(servedFolder) === servedName
}

/** Prefers the state that an earlier run left, even if the project or the served folder had another path then. */
function chooseStateFolder(servedFolder: string): string {
  const stateFolders = listStateFolders()
  const namesServedFolder = (stateFolder: string): boolean | undefined =>
    readServedPaths(stateFolder)?.some((path) => resolve(path) === servedFolder)
  const existingFolder = stateFolders.find(namesServedFolder)
  if (existingFolder) return existingFolder

  const defaultFolder = join(PROJECT_DATA_FOLDER, `${basename(servedFolder)}-${hash(servedFolder)}`)
  if (existsSync(defaultFolder)) return defaultFolder
  return stateFolders.find((stateFolder) => isLikelyLegacyState(stateFolder, servedFolder)) ?? defaultFolder
}

/** Finds or creates the state folder of a served folder, and returns its absolute path. */
export async function prepareStateFolder(servedPath: string): Promise<string> {
  const servedFolder = resolve(servedPath)
  const stateFolder = resolve(chooseStateFolder(servedFolder))
  await writeFileSafely(
    join(stateFolder, SERVED_PATHS_FILE),
    JSON.stringify([relative('.', servedFolder), servedFolder]),
  )
  return stateFolder
}

/** A process that has ended keeps its id until its parent collects it, which in a container may never happen. */
function isZombie(pid: number): boolean {
  try {
    return /^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'))
  } catch {
    return false
  }
}

export function isOtherProcessRunning(pid: number): boolean {
  const isOtherProcess = pid > 0 && pid !== process.pid && !isZombie(pid)
  try {
    // Signal 0 is never delivered. It only tests whether the process exists.
    return isOtherProcess && process.kill(pid, 0)
  } catch (error) {
    // EPERM means that the process exists, and belongs to another user.
    return getSystemErrorCode(error) === 'EPERM'
  }
}

export function isStateFolderLocked(stateFolder: string): boolean {
  const lockFile = join(stateFolder, LOCK_FILE)
  return existsSync(lockFile) && isOtherProcessRunning(Number(readFileSync(lockFile, 'utf8')))
}

/** Locks a state folder until this process exits. Two servers on it would give out the same revision numbers. */
export function lockStateFolder(stateFolder: string): void {
  const lockFile = join(stateFolder, LOCK_FILE)
  const inUseError = new CliError(
    `Another "fingerpost serve" is using ${stateFolder}. Stop it, or give this one a folder of its own with --state. If there is none, remove ${lockFile}.`,
  )
  if (isStateFolderLocked(stateFolder)) throw inUseError
  try {
    mkdirSync(stateFolder, { recursive: true })
    rmSync(lockFile, { force: true })
    // This one file is not renamed into place, because a rename would replace the lock of a server that was quicker.
    writeFileSync(lockFile, String(process.pid), { flag: 'wx' })
  } catch (error) {
    const isTaken = getSystemErrorCode(error) === 'EEXIST' && existsSync(lockFile)
    throw isTaken ? inUseError : explainWriteError(lockFile, error)
  }
  process.once('exit', () => rmSync(lockFile, { force: true }))
}

/** The generated token is stored, so that an open editor stays signed in across a restart. */
export async function getOrCreateAdminToken(stateFolder: string): Promise<string> {
  const file = join(stateFolder, ADMIN_TOKEN_FILE)
  if (!existsSync(file)) {
    await writeFileSafely(file, randomBytes(ADMIN_TOKEN_BYTES).toString('base64url'), OWNER_ONLY_MODE)
  }
  return readFileSync(file, 'utf8')
}
