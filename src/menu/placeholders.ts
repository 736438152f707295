/** `{name}`, `{name|fallback}` or `{visitor.<claim>}`, in a title or a badge. */
export const PLACEHOLDER = /\{(visitor\.[^{}|\s]+|[\p{L}_][\p{L}\p{N}_]*)(?:\|([^{}]*))?\}/gu

export const CLAIM_PREFIX = 'visitor.'

/** In a link's query, the page that the link is on. */
export const PAGE_PLACEHOLDER = '{page}'

export const isClaim = (name: string): boolean => name.startsWith(CLAIM_PREFIX)

/** Values ignore case, and claims do not. */
export const normalizePlaceholderName = (written: string): string =>
  isClaim(written) ? written : written.toLowerCase()

export const findPlaceholders = (text: string): string[] =>
  text.includes('{') ? Array.from(text.matchAll(PLACEHOLDER), ([, name = '']) => normalizePlaceholderName(name)) : []
