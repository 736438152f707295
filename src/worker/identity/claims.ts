// Reads a verified token's claims, in each of the ways that issuers write them.
import type { JWTPayload } from 'jose'
import { getClaim } from '../../menu/access/visitor.ts'

/** ASP.NET writes a lone role as a string, in which a comma is part of the name. */
const SINGLE_ROLE_CLAIMS = ['role', 'http://schemas.microsoft.com/ws/2008/06/identity/claims/role']

export function readRoles(payload: JWTPayload, claims: string[]): string[] {
  const defaultClaims = payload.roles === undefined ? SINGLE_ROLE_CLAIMS : ['roles']
  return (claims.length ? claims : defaultClaims).flatMap((path) => {
    const claim = getClaim(payload, path)
    if (Array.isArray(claim)) return claim.filter((role) => ['string', 'number'].includes(typeof role)).map(String)
    if (typeof claim !== 'string') return []
    // Only scopes are separated by spaces: "Content Editors" must not grant "Editors".
    return SINGLE_ROLE_CLAIMS.includes(path) ? claim : claim.split(/^(scope|scp)$/.test(path) ? ' ' : ',')
  })
}

/** Cognito's access tokens have `client_id` in place of `aud`, and Clerk's have `azp`. */
export const readAudiences = ({ aud, client_id, azp }: JWTPayload): unknown[] =>
  aud === undefined ? [client_id, azp] : [aud].flat()

/** Supabase's public key is a valid token, and its guests and Firebase's get one without signing in. */
export const isGuest = (payload: JWTPayload): boolean =>
  payload.role === 'anon' ||
  payload.is_anonymous === true ||
  getClaim(payload, 'firebase.sign_in_provider') === 'anonymous'
