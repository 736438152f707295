import { FingerpostError } from '../menu/error.ts'
import { faultAmong, type Shape } from '../menu/wholes.ts'
import type { Revisions } from './revisions.ts'

/** A revision that is not stored, as if it went live at a time. */
export interface Supposed {
  shape: Shape
  from: number
}

/** Refuses a state in which a menu spoils a whole, now or when any schedule comes due. */
export function checkWholes(revisions: Revisions, name: string, now: number, supposed?: Supposed): void {
  if (!revisions.hasIncludes() && !supposed?.shape.includes.length) return
  const timed = [...revisions.shapes(now), ...(supposed ? [{ name, ...supposed }] : [])].sort(
    (one, other) => one.from - other.from,
  )
  const shapes = new Map<string, Shape>()
  for (const [at, { name: menu, shape, from }] of timed.entries()) {
    shapes.set(menu, shape)
    const fault = timed[at + 1]?.from === from ? undefined : faultAmong(name, shapes)
    if (!fault) continue
    const message = from > now ? `From ${new Date(from).toISOString()}: ${fault.message}` : fault.message
    throw new FingerpostError('invalid-definition', message, [{ ...fault, message }])
  }
}
