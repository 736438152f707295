import { isRecord } from '../menu/record.ts'
import type { TimedRevision } from '../menu/revision.ts'
import type { RenderSettings } from './prepared-menu.ts'

/** Raise this when an earlier engine would draw a definition wrongly. It then keeps the copy that it has. */
export const DEFINITION_FORMAT = 1

/** How long KV is taken to lag at worst. Sooner than this, a value without a sequence may be an old one. */
export const MAX_KV_LAG_MS = 10 * 60_000

/** All that the engine needs to draw a menu elsewhere. */
export interface ClientDefinition {
  fingerpost: typeof DEFINITION_FORMAT
  /** Rises with every change, and is never below its time. A raw definition has none. */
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
