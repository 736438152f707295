import { build } from '#build'
import { type ClientDefinition, DEFINITION_FORMAT } from '../../engine/client-definition.ts'
import { createMenuNotFoundError, FingerpostError } from '../../menu/error.ts'
import { hash } from '../../menu/hash.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { getBearerToken, matchesEtag } from '../headers.ts'
import { isBackendToken } from '../identity/identify.ts'
import type { Isolate } from '../isolate.ts'
import { createErrorResponse } from '../problems.ts'

/** Serves `GET /menus/{name}/definition`. It holds every item and access rule, so only backends may read it. */
export async function serveDefinition(
  name: string,
  request: Request,
  { settings, menus }: Isolate,
  background: BackgroundTasks,
): Promise<Response> {
  if (!isBackendToken(getBearerToken(request.headers.get('authorization')), settings)) {
    throw new FingerpostError('unauthorized', 'Send the backend token as Authorization: Bearer.')
  }
  const { version, timeline } = await menus.findTimeline(name, background)
  const sequence = typeof version === 'number' ? version : undefined
  // The sequence lets a client tell a menu that was taken off line from one that has not reached this isolate yet.
  if (!timeline.revisions.length) return createErrorResponse(createMenuNotFoundError(name), 'json', {}, { sequence })
  const headers = {
    'content-type': 'application/json',
    'cache-control': 'private, no-cache',
    etag: `"${hash(`${build} ${name} ${version} ${JSON.stringify(settings.render)}`)}"`,
  }
  if (matchesEtag(request.headers.get('if-none-match'), headers.etag))
    return new Response(null, { status: 304, headers })
  const definition: ClientDefinition = {
    fingerpost: DEFINITION_FORMAT,
    sequence,
    settings: settings.render,
    revisions: timeline.revisions,
  }
  return new Response(JSON.stringify(definition), { headers })
}
