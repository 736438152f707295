import { findSchedulesAfter } from '../../client/carry.ts'
import { nodesIn } from '../../import/node-count.ts'
import { sortFields } from '../../menu/document.ts'
import { FingerpostError } from '../../menu/error.ts'
import { MAX_DOCUMENT_BYTES, MAX_WORKER_XML_NODES } from '../../menu/limits.ts'
import { countItems } from '../../menu/model.ts'
import type { PendingSchedule, PublishResult } from '../../menu/revision.ts'
import { CliError } from '../error.ts'
import { resolveMenus } from '../files/find.ts'
import { findIncludeErrors } from '../files/includes.ts'
import { type LocalMenu, loadUniqueMenus } from '../files/load.ts'
import { formatDiagnostics, formatWarnings } from '../output/diagnostics.ts'
import { formatChanges, formatCount, formatExposed, formatKvStatus, formatScheduleWarning } from '../output/messages.ts'
import { colorize, print, printError } from '../output/terminal.ts'
import { connect, parseMenuName, type RemoteFlags } from '../remote/connect.ts'
import { offerToCarry } from '../remote/offer-to-carry.ts'
import type { PublishPlan, Remote } from '../remote/remote.ts'
import { selectIncludeWarnings } from '../remote/warnings.ts'

interface PublishFlags extends RemoteFlags {
  name?: string
  message?: string
  at?: string
  draft?: boolean
  dryRun?: boolean
  carry?: boolean
  force?: boolean
  failOnExposed?: boolean
}

type PublishOutcome = Pick<PublishResult, 'revision' | 'status' | 'pending'> & Partial<PublishResult>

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

const isIncludeCycle = (error: unknown): boolean =>
  error instanceof FingerpostError && error.errors.some(({ code }) => code === 'include-cycle')

/** Has the Worker check a plan, and takes `exposed` from its response. */
async function addDryRun(
  remote: Remote,
  plan: PublishPlan,
  flags: PublishFlags,
  names: string[],
): Promise<PublishPlan> {
  const { at, draft, failOnExposed } = flags
  const { exposed, warnings } = await remote.dryRun(plan, { at, draft }).catch((error): Partial<PublishResult> => {
    // The Worker compares with what is live, where an include may still point the way that an earlier file turns round.
    const mayBeResolvedEarlier = isIncludeCycle(error) && plan.name !== names[0]
    if (!mayBeResolvedEarlier) throw error
    printError(formatWarnings(error.errors))
    return { exposed: plan.exposed }
  })
  if (flags.dryRun) printError(formatWarnings(selectIncludeWarnings(warnings, names)))
  if (Array.isArray(exposed)) return { ...plan, exposed }
  if (!failOnExposed) return plan
  const problem = `${remote.client.url} does not report exposed items, which --fail-on-exposed needs.`
  throw new CliError(`${problem}\nNothing was published. Deploy this release of the Worker first.`)
}

function assertNothingExposed(plans: PublishPlan[]): void {
  const names = plans.filter(({ exposed }) => exposed.length).map(({ name }) => name)
  if (!names.length) return
  const remedy = 'If that is meant, publish without --fail-on-exposed.'
  throw new CliError(`More visitors would see items of: ${names.join(', ')}.\nNothing was published. ${remedy}`)
}

function formatPublishResult({ revision, status, kv }: PublishOutcome, scheduledAt: string | undefined): string {
  const time = status === 'scheduled' ? ` for ${scheduledAt}` : ''
  return `revision ${revision}, ${status}${time}${formatKvStatus(kv)}`
}

/** Uploads a menu, unless this run only repeats an earlier one in order to carry what that scheduled. */
async function publishPlan(
  remote: Remote,
  plan: PublishPlan,
  pending: PendingSchedule[],
  { message, at, draft, carry }: PublishFlags,
): Promise<PublishOutcome> {
  const revision = carry && at && !draft ? await remote.findSameSchedule(plan, pending, at) : undefined
  return revision ? { revision, status: 'unchanged', pending } : remote.publish(plan, { message, at, draft })
}

export async function publish(paths: string[], flags: PublishFlags): Promise<void> {
  const { at, draft, dryRun, force, failOnExposed } = flags
  const remote = connect(flags)
  const menus = await loadPublishableMenus(paths, flags.name)
  const names = menus.map(({ name }) => name)
  const summaries = await remote.fetchSummaries()

  const plans: PublishPlan[] = []
  for (const menu of menus) {
    const plan = await remote.planPublish(menu, summaries.get(menu.name), { at, draft })
    plans.push(dryRun || failOnExposed ? await addDryRun(remote, plan, flags, names) : plan)
  }
  for (const { name, exposed } of plans) print(formatExposed(name, exposed))
  for (const plan of plans) print(formatPlan(plan))
  if (!force) assertNoConflicts(plans)
  if (failOnExposed) assertNothingExposed(plans)

  for (const [index, plan] of plans.entries()) {
    const pending = summaries.get(plan.name)?.pending ?? []
    if (dryRun) {
      const schedules = draft ? [] : findSchedulesAfter(pending, at)
      for (const schedule of schedules) print(formatScheduleWarning(plan.name, schedule))
      continue
    }
    const outcome = await publishPlan(remote, plan, pending, flags)
    const printedIds = new Set(plan.exposed.map(({ id }) => id))
    print(
      formatExposed(
        plan.name,
        outcome.exposed?.filter(({ id }) => !printedIds.has(id)),
      ),
    )
    printError(formatWarnings(selectIncludeWarnings(outcome.warnings, names)))
    print(`[${index + 1}/${plans.length}] ${plan.name}: ${formatPublishResult(outcome, at)}`)
    // A draft does not go live, so no schedule can undo it.
    if (draft || !outcome.revision) continue
    const change = { revision: outcome.revision, previous: plan.base, source: 'cli' }
    await offerToCarry(remote.client, plan.name, change, findSchedulesAfter(outcome.pending, at), flags)
  }
  if (dryRun) print('Dry run: nothing was published.')
}
