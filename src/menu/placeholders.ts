/** Matches `{name}`, `{name|fallback}` or `{visitor.<claim>}` in a title or badge. It captures name and fallback. */
export const PLACEHOLDER = /\{(visitor\.[^{}|\s]+|[\p{L}_][\p{L}\p{N}_]*)(?:\|([^{}]*))?\}/gu

export const CLAIM_PREFIX = 'visitor.'

/** In a link's query, this stands for the URL of the page that the link is on. */
export const PAGE_PLACEHOLDER = '{page}'

export const isClaim = (name: string): boolean => name.startsWith(CLAIM_PREFIX)

/** The names of values are case-insensitive, but those of claims are not. */
export const normalizePlaceholderName = (name: string): string => (isClaim(name) ? name : name.toLowerCase())

/** Lists the normalized names of the placeholders in a text. */
export function findPlaceholders(text: string): string[] {
  if (!text.includes('{')) return []
  return Array.from(text.matchAll(PLACEHOLDER), ([, name = '']) => normalizePlaceholderName(name))
}
