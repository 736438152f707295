const ADDRESS = /^[^\s@/:]+@[^\s@/:]+\.[a-z]{2,}$/i
// Only endings that no file has, so that `index.md` and `form.pl` stay pages.
const HOST =
  /^(www\.[\w.-]+\.[a-z]{2,}|[\w.-]+\.(com|org|net|edu|gov|info|io|eu|uk|de|fr|nl|es|it|ch|ca|au|nz|jp|br))(:\d+)?([/?#]|$)/i
const PHONE = /^\+\d[\d ().-]{6,}$/

/** What was probably meant by a link that lacks its scheme, and so would be taken for a path. */
export function suggestLink(written: string): string | undefined {
  const text = written.trim()
  if (ADDRESS.test(text)) return `mailto:${text}`
  if (PHONE.test(text)) return `tel:${text.replace(/[^+\d]/g, '')}`
  return HOST.test(text) ? `https://${text}` : undefined
}
