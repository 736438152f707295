import { findSchedulesAfter } from '../../client/carry.ts'
import { nodesIn } from '../../import/node-count.ts'
import { sortFields } from '../../menu/document.ts'
import type { ReportedDiagnostic } from '../../menu/error.ts'
import { describeMissingInclude } from '../../menu/includes/check.ts'
import { MAX_DOCUMENT_BYTES, MAX_WORKER_XML_NODES } from '../../menu/limits.ts'
import { countItems } from '../../menu/model.ts'
import type { PublishResult } from '../../menu/revision.ts'
import { CliError } from '../error.ts'
import { resolveMenus } from '../files/find.ts'
import { findIncludeErrors } from '../files/includes.ts'
import { type LocalMenu, loadUniqueMenus } from '../files/load.ts'
import { formatDiagnostics, formatWarnings } from '../output/diagnostics.ts'
import { formatChanges, formatCount, formatKvStatus, formatScheduleWarning } from '../output/messages.ts'
import { colorize, print, printError } from '../output/terminal.ts'
import { connect, parseMenuName, type RemoteFlags } from '../remote/connect.ts'
import { offerToCarry } from '../remote/offer-to-carry.ts'
import type { PublishPlan } from '../remote/remote.ts'

interface PublishFlags extends RemoteFlags {
  name?: string
  message?: string
  at?: string
  draft?: boolean
  dryRun?: boolean
  carry?: boolean
  force?: boolean
}

function assertFitsInWorker({ path, menu }: LocalMenu): void {
  const json = JSON.stringify(sortFields(menu))
  const isTooLarge =
    Buffer.byteLength(json) > MAX_DOCUMENT_BYTES || nodesIn(json, MAX_WORKER_XML_NODES) > MAX_WORKER_XML_NODES
  if (!isTooLarge) return
  throw new CliError(
    `${path} is too large as a menu document, whose limit is 12 MiB. Split it.\nNothing was published.`,
  )
}

/** Imports and checks every menu before any is uploaded, so that one bad file does not leave a publish half done. */
async function loadPublishableMenus(paths: string[], nameFlag: string | undefined): Promise<LocalMenu[]> {
  const results = await loadUniqueMenus(paths.flatMap(resolveMenus))
  if (nameFlag && results.length > 1) throw new CliError('--name is for one menu at a time.')
  for (const result of results) printError(formatDiagnostics(result))

  const menus: LocalMenu[] = []
  for (const { name, path, menu } of results) {
    if (menu) menus.push({ name: parseMenuName(nameFlag ?? name), path, menu })
  }
  if (menus.length < results.length) throw new CliError('Nothing was published.')

  for (const menu of menus) assertFitsInWorker(menu)
  const [includeError] = findIncludeErrors(menus).values()
  if (includeError) throw new CliError(`${includeError.message}\nNothing was published.`)
  return menus
}

function formatPlan({ name, menu, base, changes }: PublishPlan): string {
  const label = colorize('bold', name)
  if (!base) return `${label}: new, ${formatCount(countItems(menu), 'item')}`
  return `${label}: ${formatCount(changes.length, 'change')} from revision ${base}\n${formatChanges(changes)}`
}

function assertNoConflicts(plans: PublishPlan[]): void {
  const conflicts = plans.filter(({ conflict }) => conflict).map(({ name, conflict }) => `${name}: ${conflict}.`)
  if (!conflicts.length) return
  const remedy = 'Take it over with "fingerpost pull", or overwrite it with --force.'
  throw new CliError(`${conflicts.join('\n')}\nNothing was published. ${remedy}`)
}

/** Picks the Worker's warnings about missing included menus, except for menus that this command also publishes. */
function findMissingIncludes({ warnings }: PublishResult, plans: PublishPlan[]): ReportedDiagnostic[] {
  const resolvedMessages = plans.map(({ name }) => describeMissingInclude(name).message)
  return (warnings ?? []).filter(({ code, message }) => code === 'missing-part' && !resolvedMessages.includes(message))
}

function formatPublishResult({ revision, status, kv }: PublishResult, scheduledAt: string | undefined): string {
  const time = status === 'scheduled' ? ` for ${scheduledAt}` : ''
  return `revision ${revision}, ${status}${time}${formatKvStatus(kv)}`
}

export async function publish(paths: string[], flags: PublishFlags): Promise<void> {
  const { message, at, draft, dryRun, force } = flags
  const remote = connect(flags)
  const menus = await loadPublishableMenus(paths, flags.name)
  const summaries = await remote.fetchSummaries()

  const plans: PublishPlan[] = []
  for (const menu of menus) {
    const plan = await remote.planPublish(menu, summaries.get(menu.name), { at, draft })
    print(formatPlan(plan))
    plans.push(plan)
  }
  if (!force) assertNoConflicts(plans)

  for (const [index, plan] of plans.entries()) {
    if (dryRun) {
      const schedules = draft ? [] : findSchedulesAfter(summaries.get(plan.name)?.pending, at)
      for (const schedule of schedules) print(formatScheduleWarning(plan.name, schedule))
      continue
    }
    const result = await remote.publish(plan, { message, at, draft })
    printError(formatWarnings(findMissingIncludes(result, plans)))
    print(`[${index + 1}/${plans.length}] ${plan.name}: ${formatPublishResult(result, at)}`)
    // A draft does not go live, so no schedule can undo it.
    if (draft || !result.revision) continue
    const change = { revision: result.revision, previous: plan.base, source: 'cli' }
    await offerToCarry(remote.client, plan.name, change, findSchedulesAfter(result.pending, at), flags)
  }
  if (dryRun) print('Dry run: nothing was published.')
}
