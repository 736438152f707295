// Finds out who is using the admin API, and what they may do.
import type { MiddlewareHandler } from 'hono'
import { getClaim, normalizeRole, type Visitor } from '../../menu/access/visitor.ts'
import { FingerpostError } from '../../menu/error.ts'
import { computeSha256 } from '../../menu/hash.ts'
import { type AccessToken, type Editor, hasRight, type Right } from '../../menu/rights.ts'
import { encodeUtf8 } from '../../render/output.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import type { Command } from '../../store/publisher/commands.ts'
import { type Env, withPublisher } from '../env.ts'
import { getBearerToken, isSecret } from '../headers.ts'
import { identify } from '../identity/identify.ts'
import type { TokenRejection } from '../identity/tokens.ts'
import { getIsolate } from '../isolate.ts'
import type { Settings } from '../settings.ts'

/** Who made an admin request. The publisher checks `tokenHash` again when it makes the change. */
export type Caller = Pick<Command, 'editor' | 'tokenHash'>

export type AdminEnv = { Bindings: Env; Variables: Caller }

export const TOKEN_PREFIX = 'fp_'
export const ADMIN: Editor = { name: 'admin', grants: [{ menus: ['*'], may: 'publish' }], isAdmin: true }
const MAX_EDITOR_NAME_LENGTH = 200

export const hashToken = (token: string): Promise<string> => computeSha256(encodeUtf8(token))

/** A browser sends its cookies whichever site makes the request, and Cloudflare Access turns its cookie into a header. */
function isCrossSiteWrite({ method, headers, url }: Request): boolean {
  if (method === 'GET' || method === 'HEAD') return false
  const site = headers.get('sec-fetch-site')
  if (site !== null) return site !== 'same-origin'
  const origin = headers.get('origin')
  return origin !== null && origin !== new URL(url).origin
}

function getTextClaim({ claims }: Visitor, name: string): string | undefined {
  const claim = getClaim(claims, name)
  return typeof claim === 'string' && claim !== '' ? claim : undefined
}

/** Looks up the roles and the e-mail address of a verified JWT in the `EDITORS` setting. */
function toEditor(visitor: Visitor, { editors }: Settings): Editor {
  const isEmailVerified = String(getClaim(visitor.claims, 'email_verified')) !== 'false'
  const email = isEmailVerified ? getTextClaim(visitor, 'email') : undefined
  // An address is never taken for a role, nor a role for an address.
  const keys = visitor.roles.filter((role) => !role.includes('@'))
  if (email?.includes('@')) keys.push(normalizeRole(email))
  const grants = editors.filter(([key]) => keys.includes(key)).map(([, grant]) => grant)
  if (grants.length === 0) {
    throw new FingerpostError(
      'forbidden',
      'You are signed in, but EDITORS names neither your address nor a role of yours.',
    )
  }
  const name = email ?? getTextClaim(visitor, 'sub') ?? 'unnamed'
  return { name: name.slice(0, MAX_EDITOR_NAME_LENGTH), grants, isAdmin: false }
}

function createUnauthorizedError(settings: Settings, rejection: TokenRejection | undefined): FingerpostError {
  if (!settings.adminToken && settings.editors.length === 0) {
    return new FingerpostError(
      'unauthorized',
      'Admin routes are closed until ADMIN_TOKEN is set.',
      [],
      [],
      'admin-closed',
    )
  }
  const detail = rejection ? ` This one was refused: ${rejection.message}` : ''
  const isClaimRejected = ['exp', 'iss', 'aud'].includes(rejection?.claim ?? '')
  const message = `Send a token as Authorization: Bearer.${detail}`
  return new FingerpostError('unauthorized', message, [], [], isClaimRejected ? 'claim-rejected' : undefined)
}

async function findCaller(request: Request, env: Env, background: BackgroundTasks): Promise<Caller> {
  const isolate = getIsolate(env)
  const { settings } = isolate
  const bearer = getBearerToken(request.headers.get('authorization'))
  if (isSecret(bearer, settings.adminToken)) return { editor: ADMIN }
  if (settings.adminToken && bearer?.startsWith(TOKEN_PREFIX)) {
    const hash = await hashToken(bearer)
    const token = await withPublisher<AccessToken | undefined>(env, (publisher) => publisher.findToken(hash))
    if (token) {
      const grants = [{ menus: token.menus, may: token.may }]
      return { editor: { name: token.name, grants, isAdmin: false }, tokenHash: hash }
    }
  }
  // If there is a bearer token, only that counts, so that a wrong one does not fall back to a cookie.
  const headers = bearer ? new Headers({ authorization: `Bearer ${bearer}` }) : request.headers
  const identity = settings.editors.length ? await identify(headers, undefined, isolate, background) : undefined
  if (!identity?.visitor.claims) throw createUnauthorizedError(settings, identity?.rejection)
  if (!bearer && isCrossSiteWrite(request)) {
    throw new FingerpostError(
      'forbidden',
      'A change must come from the editor itself, or carry a token as Authorization: Bearer.',
    )
  }
  return { editor: toEditor(identity.visitor, settings) }
}

export const authenticate: MiddlewareHandler<AdminEnv> = async (c, next) => {
  const { editor, tokenHash } = await findCaller(c.req.raw, c.env, {
    waitUntil: (work) => c.executionCtx.waitUntil(work),
  })
  c.set('editor', editor)
  c.set('tokenHash', tokenHash)
  await next()
}

export function requireRight(editor: Editor, right: Right, name: string): void {
  if (hasRight(editor, right, name)) return
  const message = hasRight(editor, 'draft', name)
    ? `${editor.name} may only save drafts of "${name}". Someone who may publish can release them.`
    : `${editor.name} has no rights to the menu "${name}".`
  throw new FingerpostError('forbidden', message)
}
