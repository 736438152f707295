import { quote } from '../../menu/error.ts'
import type { Report } from '../report.ts'
import { isZip } from './signs.ts'
import { evidentEncoding, isUtf8 } from './unicode.ts'

/** Returns a file's text, with `\n` for line ends. `stated` is the code page of files that do not show their own. */
export type Decoder = (bytes: Uint8Array, file: string, report: Report, stated?: string) => string

/** Returns names for `TextDecoder`, the likeliest first. */
type CodePageDetector = (bytes: Uint8Array) => string[]

const WORKBOOK_SIGNATURES = ['PK\x03\x04', '\xd0\xcf\x11\xe0']

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const characters = Array.from({ length: Math.ceil(bytes.length / 4) }, (_, at) =>
    String.fromCodePoint(view.getUint32(at * 4, isLittleEndian)),
  )
  return characters.join('')
}

/** Nothing when the bytes are not in that encoding, or there is no such encoding. */
function attempt(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding.endsWith('le'))
    const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: false })
    // Some releases of Node read windows-1252 as Latin-1, unless they are streaming.
    return encoding === 'utf-8' ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch {
    return undefined
  }
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200))
  const name = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/i.exec(start)?.[1]
  // Windows tools write these whatever they go on to save.
  return name && !/^(utf|unicode|(us-)?ascii)/i.test(name) ? name : undefined
}

function firstBadLine(bytes: Uint8Array, encoding: string): number {
  const text = new TextDecoder(encoding.startsWith('utf-32') ? 'utf-8' : encoding).decode(bytes)
  return text.slice(0, Math.max(0, text.indexOf('\ufffd'))).split('\n').length
}

/** More good UTF-8 letters than bad bytes: reading it in a code page would garble all the good ones. */
function isDamagedUtf8(bytes: Uint8Array): boolean {
  const beyondAscii = new TextDecoder().decode(bytes.subarray(0, 1_000_000)).replace(/[\0-\x7f]+/g, '')
  return beyondAscii.replaceAll('\ufffd', '').length * 2 > beyondAscii.length
}

function decodeBytes(
  bytes: Uint8Array,
  file: string,
  report: Report,
  stated: string | undefined,
  detect: CodePageDetector,
): string {
  const evident = evidentEncoding(bytes)
  const unicode = attempt(bytes, evident ?? 'utf-8')
  if (evident) {
    const message = `The file is not text, or is damaged: it starts as ${evident} but does not go on so.`
    return unicode ?? report.fail('bad-encoding', message, { file, line: firstBadLine(bytes, evident) })
  }
  const named = declaredEncoding(bytes) ?? stated
  // Text in a code page is hardly ever valid UTF-8 as well, so a file that is was saved again.
  if (unicode !== undefined) {
    if (named && named !== stated && unicode.length < bytes.length) {
      report.warn('encoding-guessed', `The file declares the encoding ${named} but was read as UTF-8.`, {
        file,
        line: 1,
      })
    }
    return unicode
  }
  if (named) {
    const message = `The file cannot be read in the encoding ${quote(named)}. Save it as UTF-8.`
    return attempt(bytes, named) ?? report.fail('bad-encoding', message, { file, line: 1 })
  }
  if (isDamagedUtf8(bytes)) {
    const message = 'The file is UTF-8, but this line has a byte that is not. Type that character again.'
    report.fail('bad-encoding', message, { file, line: firstBadLine(bytes, 'utf-8') })
  }
  const encoding = detect(bytes).find((likely) => attempt(bytes, likely) !== undefined) ?? 'windows-1252'
  report.warn(
    'encoding-guessed',
    `The file is not UTF-8, and was read as ${encoding}. If letters look wrong, save it as UTF-8 or set "encoding" in import.json.`,
    { file, line: firstBadLine(bytes, 'utf-8') },
  )
  return attempt(bytes, encoding) ?? ''
}

function decodeFile(
  bytes: Uint8Array,
  file: string,
  report: Report,
  stated: string | undefined,
  detect: CodePageDetector,
): string {
  if (WORKBOOK_SIGNATURES.includes(String.fromCharCode(...bytes.subarray(0, 4)))) {
    report.fail('not-text', 'This is an older or locked workbook, or an archive. Save it as .xlsx or CSV.', {
      file,
      line: 1,
    })
  }
  // A DOS end-of-file mark or padding can follow the text, and joined files can repeat the byte-order mark.
  let text = decodeBytes(bytes, file, report, stated, detect).replace(/^\ufeff+/, '')
  let end = text.length
  while (end > 0 && '\x1a\0'.includes(text.charAt(end - 1))) end--
  text = text.slice(0, end)
  if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n')
  if (text.includes('\0')) {
    const line = text.slice(0, text.indexOf('\0')).split('\n').length
    report.fail('not-text', 'The file is not text: it holds a zero byte.', { file, line })
  }
  return text
}

export function createDecoder(detect: CodePageDetector): Decoder {
  return (bytes, file, report, stated) => decodeFile(bytes, file, report, stated, detect)
}

export const needsCodePageDetection = (bytes: Uint8Array): boolean =>
  !isZip(bytes) && !evidentEncoding(bytes) && !isUtf8(bytes)

/** The decoder for files of which `needsCodePageDetection` is false. */
export const decodeUnicode = createDecoder(() => [])
