import { existsSync, fstatSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { toMenuName } from '../../import/find/menus.ts'
import { mergeMenus } from '../../menu/changes/merge.ts'
import { formatDocument, isSameMenu } from '../../menu/document.ts'
import type { Menu } from '../../menu/model.ts'
import { CliError } from '../error.ts'
import { Disk } from '../files/disk.ts'
import { findMenusAtPath, loadEach } from '../files/load.ts'
import { say, writeResult } from '../output/terminal.ts'
import { checkedName, connect, type Remote, type RemoteFlags } from '../remote/remote.ts'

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
  /** None for standard output. */
  file: string | undefined
}

const RECENT_REVISIONS = 20

function refuseTwin(file: string): void {
  const name = toMenuName(basename(file, '.json'))
  const beside = existsSync(dirname(file)) ? findMenusAtPath(dirname(file), new Disk()) : []
  const twin = beside.find((found) => found.name === name && found.definition.path !== join(file))
  if (!twin) return
  const remedy = 'Pull to another folder, and make its changes there; or remove it first.'
  throw new CliError(`${twin.definition.path} is the menu "${name}" already, so ${file} is not written. ${remedy}`)
}

/** What to write to a file, which must lose nothing that the Worker does not have. */
async function contentFor(
  { name, menu }: Download,
  file: string,
  { client, ledger }: Remote,
  flags: PullFlags,
): Promise<Menu> {
  if (flags.force || !existsSync(file) || ['', formatDocument(menu)].includes(readFileSync(file, 'utf8'))) return menu
  const [{ menu: own, format } = {}] = await loadEach(findMenusAtPath(file, new Disk()))
  if (!own || format !== 'menu document')
    throw new CliError(`${file} differs from the live menu, and is no menu document. Overwrite it with --force.`)
  if (isSameMenu(own, menu)) return menu
  const noted = ledger.noteOf(name, file)?.revisions.filter(Boolean) ?? []
  const recent = (await client.history(name, { limit: RECENT_REVISIONS }).catch(() => ({ revisions: [] }))).revisions
  // Without a note, any revision that has just this content keeps it safe.
  const stored = noted.length ? noted.slice(-1) : recent.map(({ revision }) => revision)
  for (const revision of stored) if (isSameMenu(own, await client.revision(name, revision))) return menu
  if (flags.merge && noted[0]) return mergeMenus(await client.revision(name, noted[0]), own, menu)
  const remedy = noted[0] ? 'Put them on top of it with --merge, or drop them' : 'Overwrite it'
  throw new CliError(
    `${file} differs from the live menu, and has edits that were never published. ${remedy} with --force.`,
  )
}

/** The file that the shell has put in the place of standard output, where the system can tell. */
function redirectedTo(): string | undefined {
  try {
    const path = fstatSync(1).isFile() ? realpathSync('/dev/stdout') : '/dev/'
    return path.startsWith('/dev/') ? undefined : path
  } catch {
    return undefined
  }
}

export async function pull(names: string[], flags: PullFlags): Promise<void> {
  const remote = connect(flags)
  const { client, ledger } = remote
  const { output, revision } = flags
  if (revision && names.length !== 1) throw new CliError('--revision is for one menu at a time.')
  const wanted = names.length
    ? names
    : (await client.list()).flatMap(({ name, live, raw }) => (live || raw ? name : []))
  const isOneFile = names.length === 1 && (!output || /\.json$/i.test(output))
  if (output && !isOneFile && statSync(output, { throwIfNoEntry: false })?.isFile()) {
    throw new CliError(`${output} is a file. A menu is pulled into a .json file, and several into a folder.`)
  }
  const downloads: Download[] = []
  for (const name of wanted.map(checkedName)) {
    const stored = revision ? { revision, menu: await client.revision(name, revision) } : await client.live(name)
    if (!stored) throw new CliError(`There is no live menu "${name}".`)
    const download = { name, ...stored, file: isOneFile ? output : join(output ?? 'menus', `${name}.json`) }
    if (download.file) refuseTwin(download.file)
    downloads.push({
      ...download,
      menu: download.file ? await contentFor(download, download.file, remote, flags) : stored.menu,
    })
  }
  for (const { name, revision, menu, file } of downloads) {
    writeResult(formatDocument(menu), file)
    const holder = file ?? redirectedTo()
    if (holder) ledger.write(name, holder, { revisions: [revision] })
    if (file) say(`${name}: revision ${revision} written to ${file}`)
  }
}
