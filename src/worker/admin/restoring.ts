import { FingerpostError } from '../../menu/error.ts'
import type { RestoreOptions } from '../../store/publisher/commands.ts'
import type { ReleaseRequest } from '../../store/publisher/revision-row.ts'
import { withPublisher } from '../env.ts'
import { type AdminContext, buildCommand } from './command.ts'
import { importRevision } from './documents.ts'
import { AdminParameters, parseIsoTime, parseWholeNumber, readMetadata } from './parameters.ts'
import { refreshThisIsolate } from './publishing.ts'
import { inspectKv } from './raw-menus.ts'
import { readUploadedFiles } from './upload.ts'

const MAX_PENDING_LENGTH = 10_000

/** `this` is the revision being added, whose number the caller cannot know yet. */
const parseRevision = (name: string, text: string): number | 'this' =>
  text === 'this' ? text : parseWholeNumber(name, text)

function readState(parameters: AdminParameters): RestoreOptions['state'] {
  const live = parameters.getText('live')
  if (live === undefined) return undefined
  const pending = (parameters.getText('pending', MAX_PENDING_LENGTH)?.split(',') ?? []).filter(Boolean).map((entry) => {
    const [revision = '', at = ''] = entry.split('@')
    return { revision: parseRevision('pending', revision), at: parseIsoTime('pending', at) }
  })
  return { live: live === 'none' ? undefined : parseRevision('live', live), pending }
}

function readRequest(parameters: AdminParameters): ReleaseRequest {
  const declinedBy = parameters.getText('declinedBy')
  return {
    isWaiting: parameters.getFlag('waiting'),
    isWithdrawn: parameters.getFlag('withdrawn'),
    requestedAt: parameters.getTime('requestedAt'),
    declined: declinedBy ? { by: declinedBy, reason: parameters.getText('declineReason') } : undefined,
  }
}

/** Adds a revision from a backup, unless the menu has it, and returns its number. */
export async function restoreRevision(c: AdminContext): Promise<number> {
  const command = buildCommand(c)
  const { name, editor } = command
  const parameters = new AdminParameters(c.req.raw)
  const createdAt = parameters.getTime('createdAt')
  if (createdAt === undefined) throw new FingerpostError('bad-parameter', 'A restored revision needs "createdAt".')
  const options: RestoreOptions = {
    createdAt,
    after: parameters.getNumber('after') ?? 0,
    wasLive: parameters.getFlag('wasLive'),
    request: readRequest(parameters),
    base: parameters.getNumber('base'),
    state: readState(parameters),
  }
  // Only the admin may say that someone else wrote a revision.
  const author = editor.isAdmin ? parameters.getText('author') : editor.name
  const metadata = { ...readMetadata(parameters, 'restore'), author }
  const files = await readUploadedFiles(c.req.raw, name)
  // Anyone else could use a restore to get round the limits of a publish.
  const { revision: content } = await importRevision(files, metadata, { isStored: editor.isAdmin })
  if (!options.after) Object.assign(command, await inspectKv(name, c.env))
  const revision = await withPublisher<number>(c.env, (publisher, id) =>
    publisher.restore({ id, ...command }, content, options),
  )
  if (options.state) await refreshThisIsolate(name, c.env)
  return revision
}
