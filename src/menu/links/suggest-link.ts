const EMAIL_ADDRESS = /^[^\s@/:]+@[^\s@/:]+\.[a-z]{2,}$/i
// This lists only top-level domains that are not file extensions, so that `index.md` and `form.pl` stay pages.
const BARE_HOST =
  /^(www\.[\w.-]+\.[a-z]{2,}|[\w.-]+\.(com|org|net|edu|gov|info|io|eu|uk|de|fr|nl|es|it|ch|ca|au|nz|jp|br))(:\d+)?([/?#]|$)/i
const PHONE_NUMBER = /^\+\d[\d ().-]{6,}$/

/** Suggests what was meant by a link that lacks its scheme, and that a browser would therefore read as a path. */
export function suggestLink(link: string): string | undefined {
  const text = link.trim()
  if (EMAIL_ADDRESS.test(text)) return `mailto:${text}`
  if (PHONE_NUMBER.test(text)) return `tel:${text.replace(/[^+\d]/g, '')}`
  return BARE_HOST.test(text) ? `https://${text}` : undefined
}
