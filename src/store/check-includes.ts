import { FingerpostError } from '../menu/error.ts'
import { findIncludeError, type MenuShape } from '../menu/includes/check.ts'
import type { RevisionStore } from './revisions.ts'

/** A revision that is not stored, as if it went live at a time. */
export interface CandidateRevision {
  shape: MenuShape
  from: number
}

/** Refuses a state in which a menu spoils a whole, now or when any schedule comes due. */
export function checkIncludes(revisions: RevisionStore, name: string, now: number, supposed?: CandidateRevision): void {
  if (!revisions.hasIncludes() && !supposed?.shape.includes.length) return
  const timed = [...revisions.shapes(now), ...(supposed ? [{ name, ...supposed }] : [])].sort(
    (one, other) => one.from - other.from,
  )
  const shapes = new Map<string, MenuShape>()
  for (const [at, { name: menu, shape, from }] of timed.entries()) {
    shapes.set(menu, shape)
    const fault = timed[at + 1]?.from === from ? undefined : findIncludeError(name, shapes)
    if (!fault) continue
    const message = from > now ? `From ${new Date(from).toISOString()}: ${fault.message}` : fault.message
    throw new FingerpostError('invalid-definition', message, [{ ...fault, message }])
  }
}
