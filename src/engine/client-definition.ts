import { isRecord } from '../menu/record.ts'
import type { TimedRevision } from '../menu/revision.ts'
import type { RenderSettings } from './prepared-menu.ts'

/** Raise this when an earlier client would render a definition wrongly. That client then keeps the menu that it has. */
export const DEFINITION_FORMAT = 1

/** KV is assumed to lag by this much at worst. Until then, a value without a sequence may be a stale one. */
export const MAX_KV_LAG_MS = 10 * 60_000

/** The body of `GET /menus/{name}/definition`: everything that a client needs to render a menu by itself. */
export interface ClientDefinition {
  fingerpost: typeof DEFINITION_FORMAT
  /** It rises with every change, and is never below the time of that change. A source file put in KV has none. */
  sequence?: number
  settings: RenderSettings
  revisions: TimedRevision[]
}

export const isTimedRevision = (value: unknown): value is TimedRevision =>
  isRecord(value) && isRecord(value.menu) && Array.isArray(value.menu.items)

export const isClientDefinition = (value: unknown): value is ClientDefinition =>
  isRecord(value) &&
  value.fingerpost === DEFINITION_FORMAT &&
  isRecord(value.settings) &&
  Array.isArray(value.revisions) &&
  value.revisions.every(isTimedRevision)
