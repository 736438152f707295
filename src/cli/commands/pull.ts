import { existsSync, fstatSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { AdminClient, LiveMenu } from '../../client/admin-client.ts'
import { toMenuName } from '../../import/find/menus.ts'
import { type MergeResult, mergeMenus } from '../../menu/changes/merge.ts'
import { formatDocument, isSameMenu } from '../../menu/document.ts'
import type { Menu } from '../../menu/model.ts'
import { CliError } from '../error.ts'
import { findMenusAtPath } from '../files/find.ts'
import { loadMenus } from '../files/load.ts'
import { isStandardOutput, isStream } from '../files/write.ts'
import { formatConflicts } from '../output/messages.ts'
import { writeResult } from '../output/result.ts'
import { print } from '../output/terminal.ts'
import { connect, parseMenuName, type RemoteFlags } from '../remote/connect.ts'
import type { Remote } from '../remote/remote.ts'

/** How far back to look for a revision with a file's content, when the file has no sync record. */
const MAX_REVISIONS_TO_COMPARE = 20
const STDOUT_DESCRIPTOR = 1

interface PullFlags extends RemoteFlags {
  output?: string
  revision?: number
  merge?: boolean
  force?: boolean
}

interface Download {
  name: string
  revision: number
  menu: Menu
  /** Where to write the menu. Without a file, it goes to standard output. */
  file: string | undefined
}

const isRegularFile = (path: string): boolean => existsSync(path) && statSync(path).isFile() && !isStream(path)

async function listLiveMenuNames(client: AdminClient): Promise<string[]> {
  const summaries = await client.list()
  return summaries.filter(({ live, raw }) => live || raw).map(({ name }) => name)
}

async function fetchMenu(client: AdminClient, name: string, revision: number | undefined): Promise<LiveMenu> {
  if (revision) return { revision, menu: await client.revision(name, revision) }
  const live = await client.live(name)
  if (!live) throw new CliError(`There is no live menu "${name}".`)
  return live
}

/** Refuses to write `main.json` next to `main.yaml`, for example, because both would be the menu `main`. */
function assertNoNameClash(file: string): void {
  const folder = dirname(file)
  if (!existsSync(folder)) return
  const name = toMenuName(basename(file, '.json'))
  const clash = findMenusAtPath(folder).find((found) => found.name === name && found.definition.path !== join(file))
  if (!clash) return
  const remedy = 'Pull to another folder, and make its changes there; or remove it first.'
  throw new CliError(`${clash.definition.path} is the menu "${name}" already, so ${file} is not written. ${remedy}`)
}

/** Tells whether the Worker has a revision with the same content as a file, so that overwriting it loses nothing. */
async function isStoredInWorker(
  client: AdminClient,
  name: string,
  fileMenu: Menu,
  baseRevisions: number[],
): Promise<boolean> {
  const recent = await client.history(name, { limit: MAX_REVISIONS_TO_COMPARE }).catch(() => ({ revisions: [] }))
  const candidates = baseRevisions.length ? baseRevisions.slice(-1) : recent.revisions.map(({ revision }) => revision)
  for (const revision of candidates) {
    if (isSameMenu(fileMenu, await client.revision(name, revision))) return true
  }
  return false
}

/** Returns the menu to write to a file. If the file has unpublished edits, it merges them or throws. */
async function reconcileWithFile(
  { client, syncStore }: Remote,
  { name, menu, file }: Download,
  { force, merge }: PullFlags,
): Promise<MergeResult> {
  const unmerged = { menu, conflicts: [] }
  if (force || !file || !isRegularFile(file)) return unmerged
  const text = readFileSync(file, 'utf8')
  if (text === '' || text === formatDocument(menu)) return unmerged

  const [result] = await loadMenus(findMenusAtPath(file))
  if (!result?.menu || result.format !== 'menu document') {
    throw new CliError(`${file} differs from the live menu, and is no menu document. Overwrite it with --force.`)
  }
  const fileMenu = result.menu
  if (isSameMenu(fileMenu, menu)) return unmerged

  // A 0 in the record stands for no revision.
  const baseRevisions = syncStore.findRecord(name, file)?.revisions.filter(Boolean) ?? []
  if (await isStoredInWorker(client, name, fileMenu, baseRevisions)) return unmerged

  const [mergeBase] = baseRevisions
  if (merge && mergeBase) return mergeMenus(await client.revision(name, mergeBase), fileMenu, menu)
  const remedy = mergeBase ? 'Put them on top of it with --merge, or drop them' : 'Overwrite it'
  throw new CliError(
    `${file} differs from the live menu, and has edits that were never published. ${remedy} with --force.`,
  )
}

/** Finds the file that the shell has redirected standard output to, on systems that can tell. */
function findRedirectTarget(): string | undefined {
  try {
    if (!fstatSync(STDOUT_DESCRIPTOR).isFile()) return undefined
    const path = realpathSync('/dev/stdout')
    return path.startsWith('/dev/') ? undefined : path
  } catch {
    return undefined
  }
}

async function saveDownload({ syncStore }: Remote, download: Download & MergeResult): Promise<void> {
  const { name, revision, menu, file, conflicts } = download
  await writeResult(formatDocument(menu), file)
  const writtenFile = file ?? findRedirectTarget()
  if (writtenFile && !isStream(writtenFile)) await syncStore.saveRecord(name, writtenFile, { revisions: [revision] })
  if (file) print(`${name}: revision ${revision} written to ${file}`)
  print(formatConflicts(name, conflicts))
}

export async function pull(requestedNames: string[], flags: PullFlags): Promise<void> {
  const remote = connect(flags)
  const isOneMenu = requestedNames.length === 1
  const output = isOneMenu && flags.output && isStandardOutput(flags.output) ? undefined : flags.output
  if (flags.revision && !isOneMenu) throw new CliError('--revision is for one menu at a time.')
  const names = requestedNames.length ? requestedNames : await listLiveMenuNames(remote.client)

  const isOutputFolder = output ? !/\.json$/i.test(output) && !isStream(output) : false
  const writesToFolder = !isOneMenu || isOutputFolder
  if (writesToFolder && output && (isRegularFile(output) || isStream(output))) {
    throw new CliError(`${output} is a file. A menu is pulled into a .json file, and several into a folder.`)
  }

  // Every menu is checked before any is written, so that a refusal leaves all the files as they were.
  const downloads: (Download & MergeResult)[] = []
  for (const name of names.map(parseMenuName)) {
    const { revision, menu } = await fetchMenu(remote.client, name, flags.revision)
    const file = writesToFolder ? join(output ?? 'menus', `${name}.json`) : output
    if (file && !isStream(file)) assertNoNameClash(file)
    const download = { name, revision, menu, file }
    downloads.push({ ...download, ...(await reconcileWithFile(remote, download, flags)) })
  }
  for (const download of downloads) await saveDownload(remote, download)
}
