import type { HeaderSource } from '../../engine/headers.ts'
import { ANONYMOUS, createSignedInVisitor, type Visitor } from '../../menu/access/visitor.ts'
import { FingerpostError } from '../../menu/error.ts'
import { logFailure } from '../../store/log.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { getBearerToken, isSecret, joinHeaders } from '../headers.ts'
import type { Isolate } from '../isolate.ts'
import type { Settings } from '../settings.ts'
import { readTokenCookie } from './cookie.ts'
import type { TokenRejection } from './tokens.ts'

/** Who made a request. */
export interface Identity {
  visitor: Visitor
  /** The request held a credential, valid or not, so the response must not be shared with other visitors. */
  isPersonal: boolean
  /** Why the request's token was not accepted. The visitor is then anonymous. */
  rejection?: TokenRejection
}

const NO_CREDENTIALS: Identity = { visitor: ANONYMOUS, isPersonal: false }
const CREDENTIAL_HEADERS = 'Authorization, Cf-Access-Jwt-Assertion'
const LOG_INTERVAL_MS = 60_000

export const createIdentityWithRoles = (roles: readonly string[]): Identity => ({
  visitor: createSignedInVisitor(roles),
  isPersonal: true,
})

/** Builds the `Vary` value for the headers that give a visitor's language and credentials. `Cookie` is named once. */
export function getVisitorVary({ tokens }: Settings, dependsOn: { language: boolean; credentials: boolean }): string {
  const hasTokenCookie = dependsOn.credentials && tokens.cookie !== undefined
  let vary = ''
  if (dependsOn.language) vary = hasTokenCookie ? 'Accept-Language' : 'Accept-Language, Cookie'
  if (dependsOn.credentials) vary = joinHeaders(vary, CREDENTIAL_HEADERS)
  return hasTokenCookie ? joinHeaders(vary, 'Cookie') : vary
}

export const isBackendToken = (token: string | undefined, { backendToken, adminToken }: Settings): boolean =>
  isSecret(token, backendToken) || isSecret(token, adminToken)

const loggedAt = new Map<string, number>()

/** Logs each reason at most once a minute, since any visitor can cause one on every request. */
function logRejectedToken(reason: string): void {
  if (Date.now() - (loggedAt.get(reason) ?? 0) < LOG_INTERVAL_MS) return
  loggedAt.set(reason, Date.now())
  logFailure('token-refused', reason)
}

async function identifyByTokens(tokens: string[], isolate: Isolate, background: BackgroundTasks): Promise<Identity> {
  const { verifyToken } = await import('./tokens.ts')
  let rejection: TokenRejection | undefined
  for (const token of tokens) {
    const result = await verifyToken(token, isolate.settings.tokens, background)
    if ('rejection' in result) {
      rejection ??= result.rejection
    } else if (result.visitor) {
      isolate.tokens.set(token, result, token.length * 2)
      return { visitor: result.visitor, isPersonal: true }
    }
  }
  if (rejection) logRejectedToken(rejection.message)
  return { visitor: ANONYMOUS, isPersonal: true, rejection }
}

/**
 * Finds out who made a request. Roles come only from what a visitor cannot forge: a verified JWT, or the `roles`
 * parameter together with the backend token. The result is a promise only if a token has to be verified.
 */
export function identify(
  headers: HeaderSource,
  rolesParameter: string | undefined,
  isolate: Isolate,
  background: BackgroundTasks,
): Identity | Promise<Identity> {
  const authorization = headers.get('authorization')
  const bearer = getBearerToken(authorization)
  const isBackend = isBackendToken(bearer, isolate.settings)
  if (rolesParameter !== undefined) {
    if (isBackend) return createIdentityWithRoles(rolesParameter.split(','))
    throw new FingerpostError(
      'roles-not-allowed',
      'The parameter "roles" needs the backend token as Authorization: Bearer.',
    )
  }
  const assertion = headers.get('cf-access-jwt-assertion')
  const cookieName = isolate.settings.tokens.cookie
  const cookie = cookieName && readTokenCookie(headers.get('cookie'), cookieName)
  if (!authorization && !assertion && !cookie) return NO_CREDENTIALS
  const tokens = [isBackend ? '' : bearer, assertion, cookie].filter((token): token is string => Boolean(token))
  if (!tokens[0]) return { visitor: ANONYMOUS, isPersonal: true }
  const cached = isolate.tokens.get<{ visitor: Visitor; until: number }>(tokens[0])
  return cached && Date.now() < cached.until
    ? { visitor: cached.visitor, isPersonal: true }
    : identifyByTokens(tokens, isolate, background)
}
