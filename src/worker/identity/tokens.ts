import { base64url, compactVerify, decodeProtectedHeader, errors, type JWTPayload, UnsecuredJWT } from 'jose'
import { createSignedInVisitor, type Visitor } from '../../menu/access/visitor.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import type { TokenSettings } from '../settings.ts'
import { audiencesOf, isGuest, rolesIn } from './claims.ts'
import { KeySet } from './key-set.ts'

const MIN_SECRET = 32
const MAX_TOKEN = 16_384
/** So that a key which the issuer withdraws stops working soon after the set is next fetched. */
const MAX_TRUST = 10 * 60_000

/** `reason` says which check failed, and holds nothing of the token. A guest's token is good, and stands for nobody. */
export type Verdict = { visitor: Visitor | undefined; until: number } | { warning: string; reason: string }

class Refusal extends Error {
  readonly warning: string

  constructor(reason: string, warning = 'token-invalid') {
    super(reason)
    this.warning = warning
  }
}

const keySets = new Map<string, KeySet>()

function keySetAt(url: string): KeySet {
  const keySet = keySets.get(url) ?? new KeySet(url)
  keySets.set(url, keySet)
  return keySet
}

function secretFor(alg: string, { secret: text, keysUrl }: TokenSettings): Promise<CryptoKey> {
  if (!text && !keysUrl) throw new Refusal('Neither JWT_SECRET nor JWKS_URL is set.', 'no-key-configured')
  if (!text) throw new Refusal('alg: the token is signed with a shared secret, and JWT_SECRET is not set.')
  const secret = new TextEncoder().encode(text)
  if (secret.length < MIN_SECRET) throw new Refusal('JWT_SECRET is shorter than 32 bytes.', 'secret-too-short')
  if (!alg.startsWith('HS'))
    throw new Refusal('alg: the token is not signed with a shared secret, and JWKS_URL is not set.')
  return crypto.subtle.importKey('raw', secret, { name: 'HMAC', hash: `SHA-${alg.slice(2)}` }, false, ['verify'])
}

// .NET may write an algorithm's XML name, which jose does not know.
const XML_NAME = /^http:\/\/www\.w3\.org\/2001\/04\/xmldsig-more#(hmac|rsa)-sha(256|384|512)$/

async function checkSignature(token: string, settings: TokenSettings, background: BackgroundTasks): Promise<void> {
  const header = decodeProtectedHeader(token)
  const [isXmlName, kind, bits] = XML_NAME.exec(header.alg ?? '') ?? []
  const alg = isXmlName ? `${kind === 'hmac' ? 'HS' : 'RS'}${bits}` : (header.alg ?? '')
  if (!/^([HRPE]S(256|384|512)|Ed(DSA|25519))$/.test(alg) || header.crit)
    throw new Refusal('alg: the algorithm is not supported.')
  const keySet = settings.keysUrl && !alg.startsWith('HS') ? keySetAt(settings.keysUrl) : undefined
  const keys = keySet ? await keySet.keysFor({ ...header, alg }, background) : [await secretFor(alg, settings)]
  if (!keys) throw new Refusal('The keys at JWKS_URL cannot be had.', 'keys-unavailable')
  if (!keys.length) throw new Refusal('kid: no key at JWKS_URL fits the token.')
  const dot = token.lastIndexOf('.')
  for (const key of keys) {
    const check = isXmlName
      ? crypto.subtle.verify(
          key.algorithm.name,
          key,
          base64url.decode(token.slice(dot + 1)),
          new TextEncoder().encode(token.slice(0, dot)),
        )
      : compactVerify(token, key)
    if (await check.catch(() => false)) return
  }
  // Without a `kid`, a new key shows only as a signature that fails.
  if (!header.kid) keySet?.refresh(background)
  throw new Refusal('signature: it was not made with the key that is set.')
}

/** The claims of a token whose signature has been checked. jose checks claims alone only under an unsigned header. */
function checkedClaims(token: string, { issuers, audiences }: TokenSettings): JWTPayload {
  const { payload } = UnsecuredJWT.decode(`${base64url.encode('{"alg":"none"}')}.${token.split('.')[1]}.`, {
    issuer: issuers.length ? issuers : undefined,
    requiredClaims: ['exp'],
    // An issuer's clock may run ahead. `exp` is held to the second below.
    clockTolerance: 30,
  })
  if ((payload.exp ?? 0) * 1000 <= Date.now()) throw new errors.JWTExpired('', payload)
  if (audiences.length && !audiences.some((audience) => audiencesOf(payload).includes(audience))) {
    throw new Refusal('aud: neither it, nor client_id or azp in its place, is among JWT_AUDIENCE.')
  }
  return payload
}

function explain(error: unknown): Refusal {
  if (error instanceof Refusal) return error
  if (error instanceof errors.JWTExpired) return new Refusal('exp: the token has expired.', 'token-expired')
  if (!(error instanceof errors.JWTClaimValidationFailed)) return new Refusal('The token is not a signed JWT.')
  const failure = error.claim === 'iss' ? 'it is not among JWT_ISSUER' : 'its time has not come, or it is no number'
  return new Refusal(`${error.claim}: ${error.reason === 'missing' ? 'the token lacks this claim' : failure}.`)
}

/** Who a JWT stands for, or why it stands for nobody. */
export async function verifyToken(
  token: string,
  settings: TokenSettings,
  background: BackgroundTasks,
): Promise<Verdict> {
  try {
    if (token.length > MAX_TOKEN) throw new Refusal('The token is longer than 16,384 characters.')
    if (token.split('.').length !== 3) throw new Refusal('The token is not a signed JWT.')
    await checkSignature(token, settings, background)
    const payload = checkedClaims(token, settings)
    return {
      visitor: isGuest(payload)
        ? undefined
        : { ...createSignedInVisitor(rolesIn(payload, settings.rolesClaims)), claims: payload },
      until: Math.min((payload.exp ?? 0) * 1000, Date.now() + MAX_TRUST),
    }
  } catch (error) {
    const { warning, message } = explain(error)
    return { warning, reason: message }
  }
}
