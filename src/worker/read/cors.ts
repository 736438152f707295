import type { Env } from '../env.ts'
import { type HeaderSource, joinHeaders } from '../headers.ts'

function trustedOrigin(request: HeaderSource, { CORS_ORIGINS }: Env): string | undefined {
  const origin = CORS_ORIGINS ? request.get('origin') : null
  const isListed =
    origin && CORS_ORIGINS?.split(/[\s,]+/).some((listed) => listed.replace(/\/$/, '').toLowerCase() === origin)
  return isListed ? origin : undefined
}

/** Anonymous answers are open to every origin, and personal ones only to those in `CORS_ORIGINS`. */
export function addCors(headers: Record<string, string>, request: HeaderSource, env: Env, isPersonal: boolean): void {
  const origin = trustedOrigin(request, env)
  if (env.CORS_ORIGINS) headers.vary = joinHeaders(headers.vary ?? '', 'Origin')
  if (origin) headers['access-control-allow-credentials'] = 'true'
  if (origin || !isPersonal) headers['access-control-allow-origin'] = origin ?? '*'
}

export function preflight(request: HeaderSource, env: Env): Response {
  const isTrusted = trustedOrigin(request, env) !== undefined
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
  addCors(headers, request, env, false)
  return new Response(null, { status: 204, headers })
}
