// Who is using the admin API, and what they may do.
import type { MiddlewareHandler } from 'hono'
import { getClaim, normalizeRole, type Visitor } from '../../menu/access/visitor.ts'
import { FingerpostError } from '../../menu/error.ts'
import { computeSha256 } from '../../menu/hash.ts'
import { type AccessToken, type Editor, hasRight, type Right } from '../../menu/rights.ts'
import { encodeUtf8 } from '../../render/output.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { type Env, withPublisher } from '../env.ts'
import { bearerIn, isSecret } from '../headers.ts'
import { identify } from '../identity/identify.ts'
import { getIsolate } from '../isolate.ts'
import type { Settings } from '../settings.ts'

export type AdminEnv = { Bindings: Env; Variables: { editor: Editor } }

export const TOKEN_PREFIX = 'fp_'
export const ADMIN: Editor = { name: 'admin', grants: [{ menus: ['*'], may: 'publish' }], isAdmin: true }

export const hashOf = (token: string): Promise<string> => computeSha256(encodeUtf8(token))

/** A browser sends cookies by itself, and Cloudflare Access turns its cookie into a header, whichever site asks. */
function isFromOtherSite({ headers, url }: Request): boolean {
  const [site, origin] = [headers.get('sec-fetch-site'), headers.get('origin')]
  return (
    (site !== null && site !== 'same-origin') || (site === null && origin !== null && origin !== new URL(url).origin)
  )
}

function editorOf({ roles, claims }: Visitor, { editors }: Settings): Editor {
  const [email, subject] = ['email', 'sub']
    .map((name) => getClaim(claims, name))
    .map((claim) => (typeof claim === 'string' && claim) || undefined)
  const isVerified = email && String(getClaim(claims, 'email_verified')) !== 'false'
  // An address is never taken for a role, nor a role for an address.
  const keys = [
    ...roles.filter((role) => !role.includes('@')),
    ...(isVerified && email.includes('@') ? [normalizeRole(email)] : []),
  ]
  const grants = editors.flatMap(([key, grant]) => (keys.includes(key) ? grant : []))
  const name = ((isVerified ? email : subject) ?? 'unnamed').slice(0, 200)
  if (grants.length) return { name, grants, isAdmin: false }
  throw new FingerpostError(
    'forbidden',
    'You are signed in, but EDITORS names neither your address nor a role of yours.',
  )
}

async function findEditor(request: Request, env: Env, background: BackgroundTasks): Promise<Editor> {
  const isolate = getIsolate(env)
  const { settings } = isolate
  const bearer = bearerIn(request.headers.get('authorization'))
  if (isSecret(bearer, settings.adminToken)) return ADMIN
  if (settings.adminToken && bearer?.startsWith(TOKEN_PREFIX)) {
    const hash = await hashOf(bearer)
    const token = await withPublisher<AccessToken | undefined>(env, (publisher) => publisher.findToken(hash))
    if (token) return { name: token.name, grants: [{ menus: token.menus, may: token.may }], isAdmin: false }
  }
  // A bearer token stands alone, so that a wrong one is never made good by a cookie.
  const headers = bearer ? new Headers({ authorization: `Bearer ${bearer}` }) : request.headers
  const identity = settings.editors.length ? await identify(headers, undefined, isolate, background) : undefined
  if (!identity?.visitor.claims) {
    const remedy =
      settings.adminToken || settings.editors.length
        ? 'Send a token as Authorization: Bearer.'
        : 'Admin routes are closed until ADMIN_TOKEN is set.'
    throw new FingerpostError(
      'unauthorized',
      identity?.reason ? `${remedy} This one was refused: ${identity.reason}` : remedy,
    )
  }
  if (!bearer && !['GET', 'HEAD'].includes(request.method) && isFromOtherSite(request)) {
    throw new FingerpostError(
      'forbidden',
      'A change must come from the editor itself, or carry a token as Authorization: Bearer.',
    )
  }
  return editorOf(identity.visitor, settings)
}

export const signedIn: MiddlewareHandler<AdminEnv> = async (c, next) => {
  c.set('editor', await findEditor(c.req.raw, c.env, { waitUntil: (work) => c.executionCtx.waitUntil(work) }))
  await next()
}

export function requireRight(editor: Editor, right: Right, name: string): void {
  if (hasRight(editor, right, name)) return
  const rest = hasRight(editor, 'draft', name)
    ? `may only save drafts of "${name}". Someone who may publish can release them`
    : `has no rights to the menu "${name}"`
  throw new FingerpostError('forbidden', `${editor.name} ${rest}.`)
}
