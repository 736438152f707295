import { base64url, compactVerify, decodeProtectedHeader, errors, type JWTPayload, UnsecuredJWT } from 'jose'
import { createSignedInVisitor, type Visitor } from '../../menu/access/visitor.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import type { TokenSettings } from '../settings.ts'
import { isGuest, readAudiences, readRoles } from './claims.ts'
import { KeySet } from './key-set.ts'

const MIN_SECRET_BYTES = 32
const MAX_TOKEN_LENGTH = 16_384
/** A token is verified again after this long, so that a key which the issuer has withdrawn soon stops working. */
const MAX_TRUST_MS = 10 * 60_000

export interface TokenRejection {
  /** The value of the `Fingerpost-Warning` header, such as `token-expired`. */
  code: string
  /** It says which check failed, and holds nothing from the token. */
  message: string
  /** The claim that failed its check, if the token's signature is good. */
  claim?: string
}

/** A guest's token is valid but has no visitor. `until` is the time for which the result may be cached. */
export type VerifyResult = { visitor: Visitor | undefined; until: number } | { rejection: TokenRejection }

class TokenError extends Error {
  readonly code: string
  readonly claim: string | undefined

  constructor(message: string, code = 'token-invalid', claim?: string) {
    super(message)
    this.code = code
    this.claim = claim
  }
}

const keySets = new Map<string, KeySet>()

function getKeySet(url: string): KeySet {
  const keySet = keySets.get(url) ?? new KeySet(url)
  keySets.set(url, keySet)
  return keySet
}

function importSecret(alg: string, { secret: text, keysUrl }: TokenSettings): Promise<CryptoKey> {
  if (!text && !keysUrl) throw new TokenError('Neither JWT_SECRET nor JWKS_URL is set.', 'no-key-configured')
  if (!text) throw new TokenError('alg: the token is signed with a shared secret, and JWT_SECRET is not set.')
  const secret = new TextEncoder().encode(text)
  if (secret.length < MIN_SECRET_BYTES) throw new TokenError('JWT_SECRET is shorter than 32 bytes.', 'secret-too-short')
  if (!alg.startsWith('HS'))
    throw new TokenError('alg: the token is not signed with a shared secret, and JWKS_URL is not set.')
  return crypto.subtle.importKey('raw', secret, { name: 'HMAC', hash: `SHA-${alg.slice(2)}` }, false, ['verify'])
}

// .NET may write an algorithm's XML name, which jose does not know.
const XML_NAME = /^http:\/\/www\.w3\.org\/2001\/04\/xmldsig-more#(hmac|rsa)-sha(256|384|512)$/

async function checkSignature(token: string, settings: TokenSettings, background: BackgroundTasks): Promise<void> {
  const header = decodeProtectedHeader(token)
  const [isXmlName, kind, bits] = XML_NAME.exec(header.alg ?? '') ?? []
  const alg = isXmlName ? `${kind === 'hmac' ? 'HS' : 'RS'}${bits}` : (header.alg ?? '')
  if (!/^([HRPE]S(256|384|512)|Ed(DSA|25519))$/.test(alg) || header.crit)
    throw new TokenError('alg: the algorithm is not supported.')
  const keySet = settings.keysUrl && !alg.startsWith('HS') ? getKeySet(settings.keysUrl) : undefined
  const keys = keySet ? await keySet.findKeys({ ...header, alg }, background) : [await importSecret(alg, settings)]
  if (!keys) throw new TokenError('The keys at JWKS_URL cannot be had.', 'keys-unavailable')
  if (!keys.length) throw new TokenError('kid: no key at JWKS_URL fits the token.')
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
  // Without a `kid`, a failed signature is the only sign that the issuer has a new key.
  if (!header.kid) keySet?.refresh(background)
  throw new TokenError('signature: it was not made with the key that is set.')
}

/** Checks the claims of a token whose signature is good. jose does that by itself only under an unsigned header. */
function checkClaims(token: string, { issuers, audiences }: TokenSettings): JWTPayload {
  const { payload } = UnsecuredJWT.decode(`${base64url.encode('{"alg":"none"}')}.${token.split('.')[1]}.`, {
    issuer: issuers.length ? issuers : undefined,
    requiredClaims: ['exp'],
    // An issuer's clock may run ahead. This tolerance must not apply to `exp`, which is checked again below.
    clockTolerance: 30,
  })
  if ((payload.exp ?? 0) * 1000 <= Date.now()) throw new errors.JWTExpired('', payload)
  if (audiences.length && !audiences.some((audience) => readAudiences(payload).includes(audience))) {
    throw new TokenError(
      'aud: neither it, nor client_id or azp in its place, is among JWT_AUDIENCE.',
      'token-invalid',
      'aud',
    )
  }
  return payload
}

function toTokenError(error: unknown): TokenError {
  if (error instanceof TokenError) return error
  if (error instanceof errors.JWTExpired) return new TokenError('exp: the token has expired.', 'token-expired', 'exp')
  if (!(error instanceof errors.JWTClaimValidationFailed)) return new TokenError('The token is not a signed JWT.')
  const { claim, reason } = error
  const wrongValue = claim === 'iss' ? 'it is not among JWT_ISSUER' : 'its time has not come, or it is no number'
  const cause = reason === 'missing' ? 'the token lacks this claim' : wrongValue
  return new TokenError(`${claim}: ${cause}.`, 'token-invalid', claim)
}

/** Returns the visitor whom a JWT stands for, or the reason why it is rejected. */
export async function verifyToken(
  token: string,
  settings: TokenSettings,
  background: BackgroundTasks,
): Promise<VerifyResult> {
  try {
    if (token.length > MAX_TOKEN_LENGTH) throw new TokenError('The token is longer than 16,384 characters.')
    if (token.split('.').length !== 3) throw new TokenError('The token is not a signed JWT.')
    await checkSignature(token, settings, background)
    const payload = checkClaims(token, settings)
    return {
      visitor: isGuest(payload)
        ? undefined
        : { ...createSignedInVisitor(readRoles(payload, settings.rolesClaims)), claims: payload },
      until: Math.min((payload.exp ?? 0) * 1000, Date.now() + MAX_TRUST_MS),
    }
  } catch (error) {
    const { code, message, claim } = toTokenError(error)
    return { rejection: { code, message, claim } }
  }
}
