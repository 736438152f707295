export const bearerIn = (header: string | null): string | undefined =>
  header && /^bearer /i.test(header) ? header.slice(7).trim() : undefined

/** Compares in a time that does not tell how much of the token was right. An unset secret matches nothing. */
export function isSecret(token: string | undefined, secret: string | undefined): boolean {
  if (!token || !secret) return false
  let difference = token.length ^ secret.length
  for (let at = 0; at < secret.length; at++) difference |= secret.charCodeAt(at) ^ token.charCodeAt(at % token.length)
  return difference === 0
}

/** Proxies that recompress an answer weaken its tag, so tags are compared weakly. */
export const matchesTag = (ifNoneMatch: string | null, etag: string): boolean =>
  ifNoneMatch !== null && (ifNoneMatch.includes(etag) || ifNoneMatch.trim() === '*')

export function prefersJson(accept: string | null): boolean {
  const weights = new Map<string, number>()
  for (const range of accept?.toLowerCase().split(',', 32) ?? []) {
    weights.set(range.split(';')[0]?.trim() ?? '', Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1))
  }
  const json = weights.get('application/json') ?? 0
  const html = weights.get('text/html')
  // A type that is named beats one that only a wildcard covers.
  return json > 0 && (html === undefined ? json >= (weights.get('*/*') ?? 0) : json > html)
}

export const joinHeaders = (one: string, other: string): string => (one && other ? `${one}, ${other}` : one || other)
