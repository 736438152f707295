// These are the pieces of text that more than one command prints.
import { type Change, describeChange } from '../../menu/changes/difference.ts'
import type { MergeResult } from '../../menu/changes/merge.ts'
import type { ExposedItem, PendingSchedule, PublishStatus } from '../../menu/revision.ts'
import { colorize, sanitizeLine } from './terminal.ts'

const MAX_LISTED_CHANGES = 50

export const SUCCESS_MARK = colorize('green', '✓')
export const WARNING_MARK = colorize('yellow', '!')
export const ERROR_MARK = colorize('red', '✗')

const CHANGE_STYLES = {
  added: { color: 'green', sign: '+' },
  removed: { color: 'red', sign: '-' },
  moved: { color: 'cyan', sign: '>' },
  changed: { color: 'yellow', sign: '~' },
} as const

/** Formats a count with its noun, such as "1 item" or "1,200 items". */
export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`

export const formatScheduleWarning = (name: string, { revision, at }: PendingSchedule): string =>
  `${WARNING_MARK} ${name}: revision ${revision} is scheduled for ${at}, and will then replace this one.`

/** Returns a clause to append to a message about a change, which is empty once the change has reached KV. */
export function formatKvStatus(kv: PublishStatus['kv'] | undefined): string {
  if (kv === 'failing') return ', but it has not reached KV yet: KV is refusing writes, which are tried again'
  if (kv === 'waiting') return ', on its way to KV'
  return ''
}

function formatChange(change: Change): string {
  const { color, sign } = CHANGE_STYLES[change.kind]
  const label = colorize(color, `${sign} ${change.kind}`)
  const description = sanitizeLine(`"${change.title}" ${describeChange(change)}`)
  return `  ${label} ${description}\n`
}

export function formatChanges(changes: Change[]): string {
  const lines = changes.slice(0, MAX_LISTED_CHANGES).map(formatChange)
  const unlistedCount = changes.length - MAX_LISTED_CHANGES
  if (unlistedCount > 0) lines.push(`  and ${formatCount(unlistedCount, 'more change')}\n`)
  return lines.join('')
}

/** Lists every exposed item, however many there are, because any one of them may be the mistake. */
export function formatExposed(name: string, exposed: ExposedItem[] = []): string {
  if (!exposed.length) return ''
  const headline = `! ${name}: EXPOSES ${formatCount(exposed.length, 'item')} to visitors who could not see ${exposed.length === 1 ? 'it' : 'them'}`
  const lines = exposed.map(
    ({ title, to }) => `  ${colorize('red', '! exposed')} ${sanitizeLine(`"${title}" to ${to}`)}\n`,
  )
  return `${colorize(['bold', 'red'], headline)}\n${lines.join('')}`
}

export function formatConflicts(name: string, conflicts: MergeResult['conflicts']): string {
  if (!conflicts.length) return ''
  const headline = `${WARNING_MARK} ${name}: ${formatCount(conflicts.length, 'conflict')} in the merge. Check the result:\n`
  return headline + conflicts.map(({ title, message }) => `  ${sanitizeLine(`"${title}": ${message}`)}\n`).join('')
}
