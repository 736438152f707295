// Every file that the command writes goes through `writeFileSafely`, so that a failure leaves the old file whole.
import { randomBytes } from 'node:crypto'
import { constants, existsSync, fstatSync, lstatSync, readlinkSync, realpathSync, rmSync, statSync } from 'node:fs'
import { access, type FileHandle, mkdir, open, rename, writeFile } from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, sep } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { CliError, getSystemErrorCode, isSystemError } from '../error.ts'

type Content = string | AsyncIterable<string>

/** The mode for a new file that holds a secret or restricted items. */
export const OWNER_ONLY_MODE = 0o600

const STDOUT_DESCRIPTOR = 1
const PERMISSION_BITS = 0o7777
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** `/dev/stdout` and its like lead into one of these folders, whose entries stand for files that are already open. */
const DESCRIPTOR_FOLDER = /^\/(dev|proc\/.+)\/fd$/

const NOT_PERMITTED = 'you may not write to it or to its folder. Change the permissions, or choose another place'
const FILE_IN_PATH = 'there is a file where its path needs a folder. Move that file, or choose another place'
const ADVICE_BY_CODE: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space, and try again',
  EDQUOT: 'your disk quota is used up. Free some space, and try again',
  EFBIG: 'it would be larger than the system allows. Raise the limit on file size, or choose another disk',
  EROFS: 'the file system is read-only. Choose a place that can be written to',
  EACCES: NOT_PERMITTED,
  EPERM: NOT_PERMITTED,
  EEXIST: FILE_IN_PATH,
  ENOTDIR: FILE_IN_PATH,
  EISDIR: 'it is a folder. Name a file instead',
  ELOOP: 'its symbolic links form a circle. Mend them, or choose another place',
}

/** Puts an error of the file system into words. Any other error is returned as it is. */
export function explainWriteError(path: string, error: unknown): unknown {
  if (!isSystemError(error)) return error
  const code = getSystemErrorCode(error) ?? ''
  return new CliError(`${path} was not written (${code}): ${ADVICE_BY_CODE[code] ?? error.message}.`)
}

/** Finds the file that a path leads to, even if the last link is to a file that does not exist yet. */
function followLinks(path: string): string {
  if (!existsSync(dirname(path))) return path
  const folder = realpathSync.native(dirname(path))
  const file = join(folder, basename(path))
  const isLink = lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()
  if (!isLink || DESCRIPTOR_FOLDER.test(folder)) return file
  const target = readlinkSync(file)
  // `join` would drop a `..` in the target without following the link before it.
  return followLinks(isAbsolute(target) ? target : folder + sep + target)
}

/** Tells whether a path is a pipe, a device or an open descriptor, which can be neither read back nor replaced. */
export function isStream(path: string): boolean {
  if (!existsSync(path)) return false
  const stats = statSync(path)
  if (stats.isFile()) return DESCRIPTOR_FOLDER.test(dirname(followLinks(path)))
  return !stats.isDirectory()
}

export function isStandardOutput(path: string): boolean {
  if (!isStream(path)) return false
  const file = statSync(path)
  const output = fstatSync(STDOUT_DESCRIPTOR)
  return file.dev === output.dev && file.ino === output.ino
}

/** Runs work that makes a temporary file, and removes what is left of that file however the work ends. */
async function withTemporaryFile(folder: string, work: (path: string) => Promise<void>): Promise<void> {
  const path = join(folder, `.fingerpost-${randomBytes(6).toString('hex')}.tmp`)
  const remove = (): void => {
    if (existsSync(path)) rmSync(path)
  }
  const removeAndStop = (signal: NodeJS.Signals): void => {
    remove()
    process.kill(process.pid, signal)
  }
  process.once('exit', remove)
  for (const signal of STOP_SIGNALS) process.once(signal, removeAndStop)
  try {
    await work(path)
  } finally {
    process.off('exit', remove)
    for (const signal of STOP_SIGNALS) process.off(signal, removeAndStop)
    remove()
  }
}

async function copyPermissions(original: string, copy: FileHandle): Promise<void> {
  const { uid, gid, mode } = statSync(original)
  // Only root may give a file away, and some file systems have no modes. Neither is a reason not to write.
  await copy.chown(uid, gid).catch(() => copy.chown(-1, gid).catch(() => {}))
  await copy.chmod(mode & PERMISSION_BITS).catch(() => {})
}

async function replaceFile(path: string, content: Content, newFileMode: number | undefined): Promise<void> {
  // This throws if the links form a circle, which `followLinks` would never leave.
  const existing = statSync(path, { throwIfNoEntry: false })
  const file = followLinks(path)
  // A rename would replace even a read-only file.
  if (existing) await access(file, constants.W_OK)
  await mkdir(dirname(file), { recursive: true })

  await withTemporaryFile(dirname(file), async (temporaryFile) => {
    const handle = await open(temporaryFile, 'wx', existing?.mode ?? newFileMode)
    try {
      if (existing) await copyPermissions(file, handle)
      await writeFile(handle, content)
      await handle.sync()
    } finally {
      await handle.close()
    }
    await rename(temporaryFile, file)
  })
}

/**
 * Writes a file beside its place, and renames it once it is complete. A file that exists keeps its permissions, and a
 * symbolic link stays a link. A pipe or a device is written to directly.
 */
export async function writeFileSafely(path: string, content: Content, newFileMode?: number): Promise<void> {
  try {
    // Standard output is not opened again, because that fails for a socket and would undo the shell's `>>`.
    if (isStandardOutput(path))
      await pipeline(typeof content === 'string' ? [content] : content, process.stdout, { end: false })
    else if (isStream(path)) await writeFile(path, content, { flag: 'a' })
    else await replaceFile(path, content, newFileMode)
  } catch (error) {
    throw explainWriteError(path, error)
  }
}
