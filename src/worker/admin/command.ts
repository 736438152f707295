import type { Context } from 'hono'
import type { Command } from '../../store/publisher/commands.ts'
import type { AdminEnv } from './editors.ts'
import { parseMenuName, readPreconditions } from './parameters.ts'

export type AdminContext = Context<AdminEnv>

export const getMenuName = (c: AdminContext): string => parseMenuName(c.req.param('name'))

/** Builds the fields that say who is changing which menu. `withPublisher` supplies the id. */
export const buildCommand = (c: AdminContext): Omit<Command, 'id'> => ({
  name: getMenuName(c),
  editor: c.get('editor'),
  tokenHash: c.get('tokenHash'),
})

/** The same for a change to the live revision, which `If-Match` and `If-None-Match` can guard. */
export const buildGuardedCommand = (c: AdminContext): Omit<Command, 'id'> => ({
  ...buildCommand(c),
  ...readPreconditions(c.req.raw),
})
