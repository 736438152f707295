import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { findSchedulesAfter } from '../../client/carry.ts'
import type { Menu } from '../../menu/model.ts'
import type { PendingSchedule } from '../../menu/revision.ts'
import { Alert } from '../components/alert.tsx'
import { Checkbox } from '../components/checkbox.tsx'
import { formatTime } from '../text/format.ts'
import { type CarryPlan, planCarry } from './carry.ts'
import { MergeConflicts } from './merge-conflicts.tsx'

/** A menu that is about to replace the revision `previous`, now or at the time `at`. */
interface PendingChange {
  name: string
  /** This is undefined until the dialog has checked the change. */
  menu: Menu | undefined
  previous: number
  at: string | undefined
  schedules: PendingSchedule[]
}

interface CarryChoice {
  schedules: PendingSchedule[]
  laterSchedules: PendingSchedule[]
  isWanted: boolean
  setWanted(isWanted: boolean): void
  /** The carries to make. This is undefined while they are being tried, and nothing may go live until then. */
  plans: CarryPlan[] | undefined
}

export function useCarryChoice({ name, menu, previous, at, schedules }: PendingChange): CarryChoice {
  const [isWanted, setWanted] = useState(true)
  const [tried, setTried] = useState<{ menu: Menu; targets: string; plans: CarryPlan[] }>()
  const laterSchedules = findSchedulesAfter(schedules, at)
  // The effect depends on a string, because every render creates a new array with the same schedules.
  const targets = JSON.stringify(laterSchedules)
  useEffect(() => {
    if (!menu) return undefined
    let isCancelled = false
    const wanted: PendingSchedule[] = JSON.parse(targets)
    Promise.all(wanted.map((schedule) => planCarry(name, menu, previous, schedule))).then((plans) => {
      if (!isCancelled) setTried({ menu, targets, plans })
    })
    return () => {
      isCancelled = true
    }
  }, [name, menu, previous, targets])

  const isCurrent = tried?.menu === menu && tried?.targets === targets
  const triedPlans = isCurrent ? tried.plans : undefined
  return { schedules, laterSchedules, isWanted, setWanted, plans: isWanted && laterSchedules.length ? triedPlans : [] }
}

function CarryReport({ plan: { schedule, conflicts, errorMessage } }: { plan: CarryPlan }): VNode {
  return (
    <>
      <Alert>
        {errorMessage && `These changes cannot be made in the scheduled revision ${schedule.revision}: ${errorMessage}`}
      </Alert>
      <MergeConflicts
        heading={`Check where these changes conflict with the scheduled revision ${schedule.revision}`}
        conflicts={conflicts}
      />
    </>
  )
}

/** Shows what went wrong or had to be chosen when the carries were tried. */
export function CarryReports({ choice }: { choice: CarryChoice }): VNode {
  return (
    <>
      {choice.plans?.map((plan) => (
        <CarryReport key={plan.schedule.revision} plan={plan} />
      ))}
    </>
  )
}

/** Names the menu's schedules, and offers to make the change in those that would undo it. */
export function CarryOffer({ choice }: { choice: CarryChoice }): VNode {
  const { schedules, laterSchedules, isWanted, setWanted } = choice
  return (
    <>
      {schedules.map((schedule) => (
        <p key={schedule.revision} class="banner">
          Revision {schedule.revision} is scheduled for {formatTime(schedule.at)}.{' '}
          {laterSchedules.includes(schedule)
            ? 'It will then replace this one.'
            : 'This one will later replace it, and lacks its changes unless it was made from that revision.'}
        </p>
      ))}
      {laterSchedules.length > 0 && (
        <Checkbox
          label={`Make these changes in the scheduled ${laterSchedules.length > 1 ? 'revisions' : 'revision'} too`}
          checked={isWanted}
          onChange={setWanted}
        />
      )}
    </>
  )
}
