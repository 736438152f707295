import { FingerpostError } from '../menu/error.ts'
import { findIncludeCycle, type MenuShape } from '../menu/includes/check.ts'
import type { RevisionStore } from './revisions.ts'

/** A revision that is not stored yet, with the time at which it would go live. */
export interface CandidateRevision {
  shape: MenuShape
  from: number
}

/** Throws if a menu is in a circle of includes or makes a composed menu too large, now or after any schedule. */
export function checkIncludes(
  revisions: RevisionStore,
  name: string,
  now: number,
  candidate?: CandidateRevision,
): void {
  if (!revisions.hasIncludes() && !candidate?.shape.includes.length) return
  const changes = revisions.listShapes(now)
  if (candidate) changes.push({ name, ...candidate })
  changes.sort((one, other) => one.from - other.from)

  const liveShapes = new Map<string, MenuShape>()
  for (const [index, { name: changed, shape, from }] of changes.entries()) {
    liveShapes.set(changed, shape)
    // Revisions that go live at the same time are checked together.
    if (changes[index + 1]?.from === from) continue
    const error = findIncludeCycle(name, liveShapes)
    if (!error) continue
    const message = from > now ? `From ${new Date(from).toISOString()}: ${error.message}` : error.message
    throw new FingerpostError('invalid-definition', message, [{ ...error, message }])
  }
}
