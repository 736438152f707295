import type { AdminClient } from '../../client/admin-client.ts'
import { type CarryResult, carryChange, type PublishedChange } from '../../client/carry.ts'
import type { PendingSchedule } from '../../menu/revision.ts'
import { formatChanges, formatConflicts, formatCount, formatScheduleWarning } from '../output/messages.ts'
import { confirm, print } from '../output/terminal.ts'

function printCarryResult(name: string, schedule: PendingSchedule, result: CarryResult): void {
  const { revision, carried, remaining, conflicts } = result
  if (carried.length) {
    const count = formatCount(carried.length, 'change')
    print(
      `${name}: revision ${revision} is scheduled for ${schedule.at} in place of ${schedule.revision}, with ${count} carried`,
    )
    print(formatChanges(carried))
  } else {
    print(`${name}: revision ${revision} stays scheduled for ${schedule.at}, and nothing was carried into it`)
  }
  print(formatConflicts(name, conflicts))
  if (conflicts.length && carried.length) {
    print(`To see what was scheduled before, run "fingerpost pull ${name} --revision ${schedule.revision}".`)
  }
  if (remaining.length) print(`At that time it will make these changes:\n${formatChanges(remaining)}`)
  else print('At that time it will change nothing.')
}

/** Carries a change into the schedules that would undo it, if the flag or the user says so. Otherwise it warns. */
export async function offerToCarry(
  client: AdminClient,
  name: string,
  change: PublishedChange,
  schedules: PendingSchedule[],
  { carry, command = 'the same command' }: { carry?: boolean; command?: string },
): Promise<void> {
  for (const schedule of schedules) {
    if (!carry) print(formatScheduleWarning(name, schedule))
    if (carry || (await confirm('Carry this change into it?'))) {
      printCarryResult(name, schedule, await carryChange(client, name, change, schedule))
    } else {
      print(`To carry this change into it, run ${command} with --carry.`)
    }
  }
}
