import { type ErrorCode, FingerpostError, formatErrorComment } from '../menu/error.ts'
import { logFailure } from '../store/log.ts'

const PROBLEMS: Record<ErrorCode, [status: number, title: string]> = {
  'bad-parameter': [400, 'Bad parameter'],
  unauthorized: [401, 'Unauthorized'],
  forbidden: [403, 'Forbidden'],
  'roles-not-allowed': [403, 'Roles not allowed'],
  'menu-not-found': [404, 'Menu not found'],
  'revision-not-found': [404, 'Revision not found'],
  'token-not-found': [404, 'Token not found'],
  'token-exists': [409, 'Token exists'],
  'route-not-found': [404, 'Route not found'],
  'not-scheduled': [409, 'Not scheduled'],
  'request-withdrawn': [409, 'Request withdrawn'],
  'not-configured': [409, 'Not configured'],
  'stale-revision': [412, 'Stale revision'],
  'too-large': [413, 'Definition too large'],
  'invalid-definition': [422, 'Invalid definition'],
  internal: [500, 'Internal error'],
  unavailable: [503, 'Unavailable'],
}

export const ERROR_CODES = Object.keys(PROBLEMS)

function toFingerpostError(error: unknown): FingerpostError {
  if (error instanceof FingerpostError) return error
  logFailure('request-failed', error, {
    at: error instanceof Error ? error.stack?.match(/^\s+at (.*)$/m)?.[1] : undefined,
  })
  return new FingerpostError('internal', "Something went wrong. The Worker's log has the cause.")
}

export const toErrorComment = (error: unknown): string => formatErrorComment(toFingerpostError(error))

/** Turns an error into a response: `application/problem+json`, or an HTML comment in place of a fragment. */
export function createErrorResponse(
  error: unknown,
  format: 'html' | 'json',
  extraHeaders: Record<string, string> = {},
  extraMembers: object = {},
): Response {
  const failure = toFingerpostError(error)
  const { code, message, errors, warnings, reason } = failure
  const [status, title] = PROBLEMS[code]
  const headers: Record<string, string> = {
    ...extraHeaders,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  }
  if (code === 'unauthorized') headers['www-authenticate'] = 'Bearer'
  if (format === 'json') {
    const body = {
      status,
      title,
      code,
      detail: message,
      reason,
      ...extraMembers,
      ...(errors.length ? { errors, warnings } : {}),
    }
    return new Response(JSON.stringify(body), {
      status,
      headers: { ...headers, 'content-type': 'application/problem+json' },
    })
  }
  // nginx and Varnish paste an error's body into the page, and htmx 4 swaps it in unless told not to.
  const fragment = {
    'content-type': 'text/html; charset=utf-8',
    'hx-reswap': 'none',
    'access-control-expose-headers': 'HX-Reswap',
  }
  return new Response(formatErrorComment(failure), { status, headers: { ...headers, ...fragment } })
}
