const MAX_ACCEPT_RANGES = 32

export const getBearerToken = (header: string | null): string | undefined =>
  header && /^bearer /i.test(header) ? header.slice(7).trim() : undefined

/** Compares in constant time, so that timing does not reveal how much of a token was right. An unset secret matches nothing. */
export function isSecret(token: string | undefined, secret: string | undefined): boolean {
  if (!token || !secret) return false
  let difference = token.length ^ secret.length
  for (let index = 0; index < secret.length; index++)
    difference |= secret.charCodeAt(index) ^ token.charCodeAt(index % token.length)
  return difference === 0
}

/** Proxies that recompress a response weaken its ETag, so ETags are compared weakly. */
export const matchesEtag = (ifNoneMatch: string | null, etag: string): boolean =>
  ifNoneMatch !== null && (ifNoneMatch.includes(etag) || ifNoneMatch.trim() === '*')

export function prefersJson(accept: string | null): boolean {
  const weights = new Map<string, number>()
  for (const range of accept?.toLowerCase().split(',', MAX_ACCEPT_RANGES) ?? []) {
    const type = range.split(';')[0]?.trim() ?? ''
    const quality = /;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1
    weights.set(type, Number(quality))
  }
  const json = weights.get('application/json') ?? 0
  const html = weights.get('text/html')
  // A type that is named beats one that only a wildcard covers.
  return json > 0 && (html === undefined ? json >= (weights.get('*/*') ?? 0) : json > html)
}

export const joinHeaders = (one: string, other: string): string => (one && other ? `${one}, ${other}` : one || other)
