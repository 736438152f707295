import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { AdminClient } from '../browser/admin-client.ts'
import { formatDocument } from '../menu/document.ts'
import { countItems, MENU_NAME } from '../menu/model.ts'
import type { Revision } from '../menu/revision.ts'
import { Failure } from './failure.ts'
import { Ledger } from './ledger.ts'
import { loadAll, menusAt } from './load.ts'
import { type Plan, Remote } from './remote.ts'
import { readSettings } from './settings.ts'
import { counted, formatChanges, formatDiagnostics, paint, printable, writeResult } from './terminal.ts'

interface RemoteFlags {
  url: string
}

function connect({ url }: RemoteFlags): Remote {
  if (!/^https?:\/\/./.test(url)) throw new Failure(`--url must start with https:// or http://, not "${url}".`)
  const token = process.env.FINGERPOST_TOKEN || readSettings().ADMIN_TOKEN
  if (!token) throw new Failure('Set ADMIN_TOKEN (or FINGERPOST_TOKEN) to the admin token.')
  const client = new AdminClient(url, token)
  return new Remote(client, new Ledger(join('.fingerpost', 'published.json'), client.url), 'cli')
}

function checkedName(name: string): string {
  if (MENU_NAME.test(name)) return name
  throw new Failure(`A menu's name is 1 to 64 of a-z 0-9 - _, not "${name}".`)
}

interface PublishFlags extends RemoteFlags {
  name?: string
  message?: string
  at?: string
  draft?: boolean
  dryRun?: boolean
  force?: boolean
}

export async function publish(paths: string[], flags: PublishFlags): Promise<void> {
  const { name, message, at, draft, dryRun, force } = flags
  const remote = connect(flags)
  const menus = await loadAll(paths.flatMap(menusAt))
  if (name && menus.length > 1) throw new Failure('--name is for one menu at a time.')
  for (const loaded of menus) process.stderr.write(formatDiagnostics(loaded))
  const imported = menus.flatMap(({ name, menu }) => (menu ? { name, menu } : []))
  if (imported.length < menus.length) throw new Failure('Nothing was published.')
  const plans: Plan[] = []
  for (const loaded of imported) {
    const plan = await remote.plan(checkedName(name ?? loaded.name), loaded.menu)
    const summary = plan.base
      ? `${counted(plan.changes.length, 'change')} from revision ${plan.base}`
      : `new, ${counted(countItems(plan.menu), 'item')}`
    process.stdout.write(`${paint('bold', plan.name)}: ${summary}\n${plan.base ? formatChanges(plan.changes) : ''}`)
    plans.push(plan)
  }
  const conflicts = force ? [] : plans.flatMap((plan) => (plan.conflict ? `${plan.name}: ${plan.conflict}.` : []))
  if (conflicts.length) {
    throw new Failure(
      `${conflicts.join('\n')}\nNothing was published. Take it over with "fingerpost pull", or overwrite it with --force.`,
    )
  }
  if (dryRun) {
    console.log('Dry run: nothing was published.')
    return
  }
  for (const [done, plan] of plans.entries()) {
    const { revision, status } = await remote.send(plan, { message, at, draft })
    console.log(
      `[${done + 1}/${plans.length}] ${plan.name}: revision ${revision}, ${status}${status === 'scheduled' ? ` for ${at}` : ''}`,
    )
  }
}

export async function pull(
  names: string[],
  flags: RemoteFlags & { output?: string; revision?: number; force?: boolean },
): Promise<void> {
  const { client, ledger } = connect(flags)
  const { output, revision, force } = flags
  if (revision && names.length !== 1) throw new Failure('--revision is for one menu at a time.')
  const wanted = names.length
    ? names.map(checkedName)
    : (await client.list()).flatMap(({ name, live, raw }) => (live || raw ? name : []))
  const isOneFile = names.length === 1 && (!output || /\.json$/i.test(output))
  for (const name of wanted) {
    const live = revision ? undefined : await client.live(name)
    const menu = revision ? await client.revision(name, revision) : live?.menu
    if (!menu) throw new Failure(`There is no live menu "${name}".`)
    const document = formatDocument(menu)
    const file = isOneFile ? output : join(output ?? 'menus', `${name}.json`)
    if (file && !isOneFile && !force && existsSync(file) && readFileSync(file, 'utf8') !== document) {
      throw new Failure(`${file} differs from the live menu. Overwrite it with --force.`)
    }
    writeResult(document, file)
    // Looking at a menu in the terminal does not bring the files up to date.
    if (live && (file || !process.stdout.isTTY)) ledger.note(name, [live.revision])
    if (file) console.log(`${name}: revision ${revision ?? live?.revision} written to ${file}`)
  }
}

function describeRevision({ revision, live, draft, scheduledAt, createdAt, items, source, message }: Revision): string {
  const state = live ? 'live' : scheduledAt ? `at ${scheduledAt}` : draft ? 'draft' : ''
  const columns = [
    String(revision).padStart(4),
    createdAt,
    state.padEnd(5),
    source.padEnd(6),
    counted(items, 'item'),
    message ?? '',
  ]
  return printable(columns.join('  ').trimEnd())
}

export async function history(
  name: string,
  flags: RemoteFlags & { limit?: number; before?: number; diff?: boolean; json?: boolean },
): Promise<void> {
  const { client } = connect(flags)
  const page = await client.history(checkedName(name), { limit: flags.limit ?? 20, before: flags.before })
  if (flags.json) {
    console.log(JSON.stringify(page, null, 2))
    return
  }
  for (const revision of page.revisions) {
    console.log(describeRevision(revision))
    if (flags.diff) process.stdout.write(formatChanges(await client.difference(name, revision.revision)))
  }
  if (page.next) console.log(`Older revisions: --before ${page.next}`)
}

export async function rollback(name: string, wanted: number | undefined, flags: RemoteFlags): Promise<void> {
  const { client, ledger } = connect(flags)
  const live = (await client.list()).find((menu) => menu.name === checkedName(name))?.live?.revision
  const earlier = wanted ? [] : (await client.history(name, { before: live, limit: 500 })).revisions
  const revision = wanted ?? earlier.find(({ draft, scheduledAt }) => !draft && !scheduledAt)?.revision
  if (!revision) throw new Failure(`"${name}" has no earlier revision that was live.`)
  if (live) process.stdout.write(formatChanges(await client.difference(name, revision, live)))
  await client.activate(name, revision, live ?? 0)
  ledger.note(name, [revision])
  console.log(`${name}: revision ${revision} is live`)
}
