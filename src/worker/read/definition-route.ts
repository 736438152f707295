import { build } from '#build'
import { type ClientDefinition, DEFINITION_FORMAT } from '../../engine/client-definition.ts'
import { createMenuNotFoundError, FingerpostError } from '../../menu/error.ts'
import { hash } from '../../menu/hash.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { bearerIn, matchesTag } from '../headers.ts'
import { isBackendToken } from '../identity/identify.ts'
import type { Isolate } from '../isolate.ts'
import { problem } from '../problems.ts'

/** `GET /menus/{name}/definition`. It holds every item and rule, so it is for backends alone. */
export async function readDefinition(
  name: string,
  { headers: request }: Request,
  { settings, menus }: Isolate,
  background: BackgroundTasks,
): Promise<Response> {
  if (!isBackendToken(bearerIn(request.get('authorization')), settings)) {
    throw new FingerpostError('unauthorized', 'Send the backend token as Authorization: Bearer.')
  }
  const { version, timeline } = await menus.findTimeline(name, background)
  const sequence = typeof version === 'number' ? version : undefined
  // By the sequence, a client tells a menu that was taken off line from one that KV has yet to show here.
  if (!timeline.revisions.length) return problem(createMenuNotFoundError(name), 'json', {}, { sequence })
  const headers = {
    'content-type': 'application/json',
    'cache-control': 'private, no-cache',
    etag: `"${hash(`${build} ${name} ${version} ${JSON.stringify(settings.draw)}`)}"`,
  }
  if (matchesTag(request.get('if-none-match'), headers.etag)) return new Response(null, { status: 304, headers })
  const definition: ClientDefinition = {
    fingerpost: DEFINITION_FORMAT,
    sequence,
    settings: settings.draw,
    revisions: timeline.revisions,
  }
  return new Response(JSON.stringify(definition), { headers })
}
