import { detectAll } from 'jschardet'

const WINDOWS = [1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map((page) => `windows-${page}`)

/** The code pages that people save menus in: the detector's name for each, and the decoder's. */
const CODE_PAGES = new Map(
  Object.entries({
    ...Object.fromEntries([...WINDOWS, 'koi8-r', 'euc-jp', 'gb18030', 'big5'].map((name) => [name, name])),
    cp874: 'windows-874',
    cp932: 'shift_jis',
    cp949: 'euc-kr',
  }),
)

const LONGEST_SAMPLE = 20_000

// The detector misjudges a short text, so one whose accents are all of one Western language is not put to it.
const WESTERN_ALPHABETS = ['àâçéèêëîïôùû\x9c', 'äöüß', 'áéíñóúü¿¡', 'áàâãçéêíóôõúºª', 'àèéìòù', 'åäöé', 'åæøé']
// As in Windows-1252: the euro, quotation marks, dashes and the like.
const NO_LETTERS = /[^\x81-\xff]|[\x85\x91-\x97\x99\xa0£§©«®°´·»]/g

function isWestern(text: string): boolean {
  const letters = [...new Set(text.replace(NO_LETTERS, '').toLowerCase())]
  return WESTERN_ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)))
}

/** Names for `TextDecoder`, the likeliest first. */
export function likelyCodePages(bytes: Uint8Array): string[] {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 200)
  const text = String.fromCharCode(...bytes.subarray(start, start + LONGEST_SAMPLE))
  const isLatin = !/[\x80-\x9f\xa1-\xff]{4}/.test(text)
  if (isLatin && isWestern(text)) return ['windows-1252']
  // Markup would drown a few words in another script.
  const sample = isLatin
    ? text
    : text
        .split(/["<>,;\t\r\n]/)
        .filter((word) => /[\x80-\xff]/.test(word))
        .join(' ')
  return detectAll(
    Uint8Array.from(sample, (letter) => letter.charCodeAt(0)),
    { minimumThreshold: 0, detectEncodings: [...CODE_PAGES.keys()] },
  ).flatMap(({ encoding }) => CODE_PAGES.get(encoding?.toLowerCase() ?? '') ?? [])
}
