import type { HeaderSource } from '../../engine/headers.ts'
import { ANONYMOUS, createSignedInVisitor, type Visitor } from '../../menu/access/visitor.ts'
import { FingerpostError } from '../../menu/error.ts'
import { logFailure } from '../../store/log.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { bearerIn, isSecret, joinHeaders } from '../headers.ts'
import type { Isolate } from '../isolate.ts'
import type { Settings } from '../settings.ts'
import { tokenInCookie } from './cookie.ts'

/** Who is asking. */
export interface Identity {
  visitor: Visitor
  /** The request held a credential, good or bad, so the answer is for nobody else. */
  isPersonal: boolean
  /** Why a token was not accepted: a code, and the check that failed. */
  warning?: string
  reason?: string
}

const NOBODY: Identity = { visitor: ANONYMOUS, isPersonal: false }
const CREDENTIAL_HEADERS = 'Authorization, Cf-Access-Jwt-Assertion'
const LOG_INTERVAL = 60_000

export const statedIdentity = (roles: readonly string[]): Identity => ({
  visitor: createSignedInVisitor(roles),
  isPersonal: true,
})

/** The request headers that can tell a visitor's language, or hold their credentials. `Cookie` is named once. */
export function visitorHeaders(
  { tokens }: Settings,
  { language, credentials }: Record<'language' | 'credentials', boolean>,
): string {
  const forLanguage = language ? 'Accept-Language' : ''
  if (credentials && tokens.cookie) return joinHeaders(forLanguage, `${CREDENTIAL_HEADERS}, Cookie`)
  return joinHeaders(forLanguage && `${forLanguage}, Cookie`, credentials ? CREDENTIAL_HEADERS : '')
}

export const isBackendToken = (token: string | undefined, { backendToken, adminToken }: Settings): boolean =>
  isSecret(token, backendToken) || isSecret(token, adminToken)

const loggedAt = new Map<string, number>()

/** Each reason once a minute, since visitors decide how often it comes. */
function logRefusal(reason: string): void {
  if (Date.now() - (loggedAt.get(reason) ?? 0) < LOG_INTERVAL) return
  loggedAt.set(reason, Date.now())
  logFailure('token-refused', reason)
}

async function identifyByTokens(tokens: string[], isolate: Isolate, background: BackgroundTasks): Promise<Identity> {
  const { verifyToken } = await import('./tokens.ts')
  let refusal: Pick<Identity, 'warning' | 'reason'> | undefined
  for (const token of tokens) {
    const verdict = await verifyToken(token, isolate.settings.tokens, background)
    if ('warning' in verdict) refusal ??= verdict
    else if (verdict.visitor) {
      isolate.tokens.set(token, verdict, token.length * 2)
      return { visitor: verdict.visitor, isPersonal: true }
    }
  }
  if (refusal?.reason) logRefusal(refusal.reason)
  return { visitor: ANONYMOUS, isPersonal: true, ...refusal }
}

/** Roles come only from what a visitor cannot forge. `statedRoles` is the `roles` parameter. */
export function identify(
  headers: HeaderSource,
  statedRoles: string | undefined,
  isolate: Isolate,
  background: BackgroundTasks,
): Identity | Promise<Identity> {
  const authorization = headers.get('authorization')
  const bearer = bearerIn(authorization)
  const isBackend = isBackendToken(bearer, isolate.settings)
  if (statedRoles !== undefined) {
    if (isBackend) return statedIdentity(statedRoles.split(','))
    throw new FingerpostError(
      'roles-not-allowed',
      'The parameter "roles" needs the backend token as Authorization: Bearer.',
    )
  }
  const assertion = headers.get('cf-access-jwt-assertion')
  const cookieName = isolate.settings.tokens.cookie
  const cookie = cookieName && tokenInCookie(headers.get('cookie'), cookieName)
  if (!authorization && !assertion && !cookie) return NOBODY
  const tokens = [isBackend ? '' : bearer, assertion, cookie].filter((token): token is string => Boolean(token))
  if (!tokens[0]) return { visitor: ANONYMOUS, isPersonal: true }
  const known = isolate.tokens.get<{ visitor: Visitor; until: number }>(tokens[0])
  return known && Date.now() < known.until
    ? { visitor: known.visitor, isPersonal: true }
    : identifyByTokens(tokens, isolate, background)
}
