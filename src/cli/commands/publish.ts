import { findSchedulesAfter } from '../../client/carry.ts'
import { nodesIn } from '../../import/node-count.ts'
import { sortFields } from '../../menu/document.ts'
import type { ReportedDiagnostic } from '../../menu/error.ts'
import { describeMissingInclude } from '../../menu/includes/check.ts'
import { MAX_DOCUMENT_BYTES, MAX_WORKER_XML_NODES } from '../../menu/limits.ts'
import { countItems } from '../../menu/model.ts'
import type { PendingSchedule } from '../../menu/revision.ts'
import { CliError } from '../error.ts'
import { faultsAmong } from '../files/includes.ts'
import { loadUniqueMenus, menusAt } from '../files/load.ts'
import {
  complain,
  confirm,
  counted,
  describeKv,
  describePending,
  formatChanges,
  formatDiagnostics,
  paint,
  say,
} from '../output/terminal.ts'
import { checkedName, connect, type Local, type Plan, type Remote, type RemoteFlags } from '../remote/remote.ts'

interface PublishFlags extends RemoteFlags {
  name?: string
  message?: string
  at?: string
  draft?: boolean
  dryRun?: boolean
  carry?: boolean
  force?: boolean
}

function checkSize({ path, menu }: Local): void {
  const text = JSON.stringify(sortFields(menu))
  if (Buffer.byteLength(text) <= MAX_DOCUMENT_BYTES && nodesIn(text, MAX_WORKER_XML_NODES) <= MAX_WORKER_XML_NODES)
    return
  throw new CliError(
    `${path} is too large as a menu document, whose limit is 12 MiB. Split it.\nNothing was published.`,
  )
}

async function readLocals(paths: string[], name: string | undefined): Promise<Local[]> {
  const menus = await loadUniqueMenus(paths.flatMap(menusAt))
  if (name && menus.length > 1) throw new CliError('--name is for one menu at a time.')
  for (const loaded of menus) complain(formatDiagnostics(loaded))
  const locals = menus.flatMap(({ name: own, path, menu }) =>
    menu ? { name: checkedName(name ?? own), path, menu } : [],
  )
  if (locals.length < menus.length) throw new CliError('Nothing was published.')
  locals.forEach(checkSize)
  const [fault] = faultsAmong(locals).values()
  if (fault) throw new CliError(`${fault.message}\nNothing was published.`)
  return locals
}

async function offerToCarry(
  remote: Remote,
  plan: Plan,
  pending: PendingSchedule,
  { carry, dryRun }: PublishFlags,
): Promise<void> {
  if (!carry || dryRun) say(describePending(plan.name, pending))
  if (dryRun) return
  if (carry || (await confirm('Carry this change into it?'))) {
    say(`${plan.name}: revision ${await remote.carry(plan, pending)} is scheduled for ${pending.at}, with this change`)
  } else say('To carry this change into it, run the same command with --carry.')
}

export async function publish(paths: string[], flags: PublishFlags): Promise<void> {
  const { message, at, draft, dryRun, force } = flags
  const remote = connect(flags)
  const locals = await readLocals(paths, flags.name)
  const summaries = new Map((await remote.client.list()).map((summary) => [summary.name, summary]))
  const plans: Plan[] = []
  for (const local of locals) {
    const plan = await remote.plan(local, summaries.get(local.name), { at, draft })
    const summary = plan.base
      ? `${counted(plan.changes.length, 'change')} from revision ${plan.base}`
      : `new, ${counted(countItems(plan.menu), 'item')}`
    say(`${paint('bold', plan.name)}: ${summary}\n${plan.base ? formatChanges(plan.changes) : ''}`)
    plans.push(plan)
  }
  const conflicts = force ? [] : plans.flatMap((plan) => (plan.conflict ? `${plan.name}: ${plan.conflict}.` : []))
  if (conflicts.length) {
    throw new CliError(
      `${conflicts.join('\n')}\nNothing was published. Take it over with "fingerpost pull", or overwrite it with --force.`,
    )
  }
  const isStillMissing = ({ code, message }: ReportedDiagnostic): boolean =>
    code === 'missing-part' && !plans.some(({ name }) => message === describeMissingInclude(name).message)
  for (const [done, plan] of plans.entries()) {
    const result = dryRun ? undefined : await remote.send(plan, { message, at, draft })
    if (result) {
      const { revision, status, kv } = result
      complain(formatDiagnostics({ errors: [], warnings: (result.warnings ?? []).filter(isStillMissing) }))
      const when = status === 'scheduled' ? ` for ${at}` : ''
      say(`[${done + 1}/${plans.length}] ${plan.name}: revision ${revision}, ${status}${when}${describeKv(kv)}`)
    }
    const pending = draft ? [] : findSchedulesAfter((result ?? summaries.get(plan.name))?.pending, at)
    for (const one of pending) await offerToCarry(remote, plan, one, flags)
  }
  if (dryRun) say('Dry run: nothing was published.')
}
