import { FingerpostError } from '../../menu/error.ts'
import type { Editor } from '../../menu/rights.ts'
import type { RestoreOptions } from '../../store/commands.ts'
import { type Env, withPublisher } from '../env.ts'
import { AdminParameters, isoTime, wholeNumber } from './parameters.ts'
import { importRevision, rawRevision, showAtOnce } from './publishing.ts'
import { uploadedFiles } from './upload.ts'

/** `this` is the revision being added, whose number the caller cannot know yet. */
const revisionIn = (name: string, text: string): number | 'this' => (text === 'this' ? text : wholeNumber(name, text))

function stateIn(parameters: AdminParameters): RestoreOptions['state'] {
  const live = parameters.text('live')
  if (live === undefined) return undefined
  const pending = (parameters.text('pending', 10_000)?.split(',') ?? []).filter(Boolean).map((entry) => {
    const [revision = '', at = ''] = entry.split('@')
    return { revision: revisionIn('pending', revision), at: isoTime('pending', at) }
  })
  return { live: live === 'none' ? undefined : revisionIn('live', live), pending }
}

/** `POST /admin/menus/{name}/revisions`: adds a revision from a backup, unless the menu has it. */
export async function restoreRevision(
  name: string,
  request: Request,
  env: Env,
  editor: Editor,
): Promise<{ revision: number }> {
  const parameters = new AdminParameters(request)
  const createdAt = parameters.time('createdAt')
  if (createdAt === undefined) throw new FingerpostError('bad-parameter', 'A restored revision needs "createdAt".')
  const restored: RestoreOptions = {
    createdAt,
    after: parameters.number('after') ?? 0,
    wasLive: parameters.flag('wasLive'),
    isWaiting: parameters.flag('waiting'),
    base: parameters.number('base'),
    state: stateIn(parameters),
  }
  // Only the admin may say that someone else wrote a revision.
  const author = editor.isAdmin ? parameters.text('author') : editor.name
  const { revision: content } = await importRevision(await uploadedFiles(request, name), 'restore', parameters, author)
  const raw = restored.after ? undefined : await rawRevision(name, env)
  const revision = await withPublisher<number>(env, (publisher, id) =>
    publisher.restore({ id, name, raw }, content, restored),
  )
  if (restored.state) await showAtOnce(name, env)
  return { revision }
}
