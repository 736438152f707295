import type { HeaderSource } from '../../engine/headers.ts'
import type { ResponseFormat } from '../../engine/render-plan.ts'
import { joinHeaders } from '../headers.ts'
import { createErrorResponse } from '../problems.ts'
import type { Settings } from '../settings.ts'

export function getTrustedOrigin(requestHeaders: HeaderSource, { corsOrigins }: Settings): string | undefined {
  const origin = corsOrigins.length ? requestHeaders.get('origin') : null
  return origin && corsOrigins.includes(origin) ? origin : undefined
}

/** Anonymous responses are open to every origin, and personal ones only to those in `CORS_ORIGINS`. */
export function addCorsHeaders(
  headers: Record<string, string>,
  requestHeaders: HeaderSource,
  settings: Settings,
  isPersonal: boolean,
): void {
  const origin = getTrustedOrigin(requestHeaders, settings)
  if (settings.corsOrigins.length) headers.vary = joinHeaders(headers.vary ?? '', 'Origin')
  if (origin) headers['access-control-allow-credentials'] = 'true'
  if (origin || !isPersonal) headers['access-control-allow-origin'] = origin ?? '*'
}

/** Creates an error response that a page on any origin may read. */
export function createCorsErrorResponse(
  error: unknown,
  format: ResponseFormat,
  requestHeaders: HeaderSource,
  settings: Settings,
): Response {
  const headers = {}
  addCorsHeaders(headers, requestHeaders, settings, false)
  return createErrorResponse(error, format, headers)
}

export function servePreflight(requestHeaders: HeaderSource, settings: Settings): Response {
  const isTrusted = getTrustedOrigin(requestHeaders, settings) !== undefined
  const requested = (requestHeaders.get('access-control-request-headers') ?? '')
    .split(',')
    .map((name) => name.trim().toLowerCase())
  const allowed = requested.filter(
    (name) => /^[\w-]+$/.test(name) && (isTrusted || !/^(authorization|cf-access-jwt-assertion)$/.test(name)),
  )
  const headers = {
    'access-control-allow-methods': 'GET, HEAD',
    'access-control-allow-headers': allowed.join(', '),
    'access-control-max-age': '7200',
    vary: 'Access-Control-Request-Headers',
  }
  addCorsHeaders(headers, requestHeaders, settings, false)
  return new Response(null, { status: 204, headers })
}
