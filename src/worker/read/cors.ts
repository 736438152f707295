import type { HeaderSource } from '../../engine/headers.ts'
import type { ResponseFormat } from '../../engine/render-plan.ts'
import { joinHeaders } from '../headers.ts'
import { problem } from '../problems.ts'
import type { Settings } from '../settings.ts'

export function trustedOrigin(request: HeaderSource, { corsOrigins }: Settings): string | undefined {
  const origin = corsOrigins.length ? request.get('origin') : null
  return origin && corsOrigins.includes(origin) ? origin : undefined
}

/** Anonymous answers are open to every origin, and personal ones only to those in `CORS_ORIGINS`. */
export function addCors(
  headers: Record<string, string>,
  request: HeaderSource,
  settings: Settings,
  isPersonal: boolean,
): void {
  const origin = trustedOrigin(request, settings)
  if (settings.corsOrigins.length) headers.vary = joinHeaders(headers.vary ?? '', 'Origin')
  if (origin) headers['access-control-allow-credentials'] = 'true'
  if (origin || !isPersonal) headers['access-control-allow-origin'] = origin ?? '*'
}

/** A failure that a page on any origin may read. */
export function refuseRead(
  error: unknown,
  format: ResponseFormat,
  request: HeaderSource,
  settings: Settings,
): Response {
  const headers = {}
  addCors(headers, request, settings, false)
  return problem(error, format, headers)
}

export function preflight(request: HeaderSource, settings: Settings): Response {
  const isTrusted = trustedOrigin(request, settings) !== undefined
  const asked = (request.get('access-control-request-headers') ?? '')
    .split(',')
    .map((name) => name.trim().toLowerCase())
  const allowed = asked.filter(
    (name) => /^[\w-]+$/.test(name) && (isTrusted || !/^(authorization|cf-access-jwt-assertion)$/.test(name)),
  )
  const headers = {
    'access-control-allow-methods': 'GET, HEAD',
    'access-control-allow-headers': allowed.join(', '),
    'access-control-max-age': '7200',
    vary: 'Access-Control-Request-Headers',
  }
  addCors(headers, request, settings, false)
  return new Response(null, { status: 204, headers })
}
