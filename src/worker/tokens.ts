import { createRemoteJWKSet, customFetch, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose'
import { isRecord } from '../menu/record.ts'
import { signedInWith, type Visitor } from '../menu/visitor.ts'
import { logFailure } from '../store/log.ts'
import type { Env } from './env.ts'

const SHORTEST_SECRET = 32
const JWKS_TIMEOUT = 1000
/** After a failed fetch of the keys, visitors are not kept waiting for another during this time. */
const JWKS_PAUSE = 10_000
/** So that a key which the issuer withdraws stops working about as soon as jose notices. */
const LONGEST_TRUST = 10 * 60_000

export type Verdict = { visitor: Visitor; until: number } | { warning: string }

class Unverifiable extends Error {}

const keySets = new Map<string, JWTVerifyGetKey>()

function keySetAt(url: string): JWTVerifyGetKey {
  let keySet = keySets.get(url)
  if (keySet) return keySet
  let pausedUntil = 0
  keySet = createRemoteJWKSet(new URL(url), {
    timeoutDuration: JWKS_TIMEOUT,
    [customFetch]: async (address, init) => {
      if (Date.now() < pausedUntil) throw new Unverifiable('keys-unavailable')
      try {
        const response = await fetch(address, init)
        if (response.status !== 200) throw new Error(`The key set answered ${response.status}.`)
        // Read here, so that a slow or broken body counts as a failure too.
        return Response.json(await response.json())
      } catch (error) {
        pausedUntil = Date.now() + JWKS_PAUSE
        logFailure('jwks-fetch-failed', error)
        throw new Unverifiable('keys-unavailable')
      }
    },
  })
  keySets.set(url, keySet)
  return keySet
}

const keyFor =
  ({ JWT_SECRET, JWKS_URL }: Env): JWTVerifyGetKey =>
  (header, token) => {
    if (JWKS_URL && !header.alg?.startsWith('HS')) return keySetAt(JWKS_URL)(header, token)
    if (!JWT_SECRET) throw new Unverifiable(JWKS_URL ? 'token-invalid' : 'no-key-configured')
    const secret = new TextEncoder().encode(JWT_SECRET)
    if (secret.length < SHORTEST_SECRET) throw new Unverifiable('secret-too-short')
    return secret
  }

/** Follows a dotted path whose steps may themselves hold dots, as `https://example.com/roles` does. */
function claimAt(claims: unknown, path: string): unknown {
  if (!isRecord(claims)) return undefined
  if (Object.hasOwn(claims, path)) return claims[path]
  const step = Object.keys(claims).find((name) => path.startsWith(`${name}.`))
  return step === undefined ? undefined : claimAt(claims[step], path.slice(step.length + 1))
}

function rolesIn(payload: JWTPayload, paths: string): string[] {
  return paths.split(',').flatMap((path) => {
    const claim = claimAt(payload, path.trim())
    // Only scopes are separated by spaces: "Content Editors" must not grant "Editors".
    if (typeof claim === 'string') return claim.split(/^(scope|scp)$/.test(path.trim()) ? ' ' : ',')
    return Array.isArray(claim) ? claim.filter((role) => ['string', 'number'].includes(typeof role)).map(String) : []
  })
}

/** Who a JWT stands for, or a word on why it stands for nobody. */
export async function verifyToken(token: string, env: Env): Promise<Verdict> {
  try {
    const { payload } = await jwtVerify(token, keyFor(env), {
      issuer: env.JWT_ISSUER || undefined,
      audience: env.JWT_AUDIENCE ? env.JWT_AUDIENCE.split(',').map((audience) => audience.trim()) : undefined,
      requiredClaims: ['exp'],
      // An issuer's clock may run ahead. `exp` is held to the second below.
      clockTolerance: 30,
    })
    const expiry = (payload.exp ?? 0) * 1000
    if (expiry <= Date.now()) return { warning: 'token-expired' }
    return {
      visitor: signedInWith(rolesIn(payload, env.ROLES_CLAIM || 'roles')),
      until: Math.min(expiry, Date.now() + LONGEST_TRUST),
    }
  } catch (error) {
    if (error instanceof Unverifiable) return { warning: error.message }
    return { warning: error instanceof errors.JWTExpired ? 'token-expired' : 'token-invalid' }
  }
}
