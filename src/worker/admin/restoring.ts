import { FingerpostError } from '../../menu/error.ts'
import type { Editor } from '../../menu/rights.ts'
import type { RestoreOptions } from '../../store/commands.ts'
import { type Env, withPublisher } from '../env.ts'
import { importRevision } from './documents.ts'
import { AdminParameters, parseIsoTime, parseWholeNumber, readMetadata } from './parameters.ts'
import { refreshThisIsolate } from './publishing.ts'
import { rescueRawMenu } from './raw-menus.ts'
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

/** Serves `POST /admin/menus/{name}/revisions`, which adds a revision from a backup, unless the menu has it. */
export async function restoreRevision(
  name: string,
  request: Request,
  env: Env,
  editor: Editor,
): Promise<{ revision: number }> {
  const parameters = new AdminParameters(request)
  const createdAt = parameters.getTime('createdAt')
  if (createdAt === undefined) throw new FingerpostError('bad-parameter', 'A restored revision needs "createdAt".')
  const options: RestoreOptions = {
    createdAt,
    after: parameters.getNumber('after') ?? 0,
    wasLive: parameters.getFlag('wasLive'),
    isWaiting: parameters.getFlag('waiting'),
    base: parameters.getNumber('base'),
    state: readState(parameters),
  }
  // Only the admin may say that someone else wrote a revision.
  const author = editor.isAdmin ? parameters.getText('author') : editor.name
  const { revision: content } = await importRevision(await readUploadedFiles(request, name), {
    ...readMetadata(parameters, 'restore'),
    author,
  })
  const raw = options.after ? undefined : await rescueRawMenu(name, env)
  const revision = await withPublisher<number>(env, (publisher, id) =>
    publisher.restore({ id, name, raw }, content, options),
  )
  if (options.state) await refreshThisIsolate(name, env)
  return { revision }
}
